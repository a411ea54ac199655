/* SPDX-License-Identifier: GPL-2.0-only */
/* hrtimer_setup() took the place of hrtimer_init() in Linux 6.13. */
#ifndef STNLCD_COMPAT_HRTIMER_H
#define STNLCD_COMPAT_HRTIMER_H

#include <linux/hrtimer.h>

#ifdef STNLCD_HRTIMER_INIT
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#endif
