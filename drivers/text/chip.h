/* SPDX-License-Identifier: GPL-2.0-only */
/* How a character controller describes itself to the core, and what its driver gets from it. */
#ifndef STNLCD_TEXT_CHIP_H
#define STNLCD_TEXT_CHIP_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "image.h"

struct device;
struct stnlcd_bus;
struct stnlcd_bus_spec;

/**
 * struct stnlcd_text_symbol - one code of a font ROM
 * @characters: all that it stands for, the first of which is its own shape
 * @code: the code
 */
struct stnlcd_text_symbol {
	const u16 *characters;
	u8 code;
};

/**
 * struct stnlcd_text_rom - what a font ROM has besides ASCII
 * @kana: the code that U+FF60 would have; the half-width katakana follow it in order
 * @symbols: the rest
 * @num_symbols: how many
 */
struct stnlcd_text_rom {
	u8 kana;
	const struct stnlcd_text_symbol *symbols;
	unsigned int num_symbols;
};

/**
 * struct stnlcd_text_chip - a character controller, on one kind of module
 * @name: the module's name
 * @width: its columns, unless a property says otherwise
 * @height: its rows, likewise
 * @bus_spec: the controller's buses, and the prefix of its properties
 * @rom: its font
 * @reset_us: it resets itself for this long after it gets power
 * @supply_off_us: it is sure to do so after this long without
 * @start: set it up with its glass off, its DDRAM full of spaces and its picture
 *	unshifted, and point at the first cell
 * @resync: the same, but leave its glass and its DDRAM as they are
 * @stop: turn its glass off
 * @light: switch the glass, the cursor and the blinking
 * @shift: move the picture by one cell
 * @seek_cell: point at a cell of the DDRAM, for data or for the cursor
 * @seek_glyph: point at a row of a glyph in the CGRAM
 *
 * @start, @resync and @stop work from any state. They set the mode's lines and font,
 * wait until the controller is done, and return 0 or a negative error code. The other
 * operations only queue commands.
 */
struct stnlcd_text_chip {
	const char *name;
	u32 width;
	u32 height;
	const struct stnlcd_bus_spec *bus_spec;
	const struct stnlcd_text_rom *rom;
	unsigned int reset_us;
	unsigned int supply_off_us;

	int (*start)(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode);
	int (*resync)(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode);
	int (*stop)(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode);
	void (*light)(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode);
	void (*shift)(struct stnlcd_bus *bus, bool left);
	void (*seek_cell)(struct stnlcd_bus *bus, unsigned int line, unsigned int column);
	void (*seek_glyph)(struct stnlcd_bus *bus, unsigned int slot, unsigned int row);
};

/* For a &struct stnlcd_driver whose match data is a &struct stnlcd_text_chip. */
int stnlcd_text_probe(struct device *dev, const void *match);
void stnlcd_text_shutdown(struct device *dev);
extern const struct dev_pm_ops stnlcd_text_pm_ops;
extern const struct attribute_group *stnlcd_text_groups[];

#endif
