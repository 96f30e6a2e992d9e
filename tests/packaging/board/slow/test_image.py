# SPDX-License-Identifier: GPL-2.0
"""The tree in a kernel's drivers/misc, put there as the install page says."""

import shutil

from harness import board, builds, manual
from harness.cases.board import BoardCase
from harness.cases.tree import TreeCase
from harness.paths import QEMU


class Image(BoardCase, TreeCase):
    def setUp(self):
        super().setUp()
        self.image = builds.kernel("image")
        self.linux, self.objects = self.image / "linux", self.image / "build"
        self.module = self.objects / "drivers/misc/necmon/driver/necmon.ko"
        self.module.unlink(missing_ok=True)

        # The copy's files are hard links to the plain source, which must stay as it is.
        misc = self.linux / "drivers/misc"
        shutil.rmtree(misc / "necmon", ignore_errors=True)
        for name in "Kconfig", "Makefile":
            (misc / name).unlink(missing_ok=True)
            shutil.copy2(builds.kernel("source") / "drivers/misc" / name, misc)
        recipe, = manual.examples("install.md", "Building it into a kernel")
        self.execute("env", "-C", self.linux, *manual.as_command(recipe), HOME=self.tree.parent)

    def kmake(self, *arguments):
        return self.make("-C", self.linux, f"O={self.objects}", *arguments)

    def configure(self, **options):
        """Returns the driver's options that are set, with the defaults for those not given."""
        config = self.objects / ".config"
        self.kmake(f"KCONFIG_ALLCONFIG={QEMU}/image.config", "allnoconfig")
        with config.open("a") as file:
            file.writelines(f"CONFIG_{name}={value}\n" for name, value in options.items())
        self.kmake("olddefconfig")
        return {line.removeprefix("CONFIG_") for line in config.read_text().splitlines()
                if line.startswith("CONFIG_NECMON")}

    def compile(self):
        output = self.kmake("bzImage", "modules")
        self.assertIn("necmon/driver/main.o", output)
        self.assertNotRegex(output, r"necmon.*warning:|WARNING:")

    def test_built_in_with_both_classes(self):
        self.assertEqual(self.configure(NECMON="y"),
                         {"NECMON=y", "NECMON_HWMON=y", "NECMON_BACKLIGHT=y"})
        self.compile()
        self.assertFalse(self.module.exists())
        # Built in, the driver's global symbols share a namespace with the whole kernel.
        symbols = self.execute("nm", "--extern-only", "--defined-only", "--format=just-symbols",
                               self.module.with_name("built-in.a")).split()
        self.assertIn("necmon_hwmon_listener", symbols)
        self.assertEqual([name for name in symbols if "necmon" not in name], [])
        self.run_smoke_test(board.PC, self.image)

    def test_built_in_cannot_join_a_class_that_is_a_module(self):
        self.assertEqual(self.configure(NECMON="y", HWMON="m"), {"NECMON=y", "NECMON_BACKLIGHT=y"})
        self.assertEqual(self.configure(NECMON="y", BACKLIGHT_CLASS_DEVICE="m"),
                         {"NECMON=y", "NECMON_HWMON=y"})
        self.compile()

    def test_a_module_joins_only_the_classes_that_are_chosen(self):
        modules = dict(NECMON="m", HWMON="m", BACKLIGHT_CLASS_DEVICE="m")
        self.assertEqual(self.configure(**modules),
                         {"NECMON=m", "NECMON_HWMON=y", "NECMON_BACKLIGHT=y"})
        self.configure(**modules, NECMON_HWMON="n")
        self.compile()
        self.assertEqual(self.execute("/sbin/modinfo", "-F", "depends", self.module), "backlight\n")

    def test_a_module_in_a_kernel_with_neither_class(self):
        self.assertEqual(self.configure(NECMON="m", HWMON="n", BACKLIGHT_CLASS_DEVICE="n"),
                         {"NECMON=m"})
        self.compile()
        self.run_smoke_test(board.PC, self.image, self.module, classes=set())
        self.sh("insmod /lib/necmon.ko")
        self.assertIn("watchdog", self.sh("necctl attach /dev/ttyS0 --ids 1 --watchdog 1", 3))

    def test_built_in_with_serdev_and_the_watchdog(self):
        options = dict(NECMON="y", SERIAL_DEV_BUS="y", WATCHDOG="y")
        both = {"NECMON_SERDEV=y", "NECMON_WATCHDOG=y"}
        self.assertEqual(self.configure(**options, WATCHDOG_CORE="m") & both, {"NECMON_SERDEV=y"})
        self.assertLess(both, self.configure(**options, WATCHDOG_CORE="y"))
        self.compile()
