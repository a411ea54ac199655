/* SPDX-License-Identifier: GPL-2.0-only */
/* The controller's instructions, and a copy of what it holds. */
#ifndef RW1063_CHIP_H
#define RW1063_CHIP_H

#include "image.h"

struct device;
struct stnlcd_bus;

/**
 * struct rw1063_chip - one controller; a negative value stands for "unknown"
 * @bus: the way to it
 * @function: its last Function Set instruction
 * @control: its last Display On/Off instruction
 * @address: the Set Address instruction that would leave its counter where it is
 * @shift: how many cells its picture has moved left
 * @ddram: its character codes, as in &struct rw1063_image
 * @cgram: its glyphs
 *
 * After a call has failed the copy is worthless, and the next call must be
 * rw1063_chip_start(), rw1063_chip_resync() or rw1063_chip_stop().
 */
struct rw1063_chip {
	struct stnlcd_bus *bus;
	int function;
	int control;
	int address;
	unsigned int shift;
	s16 ddram[RW1063_CELLS];
	s16 cgram[RW1063_SLOTS][RW1063_GLYPH_ROWS];
};

int devm_rw1063_chip_init(struct device *dev, struct rw1063_chip *chip);
void rw1063_chip_wait_for_reset(void);
void rw1063_chip_wait_unpowered(void);
int rw1063_chip_start(struct rw1063_chip *chip, const struct rw1063_mode *mode);
int rw1063_chip_resync(struct rw1063_chip *chip, const struct rw1063_mode *mode);
int rw1063_chip_show(struct rw1063_chip *chip, const struct rw1063_image *image);
int rw1063_chip_stop(struct rw1063_chip *chip, const struct rw1063_mode *mode);

#endif
