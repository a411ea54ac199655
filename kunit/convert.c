// SPDX-License-Identifier: GPL-2.0-only
/* The conversion, against bytes from the datasheets and against a plain reference. */

#include <linux/module.h>

#include <drm/drm_fourcc.h>

#include "../drivers/pixel/convert.h"
#include "support.h"

static const struct stnlcd_shading two_shades = { .shades = 2 };
static const struct stnlcd_shading four_shades = { .shades = 4 };

/* Converts a picture of '#' (black), '+', '-' and ' ' (white) that fills the canvas. */
static struct stnlcd_image convert_art(struct kunit *test, enum stnlcd_layout layout,
				       const struct stnlcd_shading *shading, unsigned int rotation,
				       const char *const *art)
{
	static const char shades[] = "#+- ";
	struct stnlcd_source source = { .format = DRM_FORMAT_XRGB8888 };
	unsigned int width = strlen(art[0]), height = 0;
	struct stnlcd_image canvas;
	struct stnlcd_view view;
	struct drm_rect all;
	u8 *pixels;

	while (art[height])
		height++;
	all = DRM_RECT_INIT(0, 0, width, height);
	pixels = test_bytes(test, width * height * 4, NULL);
	for (unsigned int i = 0; i < width * height; i++)
		memset(pixels + i * 4,
		       (strchr(shades, art[i / width][i % width]) - shades) * 85, 3);
	source.pixels = pixels;
	source.pitch = width * 4;

	stnlcd_view_orient(&view, rotation, false, false);
	if (view.transpose)
		swap(width, height);
	view.glass = DRM_RECT_INIT(0, 0, width, height);
	canvas = test_image(test, layout, DIV_ROUND_UP(width, stnlcd_byte_width(layout)),
			    DIV_ROUND_UP(height, stnlcd_byte_height(layout)), NULL);
	stnlcd_convert(&canvas, &view, shading, &source, &all);

	return canvas;
}

/* STE200x, "MSB on top": a byte is a column of eight, and a set bit is dark. */
static void convert_test_bank_bytes(struct kunit *test)
{
	static const char *const art[] = {
		"#  ##",
		"   #+",
		"   #-",
		"   # ",
		"  ## ",
		"  ## ",
		"  ## ",
		" ### ",
		"#   #",
		NULL
	};
	struct stnlcd_image canvas = convert_art(test, STNLCD_BANKS, &two_shades, 0, art);

	TEST_EXPECT_BYTES(test, &canvas, 0x80, 0x01, 0x0f, 0xff, 0xc0,
			  0x80, 0x00, 0x00, 0x00, 0x80);

	/* The PCD8544 and the ST7565R's family have bit 0 on top. */
	canvas = convert_art(test, STNLCD_BANKS_LSB_TOP, &two_shades, 0, art);
	TEST_EXPECT_BYTES(test, &canvas, 0x01, 0x80, 0xf0, 0xff, 0x03,
			  0x01, 0x00, 0x00, 0x00, 0x01);
}

/* The example under the UC1509c's RAM map: 00011011b and 01101100b */
static void convert_test_gray_bytes(struct kunit *test)
{
	static const char *const art[] = { "#+- #", " #+--", NULL };
	struct stnlcd_image canvas = convert_art(test, STNLCD_GRAY_ROWS, &four_shades, 0, art);

	TEST_EXPECT_BYTES(test, &canvas, 0x1b, 0x03, 0x6c, 0x01);

	canvas = convert_art(test, STNLCD_GRAY_ROWS, &two_shades, 0, art);
	TEST_EXPECT_BYTES(test, &canvas, 0x0f, 0x03, 0x3c, 0x00);
}

static void convert_test_rotation(struct kunit *test)
{
	static const char *const corner[] = { "##+ ", "-   ", "    ", "    ", NULL };
	struct stnlcd_image canvas;

	canvas = convert_art(test, STNLCD_GRAY_ROWS, &four_shades, 90, corner);
	TEST_EXPECT_BYTES(test, &canvas, 0xd0, 0xc0, 0x80, 0x00);
	canvas = convert_art(test, STNLCD_GRAY_ROWS, &four_shades, 180, corner);
	TEST_EXPECT_BYTES(test, &canvas, 0x00, 0x00, 0x40, 0xf8);
	canvas = convert_art(test, STNLCD_GRAY_ROWS, &four_shades, 270, corner);
	TEST_EXPECT_BYTES(test, &canvas, 0x00, 0x02, 0x03, 0x07);
}

/* An 8x8 patch of each gray comes out as dark as the gray, and a glass's own shade unmixed. */
static void convert_test_dither_keeps_brightness(struct kunit *test)
{
	struct stnlcd_image canvas = test_image(test, STNLCD_GRAY_ROWS, 2, 8, NULL);
	struct stnlcd_view view = { .glass = DRM_RECT_INIT(0, 0, 8, 8) };
	u8 line[8];
	struct stnlcd_source source = { .pixels = line, .format = DRM_FORMAT_R8 };

	for (unsigned int shades = 2; shades <= 4; shades += 2) {
		for (int luma = 0; luma < 256; luma++) {
			struct stnlcd_shading shading = { shades, true };
			int sum = 0, others = 0;

			memset(line, luma, sizeof(line));
			stnlcd_convert(&canvas, &view, &shading, &source, &view.glass);
			for (int i = 0; i < 64; i++) {
				int shown = 255 - 85 * test_ink(&canvas, i % 8, i / 8);

				sum += shown;
				others += shown != luma;
			}

			KUNIT_EXPECT_LE_MSG(test, abs(sum - 64 * luma), 255, "luma %d", luma);
			if (luma % (255 / (shades - 1)) == 0)
				KUNIT_EXPECT_EQ_MSG(test, others, 0, "luma %d", luma);
		}
	}
}

static unsigned int reference_bits(u32 format)
{
	switch (format) {
	case DRM_FORMAT_R1:
		return 1;
	case DRM_FORMAT_R2:
		return 2;
	case DRM_FORMAT_R8:
		return 8;
	case DRM_FORMAT_RGB565:
		return 16;
	default:
		return 32;
	}
}

static unsigned int reference_luma_888(unsigned int red, unsigned int green, unsigned int blue)
{
	return (77 * red + 150 * green + 29 * blue) / 256;
}

static unsigned int reference_luma_565(unsigned int red, unsigned int green, unsigned int blue)
{
	return (634 * red + 607 * green + 239 * blue) / 256;
}

static unsigned int reference_luma(const struct stnlcd_source *source, int x, int y)
{
	unsigned int bits = reference_bits(source->format), first = (source->x + x) * bits;
	const u8 *at = source->pixels + (source->y + y) * source->pitch + first / 8;
	unsigned int top = (1 << min(bits, 8U)) - 1;

	if (bits <= 8)
		return (at[0] >> (8 - bits - first % 8) & top) * 255 / top;
	if (bits == 16)
		return reference_luma_565(at[1] >> 3, (at[1] & 7) << 3 | at[0] >> 5, at[0] & 31);

	return reference_luma_888(at[2], at[1], at[0]);
}

/* Each colour is as bright as with its channels widened to eight bits, to within a step. */
static void convert_test_luma_565(struct kunit *test)
{
	int worst = 0;

	for (unsigned int pixel = 0; pixel <= U16_MAX; pixel++) {
		unsigned int red = pixel >> 11, green = pixel >> 5 & 63, blue = pixel & 31;
		int luma = reference_luma_565(red, green, blue);
		int wide = reference_luma_888(red << 3 | red >> 2, green << 2 | green >> 4,
					      blue << 3 | blue >> 2);

		worst = max(worst, abs(luma - wide));
	}

	KUNIT_EXPECT_LE(test, worst, 1);
	KUNIT_EXPECT_EQ(test, reference_luma_565(0, 0, 0), 0);
	KUNIT_EXPECT_EQ(test, reference_luma_565(31, 63, 31), 255);
}

static unsigned int reference_ink(const struct stnlcd_shading *shading, unsigned int luma, int x,
				  int y)
{
	static const u8 bayer[8][8] = {
		{  0, 32,  8, 40,  2, 34, 10, 42 }, { 48, 16, 56, 24, 50, 18, 58, 26 },
		{ 12, 44,  4, 36, 14, 46,  6, 38 }, { 60, 28, 52, 20, 62, 30, 54, 22 },
		{  3, 35, 11, 43,  1, 33,  9, 41 }, { 51, 19, 59, 27, 49, 17, 57, 25 },
		{ 15, 47,  7, 39, 13, 45,  5, 37 }, { 63, 31, 55, 23, 61, 29, 53, 21 },
	};
	unsigned int scaled = luma * (shading->shades - 1);
	unsigned int shade = shading->dither ? (scaled + bayer[y % 8][x % 8] * 4 + 1) / 255 :
					       DIV_ROUND_CLOSEST(scaled, 255);

	return 3 - shade * 3 / (shading->shades - 1);
}

static const struct convert_target {
	const char *name;
	enum stnlcd_layout layout;
	unsigned int shades;
} convert_targets[] = {
	{ "banks", STNLCD_BANKS, 2 },
	{ "banks with bit 0 on top", STNLCD_BANKS_LSB_TOP, 2 },
	{ "gray rows", STNLCD_GRAY_ROWS, 4 },
	{ "gray rows in black and white", STNLCD_GRAY_ROWS, 2 },
};

static void convert_target_name(const struct convert_target *target, char *name)
{
	strscpy(name, target->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(convert_target, convert_targets, convert_target_name);

struct convert_trial {
	struct stnlcd_image canvas;
	struct stnlcd_view view;
	struct stnlcd_shading shading;
	struct stnlcd_source source;
	struct drm_rect screen;
	struct drm_rect damage;
	unsigned int rotation;
	bool mirror_x, mirror_y;
};

static void reference_convert(const struct convert_trial *trial, struct stnlcd_image *canvas)
{
	const struct drm_rect *glass = &trial->view.glass, *damage = &trial->damage;
	int width = drm_rect_width(glass), height = drm_rect_height(glass);

	for (int y = max(damage->y1, 0); y < min(damage->y2, trial->screen.y2); y++) {
		for (int x = max(damage->x1, 0); x < min(damage->x2, trial->screen.x2); x++) {
			const int across[] = { x, width - 1 - y, width - 1 - x, y };
			const int down[] = { y, x, height - 1 - y, height - 1 - x };
			int gx = across[trial->rotation / 90], gy = down[trial->rotation / 90];

			stnlcd_image_put(canvas,
					 glass->x1 + (trial->mirror_x ? width - 1 - gx : gx),
					 glass->y1 + (trial->mirror_y ? height - 1 - gy : gy),
					 reference_ink(&trial->shading,
						       reference_luma(&trial->source, x, y), x, y));
		}
	}
}

/* The buffer is unaligned, has an odd pitch, and ends with the screen's last pixel. */
static u8 *random_source(struct kunit *test, struct rnd_state *rng, struct convert_trial *trial,
			 u32 format)
{
	struct stnlcd_source *source = &trial->source;
	unsigned int skew = test_between(rng, 0, 7), line;
	u8 *buffer;

	source->format = format;
	source->x = test_between(rng, 0, 1) ? test_between(rng, 0, 9) : 0;
	source->y = test_between(rng, 0, 2);
	line = DIV_ROUND_UP((source->x + trial->screen.x2) * reference_bits(format), 8);
	source->pitch = line + test_between(rng, 0, 5);
	buffer = test_bytes(test, skew + line + (source->y + trial->screen.y2 - 1) * source->pitch,
			    rng);
	source->pixels = buffer + skew;

	return buffer;
}

/* The dirty bytes are exactly those of the damage. */
static void convert_check_dirty(struct kunit *test, const struct convert_trial *trial)
{
	struct stnlcd_image marks = test_image(test, trial->canvas.layout, trial->canvas.cols,
					       trial->canvas.pages, NULL);

	reference_convert(trial, &marks);
	KUNIT_ASSERT_TRUE(test, drm_rect_equals(&trial->canvas.dirty, &marks.dirty));
	kunit_kfree(test, marks.bytes);
}

static void convert_random_trial(struct kunit *test, const struct convert_target *target,
				 u32 format, unsigned int way, u64 seed)
{
	struct convert_trial trial = { .shading = { target->shades, way & 1 } };
	unsigned int wide = stnlcd_byte_width(target->layout);
	unsigned int high = stnlcd_byte_height(target->layout);
	struct stnlcd_image wanted;
	struct rnd_state rng;
	u8 *buffer;

	prandom_seed_state(&rng, seed);
	trial.view.glass.x1 = test_between(&rng, 0, 9);
	trial.view.glass.y1 = test_between(&rng, 0, 9);
	trial.view.glass.x2 = test_between(&rng, 10, 52);
	trial.view.glass.y2 = test_between(&rng, 10, 52);
	trial.canvas = test_image(test, target->layout, DIV_ROUND_UP(trial.view.glass.x2, wide),
				  DIV_ROUND_UP(trial.view.glass.y2, high), &rng);
	trial.rotation = way / 2 % 4 * 90;
	trial.mirror_x = test_between(&rng, 0, 1);
	trial.mirror_y = test_between(&rng, 0, 1);
	stnlcd_view_orient(&trial.view, trial.rotation, trial.mirror_x, trial.mirror_y);
	trial.screen = stnlcd_view_screen(&trial.view);
	buffer = random_source(test, &rng, &trial, format);
	trial.damage.x1 = test_between(&rng, -8, 10);
	trial.damage.y1 = test_between(&rng, -8, 10);
	trial.damage.x2 = test_between(&rng, 5, 60);
	trial.damage.y2 = test_between(&rng, 5, 60);

	wanted = test_copy(test, &trial.canvas);
	reference_convert(&trial, &wanted);
	stnlcd_convert(&trial.canvas, &trial.view, &trial.shading, &trial.source, &trial.damage);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(trial.canvas.bytes, wanted.bytes,
					 stnlcd_image_size(&wanted)), 0,
			    "seed %llu, %p4cc", seed, &format);
	convert_check_dirty(test, &trial);

	kunit_kfree(test, wanted.bytes);
	kunit_kfree(test, buffer);
	kunit_kfree(test, trial.canvas.bytes);
}

/* Each format in each rotation, with and without dither, on a few random kinds of glass */
static void convert_test_random(struct kunit *test)
{
	for (unsigned int seed = 0; seed < STNLCD_NUM_FORMATS * 8 * 8; seed++)
		convert_random_trial(test, test->param_value,
				     stnlcd_formats[seed % STNLCD_NUM_FORMATS],
				     seed / STNLCD_NUM_FORMATS, seed);
}

/* The arithmetic is done with products and no division, so every luma meets every threshold. */
static void convert_test_every_luma(struct kunit *test)
{
	const struct convert_target *target = test->param_value;
	u8 line[8 * 4];
	struct convert_trial trial = {
		.canvas = test_image(test, target->layout, 8 / stnlcd_byte_width(target->layout),
				     8 / stnlcd_byte_height(target->layout), NULL),
		.view.glass = DRM_RECT_INIT(0, 0, 8, 8),
		.source.pixels = line,
	};
	struct stnlcd_image wanted = test_copy(test, &trial.canvas);

	trial.screen = trial.view.glass;
	trial.damage = trial.view.glass;
	for (unsigned int i = 0; i < 4 * 256; i++) {
		trial.shading = (struct stnlcd_shading){ target->shades, i & 1 };
		trial.source.format = i & 2 ? DRM_FORMAT_R8 : DRM_FORMAT_XRGB8888;
		memset(line, i / 4, sizeof(line));

		reference_convert(&trial, &wanted);
		stnlcd_convert(&trial.canvas, &trial.view, &trial.shading, &trial.source,
			       &trial.damage);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(trial.canvas.bytes, wanted.bytes,
						 stnlcd_image_size(&wanted)), 0, "luma %u", i / 4);
	}
}

static void convert_test_absurd_damage(struct kunit *test)
{
	static const struct drm_rect empty[] = {
		{ 3, 3, 3, 8 }, { 6, 6, 2, 2 }, { INT_MAX, 0, INT_MIN, 8 },
		{ 0, INT_MAX, 8, INT_MIN }, { 8, 0, 16, 8 }, { INT_MIN, INT_MIN, 0, 0 },
	};
	static const struct drm_rect everything = { INT_MIN, INT_MIN, INT_MAX, INT_MAX };
	struct stnlcd_source source = { test_bytes(test, 8 * 32, NULL), 32, DRM_FORMAT_XRGB8888 };
	struct stnlcd_image canvas = test_image(test, STNLCD_BANKS, 8, 1, NULL);
	struct stnlcd_view view = { .glass = DRM_RECT_INIT(0, 0, 8, 8) };

	for (unsigned int i = 0; i < ARRAY_SIZE(empty); i++)
		stnlcd_convert(&canvas, &view, &two_shades, &source, &empty[i]);
	TEST_EXPECT_BYTES(test, &canvas, 0, 0, 0, 0, 0, 0, 0, 0);

	stnlcd_convert(&canvas, &view, &two_shades, &source, &everything);
	TEST_EXPECT_BYTES(test, &canvas, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff);
}

static struct kunit_case convert_cases[] = {
	KUNIT_CASE(convert_test_bank_bytes),
	KUNIT_CASE(convert_test_gray_bytes),
	KUNIT_CASE(convert_test_rotation),
	KUNIT_CASE(convert_test_dither_keeps_brightness),
	KUNIT_CASE(convert_test_luma_565),
	KUNIT_CASE_PARAM(convert_test_random, convert_target_gen_params),
	KUNIT_CASE_PARAM(convert_test_every_luma, convert_target_gen_params),
	KUNIT_CASE(convert_test_absurd_damage),
	{ }
};

static struct kunit_suite convert_suite = {
	.name = "stnlcd-convert",
	.test_cases = convert_cases,
};

kunit_test_suite(convert_suite);

MODULE_DESCRIPTION("KUnit tests for the graphic LCD drivers");
MODULE_LICENSE("GPL");
