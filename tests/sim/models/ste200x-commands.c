// SPDX-License-Identifier: GPL-2.0-only
/* The STE chips' instruction sets and address counter. */

#include <linux/bitrev.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "ste200x.h"

#define TC_CODES	8

static const int extended_tc_ppm[TC_CODES] = { 0, -350, -700, -1050, -1400, -1750, -2100, -2300 };
static const u8 frame_rates_hz[] = { 65, 70, 75, 80 };

/* A fault may have changed the page, and with it the meaning of what the host sends. */
static void refuse(struct ste_model *ste, u8 opcode, const char *why)
{
	if (!ste->page_unknown)
		sim_violation(&ste->base, "command %02x on page %u: %s", opcode, ste->regs.page,
			      why);
}

void ste_load_defaults(struct ste_model *ste)
{
	ste->regs = (struct ste_registers) {
		.scan.duty = 65,
		.scan.y_carriage = 8,
		.x_carriage = ste->facts->columns - 1,
		.power_down = true,
		.frame_rate_hz = ste->facts->variant == STE2000 ? 73 : 75,
	};
}

static void function_set(struct ste_model *ste, u8 opcode)
{
	struct ste_registers *regs = &ste->regs;

	regs->mx = opcode & BIT(4);
	regs->scan.my = opcode & BIT(3);
	regs->power_down = opcode & BIT(2);
	if (ste->extended) {
		regs->page = opcode & 3;
	} else {
		regs->vertical = opcode & BIT(1);
		regs->page = opcode & 1;
	}
	ste->page_unknown = false;
}

/* The memory blank and checker-board procedures (5.3, 5.4). */
static void fill_ram(struct ste_model *ste, u8 opcode, u8 even_columns, u8 odd_columns)
{
	const struct ste_facts *facts = ste->facts;
	/* A fill starts within two clock periods, and writes a byte in each. */
	u64 periods = 2 + facts->fill_banks * facts->columns;
	struct ste_registers *regs = &ste->regs;
	unsigned int bank, x;

	if (regs->power_down) {
		refuse(ste, opcode, "filling the RAM is forbidden in power-down");
		return;
	}
	if (facts->variant == STE2000 && (regs->x || regs->y || regs->vertical || regs->mx)) {
		refuse(ste, opcode, "filling the RAM is forbidden unless X, Y, V and MX are 0");
		return;
	}

	for (bank = 0; bank < facts->fill_banks; bank++)
		for (x = 0; x < facts->columns; x++)
			ste->ram[bank][x] = x % 2 ? odd_columns : even_columns;
	memset(ste->written, true, facts->fill_banks * sizeof(ste->written[0]));

	if (!ste->page_unknown)
		sim_wait_start(&ste->base, &ste->wait,
			       periods * (NSEC_PER_SEC / facts->slowest_clock_hz), "a RAM fill");
}

/* The offset counts how far the picture has moved down, which is what DIR=0 does (5.5). */
static void scroll(struct ste_model *ste, bool up)
{
	unsigned int ring = ste_scroll_ring(ste);
	unsigned int step = up != ste->reading.scroll_reversed ? ring - 1 : 1;

	ste->regs.scan.scroll = (ste->regs.scan.scroll + step) % ring;
}

/* Returns the generator registers that a command may write, by the flow of 5.6. */
static struct ste_generator *edit_generator(struct ste_model *ste, u8 opcode)
{
	struct ste_registers *regs = &ste->regs;

	if (regs->scan.partial) {
		if (!regs->power_down && !regs->partial_set_up && !ste->upset)
			refuse(ste, opcode, "partial mode must first be set up in power-down");
		regs->partial_set_up = true;
	}
	return ste_generator(ste);
}

static void set_range(struct ste_model *ste, u8 opcode)
{
	struct ste_generator *generator;
	u8 prs = opcode & 3;

	if (!ste->facts->range_uv[prs] || (!ste->extended && prs > 1)) {
		refuse(ste, opcode, "undefined VLCD range");
		return;
	}

	generator = edit_generator(ste, opcode);
	generator->prs = prs;
	generator->prs_random = ste->page_unknown;
}

static void set_vop(struct ste_model *ste, u8 opcode)
{
	struct ste_generator *generator = edit_generator(ste, opcode);

	generator->vop = opcode & 0x7f;
	generator->vop_random = ste->page_unknown;
}

static void set_address(struct ste_model *ste, u8 opcode, u8 *reg, u8 value, unsigned int count)
{
	if (value < count)
		*reg = value;
	else
		refuse(ste, opcode, "address outside RAM");
}

static void page0_command(struct ste_model *ste, u8 opcode)
{
	struct ste_registers *regs = &ste->regs;

	switch (opcode) {
	case 0x01:
		fill_ram(ste, opcode, 0x00, 0x00);
		break;
	case 0x02 ... 0x03:
		scroll(ste, opcode & 1);
		break;
	case 0x04 ... 0x07:
		set_range(ste, opcode);
		break;
	case 0x08 ... 0x09:
	case 0x0c ... 0x0d:
		regs->d = opcode & BIT(2);
		regs->e = opcode & BIT(0);
		break;
	case 0x10 ... 0x17:
		if (ste->facts->pump_codes & BIT(opcode & 7))
			edit_generator(ste, opcode)->cp = opcode & 7;
		else
			refuse(ste, opcode, "undefined pump factor");
		break;
	case 0x40 ... 0x4f:
		set_address(ste, opcode, &regs->y, opcode & 0x0f, ste->facts->banks);
		break;
	case 0x80 ... 0xff:
		set_address(ste, opcode, &regs->x, opcode & 0x7f, ste->facts->columns);
		break;
	default:
		refuse(ste, opcode, "undefined opcode");
	}
}

/* The two bits beside DO mirror row pads on the STE2000, and only show in an STE2002S's status. */
static void set_output_order(struct ste_model *ste, u8 opcode)
{
	struct ste_registers *regs = &ste->regs;

	if (ste->facts->variant == STE2000) {
		regs->scan.trs = opcode & BIT(1);
		regs->scan.brs = opcode & BIT(0);
	} else if (ste->facts->variant == STE2002S && !ste->extended) {
		regs->a1_a2 = opcode & 3;
	} else if (opcode & 3) {
		refuse(ste, opcode, "undefined opcode");
		return;
	}
	regs->lsb_on_top = opcode & BIT(2);
}

static void page1_command(struct ste_model *ste, u8 opcode)
{
	struct ste_registers *regs = &ste->regs;

	switch (opcode) {
	case 0x01:
		fill_ram(ste, opcode, 0xaa, 0x55);
		break;
	case 0x02 ... 0x03:
		if (ste->extended)
			regs->vertical = opcode & 1;
		else
			regs->scan.duty = opcode & 1 ? 33 : 65;
		break;
	case 0x04 ... 0x07:
		regs->tc_ppm = ste->facts->tc_ppm[opcode & 3];
		break;
	case 0x08 ... 0x0f:
		set_output_order(ste, opcode);
		break;
	case 0x10 ... 0x17:
		edit_generator(ste, opcode)->bs = opcode & 7;
		break;
	case 0x40 ... 0x7f:
		if (ste->facts->variant == STE2004S && ste->extended && (opcode & ~BIT(3)) == 0x40)
			regs->reads_status = opcode & BIT(3);
		else
			refuse(ste, opcode, "reserved opcode");
		break;
	case 0x80 ... 0xff:
		set_vop(ste, opcode);
		break;
	default:
		refuse(ste, opcode, "undefined opcode");
	}
}

static void software_reset(struct ste_model *ste)
{
	ste_load_defaults(ste);

	/* A host that meant another page's command does not know of this reset. */
	if (ste->page_unknown)
		return;

	ste->upset = false;
	ste->noise.excused = false;
	sim_wait_start(&ste->base, &ste->wait, ste->facts->logic_reset_ns, "a reset");
}

static void page2_command(struct ste_model *ste, u8 opcode)
{
	struct ste_scan *scan = &ste->regs.scan;

	switch (opcode) {
	case 0x01:
		software_reset(ste);
		break;
	case 0x02 ... 0x03:
		scan->partial = opcode & 1;
		break;
	case 0x04 ... 0x07:
		ste->regs.frame_rate_hz = frame_rates_hz[opcode & 3];
		break;
	case 0x08 ... 0x0b:
		if (ste->facts->duties[opcode & 3])
			scan->duty = ste->facts->duties[opcode & 3];
		else
			refuse(ste, opcode, "forbidden duty");
		break;
	case 0x10 ... 0x17:
		scan->pdc = opcode & 7;
		break;
	case 0x40 ... 0x7f:
		scan->band_start[0] = opcode & 0x3f;
		break;
	case 0x80 ... 0xff:
		scan->band_start[1] = opcode & 0x7f;
		break;
	default:
		refuse(ste, opcode, "undefined opcode");
	}
}

static void page3_command(struct ste_model *ste, u8 opcode)
{
	struct ste_registers *regs = &ste->regs;

	switch (opcode) {
	case 0x01:
		regs->scan.scroll = 0;
		break;
	case 0x08 ... 0x0f:
		regs->tc_ppm = extended_tc_ppm[opcode & 7];
		break;
	case 0x10 ... 0x1f:
		if (ste->facts->variant == STE2004S)
			regs->nw = opcode & 0x0f;
		else
			refuse(ste, opcode, "undefined opcode");
		break;
	case 0x40 ... 0x4f:
		set_address(ste, opcode, &regs->scan.y_carriage, opcode & 0x0f, ste->facts->banks);
		break;
	case 0x80 ... 0xff:
		set_address(ste, opcode, &regs->x_carriage, opcode & 0x7f, ste->facts->columns);
		break;
	default:
		refuse(ste, opcode, "undefined opcode");
	}
}

void ste_start_read(struct ste_model *ste)
{
	if (!sim_param_bool(ste->base.config.params, "read-status"))
		sim_violation(&ste->base, "the host starts a read, and SDOUT is not wired");
	ste->sending = true;
}

static void zero_command(struct ste_model *ste)
{
	enum sim_bus bus = ste->base.config.bus;

	if (ste->facts->variant == STE2000)
		return;

	if (bus == SIM_BUS_SPI4 || bus == SIM_BUS_SPI9)
		ste_start_read(ste);
	else if (bus == SIM_BUS_SPI3)
		sim_violation(&ste->base, "command 00: undefined opcode on 3-line SPI");
}

/* Carries out a command, and returns whether it is one that writes PRS or VOP. */
bool ste_command(struct ste_model *ste, u8 opcode)
{
	if (opcode == 0x00) {
		zero_command(ste);
		return false;
	}
	if ((opcode & 0xe0) == 0x20) {
		function_set(ste, opcode);
		return false;
	}

	switch (ste->regs.page) {
	case 0:
		page0_command(ste, opcode);
		return (opcode & 0xfc) == 0x04;
	case 1:
		page1_command(ste, opcode);
		return opcode & 0x80;
	case 2:
		page2_command(ste, opcode);
		return false;
	default:
		page3_command(ste, opcode);
		return false;
	}
}

/* Steps one counter, and returns whether it went back to 0. */
static bool advance(u8 *address, u8 carriage)
{
	*address = *address < carriage ? *address + 1 : 0;
	return *address == 0;
}

void ste_data(struct ste_model *ste, u8 byte)
{
	struct ste_registers *regs = &ste->regs;
	unsigned int column = regs->mx ? ste->facts->columns - 1 - regs->x : regs->x;
	bool reversed = regs->lsb_on_top != ste->reading.lsb_top;

	if (ste->reading.last_row_bottom && regs->y == ste->facts->banks - 1)
		reversed = !reversed;

	ste->ram[regs->y][column] = reversed ? bitrev8(byte) : byte;
	ste->written[regs->y][column] = true;

	if (regs->vertical) {
		if (advance(&regs->y, regs->scan.y_carriage))
			advance(&regs->x, regs->x_carriage);
	} else {
		if (advance(&regs->x, regs->x_carriage))
			advance(&regs->y, regs->scan.y_carriage);
	}
}

static void scramble_generator(struct ste_model *ste, struct ste_generator *generator)
{
	struct sim_model *model = &ste->base;

	generator->prs = sim_random_below(model, ste->extended ? 3 : 2);
	generator->vop = sim_random_below(model, 128);
	generator->bs = sim_random_below(model, 8);
	generator->cp = sim_random_below(model, 4);
	generator->prs_random = true;
	generator->vop_random = true;
}

static void scramble_extended(struct ste_model *ste)
{
	struct ste_registers *regs = &ste->regs;
	struct sim_model *model = &ste->base;

	scramble_generator(ste, &regs->generators[1]);
	regs->page = sim_random_below(model, 4);
	regs->reads_status = sim_random_below(model, 2) && ste->facts->variant == STE2004S;
	regs->tc_ppm = extended_tc_ppm[sim_random_below(model, TC_CODES)];
	regs->frame_rate_hz = frame_rates_hz[sim_random_below(model, ARRAY_SIZE(frame_rates_hz))];
	regs->x_carriage = sim_random_below(model, ste->facts->columns);
	regs->scan.y_carriage = sim_random_below(model, ste->facts->banks);
	regs->scan.duty = ste->facts->duties[sim_random_below(model, 3)];
	regs->scan.partial = sim_random_below(model, 2);
	regs->scan.pdc = sim_random_below(model, 8);
	regs->scan.band_start[0] = sim_random_below(model, 64);
	regs->scan.band_start[1] = sim_random_below(model, 128);
	if (ste->facts->variant == STE2004S)
		regs->nw = sim_random_below(model, 16);
}

/* Only what the chip's instruction set can reach changes, so that commands can undo it. */
void ste_scramble_registers(struct ste_model *ste)
{
	struct ste_registers *regs = &ste->regs;
	struct sim_model *model = &ste->base;

	scramble_generator(ste, &regs->generators[0]);
	regs->page = sim_random_below(model, 2);
	regs->x = sim_random_below(model, ste->facts->columns);
	regs->y = sim_random_below(model, ste->facts->banks);
	regs->power_down = sim_random_below(model, 2);
	regs->vertical = sim_random_below(model, 2);
	regs->mx = sim_random_below(model, 2);
	regs->lsb_on_top = sim_random_below(model, 2);
	regs->d = sim_random_below(model, 2);
	regs->e = sim_random_below(model, 2);
	regs->tc_ppm = ste->facts->tc_ppm[sim_random_below(model, 4)];
	regs->scan.my = sim_random_below(model, 2);
	regs->scan.duty = sim_random_below(model, 2) ? 33 : 65;

	if (ste->extended) {
		scramble_extended(ste);
	} else if (ste->facts->variant == STE2000) {
		regs->scan.trs = sim_random_below(model, 2);
		regs->scan.brs = sim_random_below(model, 2);
	} else if (ste->facts->variant == STE2002S) {
		regs->a1_a2 = sim_random_below(model, 4);
	}

	regs->scan.scroll = sim_random_below(model, ste_scroll_ring(ste));
}
