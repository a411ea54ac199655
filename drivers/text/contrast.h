/* SPDX-License-Identifier: GPL-2.0-only */
/* The contrast of a controller that makes its own LCD voltage. */
#ifndef STNLCD_TEXT_CONTRAST_H
#define STNLCD_TEXT_CONTRAST_H

#include <linux/sysfs.h>

struct stnlcd_text_display;

int stnlcd_text_contrast_probe(struct stnlcd_text_display *lcd);
extern const struct attribute_group stnlcd_text_contrast_group;

#endif
