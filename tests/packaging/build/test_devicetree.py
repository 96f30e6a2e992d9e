# SPDX-License-Identifier: GPL-2.0
"""The binding under dt-schema, and what the overlay makes of the Compute Modules' trees."""

import shutil
import tempfile
import unittest
from pathlib import Path

from harness import builds, devicetree
from harness.board import UART0, UART1
from harness.paths import ROOT

BINDINGS = ROOT / "devicetree/bindings"
BINDING = BINDINGS / "misc/nec,multisync.yaml"
CM3, CM4 = "bcm2837-rpi-cm3-io3.dtb", "bcm2711-rpi-cm4-io.dtb"
ALT0, ALT5 = "4", "2"


class DeviceTree(unittest.TestCase):
    time_limit = 900

    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def merged(self, name, parameters=""):
        tree = shutil.copy(next(builds.kernel("arm64").glob(f"usr/lib/*/broadcom/{name}")),
                           self.home)
        devicetree.merge(tree, f"dtoverlay=necmon{parameters}")
        return tree

    def complaints(self, tree, bindings=BINDINGS, about="nec,multisync"):
        """dt-validate exits with 0 whatever it finds."""
        return builds.run("dt-validate", "-s", bindings, "-l", about, tree)

    def test_the_binding_and_its_example_are_valid(self):
        self.assertEqual(builds.run("dt-doc-validate", "-u", BINDINGS, BINDING), "")
        source, tree = self.home / "example.dts", self.home / "example.dtb"
        source.write_text(builds.run("dt-extract-example", BINDING))
        builds.run("dtc", "-o", tree, source)
        self.assertIn(b"nec,multisync", tree.read_bytes())
        self.assertEqual(self.complaints(tree), "")

    def test_the_binding_refuses_bad_ids_and_unknown_properties(self):
        for name, cells in [("nec,monitor-ids", [1, 101]), ("nec,monitor-ids", [0]),
                            ("nec,monitor-id", [1])]:
            with self.subTest(name=name, cells=cells):
                tree = self.merged(CM3)
                devicetree.put(tree, f"{UART0}/display", name, cells)
                self.assertIn(name, self.complaints(tree))

    def test_parameters_choose_the_uart_and_the_ids(self):
        sixteen = "".join(f",id{n}={n + 84}" for n in range(2, 17))
        for name, parameters, uart, function, ids in [
            (CM3, "", UART0, ALT0, []),
            (CM3, ",uart0,id=7", UART0, ALT0, [7]),
            (CM4, f",uart1,id=85{sixteen}", UART1, ALT5, range(85, 101)),
        ]:
            with self.subTest(parameters):
                tree = self.merged(name, parameters)
                self.assertEqual(self.complaints(tree), "")
                self.assertEqual([node for node in (UART0, UART1)
                                  if devicetree.get(tree, f"{node}/display", "compatible", "s")],
                                 [uart])
                self.assertEqual(devicetree.get(tree, f"{uart}/display", "nec,monitor-ids"),
                                 list(map(str, ids)))
                pins, = devicetree.get(tree, "/__symbols__", "necmon_uart_pins", "s")
                self.assertEqual(devicetree.get(tree, pins, "brcm,function"), [function])
                self.assertEqual(devicetree.get(tree, uart, "pinctrl-0"),
                                 devicetree.get(tree, pins, "phandle"))

    def test_the_power_key_follows_the_kernels_binding(self):
        bindings = self.home / "input"
        bindings.mkdir()
        for name in "gpio-keys.yaml", "input.yaml":
            shutil.copy(builds.kernel("source") / "Documentation/devicetree/bindings/input" / name,
                        bindings)
        tree = self.merged(CM3)
        self.assertEqual(self.complaints(tree, self.home, "gpio-keys"), "")
        devicetree.put(tree, "/necmon-keys/key-power", "debounce", [1])
        self.assertIn("debounce", self.complaints(tree, self.home, "gpio-keys"))
