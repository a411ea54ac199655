/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From Unicode to cells. A cell is one of the chip's 256 character codes, or
 * RW1063_DRAWN plus a character that font.h can draw.
 */
#ifndef RW1063_CHARMAP_H
#define RW1063_CHARMAP_H

#include <linux/types.h>

#define RW1063_DRAWN		0x8000
/* The most cells that one character takes. */
#define RW1063_MAX_CELLS	2

unsigned int rw1063_charmap_lookup(u32 character, u16 cells[RW1063_MAX_CELLS]);
u16 rw1063_charmap_combine(u16 cell, u32 accent);
u16 rw1063_charmap_for_any_rom(u16 cell);

#endif
