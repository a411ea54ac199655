# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/winstar,wh4002a.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Winstar WH4002A character LCD (RW1063 controller)

maintainers: []

description:
  A display of 40x2 characters. Its controller has the commands of the HD44780, and
  I2C and 4-line SPI besides the 6800 bus. It has no reset pad, and an analogue pin
  sets its contrast. Modules of other sizes with the same controller work alike.

properties:
  compatible:
    const: winstar,wh4002a

  data-gpios:
    description: DB0 to DB7, or DB4 to DB7.
    oneOf:
      - maxItems: 4
      - maxItems: 8

  wr-gpios: false

  display-width-chars:
    default: 40

  display-height-chars:
    default: 2

  winstar,bus:
    description: The SPI protocol, of which this controller has one.
    const: spi4

required:
  - compatible

dependencies:
  spi-max-frequency: [ dc-gpios ]

oneOf:
  - required:
      - reg
  - required:
      - data-gpios

allOf:
  - $ref: /schemas/display/stn-lcd-bus.yaml#
  - $ref: stn-lcd-text.yaml#

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "winstar,wh4002a";
            reg = <0x3c>;
            backlight = <&backlight>;
            winstar,idle-timeout-ms = <1800000>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "winstar,wh4002a";
        data-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>, <&gpio 5 GPIO_ACTIVE_HIGH>,
                     <&gpio 6 GPIO_ACTIVE_HIGH>, <&gpio 7 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        enable-gpios = <&gpio 9 GPIO_ACTIVE_HIGH>;
        display-width-chars = <20>;
        display-height-chars = <4>;
    };
