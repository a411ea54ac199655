// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a client's pixels to a controller's byte layout.
 *
 * The damage is cut into strips of eight lines, on the canvas's grid. shade.c packs the
 * ink of each of a strip's columns. Where the canvas's bytes lie across the screen's
 * lines, those are its bytes. Where they lie along them, the strip is transposed first.
 *
 * In the canvas, u counts along the screen's lines and v across them.
 */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/swab.h>

#include <drm/drm_fourcc.h>

#include "../compat/kunit.h"
#include "../compat/unaligned.h"
#include "../compat/uninitialized.h"
#include "convert.h"
#include "shade.h"

const u32 stnlcd_formats[STNLCD_NUM_FORMATS] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	DRM_FORMAT_R2,
};
EXPORT_SYMBOL_IF_KUNIT(stnlcd_formats);

/**
 * stnlcd_view_orient() - work out a view's transposition and flips
 * @view: the view
 * @rotation: 0, 90, 180 or 270; at 90 the screen's top is the glass's right edge
 * @mirror_x: the glass's columns are bonded in reverse order
 * @mirror_y: the glass's rows are
 */
void stnlcd_view_orient(struct stnlcd_view *view, unsigned int rotation, bool mirror_x,
			bool mirror_y)
{
	view->transpose = rotation == 90 || rotation == 270;
	view->flip_x = mirror_x != (rotation == 90 || rotation == 180);
	view->flip_y = mirror_y != (rotation == 180 || rotation == 270);
}
EXPORT_SYMBOL_GPL(stnlcd_view_orient);

/**
 * stnlcd_view_screen() - the screen that clients see
 * @view: the view
 *
 * Return: a rectangle at the origin.
 */
struct drm_rect stnlcd_view_screen(const struct stnlcd_view *view)
{
	int width = drm_rect_width(&view->glass);
	int height = drm_rect_height(&view->glass);

	return view->transpose ? DRM_RECT_INIT(0, 0, height, width) :
				 DRM_RECT_INIT(0, 0, width, height);
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_view_screen);

/* Pixels of the canvas, counted in the direction of one of the screen's axes or against it */
struct stnlcd_span {
	unsigned int start;
	unsigned int end;
};

/**
 * struct stnlcd_strip - lines of the screen that are shaded together
 * @u: the damage along the lines
 * @v: the lines
 * @ink: one or two bytes for each pixel of @u, from a block's edge on
 */
struct stnlcd_strip {
	struct stnlcd_span u;
	struct stnlcd_span v;
	u8 ink[2 * (STNLCD_MAX_SIDE + 2 * STNLCD_BLOCK)] __aligned(8);
};

static __always_inline void stnlcd_blend_block(u8 *out, u64 ink, u64 mask)
{
	if (~mask)
		ink = (ink & mask) | (get_unaligned_le64(out) & ~mask);
	put_unaligned_le64(ink, out);
}

/* Copies the bits of @mask in each of @count bytes. The last two blocks may overlap. */
static __always_inline void stnlcd_blend(u8 *out, const u8 *in, size_t count, u8 mask)
{
	u64 masks = 0x0101010101010101ULL * mask;

	if (count < STNLCD_BLOCK) {
		for (size_t i = 0; i < count; i++)
			out[i] ^= (out[i] ^ in[i]) & mask;
		return;
	}

	count -= STNLCD_BLOCK;
	for (size_t i = 0; i < count; i += STNLCD_BLOCK)
		stnlcd_blend_block(out + i, get_unaligned_le64(in + i), masks);
	stnlcd_blend_block(out + count, get_unaligned_le64(in + count), masks);
}

static void stnlcd_store_banks(const struct stnlcd_image *canvas, const struct stnlcd_strip *strip)
{
	u8 *out = canvas->bytes + strip->v.start / 8 * canvas->cols + strip->u.start;
	const u8 *in = strip->ink + strip->u.start % STNLCD_BLOCK;
	unsigned int count = strip->u.end - strip->u.start;
	u8 mask = stnlcd_row_mask(canvas->layout, strip->v.start, strip->v.end - strip->v.start);

	/* The constant spares a whole bank the reading. */
	if (mask == 0xff)
		stnlcd_blend(out, in, count, 0xff);
	else
		stnlcd_blend(out, in, count, mask);
}

/* The bits of those gray pixels of @span that lie among 16 from @first on; some do. */
static u32 stnlcd_gray_mask(struct stnlcd_span span, unsigned int first)
{
	return GENMASK(2 * min(span.end - first, 16U) - 1, 2 * (max(span.start, first) - first));
}

/* Bytes of which @mask has nothing may lie outside the canvas. */
static void stnlcd_put_gray(u8 *out, u32 ink, u32 mask)
{
	for (; mask; out++, ink >>= 8, mask >>= 8)
		*out ^= (*out ^ ink) & mask;
}

static void stnlcd_store_gray(const struct stnlcd_image *canvas, const struct stnlcd_strip *strip)
{
	unsigned int v = round_down(strip->v.start, STNLCD_BLOCK);
	u8 *out = canvas->bytes + strip->u.start * canvas->cols + v / 4;
	const u8 *in = strip->ink + strip->u.start % STNLCD_BLOCK * 2;
	unsigned int left = strip->u.end - strip->u.start;
	u32 mask = stnlcd_gray_mask(strip->v, v);
	size_t cols = canvas->cols;

	for (; mask == 0xffff && left >= 4; left -= 4, in += 8, out += 4 * cols) {
		u64 four = get_unaligned_le64(in);

		put_unaligned_le16(four, out);
		put_unaligned_le16(four >> 16, out + cols);
		put_unaligned_le16(four >> 32, out + 2 * cols);
		put_unaligned_le16(four >> 48, out + 3 * cols);
	}
	for (; left; left--, in += 2, out += cols)
		stnlcd_put_gray(out, get_unaligned_le16(in), mask);
}

/* Makes eight lines of eight pixels from eight columns. */
static __always_inline u64 stnlcd_turn_block(const u8 *in, bool reverse)
{
	u64 block = get_unaligned_le64(in);

	block = stnlcd_exchange(reverse ? swab64(block) : block, 0x00aa00aa00aa00aaULL, 7);
	block = stnlcd_exchange(block, 0x0000cccc0000ccccULL, 14);

	return stnlcd_exchange(block, 0x00000000f0f0f0f0ULL, 28);
}

static noinline void stnlcd_turn_banks(const struct stnlcd_image *canvas,
				       const struct stnlcd_strip *strip)
{
	u8 *out = canvas->bytes + strip->u.start / 8 * canvas->cols + strip->v.start;
	unsigned int lines = strip->v.end - strip->v.start;
	unsigned int u = strip->u.start, end = strip->u.end;
	bool reverse = canvas->layout == STNLCD_BANKS;
	const u8 *in = strip->ink;
	size_t cols = canvas->cols;

	while (u < end) {
		unsigned int rows = min(end - u, 8 - u % 8);
		u64 block;
		u8 mask;

		if (rows == 8 && lines == STNLCD_BLOCK) {
			for (; u + 8 <= end; u += 8, in += STNLCD_BLOCK, out += cols)
				put_unaligned_le64(stnlcd_turn_block(in, reverse), out);
			continue;
		}

		block = stnlcd_turn_block(in, reverse) >> strip->v.start % STNLCD_BLOCK * 8;
		mask = stnlcd_row_mask(canvas->layout, u, rows);
		if (lines == STNLCD_BLOCK)
			stnlcd_blend_block(out, block, 0x0101010101010101ULL * mask);
		else
			for (unsigned int i = 0; i < lines; i++, block >>= 8)
				out[i] ^= (out[i] ^ block) & mask;
		u += rows;
		in += STNLCD_BLOCK;
		out += cols;
	}
}

/* Exchanges the bits of @mask in @high with those @shift places above them in @low. */
static __always_inline void stnlcd_cross(u64 *low, u64 *high, u64 mask, unsigned int shift)
{
	u64 change = (*low >> shift ^ *high) & mask;

	*high ^= change;
	*low ^= change << shift;
}

/*
 * Makes eight lines of 16 pixels from 16 columns of eight. A pixel's place in the four
 * words is a number of seven bits, and each step has two of those change places.
 */
static __always_inline void stnlcd_turn_gray_blocks(const u8 *in, u8 *out, size_t pitch)
{
	u64 a = get_unaligned_le64(in), b = get_unaligned_le64(in + 8);
	u64 c = get_unaligned_le64(in + 16), d = get_unaligned_le64(in + 24);

	stnlcd_cross(&a, &b, 0x00ff00ff00ff00ffULL, 8);
	stnlcd_cross(&c, &d, 0x00ff00ff00ff00ffULL, 8);
	stnlcd_cross(&a, &c, 0x0000ffff0000ffffULL, 16);
	stnlcd_cross(&b, &d, 0x0000ffff0000ffffULL, 16);
	stnlcd_cross(&a, &c, 0x3333333333333333ULL, 2);
	stnlcd_cross(&b, &d, 0x3333333333333333ULL, 2);
	a = stnlcd_exchange(a, 0xf0f0f0f0, 28);
	b = stnlcd_exchange(b, 0xf0f0f0f0, 28);
	c = stnlcd_exchange(c, 0xf0f0f0f0, 28);
	d = stnlcd_exchange(d, 0xf0f0f0f0, 28);

	put_unaligned_le32(a, out);
	put_unaligned_le32(c, out += pitch);
	put_unaligned_le32(a >> 32, out += pitch);
	put_unaligned_le32(c >> 32, out += pitch);
	put_unaligned_le32(b, out += pitch);
	put_unaligned_le32(d, out += pitch);
	put_unaligned_le32(b >> 32, out += pitch);
	put_unaligned_le32(d >> 32, out += pitch);
}

static noinline void stnlcd_turn_gray_edge(const struct stnlcd_image *canvas,
					   const struct stnlcd_strip *strip, unsigned int u,
					   const u8 *in)
{
	u32 mask = stnlcd_gray_mask(strip->u, u);
	u8 lines[STNLCD_BLOCK][4];

	stnlcd_turn_gray_blocks(in, (u8 *)lines, sizeof(lines[0]));
	for (unsigned int v = strip->v.start; v < strip->v.end; v++)
		stnlcd_put_gray(canvas->bytes + v * canvas->cols + u / 4,
				get_unaligned_le32(lines[v % STNLCD_BLOCK]), mask);
}

static noinline void stnlcd_turn_gray(const struct stnlcd_image *canvas,
				      const struct stnlcd_strip *strip)
{
	unsigned int u = round_down(strip->u.start, STNLCD_BLOCK);
	const u8 *in = strip->ink;

	if (u < strip->u.start) {
		stnlcd_turn_gray_edge(canvas, strip, u, in);
		u += 16;
		in += 32;
	}
	if (strip->v.end - strip->v.start == STNLCD_BLOCK && u < strip->u.end) {
		unsigned int whole = round_down(strip->u.end - u, 16);
		u8 *out = canvas->bytes + strip->v.start * canvas->cols + u / 4;
		const u8 *end = in + 2 * whole;
		size_t cols = canvas->cols;

		for (u += whole; in < end; in += 32, out += 4)
			stnlcd_turn_gray_blocks(in, out, cols);
	}
	for (; u < strip->u.end; u += 16, in += 32)
		stnlcd_turn_gray_edge(canvas, strip, u, in);
}

/* One of the screen's axes, as it lies in the canvas */
struct stnlcd_axis {
	struct stnlcd_span glass;
	bool flip;
};

static struct stnlcd_axis stnlcd_axis(const struct stnlcd_view *view, bool down)
{
	if (down)
		return (struct stnlcd_axis){ { view->glass.y1, view->glass.y2 }, view->flip_y };

	return (struct stnlcd_axis){ { view->glass.x1, view->glass.x2 }, view->flip_x };
}

/* drm_rect_intersect() subtracts, which overflows on what a client can send. */
static __always_inline struct stnlcd_span stnlcd_span_of(struct stnlcd_axis axis, int start,
							 int end)
{
	int size = axis.glass.end - axis.glass.start;

	start = clamp(start, 0, size);
	end = clamp(end, start, size);
	if (axis.flip)
		return (struct stnlcd_span){ axis.glass.end - end, axis.glass.end - start };

	return (struct stnlcd_span){ axis.glass.start + start, axis.glass.start + end };
}

/* From the canvas back to the screen */
static int stnlcd_on_screen(struct stnlcd_axis axis, unsigned int at)
{
	return axis.flip ? axis.glass.end - 1 - at : at - axis.glass.start;
}

static void stnlcd_touch_pixels(struct stnlcd_image *canvas, struct stnlcd_span x,
				struct stnlcd_span y)
{
	if (canvas->layout == STNLCD_GRAY_ROWS)
		x = (struct stnlcd_span){ x.start / 4, DIV_ROUND_UP(x.end, 4) };
	else
		y = (struct stnlcd_span){ y.start / 8, DIV_ROUND_UP(y.end, 8) };

	stnlcd_image_touch(canvas, (struct drm_rect){ x.start, y.start, x.end, y.end });
}

/**
 * stnlcd_convert() - bring a damaged part of the screen into the canvas
 * @canvas: the controller's whole matrix; no pixel outside @damage changes, and the
 *	bytes of those inside become dirty
 * @view: where the screen lies in @canvas
 * @shading: how brightness becomes ink
 * @source: a buffer that covers the screen; nothing after the screen's last pixel is read
 * @damage: any rectangle, in the screen's coordinates
 */
void stnlcd_convert(struct stnlcd_image *canvas, const struct stnlcd_view *view,
		    const struct stnlcd_shading *shading, const struct stnlcd_source *source,
		    const struct drm_rect *damage)
{
	struct stnlcd_axis u = stnlcd_axis(view, view->transpose);
	struct stnlcd_axis v = stnlcd_axis(view, !view->transpose);
	struct stnlcd_span lines = stnlcd_span_of(v, damage->y1, damage->y2);
	struct stnlcd_span along = stnlcd_span_of(u, damage->x1, damage->x2);
	unsigned int first = round_down(along.start, STNLCD_BLOCK);
	unsigned int end = round_up(along.end, STNLCD_BLOCK);
	bool gray = canvas->layout == STNLCD_GRAY_ROWS;
	/* A block's first line gets the lowest bits. */
	bool backwards = canvas->layout == STNLCD_BANKS && !view->transpose;
	struct drm_rect screen = stnlcd_view_screen(view);
	struct stnlcd_shader shader __uninitialized;
	struct stnlcd_strip strip __uninitialized;

	if (lines.start == lines.end || along.start == along.end)
		return;

	stnlcd_touch_pixels(canvas, view->transpose ? lines : along,
			    view->transpose ? along : lines);

	shader.source = source;
	shader.shading = *shading;
	shader.bits = gray ? 2 : 1;
	shader.x = stnlcd_on_screen(u, u.flip ? end - 1 : first);
	shader.blocks = (end - first) / STNLCD_BLOCK;
	shader.strip = strip.ink;
	shader.mirror = u.flip;
	shader.y_step = backwards == v.flip ? 1 : -1;
	shader.y_phase = stnlcd_on_screen(v, backwards ? STNLCD_BLOCK - 1 : 0);
	stnlcd_shader_init(&shader, &screen);

	/* Gray is transposed two blocks at a time. */
	memset(strip.ink + (end - first) * shader.bits, 0, 2 * STNLCD_BLOCK);
	strip.u = along;

	for (strip.v.start = lines.start; strip.v.start < lines.end; strip.v.start = strip.v.end) {
		strip.v.end = min(round_up(strip.v.start + 1, STNLCD_BLOCK), lines.end);
		stnlcd_shade(&shader,
			     stnlcd_on_screen(v, backwards ? strip.v.end - 1 : strip.v.start),
			     strip.v.end - strip.v.start);

		if (gray && view->transpose)
			stnlcd_store_gray(canvas, &strip);
		else if (gray)
			stnlcd_turn_gray(canvas, &strip);
		else if (view->transpose)
			stnlcd_turn_banks(canvas, &strip);
		else
			stnlcd_store_banks(canvas, &strip);
	}
}
EXPORT_SYMBOL_GPL(stnlcd_convert);
