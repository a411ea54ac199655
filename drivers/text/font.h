/* SPDX-License-Identifier: GPL-2.0-only */
/* Glyphs for characters that the font ROM lacks. All are below U+8000. */
#ifndef RW1063_FONT_H
#define RW1063_FONT_H

#include "image.h"

bool rw1063_font_has(u32 character);
void rw1063_font_draw(u32 character, u8 rows[RW1063_GLYPH_ROWS]);
u8 rw1063_font_fallback(u32 character);
u16 rw1063_font_compose(u16 letter, u32 accent);

/* Where @character is in a wide string, or -1. */
static inline int rw1063_index_of(const u16 *string, u32 character)
{
	int i;

	for (i = 0; string[i]; i++) {
		if (string[i] == character)
			return i;
	}

	return -1;
}

#endif
