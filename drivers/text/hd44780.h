/* SPDX-License-Identifier: GPL-2.0-only */
/* The instructions of the HD44780, which character controllers have in common. */
#ifndef STNLCD_TEXT_HD44780_H
#define STNLCD_TEXT_HD44780_H

#include "chip.h"

/* These wait until the controller is done, and return 0 or a negative error code. */
int stnlcd_hd44780_start(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
int stnlcd_hd44780_resync(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
int stnlcd_hd44780_stop(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
int stnlcd_hd44780_clear(struct stnlcd_text_controller *ctl);

/* These only queue. */
void stnlcd_hd44780_light(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
void stnlcd_hd44780_power(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode);
void stnlcd_hd44780_shift(struct stnlcd_text_controller *ctl, bool left);
void stnlcd_hd44780_seek_cell(struct stnlcd_text_controller *ctl, unsigned int line,
			      unsigned int column);
void stnlcd_hd44780_seek_glyph(struct stnlcd_text_controller *ctl, unsigned int row);
void stnlcd_hd44780_data(struct stnlcd_text_controller *ctl, const u8 *bytes, size_t len);

#endif
