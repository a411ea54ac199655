// SPDX-License-Identifier: GPL-2.0-only
/* Binds character displays with a RockWorks RW1063, such as the Winstar WH4002A. */

#include <linux/debugfs.h>
#include <linux/pm.h>
#include <linux/seq_file.h>

#include "../board/property.h"
#include "../bus/bus.h"
#include "../bus/driver.h"
#include "display.h"

#define RW1063_MAX_ROWS 4

/**
 * struct rw1063_model - a module that has this controller
 * @name: its name
 * @width: its columns, unless a property says otherwise
 * @height: its rows, likewise
 */
struct rw1063_model {
	const char *name;
	u32 width;
	u32 height;
};

static const struct rw1063_model rw1063_wh4002a = {
	.name = "wh4002a",
	.width = 40,
	.height = 2,
};

static int rw1063_read_glass(struct rw1063_display *lcd, const struct rw1063_model *model)
{
	u32 width = model->width, height = model->height, max_width;
	struct device *dev = lcd->dev;
	int ret;

	ret = stnlcd_property_range(dev, NULL, "display-height-chars", 1, RW1063_MAX_ROWS, &height);
	if (ret)
		return ret;

	/* A third and a fourth row are the second halves of the chip's two lines. */
	max_width = height > 2 ? RW1063_LINE_CELLS / 2 : RW1063_LINE_CELLS;
	width = min(width, max_width);
	ret = stnlcd_property_range(dev, NULL, "display-width-chars", 1, max_width, &width);
	if (ret)
		return ret;

	rw1063_screen_init(&lcd->draft, width, height);
	lcd->draft.ascii_rom = stnlcd_property_present(dev, "winstar", "ascii-rom");

	return 0;
}

static int rw1063_read_intervals(struct rw1063_display *lcd)
{
	return stnlcd_property_interval(lcd->dev, "winstar", "refresh-interval-ms",
					STNLCD_REFRESH_MIN_MS, &lcd->refresh_interval_ms) ?:
	       stnlcd_property_range(lcd->dev, "winstar", "idle-timeout-ms", 0,
				     STNLCD_INTERVAL_MAX_MS, &lcd->idle_timeout_ms);
}

static int rw1063_stats_show(struct seq_file *file, void *unused)
{
	struct rw1063_display *lcd = file->private;

	mutex_lock(&lcd->lock);
	seq_printf(file, "frames %llu\nbytes %llu\nerrors %llu\nrecoveries %llu\n",
		   lcd->stats.frames, lcd->chip.bus->bytes_sent, lcd->stats.errors,
		   lcd->stats.recoveries);
	mutex_unlock(&lcd->lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(rw1063_stats);

static void rw1063_remove_debugfs(void *dir)
{
	debugfs_remove_recursive(dir);
}

static int rw1063_add_debugfs(struct rw1063_display *lcd)
{
	char name[sizeof("rw1063-") + sizeof(lcd->node_name)];
	struct dentry *dir;

	snprintf(name, sizeof(name), "rw1063-%s", lcd->node_name);
	dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("stats", 0444, dir, lcd, &rw1063_stats_fops);

	return devm_add_action_or_reset(lcd->dev, rw1063_remove_debugfs, dir);
}

static int rw1063_probe(struct device *dev, const void *match)
{
	const struct rw1063_model *model = match;
	struct rw1063_display *lcd;
	int ret;

	lcd = devm_rw1063_display_alloc(dev);
	if (!lcd)
		return -ENOMEM;
	lcd->model = model->name;
	dev_set_drvdata(dev, lcd);

	ret = rw1063_read_glass(lcd, model) ?: rw1063_read_intervals(lcd) ?:
	      devm_stnlcd_supply_get(dev, "vdd", &lcd->vdd) ?:
	      devm_stnlcd_backlight_get(dev, &lcd->backlight) ?:
	      devm_rw1063_chip_init(dev, &lcd->chip);
	if (ret)
		return ret;

	return devm_rw1063_display_start(lcd) ?: devm_rw1063_chardev_register(lcd) ?:
	       rw1063_add_debugfs(lcd);
}

static void rw1063_shutdown(struct device *dev)
{
	rw1063_display_stop(dev_get_drvdata(dev));
}

static int rw1063_suspend(struct device *dev)
{
	rw1063_display_suspend(dev_get_drvdata(dev));

	return 0;
}

static int rw1063_resume(struct device *dev)
{
	rw1063_display_resume(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(rw1063_pm_ops, rw1063_suspend, rw1063_resume);

static const struct of_device_id rw1063_of_ids[] = {
	{ .compatible = "winstar,wh4002a", .data = &rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(of, rw1063_of_ids);

static const struct i2c_device_id rw1063_i2c_ids[] = {
	{ .name = "wh4002a", .driver_data = (kernel_ulong_t)&rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(i2c, rw1063_i2c_ids);

static const struct spi_device_id rw1063_spi_ids[] = {
	{ .name = "wh4002a", .driver_data = (kernel_ulong_t)&rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(spi, rw1063_spi_ids);

static const struct platform_device_id rw1063_platform_ids[] = {
	{ .name = "wh4002a", .driver_data = (kernel_ulong_t)&rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(platform, rw1063_platform_ids);

static struct stnlcd_driver rw1063_driver = {
	.driver = {
		.name = "rw1063",
		.of_match_table = rw1063_of_ids,
		.dev_groups = rw1063_groups,
		.pm = pm_sleep_ptr(&rw1063_pm_ops),
	},
	.i2c_ids = rw1063_i2c_ids,
	.spi_ids = rw1063_spi_ids,
	.platform_ids = rw1063_platform_ids,
	.probe = rw1063_probe,
	.shutdown = rw1063_shutdown,
};
module_stnlcd_driver(rw1063_driver);

MODULE_DESCRIPTION("RockWorks RW1063 character displays");
MODULE_LICENSE("GPL");
