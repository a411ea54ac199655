/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The console scrolls by redrawing line after line, and the first of them starts a
 * commit. Half a scroll would cost bus time, and hide the motion from the flush.
 *
 * No kernel tells a driver that a commit is the console's, or that the console has
 * finished. So this recognises the fbdev emulation's own work item, and polls the console
 * lock. Taking that lock instead would have no time limit, and its holder may be waiting
 * for this commit in order to set a mode. Only speed depends on any of this.
 */
#ifndef STNLCD_COMPAT_CONSOLE_H
#define STNLCD_COMPAT_CONSOLE_H

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/workqueue.h>

#include <drm/drm_device.h>
#include <drm/drm_fb_helper.h>

#define STNLCD_CONSOLE_WAIT_MS 50

/* Lets the console finish. Returns true if more may have been drawn than the clips say. */
static inline bool stnlcd_wait_for_console(struct drm_device *drm)
{
	int ms = 0;

	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !drm->fb_helper ||
	    current_work() != &drm->fb_helper->damage_work)
		return false;

	for (; ms < STNLCD_CONSOLE_WAIT_MS && is_console_locked(); ms++)
		fsleep(USEC_PER_MSEC);

	return ms;
}

#endif
