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

/**
 * struct stnlcd_groups - neighbouring groups of a strip, all of whose lines may be read
 * @pixels: the first byte of the first one
 * @bit: where it starts in that byte
 * @pitch: from one line to the next
 * @row: the first line's place in its block
 * @lines: how many there are
 * @place: the first group's, in the strip
 * @out: where its ink goes
 * @step: from there to the next group's
 * @end: where the ink of the group after the last would go
 */
struct stnlcd_groups {
	const u8 *pixels;
	unsigned int bit;
	long pitch;
	unsigned int row;
	unsigned int lines;
	unsigned int place;
	u8 *out;
	long step;
	u8 *end;
};

/**
 * struct stnlcd_shader - what all the strips of one conversion share
 * @source: the client's buffer
 * @shading: how brightness becomes ink
 * @bits: of ink for each pixel, 1 or 2; a column of a strip has as many bytes
 * @x: the screen's column at which the blocks start; it may be off the screen
 * @blocks: how many a strip has
 * @strip: gets a little-endian number for each of their columns, with the block's first
 *	line in its lowest bits. Lines that are not shaded, or columns off the screen, get anything.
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
	u8 *strip;
	bool mirror;
	int y_step;
	int y_phase;

	/* private: worked out by stnlcd_shader_init() */
	void (*loop)(const struct stnlcd_shader *shader, const struct stnlcd_groups *groups);
	int source_bits;
	int first_bit;
	long size;
	long first_byte;
	long end_byte;
	struct stnlcd_groups all;
	unsigned long bias[STNLCD_GROUPS][STNLCD_BLOCK];
	unsigned long across;
};

void stnlcd_shader_init(struct stnlcd_shader *shader, const struct drm_rect *screen);
void stnlcd_shade(struct stnlcd_shader *shader, int y, unsigned int lines);

/* Exchanges the bits of @mask with those @shift places above them. */
static __always_inline u64 stnlcd_exchange(u64 word, u64 mask, unsigned int shift)
{
	u64 change = (word ^ word >> shift) & mask;

	return word ^ change ^ change << shift;
}

#endif
