// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each write to a line is read back. That waits for a write which is posted, as
 * over a Raspberry Pi 5's PCIe, so that a delay after it counts at the pin. It
 * also finds a write that an expander lost, which older kernels do not report.
 */

#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>

#include "lines.h"

/* Time enough for the slowest edge to reach a pin's input. */
#define STNLCD_LINES_SETTLE_US	10

static unsigned int stnlcd_lines_count(const struct stnlcd_lines *lines)
{
	return lines->count ?: 1;
}

/**
 * stnlcd_lines_get() - read lines
 * @lines: the lines, which are wired
 * @levels: where to put their logical levels, the first in bit 0
 *
 * Return: 0 or a negative error code.
 */
int stnlcd_lines_get(struct stnlcd_lines *lines, unsigned long *levels)
{
	*levels = 0;

	return gpiod_get_array_value_cansleep(stnlcd_lines_count(lines), lines->descs, NULL,
					      levels);
}

/* Some outputs cannot be read, so only a level that has been read back before must be again. */
static int stnlcd_lines_check(struct stnlcd_lines *lines, unsigned long levels)
{
	unsigned long trusted = (lines->echoed_low & ~levels) | (lines->echoed_high & levels);
	unsigned long seen;
	int ret;

	ret = stnlcd_lines_get(lines, &seen);
	if (ret)
		return trusted ? ret : 0;

	lines->echoed_low |= ~levels & ~seen & GENMASK(stnlcd_lines_count(lines) - 1, 0);
	lines->echoed_high |= levels & seen;

	return (seen ^ levels) & trusted ? -EIO : 0;
}

/**
 * stnlcd_lines_set() - set lines, and wait until they have their levels
 * @lines: the lines
 * @levels: their logical levels, the first in bit 0
 *
 * Return: 0, also for a line that is not wired, or a negative error code.
 */
int stnlcd_lines_set(struct stnlcd_lines *lines, unsigned long levels)
{
	int ret;

	if (!stnlcd_lines_wired(lines))
		return 0;

	ret = gpiod_set_array_value_cansleep(stnlcd_lines_count(lines), lines->descs, NULL,
					     &levels);
	if (ret || !stnlcd_lines_check(lines, levels))
		return ret;

	udelay(STNLCD_LINES_SETTLE_US);

	return stnlcd_lines_check(lines, levels);
}
EXPORT_SYMBOL_GPL(stnlcd_lines_set);

/**
 * stnlcd_lines_insist() - set lines, and try once more if that fails
 * @lines: the lines
 * @levels: their logical levels, the first in bit 0
 *
 * Return: as stnlcd_lines_set(), for the last attempt.
 */
int stnlcd_lines_insist(struct stnlcd_lines *lines, unsigned long levels)
{
	return stnlcd_lines_set(lines, levels) ? stnlcd_lines_set(lines, levels) : 0;
}
EXPORT_SYMBOL_GPL(stnlcd_lines_insist);
