// SPDX-License-Identifier: GPL-2.0
/*
 * A "nec,multisync" node on the UART in PCI slot 1d. A PC has no device tree, but PRP0001 lets ACPI
 * carry the same properties. So serdev can be tested under the debug kernel, and under systemd.
 */
DefinitionBlock ("", "SSDT", 2, "NECMON", "SERDEV", 1)
{
	Device (\_SB.DISP)
	{
		Name (_HID, "PRP0001")
		Name (_CRS, ResourceTemplate () {
			UartSerialBusV2 (9600, , , 0, , , , 16, 16, "\\_SB.PCI0.SE8")
		})
		Name (_DSD, Package () {
			ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
			Package () {
				Package () { "compatible", "nec,multisync" },
				Package () { "nec,monitor-ids", Package () { 4, 3 } },
				Package () { "nec,compute-module", 1 },
			}
		})
	}
}
