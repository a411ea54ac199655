// SPDX-License-Identifier: GPL-2.0-only
/* The RW1063's instructions and address counter. */

#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "rw1063.h"

/* The instruction table and the flow charts give their times for this oscillator. */
#define TABLE_KHZ		540
#define INSTRUCTION_NS		18500
#define CLEAR_NS		760000

#define ADDRESS_MASK		0x7f
#define LAST_ADDRESS		(RW_SECOND_LINE + RW_LINE_CELLS - 1)

/* The flow charts' waits, which follow the first instructions of each kind after power-on. */
static const struct {
	bool parallel;
	u8 first_opcode;
	u8 last_opcode;
	unsigned int wait_us;
} start_up[] = {
	{ true, 0x20, 0x3f, 4100 },
	{ true, 0x20, 0x3f, 100 },
	{ false, 0x20, 0x3f, 100 },
	{ false, 0x08, 0x0f, 100 },
	{ false, 0x01, 0x01, 10000 },
	{ false, 0x04, 0x07, 100 },
};

static void refuse(struct rw_model *rw, u8 opcode, const char *why)
{
	if (!rw->upset)
		sim_violation(&rw->base, "command %02x: %s", opcode, why);
}

static void stay_busy(struct rw_model *rw, u64 table_ns, const char *reason)
{
	if (rw->oscillator_khz)
		sim_wait_start(&rw->base, &rw->wait,
			       div_u64(table_ns * TABLE_KHZ, rw->oscillator_khz), reason);
}

void rw_begin_start_up(struct rw_model *rw)
{
	rw->start_up_steps = BIT(ARRAY_SIZE(start_up)) - 1;
}

static void follow_start_up(struct rw_model *rw, u8 opcode)
{
	bool parallel = rw->base.config.bus == SIM_BUS_6800;
	unsigned int i;

	for_each_set_bit(i, &rw->start_up_steps, ARRAY_SIZE(start_up)) {
		if (start_up[i].parallel == parallel && opcode >= start_up[i].first_opcode &&
		    opcode <= start_up[i].last_opcode) {
			__clear_bit(i, &rw->start_up_steps);
			stay_busy(rw, start_up[i].wait_us * NSEC_PER_USEC, "the start-up");
			return;
		}
	}
}

/* The index into the DDRAM that the address counter selects. */
int rw_addressed_cell(const struct rw_registers *regs)
{
	unsigned int column = regs->ac % RW_SECOND_LINE;

	if (regs->in_cgram)
		return RW_NO_CELL;
	if (!regs->two_lines)
		return regs->ac < RW_CELLS ? regs->ac : RW_NO_CELL;
	if (column >= RW_LINE_CELLS)
		return RW_NO_CELL;
	return regs->ac / RW_SECOND_LINE * RW_LINE_CELLS + column;
}

/* The end of one line leads to the start of the other. */
static void step_address(struct rw_registers *regs, bool back)
{
	int cell = rw_addressed_cell(regs);
	int step = back ? -1 : 1;

	if (cell == RW_NO_CELL) {
		regs->ac = (regs->ac + step) & (regs->in_cgram ? RW_CGRAM_BYTES - 1 : ADDRESS_MASK);
		return;
	}

	cell = (cell + RW_CELLS + step) % RW_CELLS;
	if (regs->two_lines && cell >= RW_LINE_CELLS)
		cell += RW_SECOND_LINE - RW_LINE_CELLS;
	regs->ac = cell;
}

static void shift_display(struct rw_registers *regs, bool right)
{
	regs->shift = (regs->shift + (right ? RW_CELLS - 1 : 1)) % RW_CELLS;
}

static void return_home(struct rw_registers *regs)
{
	regs->ac = 0;
	regs->in_cgram = false;
	regs->shift = 0;
}

static void function_set(struct rw_model *rw, u8 opcode)
{
	struct rw_registers *regs = &rw->regs;

	regs->two_lines = opcode & BIT(3);
	regs->tall_font = opcode & BIT(2);

	if (rw->base.config.bus == SIM_BUS_6800) {
		regs->four_bits = !(opcode & BIT(4));
		return;
	}

	rw->upset = false;
	if (!(opcode & BIT(4)))
		refuse(rw, opcode, "DL=0 is forbidden on a serial bus");
}

void rw_command(struct rw_model *rw, u8 opcode)
{
	struct rw_registers *regs = &rw->regs;

	stay_busy(rw, INSTRUCTION_NS, "an instruction");
	follow_start_up(rw, opcode);

	switch (opcode) {
	case 0x00:
		refuse(rw, opcode, "undefined opcode");
		break;
	case 0x01:
		memset(rw->ddram, ' ', sizeof(rw->ddram));
		return_home(regs);
		regs->decrement = false;
		rw->clears++;
		stay_busy(rw, CLEAR_NS, "a clear");
		break;
	case 0x02 ... 0x03:
		return_home(regs);
		stay_busy(rw, CLEAR_NS, "a return home");
		break;
	case 0x04 ... 0x07:
		regs->decrement = !(opcode & BIT(1));
		regs->shift_on_write = opcode & BIT(0);
		break;
	case 0x08 ... 0x0f:
		if (regs->display && !(opcode & BIT(2)))
			rw->went_dark++;
		regs->display = opcode & BIT(2);
		regs->cursor = opcode & BIT(1);
		regs->blink = opcode & BIT(0);
		break;
	case 0x10 ... 0x17:
		step_address(regs, !(opcode & BIT(2)));
		break;
	case 0x18 ... 0x1f:
		shift_display(regs, opcode & BIT(2));
		break;
	case 0x20 ... 0x3f:
		function_set(rw, opcode);
		break;
	case 0x40 ... 0x7f:
		regs->in_cgram = true;
		regs->ac = opcode % RW_CGRAM_BYTES;
		break;
	default:
		regs->in_cgram = false;
		regs->ac = opcode & ADDRESS_MASK;
		/* Whether a lower address exists depends on N, and shows when data come. */
		if (regs->ac > LAST_ADDRESS)
			refuse(rw, opcode, "address outside RAM");
	}
}

void rw_data(struct rw_model *rw, u8 byte)
{
	struct rw_registers *regs = &rw->regs;
	int cell = rw_addressed_cell(regs);

	stay_busy(rw, INSTRUCTION_NS, "a write");

	if (regs->in_cgram) {
		rw->cgram[regs->ac] = byte & GENMASK(4, 0);
		rw->cgram_written |= BIT_ULL(regs->ac);
	} else if (cell != RW_NO_CELL) {
		rw->ddram[cell] = byte;
	} else if (!rw->upset) {
		sim_violation(&rw->base, "data at %02x: address outside RAM", regs->ac);
	}

	if (regs->shift_on_write && !regs->in_cgram)
		shift_display(regs, regs->decrement);
	step_address(regs, regs->decrement);
}
