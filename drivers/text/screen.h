/* SPDX-License-Identifier: GPL-2.0-only */
/* What the writers have asked for, whatever the chip holds at the moment. */
#ifndef STNLCD_TEXT_SCREEN_H
#define STNLCD_TEXT_SCREEN_H

#include "image.h"

struct stnlcd_text_rom;
struct stnlcd_text_token;

/**
 * struct stnlcd_text_screen - the text and the state that commands act on
 * @width: columns of the glass
 * @height: rows of the glass
 * @rom: the chip's font
 * @ascii_rom: @rom is only trusted for ASCII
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
struct stnlcd_text_screen {
	unsigned int width;
	unsigned int height;
	const struct stnlcd_text_rom *rom;
	bool ascii_rom;
	u16 cells[STNLCD_TEXT_CELLS];
	unsigned int x;
	unsigned int y;
	unsigned int x_before_return;
	bool after_letter;
	struct stnlcd_text_mode mode;
	u8 user_glyphs[STNLCD_TEXT_SLOTS][STNLCD_TEXT_GLYPH_ROWS];
	unsigned long user_slots;
	bool backlight;
	bool flash;
	bool restart;
};

void stnlcd_text_screen_init(struct stnlcd_text_screen *screen, const struct stnlcd_text_rom *rom,
			     unsigned int width, unsigned int height);
void stnlcd_text_screen_apply(struct stnlcd_text_screen *screen,
			      const struct stnlcd_text_token *token);
unsigned int stnlcd_text_screen_cursor_cell(const struct stnlcd_text_screen *screen);

#endif
