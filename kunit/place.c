// SPDX-License-Identifier: GPL-2.0-only
/* Placing the canvas in RAM at any scroll, and noticing that a picture has scrolled. */

#include "../drivers/pixel/motion.h"
#include "../drivers/pixel/place.h"
#include "support.h"

/* Two columns by 17 rows. The columns change places, and the last row is in bank 3. */
static const struct stnlcd_ram_map tiled_map = {
	.width = 2,
	.height = 17,
	.ring = 16,
	.tiles = {
		{ .area = { 0, 0, 1, 2 }, .ram_col = 1 },
		{ .area = { 1, 0, 2, 2 } },
		{ .area = { 0, 2, 2, 3 }, .ram_page = 3, .one_row = true },
	},
};

static void place_test_tiles_and_last_row(struct kunit *test)
{
	u8 picture[] = { 0x81, 0x12, 0x03, 0x34, 0x80, 0x7f };
	struct stnlcd_image canvas = { picture, STNLCD_BANKS, 2, 3 };
	struct stnlcd_image ram = test_image(test, STNLCD_BANKS, 2, 4, NULL);
	struct stnlcd_placement placement = { .map = &tiled_map };
	struct drm_rect all = DRM_RECT_INIT(0, 0, 2, 17);

	memset(ram.bytes, 0x55, stnlcd_image_size(&ram));
	stnlcd_place(&ram, &placement, &canvas, &all);
	TEST_EXPECT_BYTES(test, &ram, 0x12, 0x81, 0x34, 0x03, 0x55, 0x55, 0xff, 0x00);

	placement.scroll = 4;
	stnlcd_place(&ram, &placement, &canvas, &all);
	TEST_EXPECT_BYTES(test, &ram, 0x41, 0x38, 0x23, 0x10, 0x55, 0x55, 0xff, 0x00);
}

static void place_random_trial(struct kunit *test, enum stnlcd_layout layout, u64 seed)
{
	unsigned int high = stnlcd_byte_height(layout), wide = stnlcd_byte_width(layout);
	struct stnlcd_ram_map map = { .width = 8 };
	struct stnlcd_placement placement = { .map = &map };
	struct stnlcd_image canvas, ram, wanted;
	struct rnd_state rng;
	struct drm_rect area;

	prandom_seed_state(&rng, seed);
	map.height = test_between(&rng, 2, 33);
	map.ring = map.height - test_between(&rng, 0, 1);
	map.tiles[0].area = DRM_RECT_INIT(0, 0, 8 / wide, DIV_ROUND_UP(map.height, high));
	placement.x = 8 * test_between(&rng, 0, 1);
	placement.y = test_between(&rng, 0, 15);
	placement.scroll = test_between(&rng, 0, map.ring - 1);
	area.x1 = 4 * test_between(&rng, 0, 2);
	area.x2 = 4 * test_between(&rng, 3, 4);
	area.y1 = test_between(&rng, 0, 20);
	area.y2 = test_between(&rng, area.y1 + 1, 48);

	canvas = test_image(test, layout, 16 / wide, 48 / high, &rng);
	ram = test_image(test, layout, map.tiles[0].area.x2, map.tiles[0].area.y2, &rng);
	wanted = test_copy(test, &ram);
	for (int y = area.y1; y < area.y2; y++) {
		for (int x = area.x1; x < area.x2; x++) {
			unsigned int col = x - placement.x, row = y - placement.y;

			if (col >= map.width || row >= map.height)
				continue;
			if (row < map.ring)
				row = (row + placement.scroll) % map.ring;
			stnlcd_image_put(&wanted, col, row, test_ink(&canvas, x, y));
		}
	}

	stnlcd_place(&ram, &placement, &canvas, &area);
	KUNIT_ASSERT_EQ_MSG(test, memcmp(ram.bytes, wanted.bytes, stnlcd_image_size(&ram)), 0,
			    "seed %llu", seed);
}

static void place_test_random(struct kunit *test)
{
	for (u64 seed = 0; seed < 600; seed++)
		place_random_trial(test, seed % (STNLCD_GRAY_ROWS + 1), seed);
}

/* Shows rows @top and on of a tall picture, and returns the motion that is noticed. */
static int motion_pan(struct stnlcd_motion *motion, struct stnlcd_image *canvas,
		      const struct stnlcd_image *tall, int top)
{
	static const struct drm_rect glass = { 0, 3, 32, 40 };

	for (int y = glass.y1; y < glass.y2; y++)
		for (int x = 0; x < glass.x2; x++)
			stnlcd_image_put(canvas, x, y, test_ink(tall, x, top + y));

	return stnlcd_motion_track(motion, canvas, &glass);
}

static void motion_check_layout(struct kunit *test, enum stnlcd_layout layout)
{
	static const int shifts[] = { 0, 1, -1, 6, 8, -13, 36, -36, 0 };
	struct stnlcd_motion *motion = (void *)test_bytes(test, sizeof(*motion), NULL);
	unsigned int cols = 32 / stnlcd_byte_width(layout), high = stnlcd_byte_height(layout);
	struct stnlcd_image canvas = test_image(test, layout, cols, 40 / high, NULL);
	struct stnlcd_image tall;
	struct rnd_state rng;
	int top = 10;

	prandom_seed_state(&rng, 1);
	tall = test_image(test, layout, cols, 160 / high, &rng);

	for (unsigned int i = 0; i < ARRAY_SIZE(shifts); i++) {
		top += shifts[i];
		KUNIT_EXPECT_EQ(test, motion_pan(motion, &canvas, &tall, top), shifts[i]);
	}
	KUNIT_EXPECT_EQ_MSG(test, motion_pan(motion, &canvas, &tall, 100), 0, "a new picture");

	/* Blank rows match at any distance, and must not outvote the few that have text. */
	memset(tall.bytes, 0, 24 / high * cols);
	memset(tall.bytes + 32 / high * cols, 0, 128 / high * cols);
	motion_pan(motion, &canvas, &tall, 0);
	KUNIT_EXPECT_EQ(test, motion_pan(motion, &canvas, &tall, 12), 12);
}

static void motion_test_banks(struct kunit *test)
{
	motion_check_layout(test, STNLCD_BANKS);
	motion_check_layout(test, STNLCD_BANKS_LSB_TOP);
}

static void motion_test_gray_rows(struct kunit *test)
{
	motion_check_layout(test, STNLCD_GRAY_ROWS);
}

static struct kunit_case place_cases[] = {
	KUNIT_CASE(place_test_tiles_and_last_row),
	KUNIT_CASE(place_test_random),
	KUNIT_CASE(motion_test_banks),
	KUNIT_CASE(motion_test_gray_rows),
	{ }
};

static struct kunit_suite place_suite = {
	.name = "stnlcd-place",
	.test_cases = place_cases,
};

kunit_test_suite(place_suite);
