# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/misc/nec,multisync.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: NEC MultiSync displays on a UART

maintainers:
  - necmon maintainers <necmon@example.org>

description:
  One NEC MultiSync signage display, or a daisy chain of them, that takes NEC's
  External Control protocol at 9600 bit/s, 8N1. The node is a child of the UART
  that they are wired to.

properties:
  compatible:
    const: nec,multisync

  nec,monitor-ids:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The monitor IDs of all displays on the line, as set in their menus.
      Without this property the displays have to be found by probing.
    minItems: 1
    maxItems: 100
    items:
      minimum: 1
      maximum: 100

  nec,compute-module:
    type: boolean
    description:
      This computer sits in the Compute Module slot of the first display in
      nec,monitor-ids, or of the display with ID 1 if that property is absent.
      That display powers the computer, and can restart it as a watchdog.

required:
  - compatible

additionalProperties: false

examples:
  - |
    serial {
        display {
            compatible = "nec,multisync";
            nec,monitor-ids = <1 2>;
            nec,compute-module;
        };
    };
