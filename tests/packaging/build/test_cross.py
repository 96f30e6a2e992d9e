# SPDX-License-Identifier: GPL-2.0
"""Cross builds, against Debian's 6.12 headers and libraries."""

from harness.builds import kernel
from harness.cases.tree import TreeCase, listing


class Cross(TreeCase):
    def assertBuilt(self, machine, *paths):
        for path in paths:
            self.assertRegex(self.execute("readelf", "-h", path), f"Machine: +{machine}\n")

    @staticmethod
    def libraries(sysroot, triplet):
        return dict(PKG_CONFIG_SYSROOT_DIR=sysroot,
                    PKG_CONFIG_LIBDIR=f"{sysroot}/usr/lib/{triplet}/pkgconfig")

    def test_arm_with_buildroots_variables(self):
        """modpost has the kernel's exports, so a 64-bit division would fail the build."""
        sysroot, triplet = kernel("armhf"), "arm-linux-gnueabihf"
        output = self.make("ARCH=arm", f"CROSS_COMPILE={triplet}-", f"KDIR={sysroot}/build", "W=1",
                           f"CPPFLAGS=-idirafter {sysroot}/usr/include", "CFLAGS=-Os -Werror",
                           f"DESTDIR={self.stage}", "PREFIX=/usr", "install",
                           **self.libraries(sysroot, triplet))
        self.assertNotRegex(output, r"warning:|WARNING:")
        self.assertEqual(len(list(self.stage.glob("lib/modules/*-armmp/**/necmon.ko*"))), 1)
        self.assertBuilt("ARM", "driver/necmon.ko", self.stage / "usr/bin/necctl",
                         self.stage / "usr/bin/necsim")
        self.assertNotRegex(self.execute(f"{triplet}-nm", "-u", "driver/necmon.ko"),
                            r"__aeabi_u?ldivmod|__u?(div|mod)di3")

    def test_arm64_with_yoctos_variables(self):
        sysroot, triplet = kernel("arm64"), "aarch64-linux-gnu"
        common = [f"KERNEL_SRC={sysroot}/build", "ARCH=arm64", f"CROSS_COMPILE={triplet}-"]
        self.assertNotRegex(self.make(*common, "W=1", "modules"), r"warning:|WARNING:")
        self.assertTrue((self.tree / "Module.symvers").exists())
        self.make(*common, "DEPMOD=echo", f"MODLIB={self.stage}/modules", "modules_install")
        self.assertIn("extra/driver/necmon", " ".join(listing(self.stage / "modules")))

        # The tools are a recipe of their own, which gets its flags from the environment.
        self.make("tools", CC=f"{triplet}-gcc -idirafter {sysroot}/usr/include",
                  CFLAGS="-O2 -Werror -frecord-gcc-switches", LDFLAGS="-Wl,--build-id=0x6e65636d",
                  **self.libraries(sysroot, triplet))
        programs = ["build/tools/necctl", "build/tools/necsim"]
        self.assertBuilt("AArch64", "driver/necmon.ko", *programs)
        for program in programs:
            self.assertRegex(self.execute("readelf", "-n", "-p", ".GCC.command.line", program),
                             r"(?s)-O2.*Build ID: 6e65636d\n")
