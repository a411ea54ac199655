// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's regulators and backlight, each of which switches a line of its GPIO chip.
 *
 * The regulators have a device of their own. Binding it makes the kernel retry
 * deferred probes, as it does when a real supply turns up late.
 */

#include <linux/backlight.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "host.h"

#define MAX_BRIGHTNESS	255

struct rail {
	struct sim_gpio *gpio;
	char name[SIM_NAME_LENGTH];
	struct regulator_desc desc;
	struct regulator_init_data init_data;
	struct regulator_consumer_supply consumer;
};

static int switch_line(struct sim_gpio *gpio, enum sim_pin pin, bool on)
{
	int ret = sim_fault_use_line(gpio->id, pin, on ? "on" : "off");

	if (!ret)
		sim_gpio_drive(gpio, BIT_ULL(pin), on ? U64_MAX : 0);
	return ret;
}

static int switch_rail(struct regulator_dev *regulator, bool on)
{
	struct rail *rail = rdev_get_drvdata(regulator);

	return switch_line(rail->gpio, rail->desc.id, on);
}

static int enable(struct regulator_dev *regulator)
{
	return switch_rail(regulator, true);
}

static int disable(struct regulator_dev *regulator)
{
	return switch_rail(regulator, false);
}

static int is_enabled(struct regulator_dev *regulator)
{
	struct rail *rail = rdev_get_drvdata(regulator);

	return !!(rail->gpio->levels & BIT_ULL(rail->desc.id));
}

static const struct regulator_ops rail_ops = {
	.enable = enable,
	.disable = disable,
	.is_enabled = is_enabled,
};

static int rail_microvolt(struct device *dev, enum sim_pin pin, u32 *uv)
{
	char name[SIM_NAME_LENGTH];

	snprintf(name, sizeof(name), "stnlcd,%s-microvolt", sim_pin_names[pin]);
	return device_property_read_u32(dev, name, uv);
}

static int add_rail(struct device *dev, enum sim_pin pin, u32 uv)
{
	struct rail *rail = devm_kzalloc(dev, sizeof(*rail), GFP_KERNEL);
	struct regulator_config config = { .dev = dev, .driver_data = rail };
	struct regulator_dev *regulator;

	if (!rail)
		return -ENOMEM;

	rail->gpio = dev_get_drvdata(dev->parent);

	/* A regulator named "vdd" would serve every device that has no supply of its own. */
	snprintf(rail->name, sizeof(rail->name), "stnlcd-sim-%s-%u", sim_pin_names[pin],
		 rail->gpio->id);
	rail->desc = (struct regulator_desc) {
		.name = rail->name,
		.id = pin,
		.ops = &rail_ops,
		.type = REGULATOR_VOLTAGE,
		.owner = THIS_MODULE,
		.n_voltages = 1,
		.fixed_uV = uv,
	};
	rail->init_data.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;

	/* Software nodes cannot refer to a regulator, so it goes by its consumer's name. */
	rail->consumer.dev_name = dev_get_platdata(dev->parent);
	rail->consumer.supply = sim_pin_names[pin];
	rail->init_data.consumer_supplies = &rail->consumer;
	rail->init_data.num_consumer_supplies = !!rail->consumer.dev_name;

	config.init_data = &rail->init_data;
	config.of_node = of_get_child_by_name(dev->parent->of_node, sim_pin_names[pin]);
	regulator = devm_regulator_register(dev, &rail->desc, &config);
	of_node_put(config.of_node);
	return PTR_ERR_OR_ZERO(regulator);
}

static int probe_supplies(struct platform_device *pdev)
{
	unsigned int pin;
	int ret = 0;
	u32 uv;

	for (pin = SIM_PIN_VDD; pin <= SIM_PIN_VLCD && !ret; pin++)
		if (!rail_microvolt(pdev->dev.parent, pin, &uv))
			ret = add_rail(&pdev->dev, pin, uv);
	return ret;
}

struct platform_driver sim_supplies_driver = {
	.driver.name = "stnlcd-sim-supplies",
	.probe = probe_supplies,
};

static void remove_supplies(void *supplies)
{
	platform_device_unregister(supplies);
}

static int add_supplies(struct sim_gpio *gpio)
{
	struct device *dev = gpio->chip.parent;
	struct platform_device *supplies;
	u32 uv;

	if (rail_microvolt(dev, SIM_PIN_VDD, &uv) && rail_microvolt(dev, SIM_PIN_VLCD, &uv))
		return 0;

	supplies = platform_device_register_data(dev, sim_supplies_driver.driver.name, gpio->id,
						 NULL, 0);
	if (IS_ERR(supplies))
		return PTR_ERR(supplies);

	gpio->supplies = supplies;
	return devm_add_action_or_reset(dev, remove_supplies, supplies);
}

int sim_power_add_late_supplies(u32 gpio_id)
{
	struct device *dev = sim_gpio_get_device(gpio_id);
	struct sim_gpio *gpio;
	int ret = -EINVAL;

	if (!dev)
		return -ENODEV;

	device_lock(dev);
	gpio = dev_get_drvdata(dev);
	if (gpio && !gpio->supplies && device_property_present(dev, "stnlcd,late-supply"))
		ret = add_supplies(gpio);
	device_unlock(dev);
	put_device(dev);
	wait_for_device_probe();
	return ret;
}

static int update_backlight(struct backlight_device *backlight)
{
	return switch_line(bl_get_data(backlight), SIM_PIN_BACKLIGHT,
			   backlight_get_brightness(backlight));
}

static const struct backlight_ops backlight_ops = {
	.update_status = update_backlight,
};

static int add_backlight(struct sim_gpio *gpio)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = MAX_BRIGHTNESS,
		.max_brightness = MAX_BRIGHTNESS,
	};
	struct device *dev = gpio->chip.parent;
	struct backlight_device *backlight;

	backlight = devm_backlight_device_register(dev, gpio->chip.label, dev, gpio,
						   &backlight_ops, &properties);
	return PTR_ERR_OR_ZERO(backlight) ?: backlight_disable(backlight);
}

/* Adds what the properties of a GPIO chip ask for. */
int sim_power_add(struct sim_gpio *gpio)
{
	struct device *dev = gpio->chip.parent;
	int ret = 0;

	if (device_property_present(dev, "stnlcd,backlight"))
		ret = add_backlight(gpio);
	if (!ret && !device_property_present(dev, "stnlcd,late-supply"))
		ret = add_supplies(gpio);
	return ret;
}
