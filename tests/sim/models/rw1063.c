// SPDX-License-Identifier: GPL-2.0-only
/* The RW1063: its bus interfaces and supply, and the faults that upset it. */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "rw1063.h"
#include "types.h"

#define SLOWEST_OSCILLATOR_KHZ	380
#define I2C_MAX_HZ		400000
#define SPI_CYCLE_NS		640
#define POWER_ON_NS		(40 * NSEC_PER_MSEC)
#define VDD_OFF_NS		NSEC_PER_MSEC

/* At 5 V, which is the module's supply. */
#define ENABLE_HIGH_NS		230
#define ENABLE_CYCLE_NS		500

/* Three of these strobes select the 8-bit interface, whatever half byte the chip expected. */
#define WAKE_NIBBLE		0x3
#define WAKE_STROBES		3

static void rw_init(struct sim_model *model)
{
	int khz = sim_param_int(model->config.params, "chip-oscillator-khz",
				SLOWEST_OSCILLATOR_KHZ);
	bool is_i2c = model->config.bus == SIM_BUS_I2C;
	struct rw_model *rw = to_rw(model);

	model->limits = (struct sim_limits) {
		.max_clock_hz = is_i2c ? I2C_MAX_HZ : NSEC_PER_SEC / SPI_CYCLE_NS,
		.spi_modes = BIT(3),
		.latch_edges = SIM_EDGE_FALLING,
		.strobe_active_ns = ENABLE_HIGH_NS,
		.strobe_cycle_ns = ENABLE_CYCLE_NS,
	};

	rw->oscillator_khz = max(khz, 0);
	rw_wire_glass(rw);
}

/* Returns whether a whole byte has arrived, and if so leaves it in @byte. */
static bool join_nibbles(struct rw_model *rw, bool is_data, u8 *byte)
{
	struct rw_registers *regs = &rw->regs;

	regs->has_high_nibble = !regs->has_high_nibble;
	if (regs->has_high_nibble) {
		regs->high_nibble = *byte >> 4;
		regs->high_nibble_is_data = is_data;
		return false;
	}

	if (is_data != regs->high_nibble_is_data && !rw->upset)
		sim_violation(&rw->base, "RS changed between the halves of a byte");
	*byte = regs->high_nibble << 4 | *byte >> 4;
	return true;
}

/*
 * An early byte is reported, but does its work. After a fault the host cannot
 * know what keeps the chip busy, so such a byte is lost without a report.
 */
static void rw_write(struct sim_model *model, bool is_data, u8 byte)
{
	struct rw_model *rw = to_rw(model);

	if (rw->upset && model->now_ns < rw->wait.until_ns) {
		rw->wake_strobes = 0;
		return;
	}
	sim_wait_broken(model, &rw->wait);

	rw->wake_strobes = !is_data && byte >> 4 == WAKE_NIBBLE ? rw->wake_strobes + 1 : 0;
	if (rw->wake_strobes == WAKE_STROBES)
		rw->upset = false;

	if (rw->regs.four_bits && !join_nibbles(rw, is_data, &byte))
		return;

	if (is_data)
		rw_data(rw, byte);
	else
		rw_command(rw, byte);
	rw_check_glass(rw);
}

static bool rw_i2c_start(struct sim_model *model, u8 address, bool read)
{
	sim_framing_restart(&to_rw(model)->framing);
	if (address != model->config.address)
		return false;

	if (read)
		sim_violation(model, "undefined read: the I2C interface is write-only");
	return !read;
}

static bool rw_i2c_write(struct sim_model *model, u8 byte)
{
	struct rw_model *rw = to_rw(model);

	if (!sim_framing_take(&rw->framing, byte, 1))
		rw_write(model, sim_framing_is_data(&rw->framing), byte);
	else if (byte & ~(SIM_CONTROL_CO | SIM_CONTROL_DATA))
		sim_violation(model, "undefined control byte %02x", byte);
	return true;
}

static void randomize_cgram(struct rw_model *rw)
{
	unsigned int i;

	for (i = 0; i < RW_CGRAM_BYTES; i++)
		rw->cgram[i] = sim_random_below(&rw->base, BIT(5));
}

/* The internal reset clears the DDRAM, and leaves the CGRAM to chance. */
static void restart(struct rw_model *rw)
{
	rw->regs = (struct rw_registers) { };
	rw->wait = (struct sim_wait) { };
	memset(rw->ddram, ' ', sizeof(rw->ddram));
	randomize_cgram(rw);
	rw->cgram_written = 0;
	rw->noise.showing = false;
	rw->start_up_steps = 0;
	rw->upset = false;
	rw->wake_strobes = 0;
}

static void rw_supplies(struct sim_model *model, const struct sim_supplies *supplies)
{
	struct rw_model *rw = to_rw(model);

	if (supplies->vdd == rw->powered)
		return;

	rw->powered = supplies->vdd;
	rw->went_dark += rw->regs.display;
	restart(rw);
	if (!rw->oscillator_khz)
		return;

	sim_rest_follow(model, &rw->rest, supplies->vdd, VDD_OFF_NS);
	sim_wait_start(model, &rw->wait, POWER_ON_NS, "the power-on reset");
	rw_begin_start_up(rw);
}

static void rw_transfer_failed(struct sim_model *model)
{
	struct rw_model *rw = to_rw(model);

	rw->upset = true;
	rw->wake_strobes = 0;
}

/* The noise in the CGRAM is the fault's doing, wherever the host goes on to show it. */
static void after_fault(struct rw_model *rw)
{
	rw->cgram_written = U64_MAX;
	rw_transfer_failed(&rw->base);
}

static void rw_brown_out(struct sim_model *model)
{
	restart(to_rw(model));
	after_fault(to_rw(model));
}

static void rw_scramble(struct sim_model *model)
{
	struct rw_model *rw = to_rw(model);
	struct rw_registers *regs = &rw->regs;

	if (!rw->powered)
		return;

	regs->in_cgram = sim_random_below(model, 2);
	regs->ac = sim_random_below(model, regs->in_cgram ? RW_CGRAM_BYTES : RW_CELLS);
	regs->shift = sim_random_below(model, RW_CELLS);
	regs->decrement = sim_random_below(model, 2);
	regs->shift_on_write = sim_random_below(model, 2);
	regs->display = sim_random_below(model, 2);
	regs->cursor = sim_random_below(model, 2);
	regs->blink = sim_random_below(model, 2);
	regs->two_lines = sim_random_below(model, 2);
	regs->tall_font = sim_random_below(model, 2);
	regs->four_bits = model->config.bus == SIM_BUS_6800 && sim_random_below(model, 2);
	regs->has_high_nibble = regs->four_bits && sim_random_below(model, 2);
	regs->high_nibble = sim_random_below(model, 16);

	sim_random_bytes(model, rw->ddram, sizeof(rw->ddram));
	randomize_cgram(rw);
	after_fault(rw);
}

static void rw_state(struct sim_model *model, struct seq_file *out)
{
	struct rw_model *rw = to_rw(model);
	const struct rw_registers *regs = &rw->regs;

	seq_printf(out, "lit %d\n", regs->display);
	seq_printf(out, "went_dark %u\n", rw->went_dark);
	seq_printf(out, "clears %u\n", rw->clears);
	sim_noise_state(&rw->noise, out);
	seq_printf(out, "cursor %d\n", regs->cursor);
	seq_printf(out, "blink %d\n", regs->blink);
	seq_printf(out, "address %u\n", regs->ac);
	seq_printf(out, "in_cgram %d\n", regs->in_cgram);
	seq_printf(out, "shift %u\n", regs->shift % (regs->two_lines ? RW_LINE_CELLS : RW_CELLS));
	seq_printf(out, "increment %d\n", !regs->decrement);
	seq_printf(out, "shift_on_write %d\n", regs->shift_on_write);
	seq_printf(out, "lines %d\n", regs->two_lines ? 2 : 1);
	seq_printf(out, "tall_font %d\n", regs->tall_font);
	seq_printf(out, "interface_bits %d\n", regs->four_bits ? 4 : 8);
	rw_glass_state(rw, out);
}

static void rw_zero_state(struct sim_model *model)
{
	to_rw(model)->went_dark = 0;
	to_rw(model)->clears = 0;
	to_rw(model)->noise.count = 0;
}

const struct sim_model_type sim_wh4002a = {
	.name = "wh4002a",
	.size = sizeof(struct rw_model),
	.buses = BIT(SIM_BUS_I2C) | BIT(SIM_BUS_SPI4) | BIT(SIM_BUS_6800),
	.init = rw_init,
	.supplies = rw_supplies,
	.i2c_start = rw_i2c_start,
	.i2c_write = rw_i2c_write,
	.write = rw_write,
	.render = rw_render,
	.text = rw_text,
	.state = rw_state,
	.zero_state = rw_zero_state,
	.brown_out = rw_brown_out,
	.scramble = rw_scramble,
	.transfer_failed = rw_transfer_failed,
};
