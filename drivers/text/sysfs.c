// SPDX-License-Identifier: GPL-2.0-only
/* The attributes of the bus device. Documentation/ABI/testing describes them. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "../board/property.h"
#include "../bus/bus.h"
#include "display.h"

static ssize_t chip_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", lcd->ctl.chip->name);
}
static DEVICE_ATTR_RO(chip);

static ssize_t interface_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", stnlcd_bus_name(lcd->ctl.bus));
}
static DEVICE_ATTR_RO(interface);

static ssize_t size_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%ux%u\n", lcd->screen.width, lcd->screen.height);
}
static DEVICE_ATTR_RO(size);

static ssize_t raw_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(lcd->raw));
}

static ssize_t raw_store(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);
	unsigned int raw;
	int ret;

	ret = kstrtouint(buf, 10, &raw);
	if (ret)
		return ret;
	if (raw > 1)
		return -ERANGE;

	WRITE_ONCE(lcd->raw, raw);

	return count;
}
static DEVICE_ATTR_RW(raw);

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	return stnlcd_text_display_refresh(dev_get_drvdata(dev)) ?: count;
}
static DEVICE_ATTR_WO(refresh);

static int text_parse_interval(const char *buf, u32 min_ms, u32 *ms)
{
	int ret;

	ret = kstrtou32(buf, 10, ms);
	if (ret)
		return ret;

	return stnlcd_interval_valid(*ms, min_ms) ? 0 : -ERANGE;
}

static ssize_t refresh_interval_ms_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(lcd->refresh_interval_ms));
}

static ssize_t refresh_interval_ms_store(struct device *dev, struct device_attribute *attr,
					 const char *buf, size_t count)
{
	u32 ms;
	int ret;

	ret = text_parse_interval(buf, STNLCD_REFRESH_MIN_MS, &ms);
	if (ret)
		return ret;

	stnlcd_text_display_set_refresh_interval(dev_get_drvdata(dev), ms);

	return count;
}
static DEVICE_ATTR_RW(refresh_interval_ms);

static ssize_t idle_timeout_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct stnlcd_text_display *lcd = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(lcd->idle_timeout_ms));
}

static ssize_t idle_timeout_ms_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	u32 ms;
	int ret;

	ret = text_parse_interval(buf, 1, &ms);
	if (ret)
		return ret;

	stnlcd_text_display_set_idle_timeout(dev_get_drvdata(dev), ms);

	return count;
}
static DEVICE_ATTR_RW(idle_timeout_ms);

static struct attribute *text_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_interface.attr,
	&dev_attr_size.attr,
	&dev_attr_raw.attr,
	&dev_attr_refresh.attr,
	&dev_attr_refresh_interval_ms.attr,
	&dev_attr_idle_timeout_ms.attr,
	NULL
};

static const struct attribute_group text_group = {
	.attrs = text_attrs,
};

const struct attribute_group *stnlcd_text_groups[] = {
	&text_group,
	NULL
};
EXPORT_SYMBOL_GPL(stnlcd_text_groups);
