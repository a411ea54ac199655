/* SPDX-License-Identifier: GPL-2.0-only */
/* What the KUnit suites see of the RW1063. */
#ifndef RW1063_H
#define RW1063_H

#include "../text/chip.h"

extern const struct stnlcd_text_rom rw1063_rom;

#endif
