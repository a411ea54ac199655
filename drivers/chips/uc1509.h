/* SPDX-License-Identifier: GPL-2.0-only */
/* UltraChip UC1509c */
#ifndef UC1509_H
#define UC1509_H

#include "../core/chip.h"

#define UC1509_SIDE		128
#define UC1509_PM_STEPS		194
#define UC1509_MIN_ROWS		10
#define UC1509_NIV_XOR		BIT(2)

enum uc1509_setting {
	UC1509_LIGHT_GRAY = STNLCD_OWN_SETTINGS,
	UC1509_DARK_GRAY,
	UC1509_USE_TRIM,
};

/**
 * struct uc1509 - a panel's controller
 * @chip: what the core knows
 * @line_rates: the frame rates that the four line rates give, with grays and without
 * @loading: the code of the panel's capacitance
 * @niv: the N-line inversion register
 * @has_apc: @apc is to be written
 * @apc: the advanced program control register
 * @trim_known: @trim has been read from the status
 * @trim: the factory's offset of PM
 */
struct uc1509 {
	struct stnlcd_chip chip;
	struct stnlcd_choice line_rates[2][4];
	int loading;
	int niv;
	bool has_apc;
	u32 apc;
	bool trim_known;
	int trim;
};

#define to_uc1509(stnlcd_chip) container_of(stnlcd_chip, struct uc1509, chip)

extern const struct stnlcd_chip_ops uc1509_ops;
extern const struct stnlcd_choices uc1509_light_grays;
extern const struct stnlcd_choices uc1509_dark_grays;

#endif
