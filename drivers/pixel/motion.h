/* SPDX-License-Identifier: GPL-2.0-only */
/* Notices that a frame is the one before it, moved up or down. */
#ifndef STNLCD_MOTION_H
#define STNLCD_MOTION_H

#include <drm/drm_rect.h>

#include "image.h"

/**
 * struct stnlcd_motion - what is remembered of a frame; starts as zeroes
 * @hashes: a hash of each row of the last frame, and room for the next frame's
 * @last: which of the two is the last frame's
 */
struct stnlcd_motion {
	u32 hashes[2][STNLCD_MAX_SIDE];
	bool last;
};

int stnlcd_motion_track(struct stnlcd_motion *motion, const struct stnlcd_image *canvas,
			const struct drm_rect *glass);

#endif
