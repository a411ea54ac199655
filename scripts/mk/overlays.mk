# SPDX-License-Identifier: GPL-2.0-only
# make overlays: the device-tree overlays of both boards. Needs only cpp, dtc and Python.

DTC ?= dtc
OVERLAY_DIR ?= build/overlays

overlay_root := dt-bindings/overlays
overlay_sources := $(wildcard $(overlay_root)/*/*.dts)
overlay_inputs := $(wildcard $(overlay_root)/*.* $(overlay_root)/*/*.dts* \
			     dt-bindings/chips/*.toml tools/udev/*.in) \
		  scripts/packaging/from-chips $(lastword $(MAKEFILE_LIST))
# What from-chips makes of the chips' descriptions, the udev rules among it
overlay_generated := $(OVERLAY_DIR)/generated
overlay_stamp := $(overlay_generated)/done
overlay_built := $(sort $(patsubst $(overlay_generated)/%.i,$(OVERLAY_DIR)/%.dtbo, \
				   $(wildcard $(overlay_generated)/*.i)))

# One that has been deleted is built again.
ifneq ($(overlay_built),$(sort $(wildcard $(overlay_built))))
.PHONY: $(overlay_stamp)
endif

# Dormant fragments have a unit address and no reg, a disabled spidev shares the display's,
# and dtc takes parameters such as dc-gpio for GPIO properties.
overlay_dtc_flags := -@ -Wno-unit_address_vs_reg -Wno-unique_unit_address -Wno-gpios_property

.PHONY: overlays
overlays: $(overlay_stamp)

$(overlay_stamp): $(overlay_inputs)
	@command -v $(DTC) >/dev/null || \
		{ echo "$(DTC) is missing: sudo apt install device-tree-compiler" >&2; exit 1; }
	@rm -rf $(overlay_generated)
	@mkdir -p $(overlay_generated)
	@python3 scripts/packaging/from-chips $(overlay_generated)
	@set -e; for source in $(overlay_generated)/*.dts $(overlay_sources); do \
		name=$$(basename $$source .dts); \
		cpp -nostdinc -undef -x assembler-with-cpp -I$(overlay_generated) -I$(overlay_root) \
			-DOVERLAY_NAME=$$name -o $(overlay_generated)/$$name.i $$source; \
		$(DTC) $(overlay_dtc_flags) -I dts -O dtb -o $(OVERLAY_DIR)/$$name.dtbo \
			$(overlay_generated)/$$name.i; \
	done
	@touch $@

$(OVERLAY_DIR)/%.dtbo: $(overlay_stamp)
	@test -e $@ || { echo "There is no overlay called $*" >&2; exit 1; }

# The boards that the tests apply them to
$(OVERLAY_DIR)/%.dtb: tests/support/boards/%.dts
	@mkdir -p $(@D)
	@$(DTC) -@ -I dts -O dtb -o $@ $<
