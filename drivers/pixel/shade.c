// SPDX-License-Identifier: GPL-2.0-only
/*
 * From up to eight lines of a client's pixels to the ink of each column.
 *
 * A word is split into lanes of 16 bits, each of which works on one column. A pixel's
 * shade is the top of luma * gain + bias, where the bias holds the dither. From line to
 * line those bits are shifted down the lane. The columns of two words make a group.
 * There is one loop, which is compiled for each size of pixel and of ink.
 */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/swab.h>

#include <drm/drm_fourcc.h>

#include "../compat/unaligned.h"
#include "shade.h"

#define GROUP		((int)sizeof(long))
#define LANES		(GROUP / 2)
#define EACH_LANE(x)	(~0UL / 0xffff * (x))
#define EACH_U32(x)	(~0UL / 0xffffffff * (x))

/* ITU-R BT.601, in 256ths */
#define LUMA_RED	77
#define LUMA_GREEN	150
#define LUMA_BLUE	29

/*
 * A shade is (luma * steps + offset) / 255. With one step that is bit 8 of
 * luma + offset + 1. With three it is (luma + offset / 3) / 85, and for such numbers
 * dividing by 85 is multiplying by 193 / 2^14.
 */
#define GAIN_TWO	128
#define GAIN_FOUR	193
#define OFFSET_NEAREST	127

static __always_inline unsigned long stnlcd_load(const u8 *bytes)
{
	return GROUP == 8 ? get_unaligned_le64(bytes) : get_unaligned_le32(bytes);
}

static __always_inline void stnlcd_store(unsigned long word, u8 *bytes)
{
	if (GROUP == 8)
		put_unaligned_le64(word, bytes);
	else
		put_unaligned_le32(word, bytes);
}

/* Where that is less work, the middle two of four lanes have each other's pixels. */
static __always_inline bool stnlcd_lanes_cross(unsigned int source_bits)
{
	return LANES == 4 && (source_bits == 32 || source_bits == 8);
}

/*
 * Puts the luma of each XRGB8888 pixel in its top byte. The products are those of
 * green alone and of red and blue alone, arranged to need one mask. What else they
 * hold falls into the lower halves, where it is weighed to less than 2^16 and never carries.
 */
static __always_inline unsigned long stnlcd_weigh(const u8 *bytes)
{
	unsigned long pixels = stnlcd_load(bytes);

	return pixels * (LUMA_GREEN << 8) +
	       (pixels & EACH_LANE(0xff)) * ((LUMA_BLUE << 16 | LUMA_RED) - (LUMA_GREEN << 8));
}

/* A channel's top bits are repeated below it, so that white stays white. */
static __always_inline unsigned long stnlcd_widen(unsigned long pixels, unsigned int shift,
						  unsigned int bits)
{
	unsigned long channel = pixels >> shift & EACH_LANE(BIT(bits) - 1);

	return channel * (BIT(bits) + 1) >> (2 * bits - 8) & EACH_LANE(0xff);
}

/* The lumas of the first or second @word of a group, which starts at @bit of its first byte. */
static __always_inline unsigned long stnlcd_lumas(unsigned int source_bits, const u8 *group,
						  unsigned int bit, unsigned int word)
{
	const u8 *bytes = group + word * LANES * source_bits / 8;
	unsigned long pixels, white;

	switch (source_bits) {
	case 32:
		return (stnlcd_weigh(bytes) >> 24 & EACH_U32(0xff)) |
		       (stnlcd_weigh(bytes + GROUP) >> 8 & EACH_U32(0xff0000));
	case 16:
		pixels = stnlcd_load(bytes);
		return (stnlcd_widen(pixels, 11, 5) * LUMA_RED +
			stnlcd_widen(pixels, 5, 6) * LUMA_GREEN +
			stnlcd_widen(pixels, 0, 5) * LUMA_BLUE) >> 8 & EACH_LANE(0xff);
	case 8:
		pixels = LANES == 4 ? get_unaligned_le32(bytes) : get_unaligned_le16(bytes);
		return (pixels | pixels << (LANES - 1) * 8) & EACH_LANE(0xff);
	default:
		/* Each lane gets all the pixels, and is shifted one further than the last. */
		white = BIT(source_bits) - 1;
		pixels = get_unaligned_be32(group) << bit << word * LANES * source_bits;
		pixels = (u32)pixels >> (32 - LANES * source_bits);
		pixels *= (unsigned long)(1 | 1ULL << (16 + source_bits) |
					  1ULL << (32 + 2 * source_bits) |
					  1ULL << (48 + 3 * source_bits));
		return (pixels >> (LANES - 1) * source_bits & EACH_LANE(white)) * (255 / white);
	}
}

/* The upper bytes of the lanes, side by side in the order of their pixels */
static __always_inline unsigned long stnlcd_squeeze(unsigned int source_bits, unsigned long lanes)
{
	lanes >>= 8;
	if (stnlcd_lanes_cross(source_bits))
		return (u32)(lanes | lanes >> 24);

	lanes = (lanes | lanes >> 8) & EACH_U32(0xffff);

	return (u32)(lanes | lanes >> 16);
}

/* The lanes, in the order of their pixels or in the opposite one */
static __always_inline unsigned long stnlcd_sort(unsigned int source_bits, unsigned long lanes,
						 bool mirror)
{
	if (stnlcd_lanes_cross(source_bits))
		lanes = stnlcd_exchange(lanes, 0xffff0000, 16);
	if (!mirror)
		return lanes;

	lanes = swab(lanes);

	return (lanes >> 8 & EACH_LANE(0xff)) | (lanes & EACH_LANE(0xff)) << 8;
}

/**
 * struct stnlcd_groups - neighbouring groups of a strip, all of whose lines may be read
 * @pixels: the first byte of the first one
 * @bit: where it starts in that byte
 * @pitch: from one line to the next
 * @row: the first line's place in its block
 * @lines: how many there are
 * @first: the first group's place in the strip
 * @end: the place after the last
 * @strip: the ink of the whole strip
 */
struct stnlcd_groups {
	const u8 *pixels;
	unsigned int bit;
	long pitch;
	unsigned int row;
	unsigned int lines;
	unsigned int first;
	unsigned int end;
	u8 *strip;
};

/**
 * struct stnlcd_recipe - what a copy of the loop is compiled for
 * @source_bits: the size of a pixel
 * @bits: the size of its ink
 * @plain_shades: for XRGB8888 without dither, which needs no table, 2 or 4; otherwise 0
 * @four: there are four shades; unlike the rest, this need not be a constant
 */
struct stnlcd_recipe {
	unsigned int source_bits;
	unsigned int bits;
	unsigned int plain_shades;
	bool four;
};

/* A word's shades, at the top of each lane */
static __always_inline unsigned long stnlcd_shades(struct stnlcd_recipe recipe, const u8 *group,
						   unsigned int bit, const unsigned long *bias,
						   unsigned int word)
{
	unsigned long lumas;

	if (recipe.plain_shades == 2)
		return (stnlcd_weigh(group + 2 * word * GROUP) & EACH_U32(BIT(31))) >> 16 |
		       (stnlcd_weigh(group + (2 * word + 1) * GROUP) & EACH_U32(BIT(31)));

	lumas = stnlcd_lumas(recipe.source_bits, group, bit, word);
	if (recipe.plain_shades == 4)
		return (lumas * GAIN_FOUR + EACH_LANE(OFFSET_NEAREST / 3 * GAIN_FOUR)) &
		       EACH_LANE(0xc000);

	return (lumas * (recipe.four ? GAIN_FOUR : GAIN_TWO) + bias[word]) &
	       (recipe.four ? EACH_LANE(0xc000) : EACH_LANE(0x8000));
}

/* The way down a group: the next line's pixels and bias, and the shades so far */
struct stnlcd_cursor {
	const u8 *pixels;
	const unsigned long *bias;
	unsigned long left;
	unsigned long right;
};

static __always_inline void stnlcd_shade_line(struct stnlcd_recipe recipe, struct stnlcd_cursor *at,
					      unsigned int bit, long pitch)
{
	at->left = at->left >> recipe.bits | stnlcd_shades(recipe, at->pixels, bit, at->bias, 0);
	at->right = at->right >> recipe.bits | stnlcd_shades(recipe, at->pixels, bit, at->bias, 1);
	at->pixels += pitch;
	at->bias += 2;

	/* Left to itself, the compiler works on all lines at once and runs out of registers. */
	OPTIMIZER_HIDE_VAR(at->pixels);
	OPTIMIZER_HIDE_VAR(at->left);
	OPTIMIZER_HIDE_VAR(at->right);
}

static __always_inline void stnlcd_store_ink(struct stnlcd_recipe recipe, unsigned long left,
					     unsigned long right, bool mirror, u8 *out)
{
	if (recipe.bits == 1) {
		left = stnlcd_squeeze(recipe.source_bits, left) |
		       stnlcd_squeeze(recipe.source_bits, right) << BITS_PER_LONG / 2;
		stnlcd_store(~(mirror ? swab(left) : left), out);
		return;
	}

	if (!recipe.four) {
		left |= left >> 1;
		right |= right >> 1;
	}
	if (mirror)
		swap(left, right);
	stnlcd_store(~stnlcd_sort(recipe.source_bits, left, mirror), out);
	stnlcd_store(~stnlcd_sort(recipe.source_bits, right, mirror), out + GROUP);
}

static __always_inline void stnlcd_shade_loop(const struct stnlcd_shader *shader,
					      const struct stnlcd_groups *groups,
					      struct stnlcd_recipe recipe, bool whole)
{
	/* Copies, because the compiler must assume that a stored byte changes the originals. */
	unsigned int row = whole ? 0 : groups->row, lines = groups->lines, bit = groups->bit;
	unsigned int place = groups->first, last = shader->blocks * STNLCD_BLOCK / GROUP - 1;
	long size = GROUP * recipe.bits, step = shader->mirror ? -size : size;
	u8 *out = groups->strip + (shader->mirror ? last - place : place) * size;
	u8 *end = out + (groups->end - place) * step;
	const u8 *group = groups->pixels;
	long pitch = groups->pitch;

	for (; out != end; out += step, place++) {
		const unsigned long *bias = shader->bias[place % ARRAY_SIZE(shader->bias)][row];
		struct stnlcd_cursor at = { group, bias };

		if (whole) {
#pragma GCC unroll 8
			for (unsigned int i = 0; i < STNLCD_BLOCK; i++)
				stnlcd_shade_line(recipe, &at, bit, pitch);
		} else {
			for (unsigned int i = 0; i < lines; i++)
				stnlcd_shade_line(recipe, &at, bit, pitch);
			at.left >>= (STNLCD_BLOCK - row - lines) * recipe.bits;
			at.right >>= (STNLCD_BLOCK - row - lines) * recipe.bits;
		}
		stnlcd_store_ink(recipe, at.left, at.right, step < 0, out);

		group += GROUP * recipe.source_bits / 8;
		if (GROUP * recipe.source_bits % 8) {
			group += bit / 4;
			bit ^= 4;
		}
	}
}

static __always_inline void stnlcd_loop(const struct stnlcd_shader *shader,
					const struct stnlcd_groups *groups,
					struct stnlcd_recipe recipe)
{
	recipe.four = recipe.bits == 2 && (recipe.plain_shades ?: shader->shading.shades) == 4;
	if (groups->lines == STNLCD_BLOCK)
		stnlcd_shade_loop(shader, groups, recipe, true);
	else
		stnlcd_shade_loop(shader, groups, recipe, false);
}

#define STNLCD_DEFINE_LOOP(name, ...)						\
static void stnlcd_loop_##name(const struct stnlcd_shader *shader,		\
			       const struct stnlcd_groups *groups)		\
{										\
	stnlcd_loop(shader, groups, (struct stnlcd_recipe){ __VA_ARGS__ });	\
}

STNLCD_DEFINE_LOOP(plain_1, 32, 1, 2)
STNLCD_DEFINE_LOOP(plain_2, 32, 2, 2)
STNLCD_DEFINE_LOOP(plain_gray, 32, 2, 4)
STNLCD_DEFINE_LOOP(xrgb8888_1, 32, 1, 0)
STNLCD_DEFINE_LOOP(xrgb8888_2, 32, 2, 0)
STNLCD_DEFINE_LOOP(rgb565_1, 16, 1, 0)
STNLCD_DEFINE_LOOP(rgb565_2, 16, 2, 0)
STNLCD_DEFINE_LOOP(r8_1, 8, 1, 0)
STNLCD_DEFINE_LOOP(r8_2, 8, 2, 0)
STNLCD_DEFINE_LOOP(r2_1, 2, 1, 0)
STNLCD_DEFINE_LOOP(r2_2, 2, 2, 0)
STNLCD_DEFINE_LOOP(r1_1, 1, 1, 0)
STNLCD_DEFINE_LOOP(r1_2, 1, 2, 0)

/* How many bytes of a line are read for a group */
static int stnlcd_reach(const struct stnlcd_shader *shader)
{
	return max_t(int, GROUP * shader->source_bits / 8, sizeof(u32));
}

/* The bit of a line at which a group starts */
static int stnlcd_group_bit(const struct stnlcd_shader *shader, int place)
{
	return shader->first_bit + place * GROUP * shader->source_bits;
}

/* A group that reaches out of the buffer is shaded from a copy of the part inside. */
static noinline void stnlcd_shade_copy(const struct stnlcd_shader *shader,
				       const struct stnlcd_groups *groups, long line, int place)
{
	int bit = stnlcd_group_bit(shader, place), reach = stnlcd_reach(shader);
	u8 copy[STNLCD_BLOCK][GROUP * sizeof(u32)] = {};
	struct stnlcd_groups one = *groups;

	for (unsigned int i = 0; i < groups->lines; i++, line += groups->pitch) {
		long start = line + (bit >> 3);
		long from = max(start, 0L), to = min(start + reach, shader->size);

		if (from < to)
			memcpy(copy[i] + (from - start), shader->source->pixels + from, to - from);
	}

	one.pixels = (u8 *)copy;
	one.bit = bit & 7;
	one.pitch = sizeof(copy[0]);
	one.first = place;
	one.end = place + 1;
	shader->loop(shader, &one);
}

/**
 * stnlcd_shade() - work out the ink of a strip
 * @shader: the conversion
 * @y: the first line to shade
 * @lines: how many; all are on the screen, and in one block
 * @strip: gets a little-endian number for each column, with the block's first line in
 *	its lowest bits. Other lines, and columns off the screen, get anything.
 */
void stnlcd_shade(const struct stnlcd_shader *shader, int y, unsigned int lines, u8 *strip)
{
	const struct stnlcd_source *source = shader->source;
	long line = (long)(source->y + y) * source->pitch;
	struct stnlcd_groups groups = {
		.pitch = (long)source->pitch * shader->y_step,
		.row = (y - shader->y_phase) * shader->y_step & (STNLCD_BLOCK - 1),
		.lines = lines,
		.end = shader->blocks * STNLCD_BLOCK / GROUP,
		.strip = strip,
	};
	long last_line = line + ((long)lines - 1) * groups.pitch;
	long lowest = -min(line, last_line);
	long highest = shader->size - max(line, last_line) - stnlcd_reach(shader);
	int bit;

	while (groups.first < groups.end && stnlcd_group_bit(shader, groups.first) >> 3 < lowest)
		stnlcd_shade_copy(shader, &groups, line, groups.first++);
	while (groups.first < groups.end && stnlcd_group_bit(shader, groups.end - 1) >> 3 > highest)
		stnlcd_shade_copy(shader, &groups, line, --groups.end);

	bit = stnlcd_group_bit(shader, groups.first);
	groups.pixels = source->pixels + line + (bit >> 3);
	groups.bit = bit & 7;
	shader->loop(shader, &groups);
}

/*
 * The 8x8 Bayer matrix has the bits of x ^ y and of y, interleaved and reversed. Its
 * offsets stay below 255, so a luma that is one of the glass's shades stays that shade.
 */
static void stnlcd_fill_bias(struct stnlcd_shader *shader, unsigned int word)
{
	static const u8 spread[STNLCD_BLOCK] = { 0, 16, 4, 20, 1, 17, 5, 21 };
	bool cross = stnlcd_lanes_cross(shader->source_bits);
	unsigned long xs = 0;

	for (unsigned int lane = 0; lane < LANES; lane++) {
		unsigned int x = shader->x + word * LANES + (cross ? lane % 2 * 2 + lane / 2 : lane);

		xs |= (unsigned long)spread[x % STNLCD_BLOCK] << lane * 16;
	}

	for (unsigned int row = 0; row < STNLCD_BLOCK; row++) {
		unsigned int y = shader->y_phase + row * shader->y_step;
		unsigned long ys = EACH_LANE(spread[y % STNLCD_BLOCK]);
		unsigned long offsets = EACH_LANE(OFFSET_NEAREST), bias;

		if (shader->shading.dither)
			offsets = ((xs ^ ys) * 2 + ys) * 4 + EACH_LANE(1);
		if (shader->shading.shades == 4)
			bias = (offsets * DIV_ROUND_UP(512, 3) >> 9 & EACH_LANE(0x7f)) * GAIN_FOUR;
		else
			bias = (offsets + EACH_LANE(1)) * GAIN_TWO;
		shader->bias[word / 2][row][word % 2] = bias;
	}
}

/**
 * stnlcd_shader_init() - complete a shader whose public fields are set
 * @shader: the shader
 * @screen: the screen, at the origin
 */
void stnlcd_shader_init(struct stnlcd_shader *shader, const struct drm_rect *screen)
{
	static const struct {
		u32 format;
		int bits;
		typeof(shader->loop) loops[2];
	} formats[] = {
		{ DRM_FORMAT_XRGB8888, 32, { stnlcd_loop_xrgb8888_1, stnlcd_loop_xrgb8888_2 } },
		{ DRM_FORMAT_ARGB8888, 32, { stnlcd_loop_xrgb8888_1, stnlcd_loop_xrgb8888_2 } },
		{ DRM_FORMAT_RGB565, 16, { stnlcd_loop_rgb565_1, stnlcd_loop_rgb565_2 } },
		{ DRM_FORMAT_R8, 8, { stnlcd_loop_r8_1, stnlcd_loop_r8_2 } },
		{ DRM_FORMAT_R2, 2, { stnlcd_loop_r2_1, stnlcd_loop_r2_2 } },
		{ DRM_FORMAT_R1, 1, { stnlcd_loop_r1_1, stnlcd_loop_r1_2 } },
	};
	const struct stnlcd_source *source = shader->source;
	unsigned int i = 0;

	while (i < ARRAY_SIZE(formats) - 1 && formats[i].format != source->format)
		i++;

	shader->source_bits = formats[i].bits;
	shader->first_bit = ((int)source->x + shader->x) * shader->source_bits;
	shader->size = (long)(source->y + screen->y2 - 1) * source->pitch +
		       DIV_ROUND_UP((source->x + screen->x2) * shader->source_bits, 8);

	if (shader->source_bits != 32 || shader->shading.dither) {
		shader->loop = formats[i].loops[shader->bits - 1];
		for (unsigned int word = 0; word < STNLCD_BLOCK / LANES; word++)
			stnlcd_fill_bias(shader, word);
	} else if (shader->shading.shades == 4) {
		shader->loop = stnlcd_loop_plain_gray;
	} else {
		shader->loop = shader->bits == 1 ? stnlcd_loop_plain_1 : stnlcd_loop_plain_2;
	}
}
