// SPDX-License-Identifier: GPL-2.0-only
/* From a client's pixels to a controller's byte layout, in one pass. */

#include <linux/kernel.h>

#include <drm/drm_fourcc.h>

#include "../compat/kunit.h"
#include "../compat/unaligned.h"
#include "convert.h"

/* ITU-R BT.601, in 256ths */
#define LUMA_RED	77
#define LUMA_GREEN	150
#define LUMA_BLUE	29

const u32 stnlcd_formats[STNLCD_NUM_FORMATS] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_R8,
	DRM_FORMAT_R1,
	DRM_FORMAT_R2,
};
EXPORT_SYMBOL_IF_KUNIT(stnlcd_formats);

struct stnlcd_conversion {
	const struct stnlcd_image *canvas;
	const struct stnlcd_view *view;
	const struct stnlcd_shading *shading;
	const struct stnlcd_source *source;
};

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
EXPORT_SYMBOL_IF_KUNIT(stnlcd_view_orient);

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

static int stnlcd_canvas_x(const struct stnlcd_view *view, int across)
{
	return view->flip_x ? view->glass.x2 - 1 - across : view->glass.x1 + across;
}

static int stnlcd_canvas_y(const struct stnlcd_view *view, int down)
{
	return view->flip_y ? view->glass.y2 - 1 - down : view->glass.y1 + down;
}

static const u8 *stnlcd_source_line(const struct stnlcd_source *source, unsigned int y)
{
	return source->pixels + (size_t)(source->y + y) * source->pitch;
}

static unsigned int stnlcd_luma(unsigned int red, unsigned int green, unsigned int blue)
{
	return (LUMA_RED * red + LUMA_GREEN * green + LUMA_BLUE * blue) >> 8;
}

static unsigned int stnlcd_read_luma(u32 format, const u8 *line, unsigned int x)
{
	unsigned int pixel;

	switch (format) {
	case DRM_FORMAT_R1:
		return (line[x / 8] >> (7 - x % 8) & 1) * 255;
	case DRM_FORMAT_R2:
		return (line[x / 4] >> (6 - x % 4 * 2) & 3) * 85;
	case DRM_FORMAT_R8:
		return line[x];
	case DRM_FORMAT_RGB565:
		/* Each channel's top bits are repeated below it, so that white stays white. */
		pixel = get_unaligned_le16(line + x * 2);
		return stnlcd_luma((pixel >> 11) * 33 >> 2, (pixel >> 5 & 63) * 65 >> 4,
				   (pixel & 31) * 33 >> 2);
	default:
		return stnlcd_luma(line[x * 4 + 2], line[x * 4 + 1], line[x * 4]);
	}
}

/*
 * The 8x8 Bayer matrix: the bits of x ^ y and of y, interleaved and reversed. Its
 * values stay below 255, so a luma that is one of the glass's shades stays that shade.
 */
static unsigned int stnlcd_dither_offset(unsigned int x, unsigned int y)
{
	static const u8 spread[8] = { 0, 16, 4, 20, 1, 17, 5, 21 };

	return (spread[(x ^ y) % 8] * 2 + spread[y % 8]) * 4 + 1;
}

static void stnlcd_convert_pixels(const struct stnlcd_conversion *conv, struct drm_rect area)
{
	/* Copies, because the compiler must assume that a stored byte changes the originals. */
	const struct stnlcd_shading shading = *conv->shading;
	const struct stnlcd_source source = *conv->source;
	struct stnlcd_image canvas = *conv->canvas;
	const struct stnlcd_view view = *conv->view;
	unsigned int steps = shading.shades - 1;
	unsigned int ink_per_step = 3 / steps;

	for (int y = area.y1; y < area.y2; y++) {
		const u8 *line = stnlcd_source_line(&source, y);

		for (int x = area.x1; x < area.x2; x++) {
			unsigned int luma = stnlcd_read_luma(source.format, line, source.x + x);
			unsigned int offset = shading.dither ? stnlcd_dither_offset(x, y) : 127;
			unsigned int shade = (luma * steps + offset) / 255;

			stnlcd_image_put(&canvas, stnlcd_canvas_x(&view, view.transpose ? y : x),
					 stnlcd_canvas_y(&view, view.transpose ? x : y),
					 3 - shade * ink_per_step);
		}
	}
}

/*
 * Bits 31 and 63 of the result are set for those of two XRGB8888 pixels that are
 * nearer to white. One multiplication weighs both reds and both blues and adds
 * each pair in its pixel's upper half; no lower half's sum is large enough to carry.
 */
static __always_inline u64 stnlcd_two_are_light(const u8 *pixels)
{
	u64 two = get_unaligned_le64(pixels);

	return ((two & 0x00ff00ff00ff00ffULL) * (LUMA_BLUE << 16 | LUMA_RED) +
		(two & 0x0000ff000000ff00ULL) * (LUMA_GREEN << 8)) & 0x8000000080000000ULL;
}

static void stnlcd_convert_bank(u8 *out, int out_step, const u8 *top, long pitch,
				unsigned int pairs)
{
	for (; pairs; pairs--, top += 8, out += 2 * out_step) {
		u64 dark = ~(stnlcd_two_are_light(top) |
			     stnlcd_two_are_light(top + pitch) >> 1 |
			     stnlcd_two_are_light(top + 2 * pitch) >> 2 |
			     stnlcd_two_are_light(top + 3 * pitch) >> 3 |
			     stnlcd_two_are_light(top + 4 * pitch) >> 4 |
			     stnlcd_two_are_light(top + 5 * pitch) >> 5 |
			     stnlcd_two_are_light(top + 6 * pitch) >> 6 |
			     stnlcd_two_are_light(top + 7 * pitch) >> 7);

		out[0] = dark >> 24;
		out[out_step] = dark >> 56;
	}
}

/* Converts the whole banks and pairs of columns in @area, and returns what they cover. */
static struct drm_rect stnlcd_convert_banks(const struct stnlcd_conversion *conv,
					    struct drm_rect area)
{
	const struct stnlcd_view *view = conv->view;
	unsigned int row = stnlcd_canvas_y(view, area.y1);
	unsigned int pairs = drm_rect_width(&area) / 2;
	long pitch = conv->source->pitch;
	struct drm_rect done;

	done.x1 = area.x1;
	done.x2 = area.x1 + pairs * 2;
	done.y1 = min_t(int, area.y1 + (view->flip_y ? row + 1 : -row) % 8, area.y2);
	done.y2 = done.y1 + (area.y2 - done.y1) / 8 * 8;

	for (int y = done.y1; y < done.y2; y += 8) {
		const u8 *top = stnlcd_source_line(conv->source, view->flip_y ? y + 7 : y);
		u8 *bank = conv->canvas->bytes + stnlcd_canvas_y(view, y) / 8 * conv->canvas->cols;

		stnlcd_convert_bank(bank + stnlcd_canvas_x(view, done.x1), view->flip_x ? -1 : 1,
				    top + (conv->source->x + done.x1) * 4,
				    view->flip_y ? -pitch : pitch, pairs);
	}

	return done;
}

/**
 * stnlcd_convert() - bring a damaged part of the screen into the canvas
 * @canvas: the controller's whole matrix; no pixel outside @damage changes
 * @view: where the screen lies in @canvas
 * @shading: how brightness becomes ink
 * @source: a buffer that covers the screen; no pixel outside @damage is read
 * @damage: any rectangle, in the screen's coordinates
 */
void stnlcd_convert(const struct stnlcd_image *canvas, const struct stnlcd_view *view,
		    const struct stnlcd_shading *shading, const struct stnlcd_source *source,
		    const struct drm_rect *damage)
{
	const struct stnlcd_conversion conv = { canvas, view, shading, source };
	struct drm_rect area = stnlcd_view_screen(view);
	struct drm_rect done;

	/* drm_rect_intersect() subtracts, which overflows on what a client can send. */
	area.x1 = clamp(damage->x1, 0, area.x2);
	area.y1 = clamp(damage->y1, 0, area.y2);
	area.x2 = clamp(damage->x2, area.x1, area.x2);
	area.y2 = clamp(damage->y2, area.y1, area.y2);

	if (canvas->layout != STNLCD_BANKS || view->transpose || shading->dither ||
	    (source->format != DRM_FORMAT_XRGB8888 && source->format != DRM_FORMAT_ARGB8888)) {
		stnlcd_convert_pixels(&conv, area);
		return;
	}

	done = stnlcd_convert_banks(&conv, area);
	stnlcd_convert_pixels(&conv, (struct drm_rect){ area.x1, area.y1, area.x2, done.y1 });
	stnlcd_convert_pixels(&conv, (struct drm_rect){ done.x2, done.y1, area.x2, done.y2 });
	stnlcd_convert_pixels(&conv, (struct drm_rect){ area.x1, done.y2, area.x2, area.y2 });
}
EXPORT_SYMBOL_GPL(stnlcd_convert);
