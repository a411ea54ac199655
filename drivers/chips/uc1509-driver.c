// SPDX-License-Identifier: GPL-2.0-only
/* UltraChip UC1509c: its facts, its own properties and files, and how it binds. */

#include <linux/module.h>

#include "../bus/driver.h"
#include "../core/sysfs.h"
#include "uc1509.h"

#define UC1509_VENDOR "ultrachip"

static const struct stnlcd_choice biases[] = { { 6, 0 }, { 9, 1 }, { 10, 2 }, { 11, 3 } };
static const struct stnlcd_choice loadings_nf[] = { { 6, 0 }, { 9, 1 }, { 13, 2 }, { 18, 3 } };

static const struct stnlcd_choice coefficients[] = {
	{ 0, 0 }, { -500, 3 }, { -1000, 1 }, { -1500, 2 },
};

/* Of the codes that turn it off, the first is the reset value, which working code leaves. */
static const struct stnlcd_choice n_lines[] = {
	{ 0, 0x06 }, { 9, 0x08 }, { 13, 0x09 }, { 17, 0x0a }, { 23, 0x0b },
};

static const u8 uc1509_addresses[] = { 0x38, 0x3a, 0x3c, 0x3e, 0 };

static const struct stnlcd_bus_spec uc1509_bus = {
	.vendor = UC1509_VENDOR,
	.types = BIT(STNLCD_I2C) | BIT(STNLCD_SPI4) | BIT(STNLCD_SPI9) | BIT(STNLCD_8080) |
		 BIT(STNLCD_6800),
	.read_types = BIT(STNLCD_SPI4) | BIT(STNLCD_SPI9) | BIT(STNLCD_8080) | BIT(STNLCD_6800),
	.i2c_addresses = uc1509_addresses,
	.i2c_data_address = true,
	.i2c_readable = true,
	.i2c_max_hz = NSEC_PER_SEC / 610,	/* for reads; writes could go twice as fast */
	.spi_mode = SPI_MODE_0,
	.spi_max_hz = NSEC_PER_SEC / 65,
	.spi_read_hz = NSEC_PER_SEC / 140,
	.spi_read_command = 0xfe,
	.setup_ns = 60,
	.strobe_ns = 135,
	.hold_ns = 135,
	.read_ns = 135,
};

static const struct stnlcd_chip uc1509_chip = {
	.name = "uc1509c",
	.vendor = UC1509_VENDOR,
	.ops = &uc1509_ops,
	.timing = {
		.reset_low_us = 10,
		.power_on_us = 150000,
		/* Every pulse makes the chip read its MTP again. */
		.reset_us = 150000,
		.light_us = 10000,
		.power_down_us = 1000,
		/* VDD may take 10 ms to fall, and must then stay down for as long. */
		.supply_off_us = 20000,
	},
	.volts = {
		.steps = UC1509_PM_STEPS,
		.rated_uv = 15000000,
		.typical_uv = 14000000,
		.typical_duty = UC1509_SIDE,
	},
	.ram = { .layout = STNLCD_GRAY_ROWS, .cols = UC1509_SIDE / 4, .pages = UC1509_SIDE },
	.map = {
		.width = UC1509_SIDE,
		.ring = UC1509_SIDE,
		.tiles = { { .area = { .x2 = UC1509_SIDE / 4, .y2 = UC1509_SIDE } } },
	},
	.addressing = { .page_in_nibbles = true, .order = 1, .window_edge = 2 },
	/* MTP operations are blocked while the display is on (35). */
	.restart_settings = BIT(UC1509_USE_TRIM),
	.partial_hint =
		"one band of 10 rows or more, and an even number up to 30 at the top and bottom",
	.choices = {
		[STNLCD_BIAS] = STNLCD_CHOICES(biases),
		[STNLCD_TC] = STNLCD_CHOICES(coefficients),
	},
	/* The registers' reset values, apart from the scroll */
	.defaults.values = {
		[STNLCD_HW_SCROLL] = 1,
		[UC1509_LIGHT_GRAY] = 1,
		[UC1509_DARK_GRAY] = 2,
	},
	.num_units = 1,
};

/* The controller slows its line rate down by itself as the duty falls. */
static void uc1509_fill_frame_rates(struct uc1509 *uc)
{
	static const unsigned int lines_per_s[2][4] = {
		{ 14200, 17300, 21100, 25700 },
		{ 5700, 7000, 8500, 10400 },
	};
	unsigned int duty = uc->chip.map.height;
	unsigned int twelfths = duty > 85 ? 12 : duty > 64 ? 8 : duty > 43 ? 6 : duty > 32 ? 4 : 3;

	for (unsigned int bw = 0; bw < 2; bw++)
		for (unsigned int code = 0; code < 4; code++)
			uc->line_rates[bw][code] = (struct stnlcd_choice){
				DIV_ROUND_CLOSEST(lines_per_s[bw][code] * twelfths, 12 * duty), code
			};

	uc->chip.choices[STNLCD_FRAME_RATE] =
		(struct stnlcd_choices)STNLCD_CHOICES(uc->line_rates[0]);
	uc->chip.black_and_white_rates = (struct stnlcd_choices)STNLCD_CHOICES(uc->line_rates[1]);
}

static int uc1509_read_grays(struct device *dev, struct stnlcd_chip *chip)
{
	int *values = chip->defaults.values;
	int light, dark, ret;

	chip->choices[UC1509_LIGHT_GRAY] = uc1509_light_grays;
	chip->choices[UC1509_DARK_GRAY] = uc1509_dark_grays;

	ret = stnlcd_property_code(dev, UC1509_VENDOR, "light-gray", &uc1509_light_grays,
				   &values[UC1509_LIGHT_GRAY]) ?:
	      stnlcd_property_code(dev, UC1509_VENDOR, "dark-gray", &uc1509_dark_grays,
				   &values[UC1509_DARK_GRAY]);
	light = stnlcd_choices_value(&uc1509_light_grays, values[UC1509_LIGHT_GRAY]);
	dark = stnlcd_choices_value(&uc1509_dark_grays, values[UC1509_DARK_GRAY]);
	if (!ret && light >= dark)
		return dev_err_probe(dev, -EINVAL,
				     "ultrachip,light-gray: %d is not below ultrachip,dark-gray, %d\n",
				     light, dark);

	return ret;
}

static int uc1509_describe(struct device *dev, struct uc1509 *uc)
{
	static const struct stnlcd_choices loadings = STNLCD_CHOICES(loadings_nf);
	static const struct stnlcd_choices periods = STNLCD_CHOICES(n_lines);
	struct stnlcd_chip *chip = &uc->chip;
	int ret;

	*chip = uc1509_chip;
	uc->loading = stnlcd_choices_code(&loadings, 13);
	uc->niv = stnlcd_choices_code(&periods, 0);

	ret = stnlcd_read_columns(dev, UC1509_SIDE, UC1509_SIDE, &chip->glass) ?:
	      stnlcd_read_rows(dev, UC1509_SIDE, &chip->glass) ?:
	      stnlcd_property_code(dev, UC1509_VENDOR, "panel-loading", &loadings, &uc->loading) ?:
	      stnlcd_property_code(dev, UC1509_VENDOR, "n-line-inversion", &periods, &uc->niv) ?:
	      stnlcd_property_range(dev, UC1509_VENDOR, "apc", 0, U8_MAX, &uc->apc) ?:
	      uc1509_read_grays(dev, chip);
	if (ret)
		return ret;

	if (stnlcd_property_present(dev, UC1509_VENDOR, "n-line-xor"))
		uc->niv |= UC1509_NIV_XOR;
	uc->has_apc = stnlcd_property_present(dev, UC1509_VENDOR, "apc");
	chip->defaults.values[UC1509_USE_TRIM] =
		stnlcd_property_present(dev, UC1509_VENDOR, "use-factory-trim");
	chip->map.height = max(chip->glass.y2, UC1509_MIN_ROWS);
	uc1509_fill_frame_rates(uc);

	return 0;
}

static int uc1509_probe(struct device *dev, const void *match)
{
	struct stnlcd_bus *bus;
	struct uc1509 *uc;
	int ret;

	uc = devm_kzalloc(dev, sizeof(*uc), GFP_KERNEL);
	if (!uc)
		return -ENOMEM;

	ret = uc1509_describe(dev, uc);
	if (ret)
		return ret;

	bus = devm_stnlcd_bus_create(dev, match, stnlcd_queue_size(&uc->chip));
	if (IS_ERR(bus))
		return PTR_ERR(bus);
	uc->chip.units[0].bus = bus;

	return stnlcd_probe(dev, &uc->chip);
}

static STNLCD_CHOICE_ATTR(light_gray, UC1509_LIGHT_GRAY);
static STNLCD_AVAILABLE_ATTR(light_gray_available, UC1509_LIGHT_GRAY);
static STNLCD_CHOICE_ATTR(dark_gray, UC1509_DARK_GRAY);
static STNLCD_AVAILABLE_ATTR(dark_gray_available, UC1509_DARK_GRAY);
static STNLCD_CHOICE_ATTR(use_factory_trim, UC1509_USE_TRIM);

static ssize_t factory_trim_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", to_uc1509(stnlcd_chip_of(dev))->trim);
}
static DEVICE_ATTR_RO(factory_trim);

static struct attribute *uc1509_attrs[] = {
	&stnlcd_attr_light_gray.dev_attr.attr,
	&stnlcd_attr_light_gray_available.dev_attr.attr,
	&stnlcd_attr_dark_gray.dev_attr.attr,
	&stnlcd_attr_dark_gray_available.dev_attr.attr,
	&stnlcd_attr_use_factory_trim.dev_attr.attr,
	&dev_attr_factory_trim.attr,
	NULL
};

static umode_t uc1509_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct uc1509 *uc = to_uc1509(stnlcd_chip_of(kobj_to_dev(kobj)));

	return attr != &dev_attr_factory_trim.attr || uc->trim_known ? attr->mode : 0;
}

static const struct attribute_group uc1509_group = {
	.attrs = uc1509_attrs,
	.is_visible = uc1509_attr_is_visible,
};

static const struct attribute_group *uc1509_groups[] = { &stnlcd_group, &uc1509_group, NULL };

static const struct of_device_id uc1509_of_ids[] = {
	{ .compatible = "ultrachip,uc1509c", .data = &uc1509_bus },
	{ }
};
MODULE_DEVICE_TABLE(of, uc1509_of_ids);

#define UC1509_ID { .name = "uc1509c", .driver_data = (kernel_ulong_t)&uc1509_bus }

static const struct i2c_device_id uc1509_i2c_ids[] = { UC1509_ID, { } };
MODULE_DEVICE_TABLE(i2c, uc1509_i2c_ids);

static const struct spi_device_id uc1509_spi_ids[] = { UC1509_ID, { } };
MODULE_DEVICE_TABLE(spi, uc1509_spi_ids);

static const struct platform_device_id uc1509_platform_ids[] = { UC1509_ID, { } };
MODULE_DEVICE_TABLE(platform, uc1509_platform_ids);

static struct stnlcd_driver uc1509_driver = {
	.driver = {
		.name = "uc1509",
		.of_match_table = uc1509_of_ids,
		.dev_groups = uc1509_groups,
		.pm = pm_sleep_ptr(&stnlcd_pm_ops),
	},
	.i2c_ids = uc1509_i2c_ids,
	.spi_ids = uc1509_spi_ids,
	.platform_ids = uc1509_platform_ids,
	.probe = uc1509_probe,
	.shutdown = stnlcd_shutdown,
};
module_stnlcd_driver(uc1509_driver);

MODULE_DESCRIPTION("UC1509c LCD controller");
MODULE_LICENSE("GPL");
