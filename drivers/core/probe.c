// SPDX-License-Identifier: GPL-2.0-only
/* The life of a graphic panel's device: probe, system sleep, shutdown and unbinding. */

#include <linux/module.h>

#include <drm/drm_modeset_helper.h>

#include "panel.h"

static void stnlcd_retire_action(void *panel)
{
	stnlcd_retire(panel);
}

static int stnlcd_claim_buses(struct stnlcd_chip *chip)
{
	int ret = 0;

	for (unsigned int i = 0; i < chip->num_units && !ret; i++)
		ret = devm_stnlcd_bus_claim(chip->units[i].bus);

	return ret;
}

/**
 * stnlcd_probe() - make a DRM device of a controller
 * @dev: the bus device, whose driver data the core takes
 * @chip: the controller's description, with its buses
 *
 * Return: 0, or a negative error code after a message that names the cause.
 */
int stnlcd_probe(struct device *dev, struct stnlcd_chip *chip)
{
	struct stnlcd_settings settings;
	struct stnlcd_panel *panel;
	int ret;

	panel = devm_stnlcd_panel_alloc(dev);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	panel->dev = dev;
	panel->chip = chip;
	panel->cautious = stnlcd_property_present(dev, chip->vendor, "cautious");
	stnlcd_state_init(panel);
	for (unsigned int i = 0; i < chip->num_units; i++) {
		chip->units[i].chip = chip;
		chip->units[i].placement.map = &chip->map;
	}

	/* The voltage comes after detection, which may find a factory trim. */
	ret = stnlcd_read_mounting(panel);
	if (ret)
		return ret;

	ret = stnlcd_read_settings(panel, &settings);
	if (ret)
		return ret;

	ret = stnlcd_wiring_get(panel);
	if (ret)
		return ret;

	ret = stnlcd_claim_buses(chip);
	if (ret)
		return ret;

	ret = stnlcd_detect(panel);
	if (ret)
		return ret;

	ret = stnlcd_read_voltage(panel, &settings);
	if (ret)
		return ret;

	ret = stnlcd_alloc_images(panel);
	if (ret)
		return ret;

	ret = stnlcd_adopt_settings(panel, &settings);
	if (ret)
		return ret;

	ret = stnlcd_kms_init(panel);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, stnlcd_retire_action, panel);
	if (ret)
		return ret;

	dev_set_drvdata(dev, panel);

	return devm_stnlcd_drm_register(panel);
}
EXPORT_SYMBOL_GPL(stnlcd_probe);

/**
 * stnlcd_chip_of() - find the description that a device was probed with
 * @dev: a bound device
 *
 * Return: the description, or NULL if the device is only part of another one's panel.
 */
struct stnlcd_chip *stnlcd_chip_of(struct device *dev)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	return panel ? panel->chip : NULL;
}
EXPORT_SYMBOL_GPL(stnlcd_chip_of);

/**
 * stnlcd_shutdown() - power a panel down before a reboot or power-off
 * @dev: a bound device
 *
 * The console goes on drawing after this, when the bus's host may be gone. So the
 * panel is retired instead of disabled, which the next modeset would undo.
 */
void stnlcd_shutdown(struct device *dev)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	if (panel)
		stnlcd_retire(panel);
}
EXPORT_SYMBOL_GPL(stnlcd_shutdown);

static int stnlcd_suspend(struct device *dev)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	return panel ? drm_mode_config_helper_suspend(&panel->drm) : 0;
}

static int stnlcd_resume(struct device *dev)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	return panel ? drm_mode_config_helper_resume(&panel->drm) : 0;
}

const struct dev_pm_ops stnlcd_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(stnlcd_suspend, stnlcd_resume)
};
EXPORT_SYMBOL_GPL(stnlcd_pm_ops);

MODULE_DESCRIPTION("DRM core for passive-matrix LCD controllers");
MODULE_LICENSE("GPL");
