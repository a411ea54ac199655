/* SPDX-License-Identifier: GPL-2.0-only */
/* get_unaligned() and its kin, wherever this kernel keeps them. */
#ifndef STNLCD_COMPAT_UNALIGNED_H
#define STNLCD_COMPAT_UNALIGNED_H

#ifdef STNLCD_ASM_UNALIGNED
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

#endif
