// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an STE chip puts on its glass.
 *
 * A row of the glass is bonded to a row pad, by the duty that the glass was
 * made for. The chip's own duty decides in which line of the frame that pad is
 * driven, if at all, and mirror and scroll decide which RAM row the line shows:
 *
 *	glass row -> pad -> line -> RAM row
 */

#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "ste200x.h"

#define NOT_DRIVEN		(-1)

/* The STE2000's row pads come in groups of 16. At 1/33 two groups become columns. */
#define STE2000_PAD_GROUP	16
#define STE2000_WIDE_COLUMNS	160
#define STE2000_LAST_PAD	64
#define STE2000_MUX33_FIRST_ROW	32

/* Rows in the two bands, for each code PDC[2:0] (5.6). */
static const u8 band_rows[8][2] = {
	{ 0, 8 }, { 8, 0 }, { 8, 8 }, { 0, 16 }, { 16, 0 }, { 8, 16 }, { 16, 8 }, { 16, 16 },
};

static bool has_duty(const struct ste_model *ste, unsigned int duty)
{
	if (!ste->extended)
		return duty == 33 || duty == 65;
	return duty && duty <= U8_MAX && memchr(ste->facts->duties, duty, 4);
}

/* The lowest duty with @rows rows, or failing that the highest. */
static unsigned int duty_for(const struct ste_model *ste, unsigned int rows)
{
	unsigned int duty, best = 0;

	for (duty = 33; duty <= 81 && best < rows; duty += 16)
		if (has_duty(ste, duty))
			best = duty;
	return best;
}

static void wire_block(struct ste_wiring *wiring, struct ste_block *block, unsigned int matrix_x,
		       unsigned int ram_x, unsigned int width)
{
	const struct sim_window *window = &wiring->window;
	unsigned int left = max(matrix_x, window->x);
	unsigned int right = min(matrix_x + width, window->x + window->width);

	if (left >= right)
		return;

	block->glass_x = left - window->x;
	block->ram_x = ram_x + left - matrix_x;
	block->width = right - left;
}

static void wire_wide_ste2000(struct ste_model *ste)
{
	bool swapped = sim_param_bool(ste->base.config.params, "chip-swap-sides");
	unsigned int last_group = ste->facts->columns - STE2000_PAD_GROUP;
	struct ste_wiring *wiring = &ste->wiring;
	struct ste_block *blocks = wiring->blocks;

	wire_block(wiring, &blocks[0], STE2000_PAD_GROUP, 0, ste->facts->columns);
	wire_block(wiring, &blocks[1], 0, swapped ? last_group : 0, STE2000_PAD_GROUP);
	wire_block(wiring, &blocks[2], STE2000_WIDE_COLUMNS - STE2000_PAD_GROUP,
		   swapped ? 0 : last_group, STE2000_PAD_GROUP);
	blocks[1].side = true;
	blocks[2].side = true;
}

static bool cascade_is(const struct sim_params *params, const char *direction)
{
	const char *cascade = sim_param_string(params, "cascade");

	return cascade && !strcmp(cascade, direction);
}

void ste_wire_glass(struct ste_model *ste)
{
	const struct sim_params *params = ste->base.config.params;
	unsigned int columns = ste->facts->columns;
	unsigned int duty = sim_param_int(params, "duty", 0);
	unsigned int rows = has_duty(ste, duty) ? duty : duty_for(ste, UINT_MAX);
	bool icon_row = sim_param_bool(params, "icon-row");
	bool below = cascade_is(params, "below");
	bool slave = ste->base.config.slave;
	struct ste_wiring *wiring = &ste->wiring;
	struct sim_window *window = &wiring->window;
	unsigned int first_column = 0;

	if (cascade_is(params, "right")) {
		first_column = slave ? columns : 0;
		columns *= 2;
	} else if (below) {
		wiring->first_row = slave ? rows : 0;
		rows *= 2;
	} else if (ste->facts->variant == STE2000) {
		sim_window_init(&ste->base, window, STE2000_WIDE_COLUMNS, rows - icon_row);
		if (sim_param_int(params, "width", 0) && window->x + window->width > columns &&
		    window->y + window->height + icon_row <= 33)
			columns = STE2000_WIDE_COLUMNS;
	}
	sim_window_init(&ste->base, window, columns, rows - icon_row);

	if (below)
		wiring->duty = rows / 2;
	else if (has_duty(ste, duty))
		wiring->duty = duty;
	else
		wiring->duty = duty_for(ste, window->y + window->height + icon_row);

	wiring->icon_row = icon_row && (slave || !below);
	wiring->mirror_top = sim_param_bool(params, "mirror-top");
	wiring->mirror_bottom = sim_param_bool(params, "mirror-bottom");

	if (columns == STE2000_WIDE_COLUMNS)
		wire_wide_ste2000(ste);
	else
		wire_block(wiring, &wiring->blocks[0], first_column, 0, ste->facts->columns);
}

/*
 * A lower duty uses the first pads of each half, and the last line follows the
 * lower half (3.8). The STE2000 uses the last pads instead.
 */
static unsigned int first_pad(const struct ste_model *ste, unsigned int duty)
{
	return ste->facts->variant == STE2000 && duty == 33 ? STE2000_PAD_GROUP : 0;
}

static unsigned int line_to_pad(const struct ste_model *ste, unsigned int duty, unsigned int line)
{
	unsigned int half = duty / 2;

	if (line >= half)
		line += ste->facts->lower_half_pad - half;
	return first_pad(ste, duty) + line;
}

static int pad_to_line(const struct ste_model *ste, unsigned int duty, unsigned int pad)
{
	unsigned int upper = first_pad(ste, duty);
	unsigned int lower = upper + ste->facts->lower_half_pad;
	unsigned int half = duty / 2;

	if (pad >= upper && pad < upper + half)
		return pad - upper;
	if (pad >= lower && pad <= lower + half)
		return pad - lower + half;
	return NOT_DRIVEN;
}

/* TRS reverses pads 16-31 and 48-64, BRS pads 0-15 and 32-47. Wiring to match undoes that. */
static unsigned int mirror_pad(const struct ste_model *ste, unsigned int pad)
{
	unsigned int group = min(pad / STE2000_PAD_GROUP, 3U);
	unsigned int first = group * STE2000_PAD_GROUP;
	unsigned int last = group == 3 ? STE2000_LAST_PAD : first + STE2000_PAD_GROUP - 1;
	bool reversed;

	if (ste->facts->variant != STE2000)
		return pad;

	if (group % 2)
		reversed = ste->regs.scan.trs != ste->wiring.mirror_top;
	else
		reversed = ste->regs.scan.brs != ste->wiring.mirror_bottom;
	return reversed ? first + last - pad : pad;
}

/* The last line's RAM row: the top of the carriage's bank, if that lies past the duty (3.8). */
static unsigned int icon_ram_row(const struct ste_model *ste)
{
	const struct ste_scan *scan = &ste->regs.scan;

	if (ste->facts->variant == STE2000)
		return scan->duty - 1;
	return max(scan->duty - 1, scan->y_carriage * STE_BANK_ROWS);
}

unsigned int ste_scroll_ring(const struct ste_model *ste)
{
	return icon_ram_row(ste) + !ste->icon_mode;
}

static bool in_band(const struct ste_scan *scan, unsigned int band, unsigned int row)
{
	unsigned int start = scan->band_start[band];

	return row >= start && row < start + band_rows[scan->pdc][band];
}

static int line_to_ram_row(const struct ste_model *ste, unsigned int line)
{
	const struct ste_scan *scan = &ste->regs.scan;
	unsigned int ring = ste_scroll_ring(ste);
	unsigned int last_line = scan->duty - 1;
	unsigned int row, place;

	if (ste->icon_mode && line == last_line)
		return icon_ram_row(ste);

	row = scan->my ? last_line - ste->icon_mode - line : line;
	if (row == last_line)
		row = icon_ram_row(ste);
	row = (row + ring - scan->scroll % ring) % ring;

	place = ste->reading.bands_in_ram ? row : line;
	if (scan->partial && !in_band(scan, 0, place) && !in_band(scan, 1, place))
		return NOT_DRIVEN;
	return row;
}

/* The RAM row that @block shows in a row of the panel's matrix. */
static int ram_row(const struct ste_model *ste, const struct ste_block *block,
		   unsigned int matrix_row)
{
	const struct ste_wiring *wiring = &ste->wiring;
	unsigned int duty = ste->regs.scan.duty;
	bool rearranged = ste->facts->variant == STE2000 && duty == 33;
	unsigned int pad;
	int line;

	if (!block->width || matrix_row < wiring->first_row ||
	    matrix_row >= wiring->first_row + wiring->duty)
		return NOT_DRIVEN;

	pad = line_to_pad(ste, wiring->duty, matrix_row - wiring->first_row);
	line = pad_to_line(ste, duty, mirror_pad(ste, pad));
	if (line == NOT_DRIVEN || (block->side && (!rearranged || line == duty - 1)))
		return NOT_DRIVEN;

	if (rearranged && !block->side)
		return STE2000_MUX33_FIRST_ROW + line_to_ram_row(ste, line);
	return line_to_ram_row(ste, line);
}

static unsigned int icon_matrix_row(const struct ste_wiring *wiring)
{
	return wiring->first_row + wiring->duty - 1;
}

static bool shows_unwritten_ram(const struct ste_model *ste, unsigned int matrix_row)
{
	const struct ste_block *blocks = ste->wiring.blocks;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ste->wiring.blocks); i++) {
		int row = ram_row(ste, &blocks[i], matrix_row);

		if (row != NOT_DRIVEN &&
		    memchr(&ste->written[row / STE_BANK_ROWS][blocks[i].ram_x], 0, blocks[i].width))
			return true;
	}
	return false;
}

/* Looks for unwritten RAM on the glass, if other RAM than before may have come into view. */
void ste_check_glass(struct ste_model *ste)
{
	const struct sim_window *window = &ste->wiring.window;
	unsigned int y;

	if (!ste->drive.lit || !ste->regs.d) {
		ste->scan_checked = false;
		ste->noise.showing = false;
		return;
	}
	if (ste->noise.showing)
		return;
	if (ste->scan_checked &&
	    !memcmp(&ste->checked_scan, &ste->regs.scan, sizeof(ste->checked_scan)))
		return;

	ste->checked_scan = ste->regs.scan;
	ste->scan_checked = true;

	for (y = 0; y < window->height; y++) {
		if (shows_unwritten_ram(ste, window->y + y)) {
			sim_noise_shown(&ste->base, &ste->noise, "row", y);
			return;
		}
	}
	if (ste->wiring.icon_row && shows_unwritten_ram(ste, icon_matrix_row(&ste->wiring)))
		sim_noise_shown(&ste->base, &ste->noise, "the icons, row", y);
}

void ste_check_bands(struct ste_model *ste)
{
	const struct ste_scan *scan = &ste->regs.scan;
	unsigned int band;

	for (band = 0; band < ARRAY_SIZE(scan->band_start); band++) {
		unsigned int rows = band_rows[scan->pdc][band];

		if (rows && scan->band_start[band] + rows > scan->duty)
			sim_violation(&ste->base,
				      "band of %u rows from row %u is outside duty 1/%u",
				      rows, scan->band_start[band], scan->duty);
	}
}

/* Darkens the pixels that this chip drives in one row. */
static void render_row(const struct ste_model *ste, unsigned int matrix_row, u8 *pixels)
{
	unsigned int i, x;

	if (!ste->drive.lit)
		return;

	for (i = 0; i < ARRAY_SIZE(ste->wiring.blocks); i++) {
		const struct ste_block *block = &ste->wiring.blocks[i];
		int row = ram_row(ste, block, matrix_row);
		const u8 *bytes;
		u8 mask;

		if (row == NOT_DRIVEN)
			continue;

		/* D=0 hides the RAM, and E=1 then turns all segments on. */
		bytes = &ste->ram[row / STE_BANK_ROWS][block->ram_x];
		mask = ste->regs.d ? 0x80 >> (row % STE_BANK_ROWS) : 0;
		for (x = 0; x < block->width; x++)
			if (!!(bytes[x] & mask) != ste->regs.e)
				pixels[block->glass_x + x] = SIM_DARK;
	}
}

static void render_panel_row(const struct ste_model *ste, unsigned int matrix_row, u8 *pixels)
{
	memset(pixels, SIM_CLEAR, ste->wiring.window.width);
	render_row(ste, matrix_row, pixels);
	if (ste->slave)
		render_row(ste->slave, matrix_row, pixels);
}

void ste_render(struct sim_model *model, u8 *pixels)
{
	struct ste_model *ste = to_ste(model);
	const struct sim_window *window = &ste->wiring.window;
	unsigned int y;

	for (y = 0; y < window->height; y++)
		render_panel_row(ste, window->y + y, pixels + y * window->width);
}

static void print_icons(const struct ste_model *ste, struct seq_file *out)
{
	const struct ste_wiring *last_chip = ste->slave ? &ste->slave->wiring : &ste->wiring;
	unsigned int x, width = ste->wiring.window.width;
	DECLARE_BITMAP(icons, 2 * STE_MAX_COLUMNS) = { };
	u8 pixels[2 * STE_MAX_COLUMNS];

	if (ste->master || !last_chip->icon_row)
		return;

	render_panel_row(ste, icon_matrix_row(last_chip), pixels);
	for (x = 0; x < width; x++)
		__assign_bit(x, icons, pixels[x] == SIM_DARK);
	seq_printf(out, "icons %*pb\n", width, icons);
}

void ste_glass_state(struct ste_model *ste, struct seq_file *out)
{
	const struct ste_scan *scan = &ste->regs.scan;
	const u8 *rows = band_rows[scan->pdc];

	seq_printf(out, "duty %u\n", scan->duty);
	seq_printf(out, "wired_duty %u\n", ste->wiring.duty);
	seq_printf(out, "partial %d\n", scan->partial);
	seq_printf(out, "driven_rows %u\n",
		   scan->partial ? rows[0] + rows[1] + ste->icon_mode : scan->duty);
	seq_printf(out, "scroll %u\n", scan->scroll);
	print_icons(ste, out);
}
