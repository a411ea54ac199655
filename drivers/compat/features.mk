# SPDX-License-Identifier: GPL-2.0-only
#
# Finds out from the headers how this kernel differs from Linux 6.12. Version
# numbers would mislead, because stable series take backports.

# $(call stnlcd-if,HEADER,PATTERN,MACRO) and the reverse, stnlcd-unless
stnlcd-grep = $(shell grep -lsE -- '$(2)' $(srctree)/include/$(1))
stnlcd-if = $(if $(call stnlcd-grep,$(1),$(2)),-DSTNLCD_$(3))
stnlcd-unless = $(if $(call stnlcd-grep,$(1),$(2)),,-DSTNLCD_$(3))

stnlcd-features := \
	$(call stnlcd-if,linux/i2c.h,probe_new,I2C_PROBE_NEW) \
	$(call stnlcd-if,linux/platform_device.h,__platform_driver_register.*MODNAME,PLATFORM_MOD_NAME) \
	$(call stnlcd-unless,linux/hrtimer.h,hrtimer_setup,HRTIMER_INIT) \
	$(call stnlcd-unless,linux/unaligned.h,get_unaligned,ASM_UNALIGNED) \
	$(call stnlcd-unless,drm/drm_mipi_dbi.h,drm_format_conv_state,DBI_MAY_LOCK) \
	$(call stnlcd-if,drm/drm_fbdev_shmem.h,DRM_FBDEV_SHMEM_DRIVER_OPS,DRM_CLIENT_SETUP) \
	$(call stnlcd-if,drm/clients/drm_client_setup.h,drm_client_setup,DRM_CLIENTS_DIR) \
	$(call stnlcd-if,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup,FBDEV_GENERIC_H) \
	$(call stnlcd-if,drm/drm_fb_helper.h,drm_fbdev_generic_setup,FBDEV_IN_FB_HELPER_H) \
	$(call stnlcd-if,linux/rmap.h,mapping_wrprotect_range,DEFIO_KEEPS_MAPPING) \
	$(call stnlcd-if,drm/drm_drv.h,char \*date;,DRM_DRIVER_DATE) \
	$(call stnlcd-if,drm/drm_atomic.h,^struct drm_atomic_commit \{,DRM_ATOMIC_COMMIT)
