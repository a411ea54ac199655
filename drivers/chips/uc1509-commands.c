// SPDX-License-Identifier: GPL-2.0-only
/* The instruction set of the UC1509c. Numbers in brackets are the datasheet's for its commands. */

#include <linux/kernel.h>

#include "uc1509.h"

#define UC1509_COLUMN		0x00
#define UC1509_TC		0x24
#define UC1509_LOADING		0x28
#define UC1509_PUMP		0x2c
#define   UC1509_PUMP_INTERNAL	0x03
#define UC1509_APC1		0x31
#define UC1509_SCROLL_LOW	0x40
#define UC1509_SCROLL_HIGH	0x50
#define UC1509_ROW_LOW		0x60
#define UC1509_ROW_HIGH		0x70
#define UC1509_PM		0x81
#define UC1509_PARTIAL_OFF	0x84
#define UC1509_PARTIAL_ON	0x87
#define UC1509_ADDRESS_CONTROL	0x88
#define   UC1509_ROW_FIRST	BIT(1)
#define   UC1509_WRAP		BIT(0)
#define UC1509_FIXED_LINES	0x90
#define   UC1509_FIXED_ROWS_MAX	30
#define UC1509_LINE_RATE	0xa0
#define UC1509_ALL_PIXELS_ON	0xa4
#define UC1509_INVERSE		0xa6
#define UC1509_DISPLAY		0xac
#define   UC1509_GRAYS		BIT(1)
#define   UC1509_ENABLE		BIT(0)
#define UC1509_MTP_CONTROL	0xb8
#define   UC1509_MTP_VALID	BIT(4)
#define UC1509_MAPPING		0xc0
#define   UC1509_SHOW_FIXED	BIT(0)
#define UC1509_N_LINE		0xc8
#define UC1509_GRAY_1		0xd0
#define UC1509_GRAY_2		0xd4
#define UC1509_SYSTEM_RESET	0xe2
#define UC1509_BIAS		0xe8
#define UC1509_COM_END		0xf1
#define UC1509_PARTIAL_START	0xf2
#define UC1509_PARTIAL_END	0xf3
#define UC1509_WINDOW_LEFT	0xf4
#define UC1509_WINDOW_TOP	0xf5
#define UC1509_WINDOW_RIGHT	0xf6
#define UC1509_WINDOW_BOTTOM	0xf7
#define UC1509_WINDOW_ENABLE	0xf8

/* The three status bytes */
#define UC1509_STATUS_MIRRORS	(BIT(6) | BIT(5))
#define UC1509_STATUS_WA	BIT(4)
#define UC1509_STATUS_DE	BIT(3)
#define UC1509_PMO_NEGATIVE	BIT(5)
#define UC1509_PMO_MAX		31
#define UC1509_PRODUCT		7

/* VLCD = Cv0 + Cpm * PM, by the code of the bias ratio */
static const struct {
	int cv0_uv;
	int cpm_uv;
} uc1509_generator[] = {
	{ 6027000, 21000 },
	{ 9083000, 30820 },
	{ 10079000, 34140 },
	{ 11070000, 37410 },
};

static const struct stnlcd_choice light_grays[] = { { 9, 0 }, { 12, 1 }, { 15, 2 }, { 21, 3 } };
static const struct stnlcd_choice dark_grays[] = { { 15, 0 }, { 21, 1 }, { 24, 2 }, { 27, 3 } };

const struct stnlcd_choices uc1509_light_grays = STNLCD_CHOICES(light_grays);
const struct stnlcd_choices uc1509_dark_grays = STNLCD_CHOICES(dark_grays);

/* Partial display's band, and how many fixed rows there are above and below it */
struct uc1509_band {
	unsigned int start;
	unsigned int end;
	unsigned int top;
	unsigned int bottom;
};

/* To the millivolt, as the datasheet's table has it: PM 192 at 1/9 is its rated 15.00 V. */
static int uc1509_vlcd_uv(const struct stnlcd_chip *chip, const struct stnlcd_settings *settings)
{
	const struct uc1509 *uc = to_uc1509(chip);
	int bias = settings->values[STNLCD_BIAS];
	int pm = settings->values[STNLCD_CONTRAST];

	if (settings->values[UC1509_USE_TRIM])
		pm = max(pm + uc->trim, 0);

	return DIV_ROUND_CLOSEST(uc1509_generator[bias].cv0_uv + uc1509_generator[bias].cpm_uv * pm,
				 1000) * 1000;
}

static int uc1509_vlcd_doubt_uv(const struct stnlcd_chip *chip,
				const struct stnlcd_settings *settings)
{
	if (!settings->values[UC1509_USE_TRIM] || to_uc1509(chip)->trim_known)
		return 0;

	return UC1509_PMO_MAX * uc1509_generator[settings->values[STNLCD_BIAS]].cpm_uv;
}

/* The bias ratio and the trim both change what PM means, so it is at its lowest meanwhile. */
static void uc1509_set_voltage(struct stnlcd_unit *unit, const struct stnlcd_settings *old,
			       const struct stnlcd_settings *new)
{
	bool new_scale = stnlcd_changed(old, new, STNLCD_BIAS);
	struct stnlcd_bus *bus = unit->bus;

	if (new_scale) {
		stnlcd_bus_command(bus, UC1509_PM, 0);
		if (!new->values[UC1509_USE_TRIM])
			stnlcd_bus_command(bus, UC1509_MTP_CONTROL, 0);
		stnlcd_bus_command(bus, UC1509_BIAS | new->values[STNLCD_BIAS]);
		if (new->values[UC1509_USE_TRIM])
			stnlcd_bus_command(bus, UC1509_MTP_CONTROL, UC1509_MTP_VALID);
	}
	if (new_scale || stnlcd_changed(old, new, STNLCD_CONTRAST))
		stnlcd_bus_command(bus, UC1509_PM, new->values[STNLCD_CONTRAST]);
	if (!old)
		stnlcd_bus_command(bus, UC1509_PUMP |
				   (unit->chip->external_vlcd ? 0 : UC1509_PUMP_INTERNAL));
}

static bool uc1509_can_be_fixed(unsigned int rows)
{
	return rows % 2 == 0 && rows <= UC1509_FIXED_ROWS_MAX;
}

/* Finds the run of rows that leaves only fixed lines (14) above and below it. */
static bool uc1509_find_band(const unsigned long *rows, unsigned int duty, struct uc1509_band *band)
{
	unsigned int all = bitmap_weight(rows, duty);

	for_each_set_bitrange(band->start, band->end, rows, duty) {
		band->top = bitmap_weight(rows, band->start);
		band->bottom = all - bitmap_weight(rows, band->end);

		if (band->end - band->start >= UC1509_MIN_ROWS &&
		    uc1509_can_be_fixed(band->top) && uc1509_can_be_fixed(band->bottom) &&
		    bitmap_full(rows, band->top) &&
		    find_next_zero_bit(rows, duty, duty - band->bottom) == duty)
			return true;
	}

	return false;
}

static int uc1509_partial_duty(const struct stnlcd_chip *chip, const unsigned long *rows)
{
	struct uc1509_band band;

	if (!uc1509_find_band(rows, chip->map.height, &band))
		return -EINVAL;

	return bitmap_weight(rows, chip->map.height);
}

/* Each step keeps CEN >= DEN >= DST + 9 (27), and fixed lines are only on where they fit (14). */
static void uc1509_end_partial(struct stnlcd_unit *unit)
{
	unsigned int last = unit->chip->map.height - 1;

	stnlcd_bus_command(unit->bus, UC1509_PARTIAL_OFF, UC1509_MAPPING, UC1509_FIXED_LINES, 0,
			   UC1509_PARTIAL_START, 0, UC1509_PARTIAL_END, UC1509_MIN_ROWS - 1,
			   UC1509_COM_END, last, UC1509_PARTIAL_END, last);
}

static void uc1509_begin_partial(struct stnlcd_unit *unit, const unsigned long *rows)
{
	struct uc1509_band band;

	uc1509_find_band(rows, unit->chip->map.height, &band);
	stnlcd_bus_command(unit->bus, UC1509_PARTIAL_START, band.start,
			   UC1509_PARTIAL_END, band.end - 1,
			   UC1509_FIXED_LINES, band.top / 2 << 4 | band.bottom / 2,
			   UC1509_MAPPING | UC1509_SHOW_FIXED, UC1509_PARTIAL_ON);
}

/*
 * A transfer that was cut may have left a two-byte command waiting for its argument.
 * Zero is the lowest PM, an idle MTP, and otherwise a column address. The NOP, 0xe3,
 * would be a voltage above the rating.
 */
static void uc1509_get_in_step(struct stnlcd_bus *bus)
{
	stnlcd_bus_command(bus, 0x00);
}

/* The registers that no setting changes */
static void uc1509_set_matrix(struct stnlcd_unit *unit)
{
	const struct uc1509 *uc = to_uc1509(unit->chip);
	const struct stnlcd_image *ram = &uc->chip.ram;
	struct stnlcd_bus *bus = unit->bus;

	if (uc->has_apc)
		stnlcd_bus_command(bus, UC1509_APC1, uc->apc);
	stnlcd_bus_command(bus, UC1509_LOADING | uc->loading, UC1509_N_LINE, uc->niv,
			   UC1509_ADDRESS_CONTROL | UC1509_WRAP);
	stnlcd_bus_command(bus, UC1509_WINDOW_ENABLE, UC1509_WINDOW_LEFT, 0, UC1509_WINDOW_TOP, 0,
			   UC1509_WINDOW_RIGHT, ram->cols - 1,
			   UC1509_WINDOW_BOTTOM, ram->pages - 1);
}

static void uc1509_configure(struct stnlcd_unit *unit, const struct stnlcd_settings *old,
			     const struct stnlcd_settings *new)
{
	struct stnlcd_bus *bus = unit->bus;

	if (!old) {
		uc1509_get_in_step(bus);
		stnlcd_bus_command(bus, UC1509_SCROLL_LOW, UC1509_SCROLL_HIGH);
	}

	/* The voltage changes at full duty, where it does the liquid crystal least harm. */
	if (stnlcd_partial_changed(old, new))
		uc1509_end_partial(unit);
	uc1509_set_voltage(unit, old, new);
	if (stnlcd_partial_changed(old, new) && stnlcd_is_partial(new))
		uc1509_begin_partial(unit, new->partial_rows);

	/* Only now that the MTP is idle are the window's opcodes sure to be the window's. */
	if (!old)
		uc1509_set_matrix(unit);

	if (stnlcd_changed(old, new, STNLCD_TC))
		stnlcd_bus_command(bus, UC1509_TC | new->values[STNLCD_TC]);
	if (stnlcd_changed(old, new, STNLCD_FRAME_RATE))
		stnlcd_bus_command(bus, UC1509_LINE_RATE | new->values[STNLCD_FRAME_RATE]);
	if (stnlcd_changed(old, new, UC1509_LIGHT_GRAY))
		stnlcd_bus_command(bus, UC1509_GRAY_1 | new->values[UC1509_LIGHT_GRAY]);
	if (stnlcd_changed(old, new, UC1509_DARK_GRAY))
		stnlcd_bus_command(bus, UC1509_GRAY_2 | new->values[UC1509_DARK_GRAY]);
}

static int uc1509_check(const struct stnlcd_settings *settings)
{
	int light = stnlcd_choices_value(&uc1509_light_grays, settings->values[UC1509_LIGHT_GRAY]);
	int dark = stnlcd_choices_value(&uc1509_dark_grays, settings->values[UC1509_DARK_GRAY]);

	return light < dark ? 0 : -EINVAL;
}

/* A brown-out that nobody saw leaves the pump set for 14 V, so the voltage is sent again. */
static void uc1509_light(struct stnlcd_unit *unit, const struct stnlcd_settings *settings)
{
	bool all_on = settings->values[STNLCD_ALL_ON];

	uc1509_set_voltage(unit, NULL, settings);
	stnlcd_bus_command(unit->bus, UC1509_ALL_PIXELS_ON | all_on,
			   UC1509_INVERSE | (settings->values[STNLCD_INVERT] && !all_on),
			   UC1509_DISPLAY | UC1509_ENABLE |
			   (settings->values[STNLCD_BLACK_AND_WHITE] ? 0 : UC1509_GRAYS));
}

/* This is the datasheet's power-down too. It comes last, since I2C needs a stop after it. */
static void uc1509_reset(struct stnlcd_unit *unit)
{
	uc1509_get_in_step(unit->bus);
	stnlcd_bus_command(unit->bus, UC1509_SYSTEM_RESET);
}

/* No code that runs on a module is known to read the status so, and the glass can do without. */
static int uc1509_identify(struct stnlcd_unit *unit)
{
	struct uc1509 *uc = to_uc1509(unit->chip);
	struct stnlcd_bus *bus = unit->bus;
	u8 status[3];
	int ret;

	/* A chip that is not there fails a write too. */
	uc1509_get_in_step(bus);
	ret = stnlcd_bus_flush(bus);
	if (ret)
		return ret;

	ret = stnlcd_bus_read_status(bus, status, sizeof(status));
	bus->readable = !ret && status[2] >> 4 == UC1509_PRODUCT;
	if (ret)
		dev_warn(bus->dev, "cannot read the status (%pe); going on without it\n",
			 ERR_PTR(ret));
	else if (!bus->readable)
		dev_warn(bus->dev, "status %3ph is not that of a uc1509c; going on without it\n",
			 status);
	if (!bus->readable)
		return 0;

	uc->trim = status[1] & UC1509_PMO_MAX;
	if (status[1] & UC1509_PMO_NEGATIVE)
		uc->trim = -uc->trim;
	uc->trim_known = true;

	return 0;
}

static int uc1509_verify(struct stnlcd_unit *unit, const struct stnlcd_settings *settings)
{
	const u8 lit = UC1509_STATUS_WA | UC1509_STATUS_DE;
	u8 status[3];
	int ret;

	/* On SPI a read begins with a command, which an upset chip might take for a voltage. */
	if (unit->bus->type == STNLCD_SPI4 || unit->bus->type == STNLCD_SPI9) {
		uc1509_get_in_step(unit->bus);
		unit->pointer.col = 0;
	}

	ret = stnlcd_bus_read_status(unit->bus, status, sizeof(status));
	if (ret)
		return ret;

	return (status[0] & (UC1509_STATUS_MIRRORS | lit)) != lit;
}

/* Returns true if the window has changed, after which the pointer may be anywhere. */
static bool uc1509_set_window(struct stnlcd_bus *bus, const struct stnlcd_pointer *from,
			      const struct stnlcd_pointer *to)
{
	bool moved = !drm_rect_equals(&from->window, &to->window);

	if (!moved && from->windowed == to->windowed)
		return false;

	if (from->windowed)
		stnlcd_bus_command(bus, UC1509_WINDOW_ENABLE);
	if (from->window.x1 != to->window.x1)
		stnlcd_bus_command(bus, UC1509_WINDOW_LEFT, to->window.x1);
	if (from->window.y1 != to->window.y1)
		stnlcd_bus_command(bus, UC1509_WINDOW_TOP, to->window.y1);
	if (from->window.x2 != to->window.x2)
		stnlcd_bus_command(bus, UC1509_WINDOW_RIGHT, to->window.x2 - 1);
	if (from->window.y2 != to->window.y2)
		stnlcd_bus_command(bus, UC1509_WINDOW_BOTTOM, to->window.y2 - 1);
	if (to->windowed)
		stnlcd_bus_command(bus, UC1509_WINDOW_ENABLE | 1);

	return true;
}

static void uc1509_seek(struct stnlcd_unit *unit, const struct stnlcd_pointer *to)
{
	const struct stnlcd_pointer *from = &unit->pointer;
	struct stnlcd_bus *bus = unit->bus;
	bool unknown = uc1509_set_window(bus, from, to) || from->page == STNLCD_NOWHERE;

	if (from->vertical != to->vertical)
		stnlcd_bus_command(bus, UC1509_ADDRESS_CONTROL | UC1509_WRAP |
				   (to->vertical ? UC1509_ROW_FIRST : 0));
	if (unknown || from->col != to->col)
		stnlcd_bus_command(bus, UC1509_COLUMN | to->col);
	if (unknown || from->page % 16 != to->page % 16)
		stnlcd_bus_command(bus, UC1509_ROW_LOW | to->page % 16);
	if (unknown || from->page / 16 != to->page / 16)
		stnlcd_bus_command(bus, UC1509_ROW_HIGH | to->page / 16);
}

static void uc1509_scroll(struct stnlcd_unit *unit, unsigned int to)
{
	if (unit->placement.scroll % 16 != to % 16)
		stnlcd_bus_command(unit->bus, UC1509_SCROLL_LOW | to % 16);
	if (unit->placement.scroll / 16 != to / 16)
		stnlcd_bus_command(unit->bus, UC1509_SCROLL_HIGH | to / 16);
}

const struct stnlcd_chip_ops uc1509_ops = {
	.reset = uc1509_reset,
	.identify = uc1509_identify,
	.configure = uc1509_configure,
	.light = uc1509_light,
	.power_down = uc1509_reset,
	.verify = uc1509_verify,
	.seek = uc1509_seek,
	.scroll = uc1509_scroll,
	.vlcd_uv = uc1509_vlcd_uv,
	.vlcd_doubt_uv = uc1509_vlcd_doubt_uv,
	.partial_duty = uc1509_partial_duty,
	.check = uc1509_check,
};
