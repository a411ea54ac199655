/* SPDX-License-Identifier: GPL-2.0-only */
/* From a few lines of a client's pixels to a byte of ink for each column. */
#ifndef STNLCD_SHADE_H
#define STNLCD_SHADE_H

#include "convert.h"

/* The columns of a strip come in blocks of this many, which is also the dither's period. */
#define STNLCD_BLOCK 8

/**
 * struct stnlcd_shader - what all the strips of one conversion share
 * @source: the client's buffer
 * @size: its bytes, up to the screen's last pixel
 * @source_bits: the size of its pixels
 * @x: the screen's column at which the strips start, which may be off the screen
 * @blocks: their length
 * @bits: of ink for each pixel, 1 or 2
 * @shading: how brightness becomes ink
 * @y_step: 1 or -1, from one line of a strip to the next
 * @y_phase: the line to which the first row of @bias belongs
 * @bias: the dither's pattern, in words
 */
struct stnlcd_shader {
	const struct stnlcd_source *source;
	long size;
	unsigned int source_bits;
	int x;
	unsigned int blocks;
	unsigned int bits;
	struct stnlcd_shading shading;
	int y_step;
	int y_phase;
	unsigned long bias[STNLCD_BLOCK / sizeof(long)][STNLCD_BLOCK][2];
};

void stnlcd_shader_init(struct stnlcd_shader *shader, const struct drm_rect *screen);
void stnlcd_shade(const struct stnlcd_shader *shader, int y, unsigned int lines, u8 *strip);

#endif
