// SPDX-License-Identifier: GPL-2.0-only
/* What a chip of the HD44780 family puts on its glass, as dots and as text. */

#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "hd44780.h"

#define GLYPH_COLUMNS		5
#define MAX_ROWS		4
#define FIRST_ROM_CODE		0x10
#define FIRST_SLOT_UNICODE	0xe000

/* Neighbouring characters are one clear dot apart. */
#define CELL_WIDTH		(GLYPH_COLUMNS + 1)
#define CELL_HEIGHT		(HD_GLYPH_ROWS + 1)

void hd_wire_glass(struct hd_model *hd, unsigned int columns, unsigned int rows)
{
	const struct sim_params *params = hd->base.config.params;
	int room;

	hd->other_rom = sim_param_bool(params, "chip-other-rom");
	hd->ram_codes = FIRST_ROM_CODE;
	hd->rows = clamp(sim_param_int(params, "height", rows), 1, MAX_ROWS);
	room = HD_CELLS / (hd->rows > 2 ? MAX_ROWS : hd->rows);
	hd->columns = clamp(sim_param_int(params, "width", columns), 1, room);
	hd->split_row = hd->rows == 1 && sim_param_bool(params, "split-row");
	hd->base.width = hd->columns * CELL_WIDTH - 1;
	hd->base.height = hd->rows * CELL_HEIGHT - 1;
}

/* Another mask can be trusted only where ROM A00 agrees with ASCII. */
static const struct hd_glyph *rom_glyph(const struct hd_model *hd, u8 code)
{
	static const struct hd_glyph unknown = {
		0xfffd, { 0x15, 0x0a, 0x15, 0x0a, 0x15, 0x0a, 0x15 }
	};
	bool is_ascii = code >= ' ' && code < '~' && code != '\\';
	const struct hd_glyph *rom = hd->chip->rom;

	if (hd->other_rom && !is_ascii)
		return &unknown;
	return rom && rom[code].unicode ? &rom[code] : &hd_rom_a00[code];
}

static bool is_stretched(const struct hd_model *hd)
{
	return hd->chip->stretches_font && hd->regs.tall_font && !hd->regs.two_lines;
}

/* The DDRAM cell at a place. A third and fourth row continue the first and second. */
static int shown_cell(const struct hd_model *hd, unsigned int column, unsigned int row)
{
	const struct hd_registers *regs = &hd->regs;
	bool folded = hd->split_row && column >= hd->columns / 2;
	unsigned int position = row / 2 * hd->columns + column + regs->shift;
	unsigned int line = folded || row % 2;

	if (folded)
		position -= hd->columns / 2;
	if (!hd_is_lit(hd))
		return HD_NO_CELL;
	if (regs->two_lines)
		return line * HD_LINE_CELLS + position % HD_LINE_CELLS;
	return line ? HD_NO_CELL : position % HD_CELLS;
}

static u8 shown_code(const struct hd_model *hd, unsigned int column, unsigned int row)
{
	int cell = shown_cell(hd, column, row);

	return cell == HD_NO_CELL ? ' ' : hd->ddram[cell];
}

static bool has_cursor(const struct hd_model *hd, unsigned int column, unsigned int row)
{
	int cell = shown_cell(hd, column, row);

	return cell != HD_NO_CELL && cell == hd_addressed_cell(&hd->regs);
}

static bool is_unwritten_glyph(const struct hd_model *hd, u8 code)
{
	u8 written_rows = hd->cgram_written >> (code % HD_SLOTS * HD_GLYPH_ROWS);

	return code < hd->ram_codes && written_rows != GENMASK(HD_GLYPH_ROWS - 1, 0);
}

void hd_check_glass(struct hd_model *hd)
{
	unsigned int place;

	if (!hd_is_lit(hd)) {
		hd->noise.showing = false;
		return;
	}

	for (place = 0; place < hd->rows * hd->columns && !hd->noise.showing; place++) {
		u8 code = shown_code(hd, place % hd->columns, place / hd->columns);

		if (is_unwritten_glyph(hd, code))
			sim_noise_shown(&hd->base, &hd->noise, "custom glyph", code % HD_SLOTS);
	}
}

/* A blinking cell is drawn in the phase that shows its character, so that reads agree. */
static void render_cell(const struct hd_model *hd, unsigned int column, unsigned int row,
			u8 *pixels)
{
	bool stretched = is_stretched(hd) && row < 2;
	unsigned int text_row = stretched ? 0 : row;
	u8 code = shown_code(hd, column, text_row);
	u8 dots[HD_GLYPH_ROWS];
	unsigned int x, y;

	if (code < hd->ram_codes)
		memcpy(dots, &hd->cgram[code % HD_SLOTS * HD_GLYPH_ROWS], sizeof(dots));
	else
		memcpy(dots, rom_glyph(hd, code)->rows, sizeof(dots));

	if (hd->regs.cursor && has_cursor(hd, column, text_row))
		dots[HD_GLYPH_ROWS - 1] = GENMASK(GLYPH_COLUMNS - 1, 0);

	for (y = 0; y < HD_GLYPH_ROWS; y++, pixels += hd->base.width) {
		u8 line = dots[stretched ? (row * HD_GLYPH_ROWS + y) / 2 : y];

		for (x = 0; x < GLYPH_COLUMNS; x++)
			if (line & BIT(GLYPH_COLUMNS - 1 - x))
				pixels[x] = SIM_DARK;
	}
}

void hd_render(struct sim_model *model, u8 *pixels)
{
	struct hd_model *hd = to_hd(model);
	unsigned int column, row;

	memset(pixels, SIM_CLEAR, model->width * model->height);
	for (row = 0; row < hd->rows; row++, pixels += CELL_HEIGHT * model->width)
		for (column = 0; column < hd->columns; column++)
			render_cell(hd, column, row, pixels + column * CELL_WIDTH);
}

/* The kernel's own encoder is in a module that a guest need not have. */
static void put_utf8(struct seq_file *out, u16 unicode)
{
	if (unicode < 0x80) {
		seq_putc(out, unicode);
		return;
	}

	if (unicode < 0x800) {
		seq_putc(out, 0xc0 | unicode >> 6);
	} else {
		seq_putc(out, 0xe0 | unicode >> 12);
		seq_putc(out, 0x80 | (unicode >> 6 & 0x3f));
	}
	seq_putc(out, 0x80 | (unicode & 0x3f));
}

void hd_text(struct sim_model *model, struct seq_file *out)
{
	struct hd_model *hd = to_hd(model);
	unsigned int column, row;

	for (row = 0; row < hd->rows; row++) {
		for (column = 0; column < hd->columns; column++) {
			u8 code = shown_code(hd, column, row);

			if (code < hd->ram_codes)
				put_utf8(out, FIRST_SLOT_UNICODE + code % HD_SLOTS);
			else
				put_utf8(out, rom_glyph(hd, code)->unicode ?: ' ');
		}
		seq_putc(out, '\n');
	}
}

void hd_glass_state(struct hd_model *hd, struct seq_file *out)
{
	int cursor_x = -1, cursor_y = -1;
	unsigned int i;

	for (i = 0; i < hd->rows * hd->columns; i++) {
		if (has_cursor(hd, i % hd->columns, i / hd->columns)) {
			cursor_x = i % hd->columns;
			cursor_y = i / hd->columns;
		}
	}
	seq_printf(out, "cursor_x %d\n", cursor_x);
	seq_printf(out, "cursor_y %d\n", cursor_y);

	for (i = 0; i < HD_CELLS / HD_LINE_CELLS; i++)
		seq_printf(out, "ddram%u %*phC\n", i, HD_LINE_CELLS, &hd->ddram[i * HD_LINE_CELLS]);
	for (i = 0; i < HD_SLOTS; i++)
		seq_printf(out, "glyph%u %*phC\n", i, HD_GLYPH_ROWS, &hd->cgram[i * HD_GLYPH_ROWS]);
}
