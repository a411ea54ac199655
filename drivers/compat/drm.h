/* SPDX-License-Identifier: GPL-2.0-only */
/* DRM interfaces that differ between kernels. features.mk sets the STNLCD_ macros. */
#ifndef STNLCD_COMPAT_DRM_H
#define STNLCD_COMPAT_DRM_H

#ifdef STNLCD_DRM_ATOMIC_COMMIT
#define drm_atomic_state drm_atomic_commit
#endif

/* DRM_IOCTL_VERSION copies the date, where there is one, without a check for NULL. */
#ifdef STNLCD_DRM_DRIVER_DATE
#define STNLCD_DRIVER_DATE .date = "0",
#else
#define STNLCD_DRIVER_DATE
#endif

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

#endif
