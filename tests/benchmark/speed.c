// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times the conversion and the planner beside the kernel's drm_fb_xrgb8888_to_mono().
 * Reading the parameter "times" runs the measurement, and gives nanoseconds a frame.
 */

#include <linux/iosys-map.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/timekeeping.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "../../drivers/pixel/convert.h"
#include "../../drivers/pixel/place.h"
#include "../../drivers/pixel/plan.h"

#define SPEED_WIDTH	128
#define SPEED_HEIGHT	64
#define SPEED_BANKS	(SPEED_HEIGHT / 8)
#define SPEED_BYTES	(SPEED_WIDTH * SPEED_BANKS)
#define SPEED_ROUNDS	300
#define SPEED_BATCH	4

struct speed {
	u32 pixels[SPEED_WIDTH * SPEED_HEIGHT];
	u8 canvas[SPEED_BYTES];
	u8 held[SPEED_BYTES];
	u8 next[SPEED_BYTES];
	u8 out[SPEED_BYTES];
	struct drm_framebuffer fb;
	struct drm_format_conv_state state;
};

static const struct stnlcd_view speed_view = { .glass = { 0, 0, SPEED_WIDTH, SPEED_HEIGHT } };

static void speed_to_mono(struct speed *speed)
{
	struct iosys_map from = IOSYS_MAP_INIT_VADDR(speed->pixels);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(speed->out);

	drm_fb_xrgb8888_to_mono(&to, NULL, &from, &speed->fb, &speed_view.glass, &speed->state);
}

static void speed_convert(struct speed *speed)
{
	struct stnlcd_source source = { (u8 *)speed->pixels, SPEED_WIDTH * 4, DRM_FORMAT_XRGB8888 };
	struct stnlcd_image canvas = { speed->canvas, STNLCD_BANKS, SPEED_WIDTH, SPEED_BANKS };
	struct stnlcd_shading shading = { .shades = 2 };

	stnlcd_convert(&canvas, &speed_view, &shading, &source, &speed_view.glass);
}

/* Everything up to the bus: convert, place, plan, and gather the writes. */
static void speed_convert_and_plan(struct speed *speed)
{
	static const struct stnlcd_ram_map map = {
		SPEED_WIDTH, SPEED_HEIGHT, SPEED_HEIGHT, { { { 0, 0, SPEED_WIDTH, SPEED_BANKS } } }
	};
	static const struct stnlcd_addressing addressing = { .order = 1 };
	struct stnlcd_image canvas = { speed->canvas, STNLCD_BANKS, SPEED_WIDTH, SPEED_BANKS };
	struct stnlcd_image next = { speed->next, STNLCD_BANKS, SPEED_WIDTH, SPEED_BANKS };
	struct stnlcd_plan_input input = { speed->held, &next, {}, &addressing, 9, 19 };
	struct stnlcd_placement placement = { .map = &map };
	struct stnlcd_write write;
	struct stnlcd_plan plan;

	speed_convert(speed);
	memcpy(speed->next, speed->held, SPEED_BYTES);
	stnlcd_place(&next, &placement, &canvas, &speed_view.glass);
	stnlcd_plan(&plan, &input);
	while (stnlcd_plan_next(&plan, &write, speed->out))
		;
}

/* Each contender runs on a RAM in which one byte in @period differs from the frame. */
static const struct {
	const char *name;
	void (*run)(struct speed *speed);
	unsigned int period;
} speed_contenders[] = {
	{ "to_mono", speed_to_mono, 1 },
	{ "convert", speed_convert, 1 },
	{ "plan_all", speed_convert_and_plan, 1 },
	{ "plan_2", speed_convert_and_plan, 2 },
	{ "plan_10", speed_convert_and_plan, 10 },
	{ "plan_200", speed_convert_and_plan, 200 },
};

static u64 speed_time_once(struct speed *speed, unsigned int contender)
{
	unsigned int period = speed_contenders[contender].period;
	struct rnd_state rng;
	u64 start;

	prandom_seed_state(&rng, 2);
	for (unsigned int i = 0; i < SPEED_BYTES; i++)
		speed->held[i] = speed->canvas[i] ^ (prandom_u32_state(&rng) % period == 0);
	cond_resched();

	start = ktime_get_ns();
	for (int i = 0; i < SPEED_BATCH; i++)
		speed_contenders[contender].run(speed);

	return (ktime_get_ns() - start) / SPEED_BATCH;
}

/* The contenders take turns and the best time of each counts, so a busy machine favours none. */
static int speed_measure(char *text, const struct kernel_param *param)
{
	struct speed *speed = kvzalloc(sizeof(*speed), GFP_KERNEL);
	u64 best[ARRAY_SIZE(speed_contenders)];
	struct rnd_state rng;
	int len = 0;

	if (!speed)
		return -ENOMEM;

	prandom_seed_state(&rng, 1);
	prandom_bytes_state(&rng, speed->pixels, sizeof(speed->pixels));
	speed->fb.format = drm_format_info(DRM_FORMAT_XRGB8888);
	speed->fb.pitches[0] = SPEED_WIDTH * 4;
	drm_format_conv_state_init(&speed->state);
	speed_convert(speed);

	memset(best, 0xff, sizeof(best));
	for (int round = 0; round < SPEED_ROUNDS; round++)
		for (unsigned int i = 0; i < ARRAY_SIZE(best); i++)
			best[i] = min(best[i], speed_time_once(speed, i));

	for (unsigned int i = 0; i < ARRAY_SIZE(best); i++)
		len += scnprintf(text + len, PAGE_SIZE - len, "%s %llu\n", speed_contenders[i].name,
				 best[i]);

	drm_format_conv_state_release(&speed->state);
	kvfree(speed);

	return len;
}

static const struct kernel_param_ops speed_ops = { .get = speed_measure };
module_param_cb(times, &speed_ops, NULL, 0400);

MODULE_DESCRIPTION("Speed of the passive-matrix LCD drivers' conversion and planner");
MODULE_LICENSE("GPL");
