// SPDX-License-Identifier: GPL-2.0-only
/* What the UC1509c puts on its glass. Row N of the matrix is bonded to COM N+1. */

#include <linux/kernel.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "uc1509.h"

#define NOT_DRIVEN	(-1)
#define MIN_ROWS	10
#define DARKEST		3

static unsigned int fixed_rows(const struct uc_scan *scan)
{
	return 2 * (scan->flt + scan->flb);
}

static int ram_row(const struct uc_scan *scan, int com)
{
	int line = scan->my ? scan->cen - com : com;
	int top = 2 * scan->flt;
	int bottom = 2 * scan->flb;
	bool fixed = line < top || line > scan->cen - bottom;

	if (com > scan->cen)
		return NOT_DRIVEN;
	if (scan->partial && (com < scan->dst || com > scan->den) &&
	    !(fixed && scan->fixed_in_partial))
		return NOT_DRIVEN;
	if (fixed)
		return line;

	/* The ring is all of the RAM but the fixed lines, however few rows the glass has. */
	line = top + (line - top + scan->sl) % (UC_ROWS - top - bottom);
	return line > scan->cen - bottom ? line + bottom : line;
}

static void check_relations(struct uc_model *uc)
{
	const struct uc_scan *scan = &uc->regs.scan;
	int top = 2 * (scan->my ? scan->flb : scan->flt);
	int bottom = 2 * (scan->my ? scan->flt : scan->flb);

	if (scan->sl + fixed_rows(scan) >= UC_ROWS)
		sim_violation(&uc->base, "scroll line %u is undefined with %u fixed lines",
			      scan->sl, fixed_rows(scan));

	if (!scan->partial) {
		if (scan->cen + 1 < MIN_ROWS)
			sim_violation(&uc->base, "CEN %u breaks CEN >= DEN >= DST + 9", scan->cen);
		return;
	}

	if (scan->den > scan->cen || scan->den + 1 < scan->dst + MIN_ROWS)
		sim_violation(&uc->base, "CEN %u, DEN %u and DST %u break CEN >= DEN >= DST + 9",
			      scan->cen, scan->den, scan->dst);
	if (scan->fixed_in_partial && (scan->dst < top || scan->den > scan->cen - bottom))
		sim_violation(&uc->base, "the band of rows %u-%u overlaps the fixed lines",
			      scan->dst, scan->den);
}

static void check_written(struct uc_model *uc)
{
	const struct sim_window *window = &uc->window;
	unsigned int first = window->x / UC_PIXELS_PER_BYTE;
	unsigned int end = DIV_ROUND_UP(window->x + window->width, UC_PIXELS_PER_BYTE);
	unsigned int y;

	for (y = 0; y < window->height && !uc->noise.showing; y++) {
		int row = ram_row(&uc->regs.scan, window->y + y);

		if (row != NOT_DRIVEN && memchr(&uc->written[row][first], 0, end - first))
			sim_noise_shown(&uc->base, &uc->noise, "row", y);
	}
}

/*
 * A scroll or a band takes several commands, so this is for moments when none
 * is half done: the display comes on, data arrive, or someone looks.
 */
void uc_check_scan(struct uc_model *uc)
{
	if (!uc->drive.lit || uc->regs.all_on)
		return;
	if (uc->scan_checked &&
	    !memcmp(&uc->checked_scan, &uc->regs.scan, sizeof(uc->checked_scan)))
		return;

	uc->checked_scan = uc->regs.scan;
	uc->scan_checked = true;

	if (!uc->upset)
		check_relations(uc);
	check_written(uc);
}

/* What the eye sees for a pixel's two bits. Black-and-white mode heeds the upper one. */
static u8 shade(const struct uc_registers *regs, unsigned int level)
{
	if (regs->inverse)
		level ^= DARKEST;
	if (!regs->gray)
		level = level & 2 ? DARKEST : 0;
	if (regs->all_on)
		level = DARKEST;
	return SIM_CLEAR - level * (SIM_CLEAR / DARKEST);
}

void uc_render(struct sim_model *model, u8 *pixels)
{
	struct uc_model *uc = to_uc(model);
	const struct sim_window *window = &uc->window;
	unsigned int level, x, y;
	u8 shades[DARKEST + 1];

	uc_check_scan(uc);
	memset(pixels, SIM_CLEAR, window->width * window->height);
	if (!uc->drive.lit)
		return;

	for (level = 0; level <= DARKEST; level++)
		shades[level] = shade(&uc->regs, level);

	for (y = 0; y < window->height; y++, pixels += window->width) {
		int row = ram_row(&uc->regs.scan, window->y + y);

		if (row == NOT_DRIVEN)
			continue;

		for (x = 0; x < window->width; x++) {
			unsigned int seg = window->x + x;
			u8 byte = uc->ram[row][seg / UC_PIXELS_PER_BYTE];

			pixels[x] = shades[(byte >> (2 * (seg % UC_PIXELS_PER_BYTE))) & DARKEST];
		}
	}
}

static unsigned int mux_rate(const struct uc_scan *scan)
{
	unsigned int band;

	if (!scan->partial)
		return scan->cen + 1;

	band = scan->den >= scan->dst ? scan->den - scan->dst + 1 : 1;
	return band + (scan->fixed_in_partial ? fixed_rows(scan) : 0);
}

/* The chip slows its line rate down when there are fewer rows (15). */
static unsigned int lines_per_second(const struct uc_registers *regs)
{
	static const unsigned int gray_rates[] = { 14200, 17300, 21100, 25700 };
	static const unsigned int on_off_rates[] = { 5700, 7000, 8500, 10400 };
	unsigned int rate = (regs->gray ? gray_rates : on_off_rates)[regs->line_rate];
	unsigned int mux = mux_rate(&regs->scan);

	if (mux <= 32)
		return rate / 4;
	if (mux <= 43)
		return rate / 3;
	if (mux <= 64)
		return rate / 2;
	if (mux <= 85)
		return rate * 2 / 3;
	return rate;
}

void uc_glass_state(struct uc_model *uc, struct seq_file *out)
{
	static const unsigned int light_gray_36ths[] = { 9, 12, 15, 21 };
	static const unsigned int dark_gray_36ths[] = { 15, 21, 24, 27 };
	const struct uc_registers *regs = &uc->regs;
	unsigned int mux = mux_rate(&regs->scan);

	seq_printf(out, "duty %u\n", regs->scan.cen + 1);
	seq_printf(out, "partial %d\n", regs->scan.partial);
	seq_printf(out, "driven_rows %u\n", mux);
	seq_printf(out, "frame_rate %u\n", DIV_ROUND_CLOSEST(lines_per_second(regs), mux));
	seq_printf(out, "scroll %u\n", regs->scan.sl);
	seq_printf(out, "invert %d\n", regs->inverse);
	seq_printf(out, "all_on %d\n", regs->all_on);
	seq_printf(out, "black_and_white %d\n", !regs->gray);
	seq_printf(out, "light_gray %u\n", light_gray_36ths[regs->light_gray]);
	seq_printf(out, "dark_gray %u\n", dark_gray_36ths[regs->dark_gray]);
}
