/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures as an LCD controller stores them. */
#ifndef STNLCD_IMAGE_H
#define STNLCD_IMAGE_H

#include <linux/types.h>

/* No glass has more pixels than this in either direction. */
#define STNLCD_MAX_SIDE 256

/**
 * enum stnlcd_layout - which pixels a byte holds; all bits set is dark
 * @STNLCD_BANKS: eight rows of one column, the top one in bit 7
 * @STNLCD_BANKS_LSB_TOP: the same, with the top one in bit 0
 * @STNLCD_GRAY_ROWS: four columns of one row, the leftmost in bits 1:0
 */
enum stnlcd_layout {
	STNLCD_BANKS,
	STNLCD_BANKS_LSB_TOP,
	STNLCD_GRAY_ROWS,
};

/**
 * struct stnlcd_image - a grid of bytes, stored page after page
 * @bytes: @cols times @pages of them
 * @layout: what a byte holds
 * @cols: bytes from left to right
 * @pages: bytes from top to bottom
 */
struct stnlcd_image {
	u8 *bytes;
	enum stnlcd_layout layout;
	unsigned int cols;
	unsigned int pages;
};

static inline size_t stnlcd_image_size(const struct stnlcd_image *image)
{
	return image->cols * image->pages;
}

/* How many pixels wide, and high, a byte is. */
static inline unsigned int stnlcd_byte_width(enum stnlcd_layout layout)
{
	return layout == STNLCD_GRAY_ROWS ? 4 : 1;
}

static inline unsigned int stnlcd_byte_height(enum stnlcd_layout layout)
{
	return layout == STNLCD_GRAY_ROWS ? 1 : 8;
}

/* The bits of a byte that hold @rows rows from @y on, which must be in one page. */
static inline u8 stnlcd_row_mask(enum stnlcd_layout layout, unsigned int y, unsigned int rows)
{
	if (layout == STNLCD_GRAY_ROWS)
		return 0xff;

	return ((1 << rows) - 1) << (layout == STNLCD_BANKS ? 8 - rows - y % 8 : y % 8);
}

/* Set a pixel. @ink is 0 for clear and 3 for dark; banks take its low bit. */
static inline void stnlcd_image_put(const struct stnlcd_image *image, unsigned int x,
				    unsigned int y, unsigned int ink)
{
	unsigned int shift, mask;
	u8 *byte;

	if (image->layout != STNLCD_GRAY_ROWS) {
		byte = &image->bytes[y / 8 * image->cols + x];
		shift = image->layout == STNLCD_BANKS ? 7 - y % 8 : y % 8;
		mask = 1 << shift;
	} else {
		byte = &image->bytes[y * image->cols + x / 4];
		shift = x % 4 * 2;
		mask = 3 << shift;
	}

	*byte = (*byte & ~mask) | (ink << shift & mask);
}

#endif
