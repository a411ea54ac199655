/* SPDX-License-Identifier: GPL-2.0-only */
/* The files that every graphic panel has, and the means for a driver to add its own. */
#ifndef STNLCD_SYSFS_H
#define STNLCD_SYSFS_H

#include <linux/device.h>
#include <linux/sysfs.h>

struct stnlcd_chip;

/**
 * struct stnlcd_attribute - a file for a listed setting
 * @dev_attr: the file
 * @setting: an &enum stnlcd_setting, or one of the driver's own
 */
struct stnlcd_attribute {
	struct device_attribute dev_attr;
	unsigned int setting;
};

struct stnlcd_chip *stnlcd_chip_of(struct device *dev);
ssize_t stnlcd_choice_show(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t stnlcd_choice_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count);
ssize_t stnlcd_available_show(struct device *dev, struct device_attribute *attr, char *buf);

/* Defines stnlcd_attr_<name>, the setting's value. */
#define STNLCD_CHOICE_ATTR(_name, _setting)						\
	struct stnlcd_attribute stnlcd_attr_##_name = {					\
		.dev_attr = __ATTR(_name, 0644, stnlcd_choice_show, stnlcd_choice_store),	\
		.setting = _setting,							\
	}

/* Defines stnlcd_attr_<name>, the values that the setting can have. */
#define STNLCD_AVAILABLE_ATTR(_name, _setting)						\
	struct stnlcd_attribute stnlcd_attr_##_name = {					\
		.dev_attr = __ATTR(_name, 0444, stnlcd_available_show, NULL),		\
		.setting = _setting,							\
	}

extern const struct attribute_group stnlcd_group;

#endif
