// SPDX-License-Identifier: GPL-2.0-only
/* What the RW1063 puts on its glass, as dots and as text. */

#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "rw1063.h"

#define GLYPH_COLUMNS		5
#define MAX_ROWS		4
#define FIRST_ROM_CODE		0x10
#define FIRST_SLOT_UNICODE	0xe000

/* Neighbouring characters are one clear dot apart. */
#define CELL_WIDTH		(GLYPH_COLUMNS + 1)
#define CELL_HEIGHT		(RW_GLYPH_ROWS + 1)

void rw_wire_glass(struct rw_model *rw)
{
	const struct sim_params *params = rw->base.config.params;
	int rows = clamp(sim_param_int(params, "height", 2), 1, MAX_ROWS);
	int room = RW_CELLS / (rows > 2 ? MAX_ROWS : rows);

	rw->other_rom = sim_param_bool(params, "chip-other-rom");
	rw->rows = rows;
	rw->columns = clamp(sim_param_int(params, "width", RW_LINE_CELLS), 1, room);
	rw->base.width = rw->columns * CELL_WIDTH - 1;
	rw->base.height = rw->rows * CELL_HEIGHT - 1;
}

/* Another mask can be trusted only where mask 0A agrees with ASCII. */
static const struct rw_glyph *rom_glyph(const struct rw_model *rw, u8 code)
{
	static const struct rw_glyph unknown = {
		0xfffd, { 0x15, 0x0a, 0x15, 0x0a, 0x15, 0x0a, 0x15 }
	};
	bool is_ascii = code >= ' ' && code < '~' && code != '\\';

	return rw->other_rom && !is_ascii ? &unknown : &rw_font[code];
}

/* The DDRAM cell at a place. A third and fourth row continue the first and second. */
static int shown_cell(const struct rw_model *rw, unsigned int column, unsigned int row)
{
	const struct rw_registers *regs = &rw->regs;
	unsigned int position = row / 2 * rw->columns + column + regs->shift;
	unsigned int line = row % 2;

	if (!regs->display)
		return RW_NO_CELL;
	if (regs->two_lines)
		return line * RW_LINE_CELLS + position % RW_LINE_CELLS;
	return line ? RW_NO_CELL : position % RW_CELLS;
}

static u8 shown_code(const struct rw_model *rw, unsigned int column, unsigned int row)
{
	int cell = shown_cell(rw, column, row);

	return cell == RW_NO_CELL ? ' ' : rw->ddram[cell];
}

static bool has_cursor(const struct rw_model *rw, unsigned int column, unsigned int row)
{
	int cell = shown_cell(rw, column, row);

	return cell != RW_NO_CELL && cell == rw_addressed_cell(&rw->regs);
}

static bool is_unwritten_glyph(const struct rw_model *rw, u8 code)
{
	u8 written_rows = rw->cgram_written >> (code % RW_SLOTS * RW_GLYPH_ROWS);

	return code < FIRST_ROM_CODE && written_rows != GENMASK(RW_GLYPH_ROWS - 1, 0);
}

void rw_check_glass(struct rw_model *rw)
{
	unsigned int place;

	if (!rw->regs.display) {
		rw->noise.showing = false;
		return;
	}

	for (place = 0; place < rw->rows * rw->columns && !rw->noise.showing; place++) {
		u8 code = shown_code(rw, place % rw->columns, place / rw->columns);

		if (is_unwritten_glyph(rw, code))
			sim_noise_shown(&rw->base, &rw->noise, "custom glyph", code % RW_SLOTS);
	}
}

/* A blinking cell is drawn in the phase that shows its character, so that reads agree. */
static void render_cell(const struct rw_model *rw, unsigned int column, unsigned int row,
			u8 *pixels)
{
	u8 code = shown_code(rw, column, row);
	u8 dots[RW_GLYPH_ROWS];
	unsigned int x, y;

	if (code < FIRST_ROM_CODE)
		memcpy(dots, &rw->cgram[code % RW_SLOTS * RW_GLYPH_ROWS], sizeof(dots));
	else
		memcpy(dots, rom_glyph(rw, code)->rows, sizeof(dots));

	if (rw->regs.cursor && has_cursor(rw, column, row))
		dots[RW_GLYPH_ROWS - 1] = GENMASK(GLYPH_COLUMNS - 1, 0);

	for (y = 0; y < RW_GLYPH_ROWS; y++, pixels += rw->base.width)
		for (x = 0; x < GLYPH_COLUMNS; x++)
			if (dots[y] & BIT(GLYPH_COLUMNS - 1 - x))
				pixels[x] = SIM_DARK;
}

void rw_render(struct sim_model *model, u8 *pixels)
{
	struct rw_model *rw = to_rw(model);
	unsigned int column, row;

	memset(pixels, SIM_CLEAR, model->width * model->height);
	for (row = 0; row < rw->rows; row++, pixels += CELL_HEIGHT * model->width)
		for (column = 0; column < rw->columns; column++)
			render_cell(rw, column, row, pixels + column * CELL_WIDTH);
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

void rw_text(struct sim_model *model, struct seq_file *out)
{
	struct rw_model *rw = to_rw(model);
	unsigned int column, row;

	for (row = 0; row < rw->rows; row++) {
		for (column = 0; column < rw->columns; column++) {
			u8 code = shown_code(rw, column, row);

			if (code < FIRST_ROM_CODE)
				put_utf8(out, FIRST_SLOT_UNICODE + code % RW_SLOTS);
			else
				put_utf8(out, rom_glyph(rw, code)->unicode ?: ' ');
		}
		seq_putc(out, '\n');
	}
}

void rw_glass_state(struct rw_model *rw, struct seq_file *out)
{
	int cursor_x = -1, cursor_y = -1;
	unsigned int i;

	for (i = 0; i < rw->rows * rw->columns; i++) {
		if (has_cursor(rw, i % rw->columns, i / rw->columns)) {
			cursor_x = i % rw->columns;
			cursor_y = i / rw->columns;
		}
	}
	seq_printf(out, "cursor_x %d\n", cursor_x);
	seq_printf(out, "cursor_y %d\n", cursor_y);

	for (i = 0; i < RW_CELLS / RW_LINE_CELLS; i++)
		seq_printf(out, "ddram%u %*phC\n", i, RW_LINE_CELLS, &rw->ddram[i * RW_LINE_CELLS]);
	for (i = 0; i < RW_SLOTS; i++)
		seq_printf(out, "glyph%u %*phC\n", i, RW_GLYPH_ROWS, &rw->cgram[i * RW_GLYPH_ROWS]);
}
