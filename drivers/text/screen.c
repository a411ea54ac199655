// SPDX-License-Identifier: GPL-2.0-only
/* Applies characters and commands to the screen, with the meaning that charlcd gives them. */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../compat/kunit.h"
#include "charmap.h"
#include "parser.h"
#include "screen.h"

/* Rows 2 and 3 of a glass are the second halves of the chip's two lines. */
static unsigned int text_screen_row_start(const struct stnlcd_text_screen *screen)
{
	return screen->y % 2 * STNLCD_TEXT_LINE_CELLS + screen->y / 2 * screen->width;
}

/**
 * stnlcd_text_screen_cursor_cell() - find the cursor in the DDRAM
 * @screen: the screen
 *
 * A cursor past the end of a row shows in its last cell.
 *
 * Return: an index into &stnlcd_text_screen.cells.
 */
unsigned int stnlcd_text_screen_cursor_cell(const struct stnlcd_text_screen *screen)
{
	return text_screen_row_start(screen) + min(screen->x, screen->width - 1);
}

static void text_screen_put(struct stnlcd_text_screen *screen, u16 cell)
{
	if (screen->x >= screen->width)
		return;

	screen->cells[stnlcd_text_screen_cursor_cell(screen)] = cell;
	screen->x++;
}

static u16 text_screen_adapt(const struct stnlcd_text_screen *screen, u16 cell)
{
	return screen->ascii_rom ? stnlcd_text_charmap_for_any_rom(screen->rom, cell) : cell;
}

static void text_screen_print(struct stnlcd_text_screen *screen, u32 character, bool after_letter)
{
	u16 cells[STNLCD_TEXT_MAX_CELLS];
	unsigned int count, i;

	count = stnlcd_text_charmap_lookup(screen->rom, character, cells);
	if (!count && after_letter) {
		u16 *letter = &screen->cells[text_screen_row_start(screen) + screen->x - 1];

		*letter = stnlcd_text_charmap_combine(screen->rom, *letter, character);
		*letter = text_screen_adapt(screen, *letter);
	}
	screen->after_letter = count ? count == 1 && screen->x < screen->width : after_letter;

	for (i = 0; i < count; i++)
		text_screen_put(screen, text_screen_adapt(screen, cells[i]));
}

static void text_screen_step_back(struct stnlcd_text_screen *screen)
{
	if (screen->x)
		screen->x--;
}

static void text_screen_erase_rest_of_row(struct stnlcd_text_screen *screen)
{
	if (screen->x < screen->width)
		memset16(&screen->cells[stnlcd_text_screen_cursor_cell(screen)], ' ',
			 screen->width - screen->x);
}

static void text_screen_newline(struct stnlcd_text_screen *screen)
{
	text_screen_erase_rest_of_row(screen);
	screen->x = 0;
	screen->y = (screen->y + 1) % screen->height;
}

static void text_screen_clear(struct stnlcd_text_screen *screen)
{
	memset16(screen->cells, ' ', STNLCD_TEXT_CELLS);
	screen->x = 0;
	screen->y = 0;
	screen->mode.shift = 0;
}

static void text_screen_move(struct stnlcd_text_screen *screen, int x, int y)
{
	if (x != STNLCD_TEXT_POSITION_KEEP)
		screen->x = x;
	if (y != STNLCD_TEXT_POSITION_KEEP)
		screen->y = y % screen->height;
}

/* Rows that are left out stay as they were, and a glyph with none gives its slot back. */
static void text_screen_define(struct stnlcd_text_screen *screen,
			       const struct stnlcd_text_token *token)
{
	unsigned int slot = token->glyph.slot;
	unsigned int row;

	for (row = 0; row < token->glyph.num_rows; row++)
		screen->user_glyphs[slot][row] = token->glyph.rows[row] & STNLCD_TEXT_ROW_MASK;
	__assign_bit(slot, &screen->user_slots, token->glyph.num_rows);
}

/* As charlcd leaves it: the cursor on and blinking, the backlight off, the glyphs kept. */
static void text_screen_reinitialise(struct stnlcd_text_screen *screen)
{
	text_screen_clear(screen);
	screen->mode = (struct stnlcd_text_mode) {
		.display = true,
		.cursor = true,
		.blink = true,
		.two_lines = screen->height > 1,
	};
	screen->backlight = false;
	screen->restart = true;
}

static void text_screen_letter(struct stnlcd_text_screen *screen, char letter)
{
	struct stnlcd_text_mode *mode = &screen->mode;

	switch (letter) {
	case 'D':
	case 'd':
		mode->display = letter == 'D';
		break;
	case 'C':
	case 'c':
		mode->cursor = letter == 'C';
		break;
	case 'B':
	case 'b':
		mode->blink = letter == 'B';
		break;
	case 'N':
	case 'n':
		mode->two_lines = letter == 'N';
		break;
	case 'F':
	case 'f':
		mode->tall_font = letter == 'F';
		break;
	case '+':
	case '-':
		screen->backlight = letter == '+';
		break;
	case '*':
		screen->flash = true;
		break;
	case 'l':
		text_screen_step_back(screen);
		break;
	case 'r':
		if (screen->x < screen->width)
			screen->x++;
		break;
	case 'L':
		mode->shift = (mode->shift + 1) % STNLCD_TEXT_CELLS;
		break;
	case 'R':
		mode->shift = (mode->shift + STNLCD_TEXT_CELLS - 1) % STNLCD_TEXT_CELLS;
		break;
	case 'k':
		text_screen_erase_rest_of_row(screen);
		break;
	case 'I':
		text_screen_reinitialise(screen);
		break;
	}
}

/**
 * stnlcd_text_screen_apply() - carry out one character or command
 * @screen: the screen
 * @token: what the parser found
 */
void stnlcd_text_screen_apply(struct stnlcd_text_screen *screen,
			      const struct stnlcd_text_token *token)
{
	unsigned int end_of_text = max(screen->x, screen->x_before_return);
	bool after_letter = screen->after_letter;

	screen->x_before_return = 0;
	screen->after_letter = false;

	switch (token->type) {
	case STNLCD_TEXT_TOKEN_CODE:
		text_screen_put(screen, token->value);
		break;
	case STNLCD_TEXT_TOKEN_UNICODE:
		text_screen_print(screen, token->value, after_letter);
		break;
	case STNLCD_TEXT_TOKEN_BACKSPACE:
		text_screen_step_back(screen);
		text_screen_put(screen, ' ');
		text_screen_step_back(screen);
		break;
	case STNLCD_TEXT_TOKEN_RETURN:
		screen->x_before_return = end_of_text;
		screen->x = 0;
		break;
	case STNLCD_TEXT_TOKEN_CRLF:
		/* From the start of the row, the newline would erase the line that it ends. */
		screen->x = end_of_text;
		fallthrough;
	case STNLCD_TEXT_TOKEN_NEWLINE:
		text_screen_newline(screen);
		break;
	case STNLCD_TEXT_TOKEN_CLEAR:
		text_screen_clear(screen);
		break;
	case STNLCD_TEXT_TOKEN_MOVE:
		text_screen_move(screen, token->position.x, token->position.y);
		break;
	case STNLCD_TEXT_TOKEN_GLYPH:
		text_screen_define(screen, token);
		break;
	case STNLCD_TEXT_TOKEN_LETTER:
		text_screen_letter(screen, token->value);
		break;
	}
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_text_screen_apply);

/**
 * stnlcd_text_screen_init() - make an empty, lit screen with no cursor
 * @screen: the screen
 * @rom: the chip's font
 * @width: its columns, which must fit the DDRAM
 * @height: its rows, 1 to 4
 */
void stnlcd_text_screen_init(struct stnlcd_text_screen *screen, const struct stnlcd_text_rom *rom,
			     unsigned int width, unsigned int height)
{
	*screen = (struct stnlcd_text_screen) {
		.rom = rom,
		.width = width,
		.height = height,
		.mode.display = true,
		.mode.two_lines = height > 1,
		.backlight = true,
	};
	text_screen_clear(screen);
}
EXPORT_SYMBOL_IF_KUNIT(stnlcd_text_screen_init);
