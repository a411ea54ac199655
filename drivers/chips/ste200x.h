/* SPDX-License-Identifier: GPL-2.0-only */
/* STMicroelectronics STE2000, STE2002S and STE2004S */
#ifndef STE200X_H
#define STE200X_H

#include "../core/chip.h"

#define STE200X_VOP_STEPS	128
#define STE200X_PUMP_AUTO	7

/* The bits of the data order command */
#define STE200X_DO		BIT(2)
#define STE200X_TRS		BIT(1)
#define STE200X_BRS		BIT(0)

/* The codes of STNLCD_HW_SCROLL */
enum ste200x_scroll {
	STE200X_SCROLL_OFF,
	STE200X_SCROLL_ON,
	STE200X_SCROLL_REVERSED,
};

/**
 * struct ste200x_generator - VLCD = A[PRS] + VOP * B
 * @a_uv: A, the start of each range
 * @b_uv: B, the step
 * @range_steps: how many steps of a range lie below the next one
 * @first_step: the lowest VOP of the first range that is within the rated VLCD
 */
struct ste200x_generator {
	int a_uv[3];
	int b_uv;
	unsigned int range_steps;
	unsigned int first_step;
};

/**
 * struct ste200x_set - an instruction set, as one chip has it
 * @extended: it has four pages, and V is a command instead of a bit of the function set
 * @ranges: how many values PRS has
 * @duties: the multiplex ratios, lowest first
 * @coefficients: the temperature coefficients
 * @frame_rates: the frame rates
 * @n_line: the periods of N-line inversion, if it has that
 * @read_mode: a command chooses between reading the status and the ID number
 */
struct ste200x_set {
	bool extended;
	unsigned int ranges;
	struct stnlcd_choices duties;
	struct stnlcd_choices coefficients;
	struct stnlcd_choices frame_rates;
	struct stnlcd_choices n_line;
	bool read_mode;
};

/**
 * struct ste200x_variant - one of the three chips
 * @name: as in its compatible
 * @bus: its interfaces
 * @columns: the width of its RAM
 * @wide_columns: the width of its matrix when idle row drivers serve as columns, or 0
 * @basic: its basic instruction set
 * @extended: the one that the EXT pad chooses, or NULL
 * @generator: its voltage steps
 * @rated_uv: its highest VLCD
 * @typical_uv: the VLCD of the datasheet's example, at the highest duty
 * @vdd2_headroom_uv: as in &struct stnlcd_volts
 * @pump_factors: the charge pump's multiplications
 * @default_pump: the code of the default one
 * @row_order: it has the TRS and BRS bits
 * @fixed_last_row: the last row never scrolls, whereas the others have the ICON pad for that
 * @needs_reset: its registers are undefined until the first reset pulse
 * @has_id: a read may give its ID number instead of the status
 * @cascades: two can drive one glass
 */
struct ste200x_variant {
	const char *name;
	struct stnlcd_bus_spec bus;
	unsigned int columns;
	unsigned int wide_columns;
	const struct ste200x_set *basic;
	const struct ste200x_set *extended;
	const struct ste200x_generator *generator;
	int rated_uv;
	int typical_uv;
	int vdd2_headroom_uv;
	struct stnlcd_choices pump_factors;
	u8 default_pump;
	bool row_order;
	bool fixed_last_row;
	bool needs_reset;
	bool has_id;
	bool cascades;
};

/**
 * struct ste200x - a panel's controller, or both of a cascade
 * @chip: what the core knows
 * @variant: which chip it is
 * @set: the instruction set that it is strapped for
 * @pump: the code of the charge pump's factor
 * @n_line: the code of N-line inversion
 * @data_order: STE200X_DO, STE200X_TRS and STE200X_BRS
 */
struct ste200x {
	struct stnlcd_chip chip;
	const struct ste200x_variant *variant;
	const struct ste200x_set *set;
	int pump;
	int n_line;
	u8 data_order;
};

#define to_ste200x(stnlcd_chip) container_of(stnlcd_chip, struct ste200x, chip)

extern const struct stnlcd_chip_ops ste200x_ops;

int ste200x_describe(struct device *dev, const struct ste200x_variant *variant,
		     struct ste200x *ste);

#endif
