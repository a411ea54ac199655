// SPDX-License-Identifier: GPL-2.0-only
/* STMicroelectronics STE2000, STE2002S and STE2004S: how they differ, and how they bind. */

#include <linux/module.h>
#include <linux/property.h>

#include "../bus/driver.h"
#include "../core/sysfs.h"
#include "ste200x.h"

static const struct stnlcd_choice basic_duties[] = { { 33, 1 }, { 65, 0 } };
static const struct stnlcd_choice ste2002s_duties[] = { { 49, 0 }, { 65, 1 }, { 81, 2 } };
static const struct stnlcd_choice ste2004s_duties[] = { { 33, 2 }, { 49, 0 }, { 65, 1 } };

static const struct stnlcd_choice ste2000_coefficients[] = {
	{ 0, 0 }, { -760, 1 }, { -1050, 2 }, { -2100, 3 },
};

static const struct stnlcd_choice basic_coefficients[] = {
	{ 0, 0 }, { -700, 1 }, { -1050, 2 }, { -2100, 3 },
};

static const struct stnlcd_choice extended_coefficients[] = {
	{ 0, 0 }, { -350, 1 }, { -700, 2 }, { -1050, 3 },
	{ -1400, 4 }, { -1750, 5 }, { -2100, 6 }, { -2300, 7 },
};

static const struct stnlcd_choice ste2000_rates[] = { { 73 } };
static const struct stnlcd_choice basic_rates[] = { { 75 } };
static const struct stnlcd_choice extended_rates[] = { { 65, 0 }, { 70, 1 }, { 75, 2 }, { 80, 3 } };

static const struct stnlcd_choice n_lines[] = {
	{ 0, 0 }, { 2, 1 }, { 3, 2 }, { 4, 3 }, { 5, 4 }, { 6, 5 }, { 7, 6 }, { 8, 7 },
	{ 9, 8 }, { 10, 9 }, { 11, 10 }, { 12, 11 }, { 13, 12 }, { 14, 13 }, { 15, 14 }, { 16, 15 },
};

static const struct stnlcd_choice pump_factors[] = {
	{ 2, 0 }, { 3, 1 }, { 4, 2 }, { 5, 3 }, { 6, 4 },
};

static const struct ste200x_set ste2000_set = {
	.ranges = 2,
	.duties = STNLCD_CHOICES(basic_duties),
	.coefficients = STNLCD_CHOICES(ste2000_coefficients),
	.frame_rates = STNLCD_CHOICES(ste2000_rates),
};

static const struct ste200x_set basic_set = {
	.ranges = 2,
	.duties = STNLCD_CHOICES(basic_duties),
	.coefficients = STNLCD_CHOICES(basic_coefficients),
	.frame_rates = STNLCD_CHOICES(basic_rates),
};

static const struct ste200x_set ste2002s_set = {
	.extended = true,
	.ranges = 3,
	.duties = STNLCD_CHOICES(ste2002s_duties),
	.coefficients = STNLCD_CHOICES(extended_coefficients),
	.frame_rates = STNLCD_CHOICES(extended_rates),
};

static const struct ste200x_set ste2004s_set = {
	.extended = true,
	.ranges = 3,
	.duties = STNLCD_CHOICES(ste2004s_duties),
	.coefficients = STNLCD_CHOICES(extended_coefficients),
	.frame_rates = STNLCD_CHOICES(extended_rates),
	.n_line = STNLCD_CHOICES(n_lines),
	.read_mode = true,
};

/* The last step of its first range is the first of its second. */
static const struct ste200x_generator ste2000_generator = {
	.a_uv = { 2940000, 6750000 },
	.b_uv = 30000,
	.range_steps = 127,
	.first_step = 52,
};

static const struct ste200x_generator three_range_generator = {
	.a_uv = { 2950000, 6830000, 10710000 },
	.b_uv = 30300,
	.range_steps = 128,
	.first_step = 52,
};

static const u8 two_addresses[] = { 0x3c, 0x3d, 0 };
static const u8 four_addresses[] = { 0x3c, 0x3d, 0x3e, 0x3f, 0 };

#define STE200X_BUSES (BIT(STNLCD_I2C) | BIT(STNLCD_SPI4) | BIT(STNLCD_6800))

/*
 * The STE2000's clock and parallel times are only specified for a VDD of 4.5 V, so it gets
 * half that speed. The parallel times then cover those of the other two.
 */
#define STE200X_BUS_SPEC		\
	.vendor = "st",			\
	.i2c_readable = true,		\
	.i2c_max_hz = 3400000,		\
	.spi_mode = SPI_MODE_0,		\
	.setup_ns = 40,			\
	.strobe_ns = 120,		\
	.hold_ns = 90

static const struct ste200x_variant ste2000 = {
	.name = "ste2000",
	.bus = {
		STE200X_BUS_SPEC,
		.types = STE200X_BUSES,
		.i2c_addresses = two_addresses,
		.spi_max_hz = 4000000,
	},
	.columns = 128,
	.wide_columns = 160,
	.basic = &ste2000_set,
	.generator = &ste2000_generator,
	.rated_uv = 9000000,
	.typical_uv = 7600000,
	.pump_factors = STNLCD_CHOICES_N(pump_factors, 4),
	.default_pump = 2,
	.row_order = true,
	.fixed_last_row = true,
	.needs_reset = true,
};

static const struct ste200x_variant ste2002s = {
	.name = "ste2002s",
	.bus = {
		STE200X_BUS_SPEC,
		.types = STE200X_BUSES,
		.i2c_addresses = four_addresses,
		.spi_max_hz = 6666666,
	},
	.columns = 128,
	.basic = &basic_set,
	.extended = &ste2002s_set,
	.generator = &three_range_generator,
	.rated_uv = 13000000,
	.typical_uv = 10000000,
	.vdd2_headroom_uv = 200000,
	.pump_factors = STNLCD_CHOICES(pump_factors),
	.default_pump = STE200X_PUMP_AUTO,
	.has_id = true,
};

static const struct ste200x_variant ste2004s = {
	.name = "ste2004s",
	.bus = {
		STE200X_BUS_SPEC,
		.types = STE200X_BUSES | BIT(STNLCD_SPI3) | BIT(STNLCD_SPI9) | BIT(STNLCD_8080),
		/* Where the control byte of spi3 has its R/W bit is not known. */
		.read_types = BIT(STNLCD_SPI4) | BIT(STNLCD_SPI9) | BIT(STNLCD_8080) |
			      BIT(STNLCD_6800),
		.i2c_addresses = four_addresses,
		.spi_max_hz = 8000000,
		.spi_read_hz = 8000000,
		.spi_read_command = 0x00,
		.read_ns = 120,
	},
	.columns = 102,
	.basic = &basic_set,
	.extended = &ste2004s_set,
	.generator = &three_range_generator,
	.rated_uv = 14500000,
	.typical_uv = 10000000,
	.vdd2_headroom_uv = 200000,
	.pump_factors = STNLCD_CHOICES_N(pump_factors, 4),
	.default_pump = STE200X_PUMP_AUTO,
	.has_id = true,
	.cascades = true,
};

/* The link unbinds, suspends and shuts down the master's device, which drives both, first. */
static struct device *ste200x_link_slave(struct device *dev)
{
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), "st,slave", 0);
	struct device_link *link;
	struct device *slave;
	int ret = 0;

	if (IS_ERR(node))
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "st,slave: st,cascade needs it\n"));

	slave = bus_find_device_by_fwnode(dev->bus, node);
	if (!fwnode_property_present(node, "st,cascade-slave"))
		ret = dev_err_probe(dev, -EINVAL, "st,slave: that node lacks st,cascade-slave\n");
	fwnode_handle_put(node);

	link = slave && !ret ? device_link_add(dev, slave, DL_FLAG_AUTOPROBE_CONSUMER) : NULL;
	put_device(slave);
	if (!ret && (!link || READ_ONCE(link->status) != DL_STATE_CONSUMER_PROBE))
		ret = dev_err_probe(dev, -EPROBE_DEFER, "st,slave: waiting for it on this bus\n");

	return ret ? ERR_PTR(ret) : slave;
}

static int ste200x_probe(struct device *dev, const void *match)
{
	const struct ste200x_variant *variant = match;
	struct device *slave = NULL;
	struct stnlcd_unit *units;
	struct ste200x *ste;
	int ret;

	/* A slave's device only holds its address. */
	if (variant->cascades && stnlcd_property_present(dev, "st", "cascade-slave"))
		return 0;

	ste = devm_kzalloc(dev, sizeof(*ste), GFP_KERNEL);
	if (!ste)
		return -ENOMEM;

	ret = ste200x_describe(dev, variant, ste);
	if (ret)
		return ret;

	if (ste->chip.num_units > 1)
		slave = ste200x_link_slave(dev);
	if (IS_ERR(slave))
		return PTR_ERR(slave);

	units = ste->chip.units;
	units[0].bus = devm_stnlcd_bus_create(dev, &variant->bus, stnlcd_queue_size(&ste->chip));
	if (IS_ERR(units[0].bus))
		return PTR_ERR(units[0].bus);
	if (units[0].bus->readable && units[0].bus->type != STNLCD_I2C && !ste->set->read_mode)
		return dev_err_probe(dev, -EINVAL,
				     "st,read-status: with st,basic-instruction-set only i2c gives a status\n");

	units[1].bus = slave ? devm_stnlcd_bus_share(units[0].bus, slave) : NULL;
	if (IS_ERR(units[1].bus))
		return PTR_ERR(units[1].bus);

	return stnlcd_probe(dev, &ste->chip);
}

static const struct of_device_id ste200x_of_ids[] = {
	{ .compatible = "st,ste2000", .data = &ste2000 },
	{ .compatible = "st,ste2002s", .data = &ste2002s },
	{ .compatible = "st,ste2004s", .data = &ste2004s },
	{ }
};
MODULE_DEVICE_TABLE(of, ste200x_of_ids);

#define STE200X_ID(chip) { .name = #chip, .driver_data = (kernel_ulong_t)&(chip) }

static const struct i2c_device_id ste200x_i2c_ids[] = {
	STE200X_ID(ste2000), STE200X_ID(ste2002s), STE200X_ID(ste2004s), { }
};
MODULE_DEVICE_TABLE(i2c, ste200x_i2c_ids);

static const struct spi_device_id ste200x_spi_ids[] = {
	STE200X_ID(ste2000), STE200X_ID(ste2002s), STE200X_ID(ste2004s), { }
};
MODULE_DEVICE_TABLE(spi, ste200x_spi_ids);

static const struct platform_device_id ste200x_platform_ids[] = {
	STE200X_ID(ste2000), STE200X_ID(ste2002s), STE200X_ID(ste2004s), { }
};
MODULE_DEVICE_TABLE(platform, ste200x_platform_ids);

static const struct attribute_group *ste200x_groups[] = { &stnlcd_group, NULL };

static struct stnlcd_driver ste200x_driver = {
	.driver = {
		.name = "ste200x",
		.of_match_table = ste200x_of_ids,
		.dev_groups = ste200x_groups,
		.pm = pm_sleep_ptr(&stnlcd_pm_ops),
	},
	.i2c_ids = ste200x_i2c_ids,
	.spi_ids = ste200x_spi_ids,
	.platform_ids = ste200x_platform_ids,
	.probe = ste200x_probe,
	.shutdown = stnlcd_shutdown,
};
module_stnlcd_driver(ste200x_driver);

MODULE_DESCRIPTION("STE2000, STE2002S and STE2004S LCD controllers");
MODULE_LICENSE("GPL");
