/* SPDX-License-Identifier: GPL-2.0-only */
/* Images and seeded numbers for the graphic suites. */
#ifndef STNLCD_KUNIT_SUPPORT_H
#define STNLCD_KUNIT_SUPPORT_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../drivers/pixel/image.h"

/* Exactly as large as asked for, so that KASAN sees any access beyond. */
static inline u8 *test_bytes(struct kunit *test, size_t size, struct rnd_state *rng)
{
	u8 *bytes = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	if (rng)
		prandom_bytes_state(rng, bytes, size);

	return bytes;
}

/* Random bytes, or zeroes without @rng */
static inline struct stnlcd_image test_image(struct kunit *test, enum stnlcd_layout layout,
					     unsigned int cols, unsigned int pages,
					     struct rnd_state *rng)
{
	return (struct stnlcd_image){ test_bytes(test, cols * pages, rng), layout, cols, pages };
}

static inline struct stnlcd_image test_copy(struct kunit *test, const struct stnlcd_image *image)
{
	struct stnlcd_image copy = test_image(test, image->layout, image->cols, image->pages, NULL);

	memcpy(copy.bytes, image->bytes, stnlcd_image_size(image));

	return copy;
}

/* 0 for a clear pixel, up to 3 for a dark one */
static inline unsigned int test_ink(const struct stnlcd_image *image, unsigned int x,
				    unsigned int y)
{
	if (image->layout == STNLCD_BANKS)
		return image->bytes[y / 8 * image->cols + x] & 0x80 >> y % 8 ? 3 : 0;
	if (image->layout == STNLCD_BANKS_LSB_TOP)
		return image->bytes[y / 8 * image->cols + x] & 0x01 << y % 8 ? 3 : 0;

	return image->bytes[y * image->cols + x / 4] >> x % 4 * 2 & 3;
}

static inline int test_between(struct rnd_state *rng, int lowest, int highest)
{
	return lowest + prandom_u32_state(rng) % (highest - lowest + 1);
}

#define TEST_EXPECT_BYTES(test, image, ...)						\
	do {										\
		static const u8 __wanted[] = { __VA_ARGS__ };				\
		const struct stnlcd_image *__image = (image);				\
											\
		test_expect_bytes(test, __image, __wanted, sizeof(__wanted));		\
	} while (0)

static inline void test_expect_bytes(struct kunit *test, const struct stnlcd_image *image,
				     const u8 *wanted, size_t size)
{
	KUNIT_ASSERT_EQ(test, stnlcd_image_size(image), size);
	KUNIT_EXPECT_EQ_MSG(test, memcmp(image->bytes, wanted, size), 0, "%*ph instead of %*ph",
			    (int)size, image->bytes, (int)size, wanted);
}

#endif
