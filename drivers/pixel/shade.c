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
#include "../compat/uninitialized.h"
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
#define BIAS_FOUR	(OFFSET_NEAREST / 3 * GAIN_FOUR)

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

/* A channel, from the top of each lane's low byte. Its bits repeat, so that white stays white. */
static __always_inline unsigned long stnlcd_widen(unsigned long pixels, unsigned int bits)
{
	pixels &= EACH_LANE(GENMASK(7, 8 - bits));

	return (pixels | pixels >> bits) & EACH_LANE(0xff);
}

/* The lumas of the first or second @word of a group, which starts at @bit of its first byte. */
static __always_inline unsigned long stnlcd_lumas(unsigned int source_bits, const u8 *group,
						  unsigned int bit, unsigned int word)
{
	const u8 *bytes = group + word * LANES * source_bits / 8;
	unsigned long pixels, red, green, blue, white;

	switch (source_bits) {
	case 32:
		return (stnlcd_weigh(bytes) >> 24 & EACH_U32(0xff)) |
		       (stnlcd_weigh(bytes + GROUP) >> 8 & EACH_U32(0xff0000));
	case 16:
		pixels = stnlcd_load(bytes);
		red = stnlcd_widen(pixels >> 8, 5);
		green = stnlcd_widen(pixels >> 3, 6);
		blue = stnlcd_widen(pixels << 3, 5);
		pixels = red * LUMA_RED + green * LUMA_GREEN + blue * LUMA_BLUE;
		return pixels >> 8 & EACH_LANE(0xff);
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
 * struct stnlcd_recipe - what a copy of the loop is compiled for
 * @source_bits: the size of a pixel
 * @bits: the size of its ink
 * @plain_shades: for XRGB8888 without dither, which needs no table, 2 or 4; otherwise 0
 * @four: there are four shades. This and what follows are only known at run time.
 * @gain: the factor of the luma
 * @top: the bits of each lane that are the shade
 */
struct stnlcd_recipe {
	unsigned int source_bits;
	unsigned int bits;
	unsigned int plain_shades;
	bool four;
	unsigned long gain;
	unsigned long top;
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
		return (lumas * recipe.gain + EACH_LANE(BIAS_FOUR)) & recipe.top;

	return (lumas * recipe.gain + bias[word]) & recipe.top;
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
	long pitch = groups->pitch, step = groups->step;
	u8 *out = groups->out, *end = groups->end;
	unsigned int place = groups->place;
	const u8 *group = groups->pixels;

	recipe.four = recipe.bits == 2 && (recipe.plain_shades ?: shader->shading.shades) == 4;
	recipe.gain = recipe.four ? GAIN_FOUR : GAIN_TWO;
	recipe.top = recipe.four ? EACH_LANE(0xc000) : EACH_LANE(0x8000);
	if (recipe.bits == 2) {
		/* Or else the compiler would choose between them again for each word. */
		OPTIMIZER_HIDE_VAR(recipe.gain);
		OPTIMIZER_HIDE_VAR(recipe.top);
	}

	for (; out != end; out += step, place++) {
		const unsigned long *bias = shader->bias[place % STNLCD_GROUPS][row];
		struct stnlcd_cursor at = { group, bias };

		if (whole) {
			do {
				stnlcd_shade_line(recipe, &at, bit, pitch);
				stnlcd_shade_line(recipe, &at, bit, pitch);
				stnlcd_shade_line(recipe, &at, bit, pitch);
				stnlcd_shade_line(recipe, &at, bit, pitch);
			} while (at.bias != bias + 2 * STNLCD_BLOCK);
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

/*
 * A loop that straddles two pages is much slower, at least on an emulated processor. Within
 * one section, the assembler's padding would be code that objtool finds unreachable.
 */
#define STNLCD_DEFINE_LOOP(name, ...)							\
static notrace __aligned(2048) __section(".text.hot.stnlcd_" #name) void		\
stnlcd_loop_##name(const struct stnlcd_shader *shader, const struct stnlcd_groups *groups) \
{											\
	struct stnlcd_recipe recipe = { __VA_ARGS__ };					\
											\
	if (likely(groups->lines == STNLCD_BLOCK))					\
		stnlcd_shade_loop(shader, groups, recipe, true);			\
	else										\
		stnlcd_shade_loop(shader, groups, recipe, false);			\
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

/* The groups from @place up to @end, with the lines of &stnlcd_shader.all from offset @line on */
static struct stnlcd_groups stnlcd_some_groups(const struct stnlcd_shader *shader, long line,
					       int place, int end)
{
	struct stnlcd_groups some = shader->all;
	int bit = stnlcd_group_bit(shader, place);

	some.pixels = shader->source->pixels + line + (bit >> 3);
	some.bit = bit & 7;
	some.place = place;
	some.end = some.out + end * some.step;
	some.out += place * some.step;

	return some;
}

/* A group that reaches out of the buffer is shaded from a copy of the part inside. */
static void stnlcd_shade_copy(const struct stnlcd_shader *shader, long line, int place)
{
	struct stnlcd_groups one = stnlcd_some_groups(shader, line, place, place + 1);
	u8 copy[STNLCD_BLOCK][GROUP * sizeof(u32)] __uninitialized;
	const u8 *pixels = shader->source->pixels;
	long start = one.pixels - pixels, size = sizeof(copy[0]);

	for (unsigned int i = 0; i < one.lines; i++, start += one.pitch) {
		long from = max(start, 0L), to = min(start + size, shader->size);

		if (to - from == size) {
			memcpy(copy[i], pixels + start, size);
			continue;
		}

		memset(copy[i], 0, size);
		if (from < to)
			memcpy(copy[i] + (from - start), pixels + from, to - from);
	}

	one.pixels = (u8 *)copy;
	one.pitch = size;
	shader->loop(shader, &one);
}

/* Of each line, only the bytes from @lowest up to @highest are sure to be in the buffer. */
static noinline void stnlcd_shade_edge(const struct stnlcd_shader *shader, long line, long lowest,
				       long highest)
{
	int first = 0, end = shader->blocks * STNLCD_GROUPS, reach = stnlcd_reach(shader);
	struct stnlcd_groups inside;

	while (first < end && stnlcd_group_bit(shader, first) >> 3 < lowest)
		stnlcd_shade_copy(shader, line, first++);
	while (first < end && (stnlcd_group_bit(shader, end - 1) >> 3) + reach > highest)
		stnlcd_shade_copy(shader, line, --end);

	inside = stnlcd_some_groups(shader, line, first, end);
	shader->loop(shader, &inside);
}

/**
 * stnlcd_shade() - fill the shader's strip
 * @shader: the conversion
 * @y: the first line to shade
 * @lines: how many; all are on the screen, and in one block
 */
void stnlcd_shade(struct stnlcd_shader *shader, int y, unsigned int lines)
{
	const struct stnlcd_source *source = shader->source;
	long line = (long)(source->y + y) * source->pitch;
	long last_line = line + ((long)lines - 1) * shader->all.pitch;
	long lowest = -min(line, last_line), highest = shader->size - max(line, last_line);

	shader->all.row = (y - shader->y_phase) * shader->y_step & (STNLCD_BLOCK - 1);
	shader->all.lines = lines;
	if (shader->first_byte < lowest || shader->end_byte > highest) {
		stnlcd_shade_edge(shader, line, lowest, highest);
		return;
	}

	shader->all.pixels = source->pixels + line + shader->first_byte;
	shader->loop(shader, &shader->all);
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
		unsigned int pixel = cross ? lane % 2 * 2 + lane / 2 : lane;
		unsigned int x = shader->x + word * LANES + pixel;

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
	int groups = shader->blocks * STNLCD_GROUPS, size = GROUP * shader->bits;
	struct stnlcd_groups *all = &shader->all;
	unsigned int i = 0;

	while (i < ARRAY_SIZE(formats) - 1 && formats[i].format != source->format)
		i++;

	shader->source_bits = formats[i].bits;
	shader->first_bit = ((int)source->x + shader->x) * shader->source_bits;
	shader->size = (long)(source->y + screen->y2 - 1) * source->pitch +
		       DIV_ROUND_UP((source->x + screen->x2) * shader->source_bits, 8);
	shader->first_byte = shader->first_bit >> 3;
	shader->end_byte = (stnlcd_group_bit(shader, groups - 1) >> 3) + stnlcd_reach(shader);

	all->bit = shader->first_bit & 7;
	all->pitch = (long)source->pitch * shader->y_step;
	all->place = 0;
	all->out = shader->strip + (shader->mirror ? (groups - 1) * size : 0);
	all->step = shader->mirror ? -size : size;
	all->end = all->out + groups * all->step;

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
