/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef STNLCD_FBDEV_H
#define STNLCD_FBDEV_H

struct stnlcd_panel;

int stnlcd_start_fbdev(struct stnlcd_panel *panel);

#endif
