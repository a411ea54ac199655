# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/stn-lcd-bus.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Host interface of a passive-matrix LCD controller

maintainers: []

description:
  Pads strap these controllers for I2C, SPI or a parallel bus. On I2C and SPI the
  node is a child of the host and has a reg. On a parallel bus it is a platform
  device whose lines are GPIOs, and the strobe line tells the 8080 and 6800
  protocols apart.

properties:
  reg:
    maxItems: 1

  dc-gpios:
    description: Selects data when active, commands when not. Also called D/C, CD or RS.
    maxItems: 1

  data-gpios:
    description: The parallel data lines, least significant first.
    minItems: 4
    maxItems: 8

  enable-gpios:
    description: The E strobe of a 6800 bus, normally active high.
    maxItems: 1

  rw-gpios:
    description:
      The R/W line of a 6800 bus. Unless the status is read, it may be tied to
      ground instead.
    maxItems: 1

  wr-gpios:
    description: The write strobe of an 8080 bus, normally active low.
    maxItems: 1

  rd-gpios:
    description:
      The read strobe of an 8080 bus, normally active low. Unless the status is
      read, it may be tied high instead.
    maxItems: 1

  cs-gpios:
    description: The chip select on a parallel bus, normally active low.
    maxItems: 1

dependencies:
  data-gpios: [ dc-gpios ]
  enable-gpios: [ data-gpios ]
  rw-gpios: [ enable-gpios ]
  wr-gpios: [ data-gpios ]
  rd-gpios: [ wr-gpios ]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      required:
        - data-gpios
    then:
      properties:
        reg: false
      oneOf:
        - required:
            - enable-gpios
        - required:
            - wr-gpios

  - if:
      required:
        - reg
    then:
      properties:
        cs-gpios: false

additionalProperties: true
