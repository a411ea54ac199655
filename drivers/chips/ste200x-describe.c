// SPDX-License-Identifier: GPL-2.0-only
/* Works out from an STE200x's properties how it is strapped, and how its glass is bonded. */

#include <linux/kernel.h>
#include <linux/property.h>

#include "ste200x.h"

#define STE200X_LOW_DUTY	33
#define STE200X_BASIC_BANKS	9

enum ste200x_cascade {
	STE200X_RIGHT,
	STE200X_BELOW,
	STE200X_ALONE,
};

/* The ratio is 1 / (n + 4), with n = 7 - BS. */
static const struct stnlcd_choice ste200x_biases[] = {
	{ 4, 7 }, { 5, 6 }, { 6, 5 }, { 7, 4 }, { 8, 3 }, { 9, 2 }, { 10, 1 }, { 11, 0 },
};

static const struct stnlcd_choice ste200x_scrolls[] = {
	{ 0, STE200X_SCROLL_OFF }, { 1, STE200X_SCROLL_ON }, { 2, STE200X_SCROLL_REVERSED },
};

/* Reads a flag that only chips for which @possible holds may have. */
static int ste200x_read_flag(struct device *dev, const struct ste200x *ste, const char *name,
			     bool possible, bool *flag)
{
	*flag = stnlcd_property_present(dev, "st", name);
	if (*flag && !possible)
		return dev_err_probe(dev, -EINVAL, "st,%s: the %s has no such thing\n", name,
				     ste->variant->name);

	return 0;
}

/* The duty is the lowest that covers the glass, unless a property names one. */
static int ste200x_read_matrix(struct device *dev, struct ste200x *ste, unsigned int cascade)
{
	const struct stnlcd_choices *duties = &ste->set->duties;
	bool icon_row = stnlcd_property_present(dev, "st", "icon-row");
	unsigned int columns = ste->variant->columns * (cascade == STE200X_RIGHT ? 2 : 1);
	unsigned int stacked = cascade == STE200X_BELOW ? 2 : 1;
	struct stnlcd_chip *chip = &ste->chip;
	unsigned int most_columns = columns;
	int duty = 0, highest;
	int ret;

	if (icon_row && cascade == STE200X_BELOW)
		return dev_err_probe(dev, -EINVAL,
				     "st,icon-row: with st,cascade it needs \"right\", not \"below\"\n");

	ret = stnlcd_property_choice(dev, "st", "duty", duties, &duty);
	if (ret)
		return ret;

	if (duty <= STE200X_LOW_DUTY)
		most_columns = max(columns, ste->variant->wide_columns);
	ret = stnlcd_read_columns(dev, columns, most_columns, &chip->glass);
	if (ret)
		return ret;

	chip->map.width = ste->variant->columns;
	if (chip->glass.x2 > columns) {
		chip->map.width = most_columns;
		duty = STE200X_LOW_DUTY;
	}

	highest = duty ?: duties->items[duties->count - 1].value;
	ret = stnlcd_read_rows(dev, highest * stacked - icon_row, &chip->glass);
	if (ret)
		return ret;

	for (unsigned int i = 0; !duty; i++)
		if (duties->items[i].value * stacked - icon_row >= chip->glass.y2)
			duty = duties->items[i].value;

	chip->map.height = duty;
	chip->icon_row = icon_row ? duty - 1 : 0;
	chip->num_units = cascade == STE200X_ALONE ? 1 : 2;
	chip->units[1].placement.x = cascade == STE200X_RIGHT ? chip->map.width : 0;
	chip->units[1].placement.y = cascade == STE200X_BELOW ? duty : 0;

	return 0;
}

/*
 * The last row of the duty has the last bank to itself. At 1/33 duty the STE2000 takes
 * the others from banks 4 to 7, and banks 0 to 3 feed 16 more columns on either side:
 *
 *             0      16                144     160
 *     row 0   +------+-----------------+-------+
 *             | 0-3  |   banks 4-7     | 0-3   |
 *             | X 0  |   from X 0      | X 112 |
 *     row 32  +------+---- bank 8 -----+-------+
 */
static void ste200x_map_ram(struct ste200x *ste, bool swap_sides)
{
	struct stnlcd_ram_map *map = &ste->chip.map;
	struct stnlcd_image *ram = &ste->chip.ram;
	unsigned int side = (map->width - ste->variant->columns) / 2;
	unsigned int banks = map->height / 8;

	ram->layout = STNLCD_BANKS;
	ram->cols = ste->variant->columns;
	ram->pages = ste->set->extended ? banks + 1 : STE200X_BASIC_BANKS;

	map->tiles[0].area = DRM_RECT_INIT(side, 0, ram->cols, banks);
	map->tiles[0].ram_page = ste->variant->wide_columns ? ram->pages - 1 - banks : 0;
	map->tiles[1].area = DRM_RECT_INIT(side, banks, ram->cols, 1);
	map->tiles[1].ram_page = ram->pages - 1;
	map->tiles[1].one_row = true;
	map->tiles[2].area = DRM_RECT_INIT(0, 0, side, banks);
	map->tiles[3].area = DRM_RECT_INIT(side + ram->cols, 0, side, banks);
	map->tiles[swap_sides ? 2 : 3].ram_col = ram->cols - side;
}

static bool ste200x_can_scroll(struct device *dev, const struct ste200x *ste)
{
	if (ste->set->extended)
		return true;

	/* Otherwise a failed transfer would leave the scroll unknown for good. */
	if (!device_property_present(dev, "reset-gpios"))
		return false;

	/* With a Y carriage beyond the duty, the datasheets contradict themselves on the ring. */
	return ste->variant->fixed_last_row || ste->chip.map.height != STE200X_LOW_DUTY;
}

static void ste200x_fill_facts(struct device *dev, struct ste200x *ste)
{
	const struct ste200x_variant *variant = ste->variant;
	const struct ste200x_generator *generator = variant->generator;
	const struct stnlcd_choices *duties = &(variant->extended ?: variant->basic)->duties;
	const struct ste200x_set *set = ste->set;
	struct stnlcd_chip *chip = &ste->chip;

	chip->name = variant->name;
	chip->vendor = "st";
	chip->ops = &ste200x_ops;
	chip->timing = (struct stnlcd_timing){
		.reset_low_us = 10,
		/* The datasheets ask for 5 us, but code that runs on a module waits this long. */
		.power_on_us = 100000,
		.reset_us = 1000,
		/* The datasheets give no time in which VLCD drains, so this is generous. */
		.power_down_us = 1000,
	};
	chip->volts = (struct stnlcd_volts){
		.steps = (set->ranges - 1) * generator->range_steps + STE200X_VOP_STEPS -
			 generator->first_step,
		.rated_uv = variant->rated_uv,
		.typical_uv = variant->typical_uv,
		.typical_duty = duties->items[duties->count - 1].value,
		.vdd2_headroom_uv = variant->vdd2_headroom_uv,
	};
	chip->addressing.order = set->extended ? 3 : 1;
	chip->scrolls_by_row = true;
	chip->scroll_needs_reset = !set->extended;
	if (set->extended && chip->num_units == 1)
		chip->partial_hint =
			"one or two bands of 8 or 16 rows; of two, the first starts above row 64";

	chip->choices[STNLCD_BIAS] = (struct stnlcd_choices)STNLCD_CHOICES(ste200x_biases);
	chip->choices[STNLCD_TC] = set->coefficients;
	chip->choices[STNLCD_FRAME_RATE] = set->frame_rates;
	chip->choices[STNLCD_HW_SCROLL].items = ste200x_scrolls;
	chip->choices[STNLCD_HW_SCROLL].count =
		ste200x_can_scroll(dev, ste) ? ARRAY_SIZE(ste200x_scrolls) : 1;
	chip->defaults.values[STNLCD_FRAME_RATE] = set->extended ?
		stnlcd_choices_code(&set->frame_rates, 75) : 0;
}

/* Fills in all of @ste but the buses. */
int ste200x_describe(struct device *dev, const struct ste200x_variant *variant, struct ste200x *ste)
{
	static const char *const sides[] = { [STE200X_RIGHT] = "right", [STE200X_BELOW] = "below" };
	bool basic, icon_mode, top_rows, bottom_rows, swap_sides, cascaded;
	unsigned int cascade = STE200X_ALONE;
	int ret;

	ste->variant = variant;
	ste->pump = variant->default_pump;
	if (variant->needs_reset && !device_property_present(dev, "reset-gpios"))
		return dev_err_probe(dev, -EINVAL,
				     "reset-gpios: missing, and the %s needs a pulse after power-up\n",
				     variant->name);

	/* A chip with one instruction set has the basic one, so saying so is no mistake. */
	basic = !variant->extended || stnlcd_property_present(dev, "st", "basic-instruction-set");
	ste->set = basic ? variant->basic : variant->extended;

	ret = ste200x_read_flag(dev, ste, "icon-mode", !variant->fixed_last_row, &icon_mode) ?:
	      ste200x_read_flag(dev, ste, "mirror-top-rows", variant->row_order, &top_rows) ?:
	      ste200x_read_flag(dev, ste, "mirror-bottom-rows", variant->row_order, &bottom_rows) ?:
	      ste200x_read_flag(dev, ste, "swap-side-columns", variant->wide_columns,
				&swap_sides) ?:
	      ste200x_read_flag(dev, ste, "cascade", variant->cascades, &cascaded) ?:
	      stnlcd_property_word(dev, "st", "cascade", sides, BIT(STE200X_ALONE) - 1, &cascade) ?:
	      stnlcd_property_code(dev, "st", "pump-factor", &variant->pump_factors, &ste->pump) ?:
	      stnlcd_property_code(dev, "st", "n-line-inversion", &ste->set->n_line,
				   &ste->n_line) ?:
	      ste200x_read_matrix(dev, ste, cascade);
	if (ret)
		return ret;

	ste->data_order = (stnlcd_property_present(dev, "st", "lsb-on-top") ? STE200X_DO : 0) |
			  (top_rows ? STE200X_TRS : 0) | (bottom_rows ? STE200X_BRS : 0);
	ste->chip.map.ring = ste->chip.map.height - (icon_mode || variant->fixed_last_row);
	ste200x_map_ram(ste, swap_sides);
	ste200x_fill_facts(dev, ste);

	return 0;
}
