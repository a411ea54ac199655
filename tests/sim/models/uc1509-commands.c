// SPDX-License-Identifier: GPL-2.0-only
/* The UC1509c's commands. */

#include <linux/kernel.h>
#include <linux/time64.h>

#include "uc1509.h"

#define PM_MAX			193
#define MODE_CHANGE_NS		(10 * NSEC_PER_USEC)
#define PUMP_START_NS		(10 * NSEC_PER_MSEC)

#define MTPC_COMMAND		GENMASK(2, 0)
#define MTPC_ENABLE		BIT(3)
#define MTPC_USE_TRIM		BIT(4)
#define MTPC_TEST		BIT(5)

enum double_byte_opcode {
	SET_APC0 = 0x30,
	SET_APC1 = 0x31,
	SET_APC2 = 0x32,
	SET_PM = 0x81,
	SET_FIXED_LINES = 0x90,
	SET_MTPC = 0xb8,
	SET_MTPM = 0xb9,
	SET_NIV = 0xc8,
	SET_TEST_FIRST = 0xe4,
	SET_TEST_LAST = 0xe7,
	SET_CEN = 0xf1,
	SET_DST = 0xf2,
	SET_DEN = 0xf3,
	SET_WPC0 = 0xf4,
	SET_WPP0 = 0xf5,
	SET_WPC1 = 0xf6,
	SET_WPP1 = 0xf7,
};

/* A byte that the chip takes otherwise than the host meant it is the fault's doing. */
static void refuse(struct uc_model *uc, u8 opcode, const char *why)
{
	if (!uc->out_of_step)
		sim_violation(&uc->base, "command %02x: %s", opcode, why);
}

void uc_load_defaults(struct uc_model *uc)
{
	uc->regs = (struct uc_registers) {
		.scan.cen = UC_ROWS - 1,
		.scan.den = UC_ROWS - 1,
		.wrap = true,
		.wpc1 = UC_ROW_BYTES - 1,
		.wpp1 = UC_ROWS - 1,
		.br = 3,
		.pm = 0x4e,
		.loading = 2,
		.internal_pump = true,
		.use_trim = true,
		.gray = true,
		.light_gray = 1,
		.dark_gray = 2,
		.niv = 6,
		.apc = -1,
	};
}

static void set_mtp_control(struct uc_model *uc, u8 value)
{
	struct uc_registers *regs = &uc->regs;
	/* A display that is on blocks the MTP, so a stray byte does no harm then. */
	bool excused = uc->out_of_step && (regs->enabled || !uc->host_knows);

	if ((value & MTPC_ENABLE) && !excused)
		sim_violation(&uc->base, "command b8 %02x: enabling the MTP is forbidden", value);
	else if (value & (MTPC_COMMAND | MTPC_TEST))
		refuse(uc, SET_MTPC, "MTP operations and the test bit are forbidden");

	if (!regs->enabled || !uc->reading.mtp_locked)
		regs->use_trim = value & MTPC_USE_TRIM;
}

static void set_bound(struct uc_model *uc, u8 opcode, u8 *reg, u8 value, unsigned int count)
{
	if (value >= count)
		refuse(uc, opcode, "address outside RAM");
	*reg = value % count;
}

static void set_window_bound(struct uc_model *uc, u8 opcode, u8 *reg, u8 value, unsigned int count)
{
	u8 before = *reg;

	set_bound(uc, opcode, reg, value, count);
	if (*reg != before)
		uc->regs.window_changed = true;
}

/* Returns the voltage register that was written, if any. */
static u8 take_argument(struct uc_model *uc, u8 opcode, u8 value)
{
	struct uc_registers *regs = &uc->regs;

	switch (opcode) {
	case SET_APC1:
		regs->apc = value;
		break;
	case SET_PM:
		if (value > PM_MAX)
			refuse(uc, opcode, "PM above 193 is undefined");
		regs->pm = value;
		return UC_RANDOM_PM;
	case SET_FIXED_LINES:
		regs->scan.flt = value >> 4;
		regs->scan.flb = value & 0x0f;
		break;
	case SET_MTPC:
		set_mtp_control(uc, value);
		return UC_RANDOM_TRIM;
	case SET_NIV:
		regs->niv = value & 0x0f;
		break;
	case SET_CEN:
		set_bound(uc, opcode, &regs->scan.cen, value, UC_ROWS);
		break;
	case SET_DST:
		set_bound(uc, opcode, &regs->scan.dst, value, UC_ROWS);
		break;
	case SET_DEN:
		set_bound(uc, opcode, &regs->scan.den, value, UC_ROWS);
		break;
	case SET_WPC0:
		set_window_bound(uc, opcode, &regs->wpc0, value, UC_ROW_BYTES);
		break;
	case SET_WPP0:
		set_window_bound(uc, opcode, &regs->wpp0, value, UC_ROWS);
		break;
	case SET_WPC1:
		set_window_bound(uc, opcode, &regs->wpc1, value, UC_ROW_BYTES);
		break;
	case SET_WPP1:
		set_window_bound(uc, opcode, &regs->wpp1, value, UC_ROWS);
		break;
	}
	return 0;
}

/* Returns whether @opcode is the first half of a double-byte command. */
static bool begin_double_byte(struct uc_model *uc, u8 opcode)
{
	switch (opcode) {
	case SET_APC0 ... SET_APC2:
		if (opcode != SET_APC1 || !uc->apc_allowed)
			refuse(uc, opcode, "APC is forbidden");
		break;
	case SET_MTPM:
		refuse(uc, opcode, "the MTP write mask is forbidden");
		break;
	case SET_TEST_FIRST ... SET_TEST_LAST:
		refuse(uc, opcode, "test control is forbidden");
		break;
	case SET_PM:
	case SET_FIXED_LINES:
	case SET_MTPC:
	case SET_NIV:
	case SET_CEN ... SET_WPP1:
		break;
	default:
		return false;
	}

	uc->regs.pending = opcode;
	return true;
}

static void set_display_enable(struct uc_model *uc, u8 opcode)
{
	bool enable = opcode & BIT(0);

	if (enable && uc->owes_pulse) {
		refuse(uc, opcode, "no reset pulse since VDD came up, which figure 11 asks for");
		uc->owes_pulse = false;
	}

	/* Any work on the MTP blocks the display (36). */
	if (enable && uc->base.now_ns < uc->mtp_read_ns)
		return;

	/* A host that thinks the display is on cannot know that the pump is starting. */
	if (!uc->out_of_step) {
		if (enable && !uc->regs.enabled && !uc->thought_enabled)
			sim_wait_start(&uc->base, &uc->wait, PUMP_START_NS, "the pump's start");
		else
			sim_wait_start(&uc->base, &uc->wait, MODE_CHANGE_NS, "a change of mode");
	}

	if (enable)
		uc->regs.fresh = 0;
	uc->thought_enabled = enable;
	uc->regs.enabled = enable;
	uc->regs.gray = opcode & BIT(1);
}

static void system_reset(struct uc_model *uc)
{
	uc_load_defaults(uc);
	uc->owes_reset = false;
	if (uc->out_of_step)
		return;

	uc->upset = false;
	uc->noise.excused = false;
	uc->thought_enabled = false;
	uc->owes_stop = uc->base.config.bus == SIM_BUS_I2C;
	sim_wait_start(&uc->base, &uc->wait, MODE_CHANGE_NS, "a reset");
}

/* Writing starts in the window's first corner, as in the sheet's examples. */
static void set_window_enable(struct uc_model *uc, bool enable)
{
	struct uc_registers *regs = &uc->regs;
	bool opens = enable && !regs->window;

	regs->window = enable;
	if (!opens)
		return;

	regs->window_changed = false;
	if (!uc->reading.window_keeps_ca) {
		regs->ca = regs->wpc0;
		regs->ra = regs->row_decrement ? regs->wpp1 : regs->wpp0;
	}
}

static void set_high_bits(struct uc_model *uc, u8 opcode, u8 *reg)
{
	set_bound(uc, opcode, reg, (opcode & 0x0f) << 4 | (*reg & 0x0f), UC_ROWS);
}

/* Returns whether @opcode is one of the commands that address the RAM. */
static bool address_command(struct uc_model *uc, u8 opcode)
{
	struct uc_registers *regs = &uc->regs;

	switch (opcode) {
	case 0x00 ... 0x1f:
		regs->ca = opcode;
		break;
	case 0x60 ... 0x6f:
		regs->ra = (regs->ra & 0x70) | (opcode & 0x0f);
		break;
	case 0x70 ... 0x7f:
		set_high_bits(uc, opcode, &regs->ra);
		break;
	case 0x88 ... 0x8f:
		regs->wrap = opcode & BIT(0);
		regs->row_first = opcode & BIT(1);
		regs->row_decrement = opcode & BIT(2);
		break;
	case 0xf8 ... 0xf9:
		set_window_enable(uc, opcode & 1);
		break;
	default:
		return false;
	}
	return true;
}

/* Returns the voltage register that was written, if any. */
static u8 single_byte_command(struct uc_model *uc, u8 opcode)
{
	struct uc_registers *regs = &uc->regs;

	switch (opcode) {
	case 0x24 ... 0x27:
		regs->tc = opcode & 3;
		break;
	case 0x28 ... 0x2b:
		regs->loading = opcode & 3;
		break;
	case 0x2c:
	case 0x2f:
		regs->internal_pump = opcode & 1;
		return UC_RANDOM_PUMP;
	case 0x40 ... 0x4f:
		regs->scan.sl = (regs->scan.sl & 0x70) | (opcode & 0x0f);
		break;
	case 0x50 ... 0x5f:
		set_high_bits(uc, opcode, &regs->scan.sl);
		break;
	case 0x84 ... 0x85:
	case 0x87:
		regs->scan.partial = opcode & BIT(1);
		break;
	case 0xa0 ... 0xa3:
		regs->line_rate = opcode & 3;
		break;
	case 0xa4 ... 0xa5:
		regs->all_on = opcode & 1;
		break;
	case 0xa6 ... 0xa7:
		regs->inverse = opcode & 1;
		break;
	case 0xac ... 0xaf:
		set_display_enable(uc, opcode);
		break;
	case 0xc0 ... 0xc7:
		regs->scan.fixed_in_partial = opcode & BIT(0);
		regs->mx = opcode & BIT(1);
		regs->scan.my = opcode & BIT(2);
		break;
	case 0xd0 ... 0xd3:
		regs->light_gray = opcode & 3;
		break;
	case 0xd4 ... 0xd7:
		regs->dark_gray = opcode & 3;
		break;
	case 0xe2:
		system_reset(uc);
		break;
	case 0xe3:
		break;
	case 0xe8 ... 0xeb:
		regs->br = opcode & 3;
		return UC_RANDOM_BR;
	case 0xfe:
		if (uc->base.config.bus == SIM_BUS_SPI4 || uc->base.config.bus == SIM_BUS_SPI9) {
			if (!sim_param_bool(uc->base.config.params, "read-status"))
				refuse(uc, opcode, "starts a read, and SDA is wired one way");
			uc->sending = true;
			break;
		}
		fallthrough;
	default:
		refuse(uc, opcode, "undefined opcode");
	}
	return 0;
}

/* Takes a command byte, and returns whether the host answers for the VLCD that it sets. */
bool uc_command(struct uc_model *uc, u8 byte)
{
	struct uc_registers *regs = &uc->regs;
	u8 opcode = regs->pending;
	u8 voltage_register = 0;

	regs->pending = 0;
	if (opcode)
		voltage_register = take_argument(uc, opcode, byte);
	else if (!address_command(uc, byte) && !begin_double_byte(uc, byte))
		voltage_register = single_byte_command(uc, byte);

	if (!uc->out_of_step) {
		regs->random &= ~voltage_register;
		regs->fresh |= voltage_register;
		return voltage_register & ~UC_RANDOM_PUMP;
	}

	/* If that was the host's opcode, the chip now takes its argument for one. */
	uc->out_of_step = opcode || regs->pending;
	regs->random |= voltage_register;

	/* Either value of the trim's bit can raise VLCD, so no byte is a safe filler there. */
	return uc->host_knows && (voltage_register & (UC_RANDOM_PM | UC_RANDOM_BR));
}

static void scramble_scan(struct sim_model *model, struct uc_scan *scan)
{
	scan->sl = sim_random_below(model, UC_ROWS);
	scan->flt = sim_random_below(model, 16);
	scan->flb = sim_random_below(model, 16);
	scan->cen = sim_random_below(model, UC_ROWS);
	scan->dst = sim_random_below(model, UC_ROWS);
	scan->den = sim_random_below(model, UC_ROWS);
	scan->my = sim_random_below(model, 2);
	scan->partial = sim_random_below(model, 2);
	scan->fixed_in_partial = sim_random_below(model, 2);
}

static void scramble_addressing(struct sim_model *model, struct uc_registers *regs)
{
	regs->ca = sim_random_below(model, UC_ROW_BYTES);
	regs->ra = sim_random_below(model, UC_ROWS);
	regs->wrap = sim_random_below(model, 2);
	regs->row_first = sim_random_below(model, 2);
	regs->row_decrement = sim_random_below(model, 2);
	regs->mx = sim_random_below(model, 2);
	regs->window = sim_random_below(model, 2);
	regs->wpc0 = sim_random_below(model, UC_ROW_BYTES);
	regs->wpp0 = sim_random_below(model, UC_ROWS);
	regs->wpc1 = sim_random_below(model, UC_ROW_BYTES);
	regs->wpp1 = sim_random_below(model, UC_ROWS);
}

void uc_scramble_registers(struct uc_model *uc)
{
	static const u8 first_halves[] = {
		SET_PM, SET_FIXED_LINES, SET_MTPC, SET_NIV, SET_CEN, SET_DST, SET_DEN,
		SET_WPC0, SET_WPP0, SET_WPC1, SET_WPP1,
	};
	struct uc_registers *regs = &uc->regs;
	struct sim_model *model = &uc->base;

	scramble_scan(model, &regs->scan);
	scramble_addressing(model, regs);

	regs->br = sim_random_below(model, 4);
	regs->pm = sim_random_below(model, PM_MAX + 1);
	regs->tc = sim_random_below(model, 4);
	regs->loading = sim_random_below(model, 4);
	regs->internal_pump = sim_random_below(model, 2);
	regs->use_trim = sim_random_below(model, 2);
	regs->random = UC_RANDOM_BR | UC_RANDOM_PM | UC_RANDOM_TRIM | UC_RANDOM_PUMP;

	regs->enabled = sim_random_below(model, 2);
	regs->gray = sim_random_below(model, 2);
	regs->all_on = sim_random_below(model, 2);
	regs->inverse = sim_random_below(model, 2);
	regs->line_rate = sim_random_below(model, 4);
	regs->light_gray = sim_random_below(model, 4);
	regs->dark_gray = sim_random_below(model, 4);
	regs->niv = sim_random_below(model, 16);

	regs->pending = 0;
	if (sim_random_below(model, 2))
		regs->pending = first_halves[sim_random_below(model, ARRAY_SIZE(first_halves))];
}
