// SPDX-License-Identifier: GPL-2.0-only
/* Notices that a frame is the one before it, moved up or down. */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "../compat/kunit.h"
#include "motion.h"

#define FNV_PRIME 0x01000193

static u32 stnlcd_hash_row(const struct stnlcd_image *canvas, unsigned int y)
{
	unsigned int height = stnlcd_byte_height(canvas->layout);
	const u8 *bytes = canvas->bytes + y / height * canvas->cols;
	unsigned int mask = stnlcd_row_mask(canvas->layout, y, 1);
	unsigned int shift = __ffs(mask);
	u32 hash = 1;

	for (unsigned int i = 0; i < canvas->cols; i++)
		hash = (hash ^ ((bytes[i] & mask) >> shift)) * FNV_PRIME;

	return hash;
}

/* How many of the rows that changed would come for free from moving up by @shift. */
static int stnlcd_rows_explained(const u32 *old, const u32 *new, int rows, int shift)
{
	int count = 0;

	for (int y = max(0, -shift); y < min(rows, rows - shift); y++)
		count += new[y] != old[y] && new[y] == old[y + shift];

	return count;
}

/**
 * stnlcd_motion_track() - guess how far the picture has moved since the last call
 * @motion: the memory of that call
 * @canvas: the new picture
 * @glass: its visible part
 *
 * This is only a guess, which the caller prices against not scrolling. A wrong one,
 * from a collision of hashes say, cannot spoil the picture.
 *
 * Return: the number of rows, positive for up, or 0.
 */
int stnlcd_motion_track(struct stnlcd_motion *motion, const struct stnlcd_image *canvas,
			const struct drm_rect *glass)
{
	const u32 *old = motion->hashes[motion->last];
	u32 *new = motion->hashes[!motion->last];
	int rows = drm_rect_height(glass);
	int best_shift = 0, best = 0;
	int changed = 0;

	for (int y = 0; y < rows; y++) {
		new[y] = stnlcd_hash_row(canvas, glass->y1 + y);
		changed += new[y] != old[y];
	}
	motion->last = !motion->last;

	for (int distance = 1; best < min(changed, rows - distance); distance++) {
		int up = stnlcd_rows_explained(old, new, rows, distance);
		int down = stnlcd_rows_explained(old, new, rows, -distance);

		if (max(up, down) > best) {
			best = max(up, down);
			best_shift = up >= down ? distance : -distance;
		}
	}

	return best_shift;
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_motion_track);
