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

/* The same for channels of 5, 6 and 5 bits, so that white is 255 */
#define LUMA_RED5	634
#define LUMA_GREEN6	607
#define LUMA_BLUE5	239

/*
 * A shade is (luma * steps + offset) / 255. The offset is 127 for the nearest shade, and
 * 4 * rank + 1 for a rank of the dither. For one step and for three, these numbers put
 * exactly that at the top of a lane: the bias is NEAREST, or rank * RANK + DITHER.
 */
#define GAIN_TWO	128
#define NEAREST_TWO	(128 * GAIN_TWO)
#define RANK_TWO	512
#define DITHER_TWO	256
#define GAIN_FOUR	193
#define NEAREST_FOUR	(42 * GAIN_FOUR)
#define RANK_FOUR	257
#define DITHER_FOUR	64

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
static __always_inline unsigned long stnlcd_weigh(unsigned long pixels)
{
	return pixels * (LUMA_GREEN << 8) +
	       (pixels & EACH_LANE(0xff)) * ((LUMA_BLUE << 16 | LUMA_RED) - (LUMA_GREEN << 8));
}

/* The same for RGB565. The whole pixel stands in for blue, and the others make up for that. */
static __always_inline unsigned long stnlcd_weigh_565(unsigned long pixels)
{
	return pixels * LUMA_BLUE5 +
	       (pixels >> 5 & EACH_LANE(0x3f)) * (LUMA_GREEN6 - (LUMA_BLUE5 << 5)) +
	       (pixels >> 11 & EACH_LANE(0x1f)) * (LUMA_RED5 - (LUMA_BLUE5 << 11));
}

/* The pixels for one word of lanes. Only those of 32 bits need @more. */
struct stnlcd_pixels {
	unsigned long some;
	unsigned long more;
};

/* The first or second @word of a group, which starts at @bit of its first byte */
static __always_inline struct stnlcd_pixels stnlcd_fetch(unsigned int source_bits, const u8 *group,
							 unsigned int bit, unsigned int word)
{
	const u8 *bytes = group + word * LANES * source_bits / 8;
	u32 packed;

	if (source_bits >= 16)
		return (struct stnlcd_pixels){ stnlcd_load(bytes),
					       source_bits == 32 ? stnlcd_load(bytes + GROUP) : 0 };
	if (source_bits == 8)
		return (struct stnlcd_pixels){ LANES == 4 ? get_unaligned_le32(bytes) :
							    get_unaligned_le16(bytes) };

	packed = source_bits == 2 ? get_unaligned_be32(group) : get_unaligned_be16(group);
	packed = packed << bit >> (16 * source_bits - (word + 1) * LANES * source_bits);

	return (struct stnlcd_pixels){ packed & GENMASK(LANES * source_bits - 1, 0) };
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
 * @keep: the bits of each XRGB8888 pixel's luma that count
 * @four: there are four shades. This and what follows are only known at run time.
 * @gain: the factor of the luma
 * @top: the bits of each lane that are the shade
 * @across: the bits in which the bias of a group's two words differs
 */
struct stnlcd_recipe {
	unsigned int source_bits;
	unsigned int bits;
	unsigned int plain_shades;
	unsigned long keep;
	bool four;
	unsigned long gain;
	unsigned long top;
	unsigned long across;
};

/* The bits of @keep from the lumas of two words of XRGB8888, in the lanes' upper bytes */
static __always_inline unsigned long stnlcd_merge(struct stnlcd_pixels pixels, unsigned long keep)
{
	return (stnlcd_weigh(pixels.some) & keep) >> 16 | (stnlcd_weigh(pixels.more) & keep);
}

/* Each lane's luma, times the gain */
static __always_inline unsigned long stnlcd_lumas(struct stnlcd_recipe recipe,
						  struct stnlcd_pixels pixels)
{
	unsigned int bits = recipe.source_bits;
	unsigned long lanes = pixels.some, white;

	switch (bits) {
	case 32:
		lanes = stnlcd_merge(pixels, recipe.keep);
		break;
	case 16:
		lanes = stnlcd_weigh_565(lanes) & EACH_LANE(0xff00);
		break;
	case 8:
		return ((lanes | lanes << (LANES - 1) * 8) & EACH_LANE(0xff)) * recipe.gain;
	default:
		/* Each lane gets all the pixels, and is shifted one further than the last. */
		white = BIT(bits) - 1;
		lanes *= (unsigned long)(1 | 1ULL << (16 + bits) | 1ULL << (32 + 2 * bits) |
					 1ULL << (48 + 3 * bits));
		lanes = lanes >> (LANES - 1) * bits & EACH_LANE(white);
		return lanes * (255 / white * recipe.gain);
	}

	return recipe.bits == 1 ? lanes / (256 / GAIN_TWO) : (lanes >> 8) * recipe.gain;
}

/* A word's shades, at the top of each lane */
static __always_inline unsigned long stnlcd_shades(struct stnlcd_recipe recipe,
						   struct stnlcd_pixels pixels, unsigned long bias)
{
	if (recipe.plain_shades == 2)
		return stnlcd_merge(pixels, recipe.keep);
	/* Without dither a gain of 192 is near enough, which is 3/4 of a lane's upper byte. */
	if (recipe.plain_shades == 4)
		return (stnlcd_merge(pixels, recipe.keep) / 4 * 3 + EACH_LANE(43 * 192)) &
		       recipe.top;

	return (stnlcd_lumas(recipe, pixels) + bias) & recipe.top;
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
	struct stnlcd_pixels left = stnlcd_fetch(recipe.source_bits, at->pixels, bit, 0);
	struct stnlcd_pixels right = stnlcd_fetch(recipe.source_bits, at->pixels, bit, 1);
	unsigned long bias = *at->bias++;

	/* With a line's loads together, the arithmetic waits for them only once. */
	barrier();
	at->left = at->left >> recipe.bits | stnlcd_shades(recipe, left, bias);
	at->right = at->right >> recipe.bits | stnlcd_shades(recipe, right, bias ^ recipe.across);
	at->pixels += pitch;

	/* Left to itself, the compiler works on all lines at once and runs out of registers. */
	OPTIMIZER_HIDE_VAR(at->pixels);
	OPTIMIZER_HIDE_VAR(at->left);
	OPTIMIZER_HIDE_VAR(at->right);
	barrier();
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
	unsigned int row = whole ? 0 : groups->row, bit = groups->bit;
	int lines = whole ? STNLCD_BLOCK : groups->lines;
	long pitch = groups->pitch, step = groups->step;
	u8 *out = groups->out, *end = groups->end;
	unsigned int place = groups->place;
	const u8 *group = groups->pixels;

	recipe.four = recipe.bits == 2 && (recipe.plain_shades ?: shader->shading.shades) == 4;
	recipe.gain = recipe.four ? GAIN_FOUR : GAIN_TWO;
	recipe.top = recipe.four ? EACH_LANE(0xc000) : EACH_LANE(0x8000);
	recipe.across = shader->across;
	recipe.keep = recipe.plain_shades == 2 ? EACH_U32(0x80000000) : EACH_U32(0xff000000);
	/* Or else the compiler would spend a second register on a shifted copy. */
	OPTIMIZER_HIDE_VAR(recipe.keep);
	if (recipe.bits == 2 && !recipe.plain_shades) {
		/* Or else the compiler would choose between them again for each word. */
		OPTIMIZER_HIDE_VAR(recipe.gain);
		OPTIMIZER_HIDE_VAR(recipe.top);
	}

	for (; out != end; out += step, place++) {
		struct stnlcd_cursor at = { group, &shader->bias[place % STNLCD_GROUPS][row] };

		if (whole) {
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
			stnlcd_shade_line(recipe, &at, bit, pitch);
		} else {
			for (int i = 0; i < lines; i++)
				stnlcd_shade_line(recipe, &at, bit, pitch);
			at.left >>= (STNLCD_BLOCK - row - lines) * recipe.bits;
			at.right >>= (STNLCD_BLOCK - row - lines) * recipe.bits;
		}
		stnlcd_store_ink(recipe, at.left, at.right, step < 0, out);

		/* Going back up is cheaper than a register for the first line. */
		OPTIMIZER_HIDE_VAR(pitch);
		group = at.pixels - lines * pitch;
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
	return shader->source_bits < 8 ? 2 * shader->source_bits : GROUP * shader->source_bits / 8;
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
	long start = one.pixels - pixels, size = sizeof(copy[0]), limit = shader->size;
	int reach = stnlcd_reach(shader);

	for (unsigned int i = 0; i < one.lines; i++, start += one.pitch) {
		if (start >= 0 && start + size <= limit)
			memcpy(copy[i], pixels + start, size);
		else
			for (long j = 0; j < reach; j++)
				copy[i][j] = pixels[clamp(start + j, 0L, limit - 1)];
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

/* The bits of a coordinate of the dither, reversed and spread out */
static unsigned long stnlcd_spread(unsigned int at)
{
	return (at & 1) << 4 | (at & 2) << 1 | (at & 4) >> 2;
}

/* The columns' part in the ranks of a word that starts at @x */
static __always_inline unsigned long stnlcd_column_ranks(unsigned int x, bool cross)
{
	unsigned long ranks = stnlcd_spread(x) | stnlcd_spread(x + 1 + cross) << 16;

	if (LANES == 4)
		ranks |= (u64)(stnlcd_spread(x + 2 - cross) | stnlcd_spread(x + 3) << 16) << 32;

	return ranks * 2;
}

/*
 * A rank of the 8x8 Bayer matrix has the bits of x ^ y and of y, interleaved and reversed.
 * Making it a bias carries no bit, so two words' biases differ alike in every line.
 * The offsets stay below 255, so a luma that is one of the glass's shades stays that shade.
 */
static void stnlcd_fill_bias(struct stnlcd_shader *shader)
{
	bool four = shader->shading.shades == 4, cross = stnlcd_lanes_cross(shader->source_bits);
	unsigned long base = four ? EACH_LANE(DITHER_FOUR) : EACH_LANE(DITHER_TWO);
	unsigned long scale = four ? RANK_FOUR : RANK_TWO;

	if (!shader->shading.dither) {
		base = four ? EACH_LANE(NEAREST_FOUR) : EACH_LANE(NEAREST_TWO);
		scale = 0;
	}

	for (unsigned int group = 0; group < STNLCD_GROUPS; group++) {
		unsigned int x = shader->x + group * GROUP, y = shader->y_phase;
		unsigned long columns = stnlcd_column_ranks(x, cross);

		shader->across = (columns ^ stnlcd_column_ranks(x + LANES, cross)) * scale;
		for (unsigned int row = 0; row < STNLCD_BLOCK; row++, y += shader->y_step)
			shader->bias[group][row] =
				(columns ^ EACH_LANE(3) * stnlcd_spread(y)) * scale + base;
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
		stnlcd_fill_bias(shader);
	} else if (shader->shading.shades == 4) {
		shader->loop = stnlcd_loop_plain_gray;
	} else {
		shader->loop = shader->bits == 1 ? stnlcd_loop_plain_1 : stnlcd_loop_plain_2;
	}
}
