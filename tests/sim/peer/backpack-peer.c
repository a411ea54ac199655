// SPDX-License-Identifier: GPL-2.0-only
/*
 * Describes the common I2C backpack to the kernel's own hd44780 driver, as a
 * device tree would: a display on the lines of the gpio-pcf857x driver.
 */

#include <linux/err.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#define LINE(number, function, index) \
	GPIO_LOOKUP_IDX("pcf8574", number, function, index, GPIO_ACTIVE_HIGH)

static unsigned int columns = 16;
module_param(columns, uint, 0);
MODULE_PARM_DESC(columns, "Characters across the glass");

static unsigned int rows = 2;
module_param(rows, uint, 0);
MODULE_PARM_DESC(rows, "Characters down the glass");

static struct gpiod_lookup_table lines = {
	.dev_id = "hd44780",
	.table = {
		LINE(0, "rs", 0), LINE(1, "rw", 0), LINE(2, "enable", 0), LINE(3, "backlight", 0),
		LINE(4, "data", 0), LINE(5, "data", 1), LINE(6, "data", 2), LINE(7, "data", 3),
		{ }
	},
};

static struct platform_device *display;

static int __init backpack_peer_init(void)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("display-width-chars", columns),
		PROPERTY_ENTRY_U32("display-height-chars", rows),
		{ }
	};
	const struct platform_device_info info = {
		.name = "hd44780",
		.id = PLATFORM_DEVID_NONE,
		.properties = properties,
	};

	gpiod_add_lookup_table(&lines);
	display = platform_device_register_full(&info);
	if (IS_ERR(display))
		gpiod_remove_lookup_table(&lines);
	return PTR_ERR_OR_ZERO(display);
}
module_init(backpack_peer_init);

static void __exit backpack_peer_exit(void)
{
	platform_device_unregister(display);
	gpiod_remove_lookup_table(&lines);
}
module_exit(backpack_peer_exit);

MODULE_DESCRIPTION("An HD44780 behind a PCF8574, for the kernel's own drivers");
MODULE_LICENSE("GPL");
