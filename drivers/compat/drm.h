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

#endif
