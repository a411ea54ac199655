/* SPDX-License-Identifier: GPL-2.0-only */
/* From up to eight lines of a client's pixels to the ink of each column. */
#ifndef STNLCD_SHADE_H
#define STNLCD_SHADE_H

#include <linux/bits.h>

#include "convert.h"

/* A strip is a row of blocks this wide and high. It is also the dither's period. */
#define STNLCD_BLOCK 8

/* A block is shaded in groups of as many columns as a word has bytes. */
#define STNLCD_GROUPS (STNLCD_BLOCK * BITS_PER_BYTE / BITS_PER_LONG)

struct stnlcd_groups;

/**
 * struct stnlcd_shader - what all the strips of one conversion share
 * @source: the client's buffer
 * @shading: how brightness becomes ink
 * @bits: of ink for each pixel, 1 or 2; a column of a strip has as many bytes
 * @x: the screen's column at which the blocks start; it may be off the screen
 * @blocks: how many a strip has
 * @mirror: the strip gets the columns from right to left
 * @y_step: 1 or -1, from one line of a block to the next
 * @y_phase: the first line of any one block; it may be off the screen
 */
struct stnlcd_shader {
	const struct stnlcd_source *source;
	struct stnlcd_shading shading;
	unsigned int bits;
	int x;
	unsigned int blocks;
	bool mirror;
	int y_step;
	int y_phase;

	/* private: worked out by stnlcd_shader_init() */
	void (*loop)(const struct stnlcd_shader *shader, const struct stnlcd_groups *groups);
	int source_bits;
	int first_bit;
	long size;
	unsigned long bias[STNLCD_GROUPS][STNLCD_BLOCK][2];
};

void stnlcd_shader_init(struct stnlcd_shader *shader, const struct drm_rect *screen);
void stnlcd_shade(const struct stnlcd_shader *shader, int y, unsigned int lines, u8 *strip);

/* Exchanges the bits of @mask with those @shift places above them. */
static __always_inline u64 stnlcd_exchange(u64 word, u64 mask, unsigned int shift)
{
	u64 change = (word ^ word >> shift) & mask;

	return word ^ change ^ change << shift;
}

#endif
