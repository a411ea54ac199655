// SPDX-License-Identifier: GPL-2.0-only
/* How data reach the UC1509c's RAM: its address counters and its window. */

#include "uc1509.h"

/* Steps one counter, and returns whether it wrapped around. */
static bool advance(u8 *address, u8 first, u8 last, int step, unsigned int count, bool wrap)
{
	if (*address != (step > 0 ? last : first)) {
		*address = (*address + count + step) % count;
		return false;
	}

	if (wrap)
		*address = step > 0 ? first : last;
	return wrap;
}

static bool advance_column(struct uc_registers *regs)
{
	u8 first = regs->window ? regs->wpc0 : 0;
	u8 last = regs->window ? regs->wpc1 : UC_ROW_BYTES - 1;

	return advance(&regs->ca, first, last, 1, UC_ROW_BYTES, regs->wrap);
}

static bool advance_row(struct uc_registers *regs)
{
	u8 first = regs->window ? regs->wpp0 : 0;
	u8 last = regs->window ? regs->wpp1 : UC_ROWS - 1;

	return advance(&regs->ra, first, last, regs->row_decrement ? -1 : 1, UC_ROWS, regs->wrap);
}

static void advance_pointer(struct uc_registers *regs)
{
	if (regs->row_first) {
		if (advance_row(regs))
			advance_column(regs);
	} else {
		if (advance_column(regs))
			advance_row(regs);
	}
}

static unsigned int ram_column(const struct uc_registers *regs)
{
	return regs->mx ? UC_ROW_BYTES - 1 - regs->ca : regs->ca;
}

/* MX also reverses the four pixels of a byte, as the sheet's RAM map shows. */
static u8 pixel_order(const struct uc_model *uc, u8 byte)
{
	if (!uc->regs.mx || uc->reading.mx_whole_bytes)
		return byte;
	return (byte & 0x03) << 6 | (byte & 0x0c) << 2 | (byte & 0x30) >> 2 | byte >> 6;
}

static const char *data_objection(const struct uc_registers *regs)
{
	if (regs->pending)
		return "data in place of a command's argument";
	if (!regs->window)
		return NULL;
	if (regs->window_changed)
		return "data after the window changed while it was enabled";
	if (regs->ca < regs->wpc0 || regs->ca > regs->wpc1 ||
	    regs->ra < regs->wpp0 || regs->ra > regs->wpp1)
		return "data at an address outside the window";
	return NULL;
}

void uc_write_data(struct uc_model *uc, u8 byte)
{
	struct uc_registers *regs = &uc->regs;
	const char *objection = data_objection(regs);

	if (objection && objection != uc->last_objection && !uc->upset)
		sim_violation(&uc->base, "%s", objection);
	uc->last_objection = objection;

	uc->ram[regs->ra][ram_column(regs)] = pixel_order(uc, byte);
	uc->written[regs->ra][ram_column(regs)] = true;
	advance_pointer(regs);
	uc->writing = true;
}

/* The sheet has every access to the RAM start by setting both addresses. */
void uc_end_write(struct uc_model *uc)
{
	if (uc->writing && uc->reading.forgets_pointer) {
		uc->regs.ca = sim_random_below(&uc->base, UC_ROW_BYTES);
		uc->regs.ra = sim_random_below(&uc->base, UC_ROWS);
	}
	uc->writing = false;
}

u8 uc_read_data(struct uc_model *uc)
{
	struct uc_registers *regs = &uc->regs;
	u8 byte = pixel_order(uc, uc->ram[regs->ra][ram_column(regs)]);

	advance_pointer(regs);
	return byte;
}
