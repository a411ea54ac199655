// SPDX-License-Identifier: GPL-2.0-only
/* A panel's reset line, supplies and backlight. Each is optional. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "panel.h"

static int stnlcd_get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	struct regulator *found = devm_regulator_get_optional(dev, name);

	if (!IS_ERR(found))
		*supply = found;
	else if (PTR_ERR(found) != -ENODEV)
		return dev_err_probe(dev, PTR_ERR(found), "%s-supply: cannot get it\n", name);

	return 0;
}

int stnlcd_wiring_get(struct stnlcd_panel *panel)
{
	struct stnlcd_wiring *wiring = &panel->wiring;
	struct device *dev = panel->dev;
	int ret;

	ret = stnlcd_get_supply(dev, "vdd", &wiring->supplies[0]) ?:
	      stnlcd_get_supply(dev, "vdd2", &wiring->supplies[1]) ?:
	      stnlcd_get_supply(dev, "vlcd", &wiring->vlcd);
	if (ret)
		return ret;

	wiring->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(wiring->backlight))
		return dev_err_probe(dev, PTR_ERR(wiring->backlight), "backlight: cannot get it\n");

	wiring->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(wiring->reset))
		return dev_err_probe(dev, PTR_ERR(wiring->reset), "reset-gpios: cannot get it\n");

	panel->chip->external_vlcd = wiring->vlcd;

	return 0;
}

static void stnlcd_disable_supplies(struct stnlcd_wiring *wiring, unsigned int count)
{
	while (count--)
		if (wiring->supplies[count])
			regulator_disable(wiring->supplies[count]);
}

/* Turns the supplies on if they are off, pulses the reset line, and waits. */
int stnlcd_wiring_on(struct stnlcd_wiring *wiring, const struct stnlcd_timing *timing)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(wiring->supplies) && !wiring->powered; i++) {
		int ret = wiring->supplies[i] ? regulator_enable(wiring->supplies[i]) : 0;

		if (ret) {
			stnlcd_disable_supplies(wiring, i);
			return ret;
		}
	}
	wiring->powered = true;

	gpiod_set_value_cansleep(wiring->reset, 1);
	fsleep(timing->reset_low_us);
	gpiod_set_value_cansleep(wiring->reset, 0);

	/* A long fsleep() counts jiffies, and comes out short if they lagged when it began. */
	usleep_range(timing->power_on_us, timing->power_on_us + timing->power_on_us / 16);

	return 0;
}

int stnlcd_wiring_vlcd(struct stnlcd_wiring *wiring, bool on)
{
	int ret;

	if (!wiring->vlcd || wiring->vlcd_on == on)
		return 0;

	ret = on ? regulator_enable(wiring->vlcd) : regulator_disable(wiring->vlcd);
	if (!ret)
		wiring->vlcd_on = on;

	return ret;
}

/* The reset line stays asserted: that stops a controller which the bus could not reach. */
void stnlcd_wiring_off(struct stnlcd_wiring *wiring)
{
	gpiod_set_value_cansleep(wiring->reset, 1);
	stnlcd_wiring_vlcd(wiring, false);
	if (wiring->powered)
		stnlcd_disable_supplies(wiring, ARRAY_SIZE(wiring->supplies));
	wiring->powered = false;
}
