# SPDX-License-Identifier: GPL-2.0-only
# make fonts: the small console fonts.

FONT_DIR ?= build/fonts

font_files := $(patsubst fonts/%.txt,$(FONT_DIR)/%.psf,$(wildcard fonts/*.txt))

.PHONY: fonts
fonts: $(font_files)

$(FONT_DIR)/%.psf: fonts/%.txt fonts/make_psf.py
	@mkdir -p $(@D)
	@fonts/make_psf.py $< $@
