/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The RW1063 character display. Text moves one way:
 *
 *   bytes -> parser -> screen -> slots -> chip -> bus
 *           (tokens)  (cells)   (image)  (diff)
 *
 * A write changes only the screen, and what differs on the chip is sent at its
 * end. So a clear followed by the same text costs nothing and does not flicker.
 */
#ifndef RW1063_H
#define RW1063_H

#include <linux/types.h>

/* The DDRAM is one line of 80 cells, or two lines of 40. */
#define RW1063_CELLS		80
#define RW1063_LINE_CELLS	40

/* The CGRAM has eight glyphs of 5x8 dots. Codes 0 to 7 show them, and so do 8 to 15. */
#define RW1063_SLOTS		8
#define RW1063_SLOT_CODES	16
#define RW1063_GLYPH_ROWS	8
#define RW1063_ROW_MASK		0x1f

/**
 * struct rw1063_mode - the controller's registers
 * @display: the glass is driven
 * @cursor: the cursor's cell is underlined
 * @blink: the cursor's cell blinks
 * @two_lines: the DDRAM is two lines
 * @tall_font: characters are 5x11 dots, unless there are two lines
 * @shift: how many cells the picture has moved left, modulo RW1063_CELLS
 */
struct rw1063_mode {
	bool display;
	bool cursor;
	bool blink;
	bool two_lines;
	bool tall_font;
	unsigned int shift;
};

/**
 * struct rw1063_image - all that the controller should hold
 * @mode: its registers
 * @cursor_cell: where the cursor is, as an index into @ddram
 * @ddram: the character codes, with the second line from RW1063_LINE_CELLS on
 * @cgram: the custom glyphs, top row first
 * @live_slots: BIT() of each glyph in @cgram that matters
 */
struct rw1063_image {
	struct rw1063_mode mode;
	unsigned int cursor_cell;
	u8 ddram[RW1063_CELLS];
	u8 cgram[RW1063_SLOTS][RW1063_GLYPH_ROWS];
	unsigned long live_slots;
};

#endif
