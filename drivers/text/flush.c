// SPDX-License-Identifier: GPL-2.0-only
/* Sends the difference between an image and what the controller is known to hold. */

#include <linux/bitmap.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../bus/bus.h"
#include "flush.h"

#define TEXT_UNKNOWN		(-1)
/* The pointer's value at the first row of the first glyph. */
#define TEXT_CGRAM_START	STNLCD_TEXT_CELLS

static unsigned int text_line_cells(const struct stnlcd_text_controller *ctl)
{
	return ctl->mode.two_lines ? STNLCD_TEXT_LINE_CELLS : STNLCD_TEXT_CELLS;
}

static void text_seek(struct stnlcd_text_controller *ctl, int pointer)
{
	unsigned int line_cells = text_line_cells(ctl);
	int row = pointer - TEXT_CGRAM_START;

	if (ctl->pointer == pointer)
		return;

	if (row < 0)
		ctl->chip->seek_cell(ctl->bus, pointer / line_cells, pointer % line_cells);
	else
		ctl->chip->seek_glyph(ctl->bus, row / STNLCD_TEXT_GLYPH_ROWS,
				      row % STNLCD_TEXT_GLYPH_ROWS);
	ctl->pointer = pointer;
}

static void text_light(struct stnlcd_text_controller *ctl, bool display, bool cursor, bool blink)
{
	struct stnlcd_text_mode *held = &ctl->mode;

	if (ctl->light_known && held->display == display && held->cursor == cursor &&
	    held->blink == blink)
		return;

	held->display = display;
	held->cursor = cursor;
	held->blink = blink;
	ctl->light_known = true;
	ctl->chip->light(ctl->bus, held);
}

/* Writes what differs between @want and @held, which are @len bytes from @pointer on. */
static void text_write_changes(struct stnlcd_text_controller *ctl, int pointer, const u8 *want,
			       s16 *held, unsigned int len)
{
	const struct stnlcd_bus_cost *cost = &ctl->bus->cost;
	unsigned int i, start, end = 0;

	for (i = 0; i < len; i++) {
		if (held[i] == want[i])
			continue;

		/* A short gap after the last change is cheaper to write again than to jump. */
		start = end && (i - end) * cost->byte < cost->byte + 2 * cost->turn ? end : i;
		end = i + 1;

		text_seek(ctl, pointer + start);
		stnlcd_bus_data(ctl->bus, want + start, end - start);
		ctl->pointer = pointer + end;
		held[i] = want[i];
	}

	/* The counter wraps after the last byte of a line, or of the CGRAM. */
	if (end == len)
		ctl->pointer = TEXT_UNKNOWN;
}

static void text_write_ddram(struct stnlcd_text_controller *ctl, const u8 *codes)
{
	unsigned int line_cells = text_line_cells(ctl);
	unsigned int cell;

	for (cell = 0; cell < STNLCD_TEXT_CELLS; cell += line_cells)
		text_write_changes(ctl, cell, codes + cell, ctl->ddram + cell, line_cells);
}

/* BIT() of each slot that the image needs and whose glyph the chip does not have. */
static unsigned long text_stale_slots(const struct stnlcd_text_controller *ctl,
				      const struct stnlcd_text_image *image)
{
	unsigned long stale = 0;
	unsigned int slot, row;

	for_each_set_bit(slot, &image->live_slots, STNLCD_TEXT_SLOTS) {
		for (row = 0; row < STNLCD_TEXT_GLYPH_ROWS; row++) {
			if (ctl->cgram[slot][row] != image->cgram[slot][row])
				stale |= BIT(slot);
		}
	}

	return stale;
}

static bool text_code_in_slots(int code, unsigned long slots)
{
	return code >= 0 && code < STNLCD_TEXT_SLOT_CODES && slots & BIT(code % STNLCD_TEXT_SLOTS);
}

/* A cell that is about to leave a slot must not show that slot's next glyph meanwhile. */
static void text_vacate(struct stnlcd_text_controller *ctl, const struct stnlcd_text_image *image,
			unsigned long stale)
{
	unsigned int cell;

	for (cell = 0; cell < STNLCD_TEXT_CELLS; cell++) {
		u8 code = image->ddram[cell];

		if (ctl->ddram[cell] == code || !text_code_in_slots(ctl->ddram[cell], stale))
			continue;

		if (text_code_in_slots(code, stale))
			code = ' ';
		text_write_changes(ctl, cell, &code, &ctl->ddram[cell], 1);
	}
}

static void text_write_cgram(struct stnlcd_text_controller *ctl,
			     const struct stnlcd_text_image *image)
{
	unsigned long stale = text_stale_slots(ctl, image);
	unsigned int slot;

	text_vacate(ctl, image, stale);
	for_each_set_bit(slot, &stale, STNLCD_TEXT_SLOTS)
		text_write_changes(ctl, TEXT_CGRAM_START + slot * STNLCD_TEXT_GLYPH_ROWS,
				   image->cgram[slot], ctl->cgram[slot], STNLCD_TEXT_GLYPH_ROWS);
}

/* A line is a ring, so the picture goes whichever way round is shorter. */
static void text_shift_to(struct stnlcd_text_controller *ctl, unsigned int shift)
{
	unsigned int ring = text_line_cells(ctl);
	unsigned int left = (shift + STNLCD_TEXT_CELLS - ctl->mode.shift) % ring;
	unsigned int steps = min(left, ring - left);

	while (steps--)
		ctl->chip->shift(ctl->bus, left <= ring / 2);
	ctl->mode.shift = shift;
}

/* Keeps only what any set-up leaves behind. */
static void text_forget(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	ctl->mode = (struct stnlcd_text_mode) {
		.two_lines = mode->two_lines,
		.tall_font = mode->tall_font,
	};
	ctl->light_known = false;
	ctl->pointer = 0;
	memset(ctl->ddram, TEXT_UNKNOWN, sizeof(ctl->ddram));
	memset(ctl->cgram, TEXT_UNKNOWN, sizeof(ctl->cgram));
}

/**
 * stnlcd_text_start() - set the controller up, from any state, empty and with its glass off
 * @ctl: the controller
 * @mode: the lines and font that it should have
 *
 * Return: 0 or a negative error code.
 */
int stnlcd_text_start(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	text_forget(ctl, mode);
	ctl->light_known = true;
	memset16(ctl->ddram, ' ', STNLCD_TEXT_CELLS);

	return ctl->chip->start(ctl->bus, mode);
}

/**
 * stnlcd_text_resync() - trust nothing about the controller, but leave its glass lit
 * @ctl: the controller
 * @mode: the lines and font that it should have
 *
 * The next stnlcd_text_flush() sends the whole image.
 *
 * Return: 0 or a negative error code.
 */
int stnlcd_text_resync(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	text_forget(ctl, mode);

	return ctl->chip->resync(ctl->bus, mode);
}

/**
 * stnlcd_text_flush() - send what differs from an image
 * @ctl: the controller
 * @image: what it should hold
 *
 * Return: 0 or a negative error code.
 */
int stnlcd_text_flush(struct stnlcd_text_controller *ctl, const struct stnlcd_text_image *image)
{
	const struct stnlcd_text_mode *mode = &image->mode, *held = &ctl->mode;
	int ret;

	/* Nothing is known of what becomes of the RAM when the lines or the font change. */
	if (held->two_lines != mode->two_lines || held->tall_font != mode->tall_font) {
		ret = stnlcd_text_resync(ctl, mode);
		if (ret)
			return ret;
	}

	/* What goes out does so before the text changes, and what comes on does so after. */
	if (ctl->light_known)
		text_light(ctl, held->display && mode->display, held->cursor && mode->cursor,
			   held->blink && mode->blink);

	text_shift_to(ctl, mode->shift);
	text_write_cgram(ctl, image);
	text_write_ddram(ctl, image->ddram);
	if (mode->cursor || mode->blink)
		text_seek(ctl, image->cursor_cell);
	text_light(ctl, mode->display, mode->cursor, mode->blink);

	return stnlcd_bus_flush(ctl->bus);
}
