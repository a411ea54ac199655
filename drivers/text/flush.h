/* SPDX-License-Identifier: GPL-2.0-only */
/* A copy of what the controller holds, so that only changes are sent. */
#ifndef STNLCD_TEXT_FLUSH_H
#define STNLCD_TEXT_FLUSH_H

#include "chip.h"

/**
 * struct stnlcd_text_controller - one controller; a negative value stands for "unknown"
 * @chip: what kind it is
 * @bus: the way to it
 * @mode: its registers
 * @light_known: the display, cursor and blink of @mode are known
 * @pointer: where its next data goes: an index into @ddram, or beyond that into @cgram
 * @ddram: its character codes, as in &struct stnlcd_text_image
 * @cgram: its glyphs
 *
 * After a failure, or the chip's stop(), the copy is worthless. The next call must
 * then be stnlcd_text_start() or stnlcd_text_resync().
 */
struct stnlcd_text_controller {
	const struct stnlcd_text_chip *chip;
	struct stnlcd_bus *bus;
	struct stnlcd_text_mode mode;
	bool light_known;
	int pointer;
	s16 ddram[STNLCD_TEXT_CELLS];
	s16 cgram[STNLCD_TEXT_SLOTS][STNLCD_TEXT_GLYPH_ROWS];
};

int stnlcd_text_start(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
int stnlcd_text_resync(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
int stnlcd_text_flush(struct stnlcd_text_controller *ctl, const struct stnlcd_text_image *image);

#endif
