/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef STNLCD_FBDEV_H
#define STNLCD_FBDEV_H

struct stnlcd_panel;

#ifdef CONFIG_DRM_FBDEV_EMULATION
int stnlcd_start_fbdev(struct stnlcd_panel *panel, int depth);
#else
static inline int stnlcd_start_fbdev(struct stnlcd_panel *panel, int depth)
{
	return 0;
}
#endif

#endif
