# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/sitronix,st7920s.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sitronix ST7920 LCD controller, on its serial bus

maintainers: []

description:
  A controller for 256x32 black and white pixels. A glass of more than 32 rows is
  folded, and has up to 128 columns. No register sets the LCD voltage. The chip
  select is active high, and may be tied high if the chip has the bus to itself.

properties:
  compatible:
    const: sitronix,st7920s

  reg:
    maxItems: 1

  sitronix,byte-time-us:
    description:
      The time that the chip needs for a byte. The SPI clock is lowered until the
      16 clocks of a byte last that long.
    minimum: 15
    maximum: 1000
    default: 83

  dc-gpios: false
  vdd2-supply: false
  vlcd-supply: false

  panel-timing:
    type: object
    additionalProperties: true
    properties:
      hactive:
        maximum: 256
      vactive:
        maximum: 64

patternProperties:
  '^(nxp|st|ultrachip),': false
  '^sitronix,(bias|contrast|temperature-coefficient|thermal-zone|vlcd-.*)$': false

required:
  - compatible
  - reg

allOf:
  - $ref: stn-lcd-settings.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "sitronix,st7920s";
            reg = <0>;
            spi-cs-high;
            spi-max-frequency = <1600000>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
        };
    };
