/* SPDX-License-Identifier: GPL-2.0-only */
/* Bus interfaces that differ between kernels. features.mk sets the STNLCD_ macros. */
#ifndef STNLCD_COMPAT_BUS_H
#define STNLCD_COMPAT_BUS_H

#include <linux/platform_device.h>
#include <linux/spi/spi.h>

/* The member of &struct i2c_driver that takes a probe function with one argument. */
#ifdef STNLCD_I2C_PROBE_NEW
#define STNLCD_I2C_PROBE probe_new
#else
#define STNLCD_I2C_PROBE probe
#endif

/* Newer kernels also take the module's name, which is the driver's. */
static inline int stnlcd_platform_register(struct platform_driver *drv, struct module *owner)
{
#ifdef STNLCD_PLATFORM_MOD_NAME
	return __platform_driver_register(drv, owner, drv->driver.name);
#else
	return __platform_driver_register(drv, owner);
#endif
}

/*
 * The caller of mipi_dbi_spi_transfer() holds the bus lock. Before Linux 6.6 the
 * helper took the lock itself, and no header shows the change, so it is only
 * used where a later change to its header proves it safe.
 */
#if IS_REACHABLE(CONFIG_DRM_MIPI_DBI) && !defined(STNLCD_DBI_MAY_LOCK)
#include <drm/drm_mipi_dbi.h>
#else
#define mipi_dbi_spi_transfer stnlcd_dbi_spi_transfer

static inline int stnlcd_dbi_spi_transfer(struct spi_device *spi, u32 speed_hz, u8 bpw,
					  const void *buf, size_t len)
{
	struct spi_transfer transfer = {
		.tx_buf = buf,
		.len = len,
		.speed_hz = speed_hz,
		.bits_per_word = bpw,
	};
	struct spi_message message;

	spi_message_init_with_transfers(&message, &transfer, 1);

	return spi_sync_locked(spi, &message);
}
#endif

#endif
