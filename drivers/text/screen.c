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
static unsigned int rw1063_screen_row_start(const struct rw1063_screen *screen)
{
	return screen->y % 2 * RW1063_LINE_CELLS + screen->y / 2 * screen->width;
}

/**
 * rw1063_screen_cursor_cell() - find the cursor in the DDRAM
 * @screen: the screen
 *
 * A cursor past the end of a row shows in its last cell.
 *
 * Return: an index into &rw1063_screen.cells.
 */
unsigned int rw1063_screen_cursor_cell(const struct rw1063_screen *screen)
{
	return rw1063_screen_row_start(screen) + min(screen->x, screen->width - 1);
}

static void rw1063_screen_put(struct rw1063_screen *screen, u16 cell)
{
	if (screen->x >= screen->width)
		return;

	screen->cells[rw1063_screen_cursor_cell(screen)] = cell;
	screen->x++;
}

static u16 rw1063_screen_adapt(const struct rw1063_screen *screen, u16 cell)
{
	return screen->ascii_rom ? rw1063_charmap_for_any_rom(cell) : cell;
}

static void rw1063_screen_print(struct rw1063_screen *screen, u32 character, bool after_letter)
{
	u16 cells[RW1063_MAX_CELLS];
	unsigned int count, i;

	count = rw1063_charmap_lookup(character, cells);
	if (!count && after_letter) {
		u16 *letter = &screen->cells[rw1063_screen_row_start(screen) + screen->x - 1];

		*letter = rw1063_screen_adapt(screen, rw1063_charmap_combine(*letter, character));
	}
	screen->after_letter = count ? count == 1 && screen->x < screen->width : after_letter;

	for (i = 0; i < count; i++)
		rw1063_screen_put(screen, rw1063_screen_adapt(screen, cells[i]));
}

static void rw1063_screen_step_back(struct rw1063_screen *screen)
{
	if (screen->x)
		screen->x--;
}

static void rw1063_screen_erase_rest_of_row(struct rw1063_screen *screen)
{
	if (screen->x < screen->width)
		memset16(&screen->cells[rw1063_screen_cursor_cell(screen)], ' ',
			 screen->width - screen->x);
}

static void rw1063_screen_newline(struct rw1063_screen *screen)
{
	rw1063_screen_erase_rest_of_row(screen);
	screen->x = 0;
	screen->y = (screen->y + 1) % screen->height;
}

static void rw1063_screen_clear(struct rw1063_screen *screen)
{
	memset16(screen->cells, ' ', RW1063_CELLS);
	screen->x = 0;
	screen->y = 0;
	screen->mode.shift = 0;
}

static void rw1063_screen_move(struct rw1063_screen *screen, int x, int y)
{
	if (x != RW1063_POSITION_KEEP)
		screen->x = x;
	if (y != RW1063_POSITION_KEEP)
		screen->y = y % screen->height;
}

/* Rows that are left out stay as they were, and a glyph with none gives its slot back. */
static void rw1063_screen_define(struct rw1063_screen *screen, const struct rw1063_token *token)
{
	unsigned int slot = token->glyph.slot;
	unsigned int row;

	for (row = 0; row < token->glyph.num_rows; row++)
		screen->user_glyphs[slot][row] = token->glyph.rows[row] & RW1063_ROW_MASK;
	__assign_bit(slot, &screen->user_slots, token->glyph.num_rows);
}

/* As charlcd leaves it: the cursor on and blinking, the backlight off, the glyphs kept. */
static void rw1063_screen_reinitialise(struct rw1063_screen *screen)
{
	rw1063_screen_clear(screen);
	screen->mode = (struct rw1063_mode) {
		.display = true,
		.cursor = true,
		.blink = true,
		.two_lines = screen->height > 1,
	};
	screen->backlight = false;
	screen->restart = true;
}

static void rw1063_screen_letter(struct rw1063_screen *screen, char letter)
{
	struct rw1063_mode *mode = &screen->mode;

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
		rw1063_screen_step_back(screen);
		break;
	case 'r':
		if (screen->x < screen->width)
			screen->x++;
		break;
	case 'L':
		mode->shift = (mode->shift + 1) % RW1063_CELLS;
		break;
	case 'R':
		mode->shift = (mode->shift + RW1063_CELLS - 1) % RW1063_CELLS;
		break;
	case 'k':
		rw1063_screen_erase_rest_of_row(screen);
		break;
	case 'I':
		rw1063_screen_reinitialise(screen);
		break;
	}
}

/**
 * rw1063_screen_apply() - carry out one character or command
 * @screen: the screen
 * @token: what the parser found
 */
void rw1063_screen_apply(struct rw1063_screen *screen, const struct rw1063_token *token)
{
	unsigned int end_of_text = max(screen->x, screen->x_before_return);
	bool after_letter = screen->after_letter;

	screen->x_before_return = 0;
	screen->after_letter = false;

	switch (token->type) {
	case RW1063_TOKEN_CODE:
		rw1063_screen_put(screen, token->value);
		break;
	case RW1063_TOKEN_UNICODE:
		rw1063_screen_print(screen, token->value, after_letter);
		break;
	case RW1063_TOKEN_BACKSPACE:
		rw1063_screen_step_back(screen);
		rw1063_screen_put(screen, ' ');
		rw1063_screen_step_back(screen);
		break;
	case RW1063_TOKEN_RETURN:
		screen->x_before_return = end_of_text;
		screen->x = 0;
		break;
	case RW1063_TOKEN_CRLF:
		/* From the start of the row, the newline would erase the line that it ends. */
		screen->x = end_of_text;
		fallthrough;
	case RW1063_TOKEN_NEWLINE:
		rw1063_screen_newline(screen);
		break;
	case RW1063_TOKEN_CLEAR:
		rw1063_screen_clear(screen);
		break;
	case RW1063_TOKEN_MOVE:
		rw1063_screen_move(screen, token->position.x, token->position.y);
		break;
	case RW1063_TOKEN_GLYPH:
		rw1063_screen_define(screen, token);
		break;
	case RW1063_TOKEN_LETTER:
		rw1063_screen_letter(screen, token->value);
		break;
	}
}
EXPORT_SYMBOL_IF_KUNIT(rw1063_screen_apply);

/**
 * rw1063_screen_init() - make an empty, lit screen with no cursor
 * @screen: the screen
 * @width: its columns, which must fit the DDRAM
 * @height: its rows, 1 to 4
 */
void rw1063_screen_init(struct rw1063_screen *screen, unsigned int width, unsigned int height)
{
	*screen = (struct rw1063_screen) {
		.width = width,
		.height = height,
		.mode.display = true,
		.mode.two_lines = height > 1,
		.backlight = true,
	};
	rw1063_screen_clear(screen);
}
EXPORT_SYMBOL_IF_KUNIT(rw1063_screen_init);
