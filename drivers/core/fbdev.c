// SPDX-License-Identifier: GPL-2.0-only
/*
 * The fb device. The kernel emulates it on top of the DRM device, and offers no hooks, so
 * the operations that do not suit a panel are replaced once it exists.
 */

#include <linux/console.h>
#include <linux/fb.h>

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>

#include "../compat/fbdev.h"
#include "fbdev.h"
#include "panel.h"

/* Two entries of the palette, after the console's 16 colours */
enum { STNLCD_BLACK = 16, STNLCD_WHITE, STNLCD_PALETTE_SIZE };

/**
 * struct stnlcd_fbdev - what a panel adds to the emulation
 * @ops: the fb device's operations
 * @base: the emulation's own
 * @defio: for a kernel whose fb devices would share one
 * @palette: the console's pixel values
 * @cursor: where the console last had its cursor; only the place and height are set
 * @covered: a program has drawn over that place since
 */
struct stnlcd_fbdev {
	struct fb_ops ops;
	const struct fb_ops *base;
	struct fb_deferred_io defio;
	u32 palette[STNLCD_PALETTE_SIZE];
	struct fb_image cursor;
	bool covered;
};

static struct stnlcd_fbdev *to_stnlcd_fbdev(struct fb_info *info)
{
	return (struct stnlcd_fbdev *)container_of(info->fbops, struct stnlcd_fbdev, ops);
}

/*
 * The rows that hold a range of bytes. The emulation's own clip is empty if the range lies
 * in one row and reaches its end, or if it lies below the first screen of a taller buffer.
 */
static struct drm_rect stnlcd_rows_of(struct fb_info *info, size_t start, size_t end)
{
	struct drm_fb_helper *helper = info->par;

	return (struct drm_rect){
		.y1 = start / info->fix.line_length,
		.x2 = helper->fb->width,
		.y2 = DIV_ROUND_UP(min_t(size_t, end, info->screen_size), info->fix.line_length),
	};
}

static void stnlcd_cover_cursor(struct fb_info *info, const struct drm_rect *rows)
{
	struct stnlcd_fbdev *fbdev = to_stnlcd_fbdev(info);
	int top = READ_ONCE(fbdev->cursor.dy);

	if (rows->y2 > top && rows->y1 < top + READ_ONCE(fbdev->cursor.height))
		WRITE_ONCE(fbdev->covered, true);
}

static ssize_t stnlcd_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *pos)
{
	struct drm_rect rows;
	ssize_t ret;

	if (!count || *pos < 0 || *pos >= info->screen_size)
		return fb_sys_write(info, buf, count, pos);

	count = min_t(size_t, count, info->screen_size - *pos);
	rows = stnlcd_rows_of(info, *pos, *pos + count);
	stnlcd_cover_cursor(info, &rows);
	ret = fb_sys_write(info, buf, count, pos);
	stnlcd_fbdev_damage(info->par, &rows);

	return ret;
}

/* Stores are noticed only after a delay, in which the cursor could blink. */
static int stnlcd_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	struct stnlcd_fbdev *fbdev = to_stnlcd_fbdev(info);

	if (vma->vm_flags & VM_WRITE)
		WRITE_ONCE(fbdev->covered, true);

	return fbdev->base->fb_mmap(info, vma);
}

static void stnlcd_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	struct fb_deferred_io_pageref *page;
	size_t start = SIZE_MAX, end = 0;
	struct drm_rect rows;

	list_for_each_entry(page, pages, list) {
		start = min_t(size_t, start, page->offset);
		end = max_t(size_t, end, page->offset + PAGE_SIZE);
	}
	if (!end)
		return;

	rows = stnlcd_rows_of(info, start, end);
	stnlcd_cover_cursor(info, &rows);
	stnlcd_fbdev_damage(info->par, &rows);
}

/* The emulation would accept both of these requests, and do nothing. */
static int stnlcd_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	u32 depth = info->var.bits_per_pixel;

	if (var->rotate) {
		dev_info_ratelimited(info->device, "fb%d cannot turn; set rotation\n", info->node);
		return -EINVAL;
	}
	if (var->bits_per_pixel && var->bits_per_pixel != depth)
		dev_info_ratelimited(info->device, "fb%d keeps %u bits a pixel, not %u; set depth\n",
				     info->node, depth, var->bits_per_pixel);

	return to_stnlcd_fbdev(info)->base->fb_check_var(var, info);
}

/*
 * Green decides, as it does for those who choose the colours of text: they put dark letters
 * on green, cyan, brown and gray, and light ones on black, blue, red and magenta.
 */
static u32 stnlcd_ground(struct fb_info *info, u32 colour)
{
	return info->cmap.green[colour] >= 0x5000 ? STNLCD_WHITE : STNLCD_BLACK;
}

/* No palette could give two shades to every pair of colours, so letters oppose their ground. */
static void stnlcd_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image text = *image;

	if (image->depth == 1) {
		text.bg_color = stnlcd_ground(info, image->bg_color);
		if (image->fg_color == image->bg_color)
			text.fg_color = text.bg_color;
		else
			text.fg_color = text.bg_color == STNLCD_WHITE ? STNLCD_BLACK : STNLCD_WHITE;
	}

	to_stnlcd_fbdev(info)->base->fb_imageblit(info, &text);
}

static void stnlcd_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct stnlcd_fbdev *fbdev = to_stnlcd_fbdev(info);
	struct fb_fillrect ground = *rect;

	ground.color = stnlcd_ground(info, rect->color);
	WRITE_ONCE(fbdev->covered, false);
	fbdev->base->fb_fillrect(info, &ground);
}

/*
 * Keeps the cursor from blinking in a program's picture, until the console moves it or
 * erases something. After an error the console draws the cursor itself.
 */
static int stnlcd_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	struct stnlcd_fbdev *fbdev = to_stnlcd_fbdev(info);

	if (cursor->image.dx != fbdev->cursor.dx || cursor->image.dy != fbdev->cursor.dy)
		WRITE_ONCE(fbdev->covered, false);
	fbdev->cursor.dx = cursor->image.dx;
	WRITE_ONCE(fbdev->cursor.dy, cursor->image.dy);
	WRITE_ONCE(fbdev->cursor.height, cursor->image.height);

	return READ_ONCE(fbdev->covered) ? 0 : -ENXIO;
}

static int stnlcd_adapt_fbdev(struct drm_device *drm, struct fb_info *info)
{
	struct stnlcd_fbdev *fbdev = drmm_kzalloc(drm, sizeof(*fbdev), GFP_KERNEL);
	int ret;

	if (!fbdev)
		return -ENOMEM;

	fbdev->base = info->fbops;
	fbdev->ops = *info->fbops;
	fbdev->ops.fb_write = stnlcd_fb_write;
	fbdev->ops.fb_mmap = stnlcd_fb_mmap;
	fbdev->ops.fb_check_var = stnlcd_fb_check_var;
	fbdev->ops.fb_imageblit = stnlcd_fb_imageblit;
	fbdev->ops.fb_fillrect = stnlcd_fb_fillrect;
	fbdev->ops.fb_cursor = stnlcd_fb_cursor;
	fbdev->palette[STNLCD_WHITE] = GENMASK(min(info->var.bits_per_pixel, 24U) - 1, 0);

	console_lock();
	memcpy(fbdev->palette, info->pseudo_palette, STNLCD_BLACK * sizeof(u32));
	info->pseudo_palette = fbdev->palette;
	/* write() and mmap() do not take the console's lock. */
	smp_store_release(&info->fbops, &fbdev->ops);
	ret = stnlcd_fbdev_set_deferred_io(info, &fbdev->defio, stnlcd_fb_deferred_io);
	/* As after a resume, the console draws again what it has drawn already. */
	fb_set_suspend(info, 0);
	console_unlock();

	return ret;
}

int stnlcd_start_fbdev(struct stnlcd_panel *panel, int depth)
{
	struct drm_device *drm = &panel->drm;
	int ret;

	stnlcd_fbdev_setup(drm, depth);
	if (!drm->fb_helper || !drm->fb_helper->buffer)
		return 0;

	stnlcd_fbdev_guard_pages(drm->fb_helper);
	ret = stnlcd_adapt_fbdev(drm, stnlcd_fbdev_info(drm->fb_helper));
	if (ret)
		return ret;

	/*
	 * Only the console sets a mode by itself, and it is usually on another display.
	 * Without one, writes to this panel's fb device would not show. Any other error
	 * means that a program has taken the device already.
	 */
	ret = drm_client_modeset_commit(&drm->fb_helper->client);

	return ret == -ENOMEM ? ret : 0;
}
