// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SPI driver that makes the mistakes which user space cannot, so that tests
 * can see the simulator catch them. A panel gets it by prop-compatible=careless.
 */

#include <linux/mod_devicetable.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#include "host.h"

static void send(struct spi_device *spi, const u8 *byte)
{
	struct spi_transfer xfer = { .tx_buf = byte, .len = 1 };

	if (byte)
		spi_sync_transfer(spi, &xfer, 1);
}

static int send_after_shutdown(struct sys_off_data *data)
{
	u8 *byte = kzalloc(1, GFP_KERNEL);

	send(data->cb_data, byte);
	kfree(byte);
	return NOTIFY_DONE;
}

static int probe(struct spi_device *spi)
{
	static const u8 constant;
	u8 *mapped = vzalloc(1);
	u8 on_stack = 0;

	/* The stack goes between the two, because a violation is not listed twice in a row. */
	send(spi, mapped);
	send(spi, &on_stack);
	send(spi, &constant);
	vfree(mapped);

	/* Just ahead of the handler that logs the final state. */
	return devm_register_sys_off_handler(&spi->dev, SYS_OFF_MODE_RESTART_PREPARE,
					     SYS_OFF_PRIO_HIGH + 1, send_after_shutdown, spi);
}

static const struct spi_device_id ids[] = {
	{ "careless" },
	{ }
};

struct spi_driver sim_careless_driver = {
	.driver.name = "stnlcd-sim-careless",
	.id_table = ids,
	.probe = probe,
};
