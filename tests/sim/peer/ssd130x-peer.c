// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel's own ssd130x driver, for a kernel that was built without it.
 *
 * The driver matches by device tree alone. This gives it an I2C id and the one
 * variant that the simulator has, and changes nothing else.
 */

#include <linux/i2c.h>
#include <linux/property.h>

#define device_get_match_data(dev)	((void)(dev), &ssd130x_variants[SSD1306_ID])
#include "ssd130x.c"

#undef DRIVER_NAME
#undef DRIVER_DESC
#undef module_i2c_driver
#define module_i2c_driver(driver)	module_driver(driver, add_with_ids, i2c_del_driver)

static const struct i2c_device_id ids[] = {
	{ "ssd1306" },
	{ }
};

static int add_with_ids(struct i2c_driver *driver)
{
	driver->id_table = ids;
	return i2c_add_driver(driver);
}

#include "ssd130x-i2c.c"
