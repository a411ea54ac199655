// SPDX-License-Identifier: GPL-2.0-only
/* The RW1063, the controller of the Winstar WH4002A. */

#include <linux/kernel.h>

#include "hd44780.h"
#include "types.h"

#define I2C_MAX_HZ		400000
#define SPI_CYCLE_NS		640

/* At 5 V, which is the module's supply. */
#define ENABLE_HIGH_NS		230
#define ENABLE_CYCLE_NS		500

static const struct hd_start_up_step start_up[] = {
	{ true, 0x20, 0x3f, 4100 },
	{ true, 0x20, 0x3f, 100 },
	{ false, 0x20, 0x3f, 100 },
	{ false, 0x08, 0x0f, 100 },
	{ false, 0x01, 0x01, 10000 },
	{ false, 0x04, 0x07, 100 },
};

static const struct hd_chip rw1063 = {
	.slowest_khz = 380,
	.table_khz = 540,
	.instruction_ns = 18500,
	.clear_ns = 760000,
	.chart_khz = 540,
	.start_up = start_up,
	.start_up_steps = ARRAY_SIZE(start_up),
};

static void rw_init(struct sim_model *model)
{
	bool is_i2c = model->config.bus == SIM_BUS_I2C;

	model->limits = (struct sim_limits) {
		.max_clock_hz = is_i2c ? I2C_MAX_HZ : NSEC_PER_SEC / SPI_CYCLE_NS,
		.spi_modes = BIT(3),
		.latch_edges = SIM_EDGE_FALLING,
		.strobe_active_ns = ENABLE_HIGH_NS,
		.strobe_cycle_ns = ENABLE_CYCLE_NS,
	};
	hd_init(model, 40, 2);
}

const struct sim_model_type sim_wh4002a = {
	.name = "wh4002a",
	.size = sizeof(struct hd_model),
	.buses = BIT(SIM_BUS_I2C) | BIT(SIM_BUS_SPI4) | BIT(SIM_BUS_6800),
	.data = &rw1063,
	.init = rw_init,
	.supplies = hd_supplies,
	.i2c_start = hd_i2c_start,
	.i2c_write = hd_i2c_write,
	.write = hd_write,
	.render = hd_render,
	.text = hd_text,
	.state = hd_state,
	.zero_state = hd_zero_state,
	.brown_out = hd_brown_out,
	.scramble = hd_scramble,
	.transfer_failed = hd_transfer_failed,
};
