// SPDX-License-Identifier: GPL-2.0-only
/* The files that every graphic panel has. Documentation/ABI describes them. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "panel.h"
#include "sysfs.h"
#include "voltage.h"

/**
 * stnlcd_chip_of() - find a device's copy of its controller's description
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

static struct stnlcd_settings stnlcd_snapshot(struct stnlcd_panel *panel)
{
	struct stnlcd_settings settings;

	mutex_lock(&panel->lock);
	settings = panel->settings;
	mutex_unlock(&panel->lock);

	return settings;
}

static ssize_t stnlcd_value_show(struct device *dev, unsigned int setting, char *buf)
{
	return sysfs_emit(buf, "%d\n", stnlcd_snapshot(dev_get_drvdata(dev)).values[setting]);
}

static int stnlcd_set_value(struct device *dev, unsigned int setting, int value)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings draft;

	stnlcd_settings_begin(panel, &draft);
	draft.values[setting] = value;

	return stnlcd_settings_end(panel, &draft, 0);
}

static unsigned int stnlcd_setting_of(struct device_attribute *attr)
{
	return container_of(attr, struct stnlcd_attribute, dev_attr)->setting;
}

ssize_t stnlcd_choice_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings settings = stnlcd_snapshot(panel);
	unsigned int setting = stnlcd_setting_of(attr);
	const struct stnlcd_choices *choices = stnlcd_choices_of(panel->chip, &settings, setting);

	return sysfs_emit(buf, "%d\n", stnlcd_choices_value(choices, settings.values[setting]));
}
EXPORT_SYMBOL_GPL(stnlcd_choice_show);

ssize_t stnlcd_choice_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	unsigned int setting = stnlcd_setting_of(attr);
	struct stnlcd_settings draft;
	int value, code, ret;

	ret = kstrtoint(buf, 10, &value);
	if (ret)
		return ret;

	stnlcd_settings_begin(panel, &draft);
	code = stnlcd_choices_code(stnlcd_choices_of(panel->chip, &draft, setting), value);
	draft.values[setting] = code;

	return stnlcd_settings_end(panel, &draft, min(code, 0)) ?: count;
}
EXPORT_SYMBOL_GPL(stnlcd_choice_store);

ssize_t stnlcd_available_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings settings = stnlcd_snapshot(panel);
	const struct stnlcd_choices *choices;
	int len = 0;

	choices = stnlcd_choices_of(panel->chip, &settings, stnlcd_setting_of(attr));
	for (unsigned int i = 0; i < choices->count; i++)
		len += sysfs_emit_at(buf, len, "%d%c", choices->items[i].value,
				     i + 1 < choices->count ? ' ' : '\n');

	return len;
}
EXPORT_SYMBOL_GPL(stnlcd_available_show);

static STNLCD_CHOICE_ATTR(bias, STNLCD_BIAS);
static STNLCD_AVAILABLE_ATTR(bias_available, STNLCD_BIAS);
static STNLCD_CHOICE_ATTR(temperature_coefficient, STNLCD_TC);
static STNLCD_AVAILABLE_ATTR(temperature_coefficient_available, STNLCD_TC);
static STNLCD_CHOICE_ATTR(frame_rate, STNLCD_FRAME_RATE);
static STNLCD_AVAILABLE_ATTR(frame_rate_available, STNLCD_FRAME_RATE);
static STNLCD_CHOICE_ATTR(invert, STNLCD_INVERT);
static STNLCD_CHOICE_ATTR(hardware_scroll, STNLCD_HW_SCROLL);
static STNLCD_CHOICE_ATTR(black_and_white, STNLCD_BLACK_AND_WHITE);
static STNLCD_CHOICE_ATTR(all_pixels_on, STNLCD_ALL_ON);

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", stnlcd_chip_of(dev)->name);
}
static DEVICE_ATTR_RO(chip);

static ssize_t interface_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", stnlcd_bus_name(stnlcd_chip_of(dev)->units[0].bus));
}
static DEVICE_ATTR_RO(interface);

static ssize_t shades_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(panel->shading.shades));
}
static DEVICE_ATTR_RO(shades);

static ssize_t contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return stnlcd_value_show(dev, STNLCD_CONTRAST, buf);
}

static ssize_t contrast_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings draft;
	int contrast, ret;

	ret = kstrtoint(buf, 10, &contrast);
	if (ret)
		return ret;

	stnlcd_settings_begin(panel, &draft);
	draft.values[STNLCD_CONTRAST] = contrast;
	if (contrast < 0 || contrast > stnlcd_contrast_max(panel->chip, &draft, panel->vlcd_max_uv))
		ret = -ERANGE;

	return stnlcd_settings_end(panel, &draft, ret) ?: count;
}
static DEVICE_ATTR_RW(contrast);

static ssize_t contrast_max_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings settings = stnlcd_snapshot(panel);

	return sysfs_emit(buf, "%d\n",
			  stnlcd_contrast_max(panel->chip, &settings, panel->vlcd_max_uv));
}
static DEVICE_ATTR_RO(contrast_max);

static ssize_t vlcd_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings settings = stnlcd_snapshot(panel);

	return sysfs_emit(buf, "%d\n", stnlcd_vlcd_uv(panel->chip, &settings));
}

static ssize_t vlcd_microvolt_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings draft;
	int vlcd_uv, ret;

	ret = kstrtoint(buf, 10, &vlcd_uv);
	if (ret)
		return ret;

	stnlcd_settings_begin(panel, &draft);
	if (vlcd_uv < stnlcd_lowest_uv(panel->chip, &draft) || vlcd_uv > panel->vlcd_max_uv ||
	    !stnlcd_vdd2_allows(panel->chip, &draft, vlcd_uv))
		ret = -ERANGE;
	else
		draft.values[STNLCD_CONTRAST] = stnlcd_contrast_near(panel->chip, &draft,
								     panel->vlcd_max_uv, vlcd_uv);

	return stnlcd_settings_end(panel, &draft, ret) ?: count;
}
static DEVICE_ATTR_RW(vlcd_microvolt);

static ssize_t vlcd_max_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", panel->vlcd_max_uv);
}
static DEVICE_ATTR_RO(vlcd_max_microvolt);

static ssize_t vdd2_min_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(panel->vdd2_min_uv));
}
static DEVICE_ATTR_RO(vdd2_min_microvolt);

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int dither = stnlcd_snapshot(dev_get_drvdata(dev)).values[STNLCD_DITHER];

	return sysfs_emit(buf, "%s\n", stnlcd_dither_names[dither]);
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int dither = sysfs_match_string(stnlcd_dither_names, buf);

	if (dither < 0)
		return dither;

	return stnlcd_set_value(dev, STNLCD_DITHER, dither) ?: count;
}
static DEVICE_ATTR_RW(dither);

static ssize_t dither_available_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s %s\n", stnlcd_dither_names[0], stnlcd_dither_names[1]);
}
static DEVICE_ATTR_RO(dither_available);

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	stnlcd_refresh(dev_get_drvdata(dev));

	return count;
}
static DEVICE_ATTR_WO(refresh);

static ssize_t refresh_interval_ms_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	return stnlcd_value_show(dev, STNLCD_REFRESH_MS, buf);
}

static ssize_t refresh_interval_ms_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	int ms, ret;

	ret = kstrtoint(buf, 10, &ms);
	if (ret)
		return ret;
	if (!stnlcd_interval_valid(ms, STNLCD_REFRESH_MIN_MS))
		return -ERANGE;

	return stnlcd_set_value(dev, STNLCD_REFRESH_MS, ms) ?: count;
}
static DEVICE_ATTR_RW(refresh_interval_ms);

static ssize_t partial_rows_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings settings = stnlcd_snapshot(panel);

	bitmap_shift_right(settings.partial_rows, settings.partial_rows, panel->view.glass.y1,
			   STNLCD_MAX_SIDE);

	return sysfs_emit(buf, "%*pbl\n", STNLCD_MAX_SIDE, settings.partial_rows);
}

static ssize_t partial_rows_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	DECLARE_BITMAP(rows, STNLCD_MAX_SIDE) = {};
	struct stnlcd_settings draft;

	if (!sysfs_streq(buf, "none")) {
		int ret = bitmap_parselist(buf, rows, drm_rect_height(&panel->view.glass));

		if (ret)
			return ret == -EINVAL ? ret : -ERANGE;
	}

	stnlcd_settings_begin(panel, &draft);
	bitmap_shift_left(draft.partial_rows, rows, panel->view.glass.y1, STNLCD_MAX_SIDE);

	return stnlcd_settings_end(panel, &draft, 0) ?: count;
}
static DEVICE_ATTR_RW(partial_rows);

static ssize_t icons_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings settings = stnlcd_snapshot(panel);

	return sysfs_emit(buf, "%*pb\n", drm_rect_width(&panel->view.glass), settings.icons);
}

static ssize_t icons_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct stnlcd_panel *panel = dev_get_drvdata(dev);
	struct stnlcd_settings draft;
	int ret;

	stnlcd_settings_begin(panel, &draft);
	ret = bitmap_parse(buf, count, draft.icons, drm_rect_width(&panel->view.glass));

	return stnlcd_settings_end(panel, &draft, ret == -EOVERFLOW ? -ERANGE : ret) ?: count;
}
static DEVICE_ATTR_RW(icons);

static struct attribute *stnlcd_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_interface.attr,
	&dev_attr_shades.attr,
	&dev_attr_contrast.attr,
	&dev_attr_contrast_max.attr,
	&dev_attr_vlcd_microvolt.attr,
	&dev_attr_vlcd_max_microvolt.attr,
	&dev_attr_vdd2_min_microvolt.attr,
	&stnlcd_attr_bias.dev_attr.attr,
	&stnlcd_attr_bias_available.dev_attr.attr,
	&stnlcd_attr_temperature_coefficient.dev_attr.attr,
	&stnlcd_attr_temperature_coefficient_available.dev_attr.attr,
	&stnlcd_attr_frame_rate.dev_attr.attr,
	&stnlcd_attr_frame_rate_available.dev_attr.attr,
	&stnlcd_attr_invert.dev_attr.attr,
	&dev_attr_dither.attr,
	&dev_attr_dither_available.attr,
	&stnlcd_attr_hardware_scroll.dev_attr.attr,
	&stnlcd_attr_black_and_white.dev_attr.attr,
	&stnlcd_attr_all_pixels_on.dev_attr.attr,
	&dev_attr_refresh.attr,
	&dev_attr_refresh_interval_ms.attr,
	&dev_attr_partial_rows.attr,
	&dev_attr_icons.attr,
	NULL
};

static bool stnlcd_has_attr(const struct stnlcd_chip *chip, const struct attribute *attr)
{
	if (attr == &dev_attr_contrast.attr || attr == &dev_attr_contrast_max.attr ||
	    attr == &dev_attr_vlcd_microvolt.attr)
		return !chip->external_vlcd;
	if (attr == &dev_attr_vdd2_min_microvolt.attr)
		return chip->volts.vdd2_headroom_uv;
	/* Fewer rows need a lower voltage, which only the controller's own generator can give. */
	if (attr == &dev_attr_partial_rows.attr)
		return chip->partial_hint && !chip->external_vlcd;
	if (attr == &dev_attr_icons.attr)
		return chip->icon_row;
	if (attr == &stnlcd_attr_black_and_white.dev_attr.attr)
		return chip->black_and_white_rates.count;

	return true;
}

static umode_t stnlcd_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct stnlcd_chip *chip = stnlcd_chip_of(kobj_to_dev(kobj));

	return chip && stnlcd_has_attr(chip, attr) ? attr->mode : 0;
}

const struct attribute_group stnlcd_group = {
	.attrs = stnlcd_attrs,
	.is_visible = stnlcd_attr_is_visible,
};
EXPORT_SYMBOL_GPL(stnlcd_group);
