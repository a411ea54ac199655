/* SPDX-License-Identifier: GPL-2.0-only */
/* What the writers have asked for, whatever the chip holds at the moment. */
#ifndef RW1063_SCREEN_H
#define RW1063_SCREEN_H

#include "image.h"

struct rw1063_token;

/**
 * struct rw1063_screen - the text and the state that commands act on
 * @width: columns of the glass
 * @height: rows of the glass
 * @ascii_rom: the font ROM is only trusted for ASCII
 * @cells: the text as charmap.h defines it, in the order of the DDRAM
 * @x: the cursor's column; text is dropped while it is @width or more
 * @y: the cursor's row
 * @x_before_return: @x before the carriage returns that were the last tokens, else 0
 * @after_letter: the last token filled the cell before @x, which an accent may join
 * @mode: the controller's registers
 * @user_glyphs: the glyphs that writers have defined
 * @user_slots: BIT() of each slot that is kept for them
 * @backlight: the backlight is wanted
 * @flash: a flash of the backlight was asked for; whoever starts it clears this
 * @restart: a restart of the controller was asked for, likewise
 */
struct rw1063_screen {
	unsigned int width;
	unsigned int height;
	bool ascii_rom;
	u16 cells[RW1063_CELLS];
	unsigned int x;
	unsigned int y;
	unsigned int x_before_return;
	bool after_letter;
	struct rw1063_mode mode;
	u8 user_glyphs[RW1063_SLOTS][RW1063_GLYPH_ROWS];
	unsigned long user_slots;
	bool backlight;
	bool flash;
	bool restart;
};

void rw1063_screen_init(struct rw1063_screen *screen, unsigned int width, unsigned int height);
void rw1063_screen_apply(struct rw1063_screen *screen, const struct rw1063_token *token);
unsigned int rw1063_screen_cursor_cell(const struct rw1063_screen *screen);

#endif
