/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a character controller describes itself to the core, and what its driver gets
 * from it. All have the instructions of the HD44780, which hd44780.c sends.
 */
#ifndef STNLCD_TEXT_CHIP_H
#define STNLCD_TEXT_CHIP_H

#include <linux/pm.h>
#include <linux/sysfs.h>

#include "../bus/bus.h"
#include "image.h"

struct stnlcd_text_controller;

/**
 * struct stnlcd_text_symbol - one code of a font ROM
 * @characters: what it shows, and then what each of the next codes shows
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
 * struct stnlcd_text_timing - waits, at the slowest rated oscillator, as no busy flag is read
 * @reset_us: the controller resets itself for this long after it gets power
 * @supply_off_us: it is sure to do so after this long without
 * @first_strobe_us: after the first strobe of a set-up on data lines
 * @set_up_us: after any other step of a set-up
 * @clear_us: after Clear or Home
 * @first_clear_us: after the first Clear since a set-up
 * @power_us: from &stnlcd_text_chip.power until the glass may be lit
 */
struct stnlcd_text_timing {
	unsigned int reset_us;
	unsigned int supply_off_us;
	unsigned int first_strobe_us;
	unsigned int set_up_us;
	unsigned int clear_us;
	unsigned int first_clear_us;
	unsigned int power_us;
};

/**
 * struct stnlcd_text_expander - a port between the bus and the controller's four data lines
 * @cost: what sending costs through it
 * @rest: end any strobe, whatever the port holds
 * @strobe: send half a byte
 * @backlight: switch the backlight
 *
 * The operations only queue bytes.
 */
struct stnlcd_text_expander {
	struct stnlcd_bus_cost cost;
	void (*rest)(struct stnlcd_text_controller *ctl, bool backlight);
	void (*strobe)(struct stnlcd_text_controller *ctl, bool is_data, u8 nibble);
	void (*backlight)(struct stnlcd_text_controller *ctl, bool on);
};

/**
 * struct stnlcd_text_volts - the LCD voltage of a controller that makes its own
 * @lowest_uv: at contrast 0
 * @step_uv: what each step adds
 * @max_uv: the most that the controller and the glass allow
 * @usual_uv: what suits common modules
 * @max_contrast: the highest step within @max_uv
 */
struct stnlcd_text_volts {
	u32 lowest_uv;
	u32 step_uv;
	u32 max_uv;
	u32 usual_uv;
	u32 max_contrast;
};

/**
 * struct stnlcd_text_chip - a character controller, on one kind of module
 * @name: the module's name
 * @width: its columns, unless a property says otherwise
 * @height: its rows, likewise
 * @bus_spec: the controller's buses, and the prefix of its properties
 * @rom: its font
 * @timing: its waits
 * @has_reset: it has a reset pad
 * @double_height: its tall font has 16 rows, and exists for one line of 40 cells only
 * @expander: what stands before it, or NULL
 * @probe: read its own properties, and fill in the controller's first members; optional.
 *	It is given the voltage of the supply, which is positive if it is known.
 * @power: queue commands that turn its LCD voltage off, or on at a contrast; optional.
 *	They start and end with the Function Set that it is given.
 */
struct stnlcd_text_chip {
	const char *name;
	u32 width;
	u32 height;
	const struct stnlcd_bus_spec *bus_spec;
	const struct stnlcd_text_rom *rom;
	const struct stnlcd_text_timing *timing;
	bool has_reset;
	bool double_height;
	const struct stnlcd_text_expander *expander;
	int (*probe)(struct device *dev, struct stnlcd_text_controller *ctl, int vdd_uv);
	void (*power)(struct stnlcd_text_controller *ctl, u8 function, bool on, u8 contrast);
};

/**
 * struct stnlcd_text_controller - one controller; a negative value stands for "unknown"
 * @priv: its driver's own
 * @num_slots: the custom glyphs that it can show
 * @volts: its LCD voltage, if the chip has a power()
 * @chip: what kind it is
 * @bus: the way to it
 * @settled: its LCD voltage has been on for long enough
 * @cleared: it has had a Clear since its last set-up
 * @mode: its registers
 * @light_known: the display, cursor and blink of @mode are known
 * @pointer: where its next data goes: an index into @ddram, or beyond that into @cgram
 * @ddram: its character codes, as in &struct stnlcd_text_image
 * @cgram: its glyphs
 */
struct stnlcd_text_controller {
	void *priv;
	unsigned int num_slots;
	struct stnlcd_text_volts volts;

	const struct stnlcd_text_chip *chip;
	struct stnlcd_bus *bus;
	bool settled;
	bool cleared;
	struct stnlcd_text_mode mode;
	bool light_known;
	int pointer;
	s16 ddram[STNLCD_TEXT_CELLS];
	s16 cgram[STNLCD_TEXT_SLOTS][STNLCD_TEXT_GLYPH_ROWS];
};

/* The English and Japanese font: the HD44780's A00, and the RW1063's mask 0A. */
extern const struct stnlcd_text_rom stnlcd_text_rom_a00;

/* For a &struct stnlcd_driver whose match data is a &struct stnlcd_text_chip. */
int stnlcd_text_probe(struct device *dev, const void *match);
void stnlcd_text_shutdown(struct device *dev);
extern const struct dev_pm_ops stnlcd_text_pm_ops;
extern const struct attribute_group *stnlcd_text_groups[];

#define STNLCD_TEXT_DRIVER(_name, _of_ids)				\
	.driver = {							\
		.name = (_name),					\
		.of_match_table = (_of_ids),				\
		.dev_groups = stnlcd_text_groups,			\
		.pm = pm_sleep_ptr(&stnlcd_text_pm_ops),		\
	},								\
	.probe = stnlcd_text_probe,					\
	.shutdown = stnlcd_text_shutdown

#endif
