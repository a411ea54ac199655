/* SPDX-License-Identifier: GPL-2.0-only */
/* How fbdev emulation differs between kernels, and its faults. */
#ifndef STNLCD_COMPAT_FBDEV_H
#define STNLCD_COMPAT_FBDEV_H

#include <linux/fb.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_rect.h>

#if defined(STNLCD_DRM_CLIENT_SETUP)
#ifdef STNLCD_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#include <drm/drm_fbdev_shmem.h>
#define STNLCD_FBDEV_DRIVER_OPS DRM_FBDEV_SHMEM_DRIVER_OPS,
#define stnlcd_fbdev_setup(drm, depth) drm_client_setup_with_color_mode(drm, depth)
#elif defined(STNLCD_FBDEV_GENERIC_H) || defined(STNLCD_FBDEV_IN_FB_HELPER_H)
#ifdef STNLCD_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#include <drm/drm_fb_helper.h>
#define STNLCD_FBDEV_DRIVER_OPS
#define stnlcd_fbdev_setup(drm, depth) drm_fbdev_generic_setup(drm, depth)
#else
#include <drm/drm_fbdev_shmem.h>
#define STNLCD_FBDEV_DRIVER_OPS
#define stnlcd_fbdev_setup(drm, depth) drm_fbdev_shmem_setup(drm, depth)
#endif

#ifdef STNLCD_FBDEV_IN_FB_HELPER_H
#define stnlcd_fbdev_info(helper) ((helper)->fbdev)
#else
#define stnlcd_fbdev_info(helper) ((helper)->info)
#endif

/* drm_fb_helper_damage_area(), which Linux 6.1 keeps to itself */
static inline void stnlcd_fbdev_damage(struct drm_fb_helper *helper, const struct drm_rect *area)
{
	struct drm_clip_rect *clip = &helper->damage_clip;
	unsigned long flags;

	spin_lock_irqsave(&helper->damage_lock, flags);
	clip->x1 = min_t(int, clip->x1, area->x1);
	clip->y1 = min_t(int, clip->y1, area->y1);
	clip->x2 = max_t(int, clip->x2, area->x2);
	clip->y2 = max_t(int, clip->y2, area->y2);
	spin_unlock_irqrestore(&helper->damage_lock, flags);

	schedule_work(&helper->damage_work);
}

#ifdef CONFIG_DRM_FBDEV_EMULATION

/*
 * Has @report called with the pages that were written through mmap(). In Linux 6.1 all
 * emulated fb devices share one list of those, and take each other's. There @own replaces
 * it, unless a program has been quick enough to open the device.
 */
static inline int stnlcd_fbdev_set_deferred_io(struct fb_info *info, struct fb_deferred_io *own,
					       void (*report)(struct fb_info *, struct list_head *))
{
	/* One tick, since the vertical blank does the pacing. */
	unsigned long delay = 1;
	int ret = 0;

	if (!__is_defined(STNLCD_FBDEV_IN_FB_HELPER_H)) {
		WRITE_ONCE(info->fbdefio->delay, delay);
		WRITE_ONCE(info->fbdefio->deferred_io, report);
		return 0;
	}

	lock_fb_info(info);
	if (refcount_read(&info->count) == 1) {
		own->delay = delay;
		own->deferred_io = report;
		fb_deferred_io_cleanup(info);
		info->fbdefio = own;
		ret = fb_deferred_io_init(info);
		if (ret)
			info->fbdefio = NULL;
	}
	unlock_fb_info(info);

	return ret;
}

#endif

/*
 * From Linux 6.11 until deferred I/O stopped using page->mapping, fbdev emulation gives
 * it the GEM buffer's own shmem pages. It overwrites the mapping of each that a program
 * touches through mmap(), and when the buffer is freed, shmem_undo_range() loops for ever
 * on pages that no longer seem to be its own. So unbinding would hang.
 */
#if defined(STNLCD_DEFIO_KEEPS_MAPPING) || defined(STNLCD_FBDEV_GENERIC_H) || \
	defined(STNLCD_FBDEV_IN_FB_HELPER_H)

static inline void stnlcd_fbdev_guard_pages(struct drm_fb_helper *helper)
{
}

#else

/* The last vmap is fbdev's, and outlasts every mmap(). */
static inline void stnlcd_fbdev_vunmap(struct drm_gem_object *obj, struct iosys_map *map)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(obj);

	for (size_t i = 0; shmem->vmap_use_count == 1 && i < obj->size >> PAGE_SHIFT; i++)
		if (!PageCompound(shmem->pages[i]))
			shmem->pages[i]->mapping = obj->filp->f_mapping;

	drm_gem_shmem_object_vunmap(obj, map);
}

/* Has the pages of the fbdev buffer given back to shmem before it lets go of them. */
static inline void stnlcd_fbdev_guard_pages(struct drm_fb_helper *helper)
{
	static const struct drm_gem_object_funcs funcs = {
		.free = drm_gem_shmem_object_free,
		.print_info = drm_gem_shmem_object_print_info,
		.pin = drm_gem_shmem_object_pin,
		.unpin = drm_gem_shmem_object_unpin,
		.get_sg_table = drm_gem_shmem_object_get_sg_table,
		.vmap = drm_gem_shmem_object_vmap,
		.vunmap = stnlcd_fbdev_vunmap,
		.mmap = drm_gem_shmem_object_mmap,
		.vm_ops = &drm_gem_shmem_vm_ops,
	};

	helper->buffer->gem->funcs = &funcs;
}

#endif

#endif
