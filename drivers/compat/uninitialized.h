/* SPDX-License-Identifier: GPL-2.0-only */
/* Spares a large local variable the kernel's automatic zeroing. Linux 6.1 lacks the name. */
#ifndef STNLCD_COMPAT_UNINITIALIZED_H
#define STNLCD_COMPAT_UNINITIALIZED_H

#include <linux/compiler.h>

#ifndef __uninitialized
#define __uninitialized
#endif

#endif
