// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a few lines of a client's pixels to a byte of ink for each column.
 *
 * A word is split into lanes of 16 bits, each of which works on one column. A pixel's
 * shade is the top of luma * gain + bias, where the bias holds the dither. Going from
 * line to line, those bits are shifted into the lane's upper byte. Two words make a
 * group, and so a group's ink fills one word.
 */

#include <linux/kernel.h>
#include <linux/string.h>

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

/* Groups that follow each other, and all of whose lines may be read */
struct stnlcd_groups {
	const u8 *line;
	long pitch;
	unsigned int lines;
	unsigned int bias_row;
	int x;
	unsigned int first;
	unsigned int end;
	u8 *strip;
};

/* The last three arguments are constants. @plain is for XRGB8888 without dither. */
static __always_inline void stnlcd_shade_loop(const struct stnlcd_shader *shader,
					      const struct stnlcd_groups *groups,
					      unsigned int source_bits, unsigned int bits,
					      unsigned int plain_shades)
{
	bool four = plain_shades ? plain_shades == 4 : bits == 2 && shader->shading.shades == 4;
	unsigned long top = four ? EACH_LANE(0xc000) : EACH_LANE(0x8000);
	unsigned long gain = four ? GAIN_FOUR : GAIN_TWO;
	long pitch = groups->pitch;

	for (unsigned int i = groups->first; i < groups->end; i++) {
		const unsigned long *bias = shader->bias[i % ARRAY_SIZE(shader->bias)][groups->bias_row];
		int bit = (groups->x + (int)(i - groups->first) * GROUP) * (int)source_bits;
		const u8 *group = groups->line + (bit >> 3);
		unsigned int lines = groups->lines;
		unsigned long left = 0, right = 0;

		do {
			unsigned long a, b;

			if (plain_shades == 2) {
				a = (stnlcd_weigh(group) & EACH_U32(BIT(31))) >> 16 |
				    (stnlcd_weigh(group + GROUP) & EACH_U32(BIT(31)));
				b = (stnlcd_weigh(group + 2 * GROUP) & EACH_U32(BIT(31))) >> 16 |
				    (stnlcd_weigh(group + 3 * GROUP) & EACH_U32(BIT(31)));
			} else {
				unsigned long flat = EACH_LANE(OFFSET_NEAREST / 3 * GAIN_FOUR);

				a = (stnlcd_lumas(source_bits, group, bit & 7, 0) * gain +
				     (plain_shades ? flat : bias[0])) & top;
				b = (stnlcd_lumas(source_bits, group, bit & 7, 1) * gain +
				     (plain_shades ? flat : bias[1])) & top;
			}
			left = left >> bits | a;
			right = right >> bits | b;
			group += pitch;
			bias += 2;
		} while (--lines);

		left = stnlcd_squeeze(source_bits, left) |
		       stnlcd_squeeze(source_bits, right) << BITS_PER_LONG / 2;
		if (bits == 2 && !four)
			left |= left >> 1;
		if (GROUP == 8)
			put_unaligned_le64(~left, groups->strip + i * GROUP);
		else
			put_unaligned_le32(~left, groups->strip + i * GROUP);
	}
}

static __always_inline void stnlcd_shade_format(const struct stnlcd_shader *shader,
						const struct stnlcd_groups *groups,
						unsigned int source_bits, unsigned int plain_shades)
{
	if (shader->bits == 1)
		stnlcd_shade_loop(shader, groups, source_bits, 1, plain_shades);
	else
		stnlcd_shade_loop(shader, groups, source_bits, 2, plain_shades);
}

static void stnlcd_shade_groups(const struct stnlcd_shader *shader,
				const struct stnlcd_groups *groups)
{
	if (shader->source_bits == 32 && !shader->shading.dither) {
		if (shader->shading.shades == 2)
			stnlcd_shade_format(shader, groups, 32, 2);
		else
			stnlcd_shade_loop(shader, groups, 32, 2, 4);
	} else if (shader->source_bits == 32) {
		stnlcd_shade_format(shader, groups, 32, 0);
	} else if (shader->source_bits == 16) {
		stnlcd_shade_format(shader, groups, 16, 0);
	} else if (shader->source_bits == 8) {
		stnlcd_shade_format(shader, groups, 8, 0);
	} else if (shader->source_bits == 2) {
		stnlcd_shade_format(shader, groups, 2, 0);
	} else {
		stnlcd_shade_format(shader, groups, 1, 0);
	}
}

/* How many bytes of a line are read for a group */
static int stnlcd_reach(const struct stnlcd_shader *shader)
{
	return max_t(int, GROUP * shader->source_bits / 8, sizeof(u32));
}

/* The bit of a line at which a group starts */
static int stnlcd_group_bit(const struct stnlcd_shader *shader, int group)
{
	return ((int)shader->source->x + shader->x + group * GROUP) * (int)shader->source_bits;
}

/* A group that reaches out of the buffer is shaded from a copy of the part inside. */
static noinline void stnlcd_shade_copy(const struct stnlcd_shader *shader,
				       struct stnlcd_groups groups, long line, int group)
{
	int bit = stnlcd_group_bit(shader, group), reach = stnlcd_reach(shader);
	u8 copy[STNLCD_BLOCK][GROUP * sizeof(u32)] = {};

	for (unsigned int i = 0; i < groups.lines; i++, line += groups.pitch) {
		long start = line + (bit >> 3);
		long from = max(start, 0L), to = min(start + reach, shader->size);

		if (from < to)
			memcpy(copy[i] + (from - start), shader->source->pixels + from, to - from);
	}

	groups.line = copy[0];
	groups.pitch = sizeof(copy[0]);
	groups.x = (bit & 7) / shader->source_bits;
	groups.first = group;
	groups.end = group + 1;
	stnlcd_shade_groups(shader, &groups);
}

/**
 * stnlcd_shade() - work out the ink of a strip
 * @shader: the conversion
 * @y: the strip's first line, on the screen
 * @lines: how many it has, all on the screen; their ink must fit in a byte
 * @strip: gets a byte for each column, with the last line in its top bits. The bits
 *	that are left over, and the columns off the screen, get anything.
 */
void stnlcd_shade(const struct stnlcd_shader *shader, int y, unsigned int lines, u8 *strip)
{
	const struct stnlcd_source *source = shader->source;
	long line = (long)(source->y + y) * source->pitch;
	struct stnlcd_groups groups = {
		.line = source->pixels + line,
		.pitch = (long)source->pitch * shader->y_step,
		.lines = lines,
		.bias_row = (y - shader->y_phase) * shader->y_step & (STNLCD_BLOCK - 1),
		.end = shader->blocks * STNLCD_BLOCK / GROUP,
		.strip = strip,
	};
	long last_line = line + ((long)lines - 1) * groups.pitch;
	long before = min(line, last_line);
	long after = shader->size - max(line, last_line) - stnlcd_reach(shader);

	while (groups.first < groups.end && stnlcd_group_bit(shader, groups.first) >> 3 < -before)
		stnlcd_shade_copy(shader, groups, line, groups.first), groups.first++;
	while (groups.first < groups.end && stnlcd_group_bit(shader, groups.end - 1) >> 3 > after)
		stnlcd_shade_copy(shader, groups, line, groups.end - 1), groups.end--;

	groups.x = source->x + shader->x + groups.first * GROUP;
	stnlcd_shade_groups(shader, &groups);
}

static unsigned int stnlcd_source_bits(u32 format)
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
 * stnlcd_shader_init() - work out a shader's size, source_bits and bias from the rest
 * @shader: the shader
 * @screen: the screen, at the origin
 */
void stnlcd_shader_init(struct stnlcd_shader *shader, const struct drm_rect *screen)
{
	const struct stnlcd_source *source = shader->source;

	shader->source_bits = stnlcd_source_bits(source->format);
	shader->size = (long)(source->y + screen->y2 - 1) * source->pitch +
		       DIV_ROUND_UP((source->x + screen->x2) * shader->source_bits, 8);

	if (shader->source_bits == 32 && !shader->shading.dither)
		return;
	for (unsigned int word = 0; word < STNLCD_BLOCK / LANES; word++)
		stnlcd_fill_bias(shader, word);
}
