# SPDX-License-Identifier: GPL-2.0-only
# make overlays: the device-tree overlays of both boards. Needs only cpp and dtc.

DTC ?= dtc
OVERLAY_DIR ?= build/overlays

overlay_root := dt-bindings/overlays
overlay_sources := $(wildcard $(overlay_root)/*/*.dts)
overlay_includes := $(wildcard $(overlay_root)/*.dtsi $(overlay_root)/*/*.dtsi) \
		    $(lastword $(MAKEFILE_LIST))
overlay_blobs := $(patsubst %.dts,$(OVERLAY_DIR)/%.dtbo,$(notdir $(overlay_sources)))

# Dormant fragments have a unit address and no reg, a disabled spidev shares the display's,
# and dtc takes parameters such as dc-gpio for GPIO properties.
overlay_dtc_flags := -@ -Wno-unit_address_vs_reg -Wno-unique_unit_address -Wno-gpios_property

define build_overlay
@command -v $(DTC) >/dev/null || \
	{ echo "$(DTC) is missing: sudo apt install device-tree-compiler" >&2; exit 1; }
@mkdir -p $(@D)
@cpp -nostdinc -undef -x assembler-with-cpp -DOVERLAY_NAME=$* -o $@.dts $<
@$(DTC) $(overlay_dtc_flags) -I dts -O dtb -o $@ $@.dts
@rm $@.dts
endef

.PHONY: overlays
overlays: $(overlay_blobs)

$(OVERLAY_DIR)/%.dtbo: $(overlay_root)/rpi/%.dts $(overlay_includes)
	$(build_overlay)

$(OVERLAY_DIR)/%.dtbo: $(overlay_root)/beaglebone/%.dts $(overlay_includes)
	$(build_overlay)

# The boards that the tests apply them to
$(OVERLAY_DIR)/%.dtb: tests/support/boards/%.dts
	@mkdir -p $(@D)
	@$(DTC) -@ -I dts -O dtb -o $@ $<
