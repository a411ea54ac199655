/* SPDX-License-Identifier: GPL-2.0-only */
/* How fbdev emulation differs between kernels, and its faults. */
#ifndef STNLCD_COMPAT_FBDEV_H
#define STNLCD_COMPAT_FBDEV_H

#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#if defined(STNLCD_DRM_CLIENT_SETUP)
#ifdef STNLCD_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#include <drm/drm_fbdev_shmem.h>
#define STNLCD_FBDEV_DRIVER_OPS DRM_FBDEV_SHMEM_DRIVER_OPS,
#define stnlcd_fbdev_setup(drm) drm_client_setup(drm, NULL)
#elif defined(STNLCD_FBDEV_GENERIC_H) || defined(STNLCD_FBDEV_IN_FB_HELPER_H)
#ifdef STNLCD_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#endif
#include <drm/drm_fb_helper.h>
#define STNLCD_FBDEV_DRIVER_OPS
#define stnlcd_fbdev_setup(drm) drm_fbdev_generic_setup(drm, 32)
#else
#include <drm/drm_fbdev_shmem.h>
#define STNLCD_FBDEV_DRIVER_OPS
#define stnlcd_fbdev_setup(drm) drm_fbdev_shmem_setup(drm, 32)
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

	if (helper->buffer)
		helper->buffer->gem->funcs = &funcs;
}

#endif

#endif
