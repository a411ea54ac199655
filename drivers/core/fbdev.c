// SPDX-License-Identifier: GPL-2.0-only
/* The fb device, which the kernel emulates on top of the DRM device. */

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>

#include "../compat/fbdev.h"
#include "fbdev.h"
#include "panel.h"

/*
 * Only the console sets a mode by itself, and it is usually on another display.
 * Without one, writes to this panel's fb device would not show.
 */
int stnlcd_start_fbdev(struct stnlcd_panel *panel)
{
	struct drm_device *drm = &panel->drm;
	int ret;

	stnlcd_fbdev_setup(drm);
	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !drm->fb_helper)
		return 0;

	stnlcd_fbdev_guard_pages(drm->fb_helper);

	/* Any other error means that a program has taken the device already. */
	ret = drm_client_modeset_commit(&drm->fb_helper->client);

	return ret == -ENOMEM ? ret : 0;
}
