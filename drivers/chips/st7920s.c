// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sitronix ST7920, on its serial bus. Numbers in brackets are pages of the datasheet.
 *
 * Its graphic RAM has 32 visible lines of sixteen words, each of which is 16 pixels side by side.
 * A glass of 64 rows is folded: its lower half is the right half of those lines. To the rest of
 * the driver, this is a matrix on its side, whose columns are the lines and whose pages are bytes.
 */

#include <linux/module.h>

#include "../graphic/chip.h"

#define ST7920_LINES		32
#define ST7920_LINE_PIXELS	256
#define ST7920_WORDS		(ST7920_LINE_PIXELS / 16)

#define ST7920_FUNCTION		0x30
#define   ST7920_EXTENDED	BIT(2)
#define   ST7920_GRAPHICS	BIT(1)

/* The basic instructions */
#define ST7920_CLEAR		0x01
#define ST7920_HOME		0x02
#define ST7920_INCREMENT	0x06
#define ST7920_DISPLAY_OFF	0x08
#define ST7920_DISPLAY_ON	0x0c

/* The extended ones */
#define ST7920_STANDBY		0x01
#define ST7920_SELECT_RAM	0x02
#define ST7920_SELECT_SCROLL	0x03
#define ST7920_SCROLL		0x40
#define ST7920_ADDRESS		0x80

/* A byte takes 16 clocks on the bus. It is executed in 72 us at 540 kHz, so 83 us at 470 (43). */
#define ST7920_BYTE_CLOCKS	16
#define ST7920_BYTE_US		83
#define ST7920_FASTEST_BYTE_US	15

/* The longer waits of the start-up (34), also at 470 kHz */
#define ST7920_SET_UP_US	115
#define ST7920_CLEAR_US		11500

static void st7920_slow_command(struct stnlcd_bus *bus, u8 command)
{
	stnlcd_bus_command(bus, command);
	stnlcd_bus_pause(bus, command == ST7920_CLEAR ? ST7920_CLEAR_US : ST7920_SET_UP_US);
}

static bool st7920_differs(const struct stnlcd_unit *unit, unsigned int line, unsigned int word)
{
	unsigned int high = 2 * word * ST7920_LINES + line, low = high + ST7920_LINES;

	return unit->held[high] != unit->next[high] || unit->held[low] != unit->next[low];
}

/* The chip cannot invert safely, as its instruction for that toggles. So the data is inverted. */
static void st7920_write(struct stnlcd_unit *unit, const struct stnlcd_settings *settings, bool all)
{
	u8 invert = settings->values[STNLCD_INVERT] ? 0xff : 0x00;
	u8 all_on = settings->values[STNLCD_ALL_ON] ? 0xff : 0x00;
	unsigned int words = ST7920_WORDS;

	if (unit->config->map.width == ST7920_LINES)
		words = DIV_ROUND_UP(unit->config->glass.y2, 16);

	/* With its start bytes, an address costs more than one word and less than two. */
	for (unsigned int line = 0; line < ST7920_LINES; line++) {
		unsigned int pointer = ST7920_WORDS;

		for (unsigned int word = 0; word < words; word++) {
			const u8 *high = unit->next + 2 * word * ST7920_LINES + line;
			const u8 bytes[] = { (*high ^ invert) | all_on,
					     (high[ST7920_LINES] ^ invert) | all_on };
			bool bridges = pointer == word && word + 1 < words &&
				       st7920_differs(unit, line, word + 1);

			if (!all && !bridges && !st7920_differs(unit, line, word))
				continue;
			if (pointer != word)
				stnlcd_bus_command(unit->bus, ST7920_ADDRESS | line,
						   ST7920_ADDRESS | word);
			stnlcd_bus_data(unit->bus, bytes, sizeof(bytes));
			pointer = word + 1;
		}
	}
}

static void st7920_send(struct stnlcd_unit *unit, const struct stnlcd_settings *settings)
{
	st7920_write(unit, settings, false);
}

/* One Function Set cannot change both the instruction set and the graphics (24). */
static void st7920_configure(struct stnlcd_unit *unit, const struct stnlcd_settings *old,
			     const struct stnlcd_settings *new)
{
	u8 basic = ST7920_FUNCTION | (unit->lit ? ST7920_GRAPHICS : 0);
	struct stnlcd_bus *bus = unit->bus;

	if (old) {
		if (stnlcd_changed(old, new, STNLCD_INVERT) ||
		    stnlcd_changed(old, new, STNLCD_ALL_ON))
			st7920_write(unit, new, true);
		return;
	}

	/* The text is shown on top of the graphics, so it must be blank (34). */
	st7920_slow_command(bus, basic);
	st7920_slow_command(bus, basic);
	if (!unit->lit)
		st7920_slow_command(bus, ST7920_DISPLAY_OFF);
	st7920_slow_command(bus, ST7920_CLEAR);
	stnlcd_bus_command(bus, ST7920_HOME, ST7920_INCREMENT, basic | ST7920_EXTENDED,
			   ST7920_FUNCTION | ST7920_EXTENDED | ST7920_GRAPHICS,
			   ST7920_SELECT_SCROLL, ST7920_SCROLL, ST7920_SELECT_RAM);
}

static void st7920_light(struct stnlcd_unit *unit, const struct stnlcd_settings *settings)
{
	stnlcd_bus_command(unit->bus, ST7920_FUNCTION | ST7920_GRAPHICS, ST7920_DISPLAY_ON,
			   ST7920_FUNCTION | ST7920_GRAPHICS | ST7920_EXTENDED);
}

static void st7920_power_down(struct stnlcd_unit *unit)
{
	st7920_slow_command(unit->bus, ST7920_FUNCTION | ST7920_EXTENDED);
	st7920_slow_command(unit->bus, ST7920_FUNCTION);
	st7920_slow_command(unit->bus, ST7920_DISPLAY_OFF);
	stnlcd_bus_command(unit->bus, ST7920_FUNCTION | ST7920_EXTENDED, ST7920_STANDBY);
}

static const struct stnlcd_graphic_ops st7920_ops = {
	.configure = st7920_configure,
	.light = st7920_light,
	.power_down = st7920_power_down,
	.send = st7920_send,
};

/* The clock is slowed down until a byte lasts as long as the chip needs, so nobody has to wait. */
static int st7920_describe(struct device *dev, struct stnlcd_graphic_config *config,
			   struct stnlcd_settings *settings)
{
	struct spi_device *spi = to_spi_device(dev);
	struct stnlcd_ram_map *map = &config->map;
	u32 byte_us = ST7920_BYTE_US;
	struct drm_rect glass;
	bool folded;
	int ret;

	ret = stnlcd_read_rows(dev, 2 * ST7920_LINES, 2 * ST7920_LINES, &glass);
	folded = !ret && glass.y2 > ST7920_LINES;
	ret = ret ?: stnlcd_read_columns(dev, ST7920_LINE_PIXELS / 2,
					 ST7920_LINE_PIXELS / (1 + folded), &glass) ?:
	      stnlcd_property_range(dev, "sitronix", "byte-time-us", ST7920_FASTEST_BYTE_US,
				    USEC_PER_MSEC, &byte_us);
	if (ret)
		return ret;

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz,
					 ST7920_BYTE_CLOCKS * (u32)USEC_PER_SEC / byte_us);
	config->glass = (struct drm_rect){ glass.y1, glass.x1, glass.y2, glass.x2 };
	/* Only a reset undoes a line that noise has inverted. */
	config->scroll_needs_reset = true;
	if (folded) {
		map->width = 2 * ST7920_LINES;
		map->height = ST7920_LINE_PIXELS / 2;
		map->ring = map->height;
		map->tiles[0].area = DRM_RECT_INIT(0, 0, ST7920_LINES, ST7920_WORDS);
		map->tiles[1].area = DRM_RECT_INIT(ST7920_LINES, 0, ST7920_LINES, ST7920_WORDS);
		map->tiles[1].ram_page = ST7920_WORDS;
	}

	return 0;
}

static const struct stnlcd_choice st7920_frame_rates[] = { { 55 } };

static const struct stnlcd_graphic_chip st7920s = {
	.common.name = "st7920s",
	.common.bus = {
		.vendor = "sitronix",
		.types = BIT(STNLCD_SPI3),
		.spi_mode = SPI_MODE_0,
		.spi_max_hz = NSEC_PER_SEC / 600,
		.spi_nibbles = true,
	},
	.common.timing = {
		.reset_low_us = 20,
		.power_on_us = 50000,
		.reset_us = 50000,
		/* Noise may have turned the Standby into a Clear. */
		.power_down_us = 2000,
	},
	.common.volts.internal_only = true,
	.common.ratings.vdd_uv = 6000000,
	.common.choices[STNLCD_FRAME_RATE] = STNLCD_CHOICES(st7920_frame_rates),
	.describe = st7920_describe,
	.ops = &st7920_ops,
	.layout = STNLCD_BANKS,
	.width = ST7920_LINES,
	.height = ST7920_LINE_PIXELS,
	.transposed = true,
};

/* The kernel's own driver has the name st7920 and the compatible sitronix,st7920. */
#define ST7920_IDS(bus) { bus##_ID(st7920s, "sitronix"), { } }

STNLCD_DEVICE_TABLE(st7920s, of, ST7920_IDS);
STNLCD_DEVICE_TABLE(st7920s, spi, ST7920_IDS);
module_stnlcd_driver(st7920s, graphic, NULL, .spi_ids = st7920s_spi_ids);

MODULE_DESCRIPTION("ST7920 LCD controller, on its serial bus");
MODULE_LICENSE("GPL");
