// SPDX-License-Identifier: GPL-2.0-only
/*
 * The common 16x2 and 20x4 modules: an HD44780U on four data lines, behind a
 * PCF8574 port expander.
 *
 * All eight pins of the port move together, as a byte is acknowledged. A pin
 * that moves in the same byte as E thus has no set-up or hold time at all, and
 * one that moves in another byte has plenty.
 */

#include <linux/kernel.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "hd44780.h"
#include "types.h"

#define PCF8574_MAX_HZ		100000
#define PCA8574_MAX_HZ		400000
#define PORT_AT_POWER_ON	0xff

/* The signals, in the order of the common backpack's pins. */
#define SIGNALS			8
#define RS			BIT(0)
#define RW			BIT(1)
#define ENABLE			BIT(2)
#define BACKLIGHT		BIT(3)
#define DATA			GENMASK(7, 4)

/* DB3..DB0 are left open, and the chip pulls them up. */
#define OPEN_LINES		GENMASK(3, 0)

/* For each signal the number of its pin, and whether a low pin lights the backlight. */
static const struct layout {
	const char *name;
	u8 pins[SIGNALS];
	bool backlight_low;
} layouts[] = {
	{ "ywrobot", { 0, 1, 2, 3, 4, 5, 6, 7 }, false },
	{ "mjkdz", { 6, 5, 4, 7, 0, 1, 2, 3 }, true },
	{ "lcdxio", { 4, 5, 6, 7, 0, 1, 2, 3 }, true },
};

/**
 * struct backpack - one module
 * @hd: its controller
 * @layout: how it is wired to the port
 * @backlight_low: a low pin lights the backlight
 * @port: the expander's latch
 * @answer: what the controller drives during a read
 * @strobed: the host began the strobe, and not the port's coming up high
 */
struct backpack {
	struct hd_model hd;
	const struct layout *layout;
	bool backlight_low;
	u8 port;
	u8 answer;
	bool strobed;
};

static struct backpack *to_backpack(struct sim_model *model)
{
	return container_of(model, struct backpack, hd.base);
}

static u8 signals(const struct backpack *backpack)
{
	u8 levels = 0;

	for (unsigned int i = 0; i < SIGNALS; i++)
		if (backpack->port & BIT(backpack->layout->pins[i]))
			levels |= BIT(i);
	return levels;
}

static bool is_reading(u8 levels)
{
	return levels & ENABLE && levels & RW;
}

static void check_timing(struct hd_model *hd, u8 before, u8 after)
{
	u8 changed = before ^ after;

	if (after & ENABLE && changed & (RS | RW))
		hd_blame(hd, "no set-up time: RS or R/W changed %s",
			 before & ENABLE ? "while E was high" : "as E rose");
	if (changed & before & ENABLE && changed & (RS | RW | (before & RW ? 0 : DATA)))
		hd_blame(hd, "no hold time: RS, R/W or the data changed as E fell");
	if (is_reading(after) && (after & DATA) != DATA)
		hd_blame(hd, "the port holds a data line low during a read");
}

static bool backpack_start(struct sim_model *model, u8 address, bool read)
{
	return address == model->config.address;
}

static bool backpack_write(struct sim_model *model, u8 byte)
{
	struct backpack *backpack = to_backpack(model);
	struct hd_model *hd = &backpack->hd;
	u8 before = signals(backpack), after;

	backpack->port = byte;
	after = signals(backpack);

	backpack->strobed |= !(before & ENABLE);
	if (backpack->strobed)
		check_timing(hd, before, after);

	if (is_reading(after) && !is_reading(before))
		backpack->answer = hd_begin_read(hd, after & RS);
	if (!(before & ENABLE) || after & ENABLE)
		return true;

	if (!(before & RW))
		hd_write(model, before & RS, (before & DATA) | OPEN_LINES);
	else if (backpack->strobed)
		hd_end_read(hd, before & RS);
	return true;
}

/* A high pin is only pulled up, so the controller can take it low. */
static u8 backpack_read(struct sim_model *model)
{
	struct backpack *backpack = to_backpack(model);
	u8 pulled_low = is_reading(signals(backpack)) ? ~backpack->answer & DATA : 0;
	u8 byte = backpack->port;

	for (unsigned int i = 0; i < SIGNALS; i++)
		if (pulled_low & BIT(i))
			byte &= ~BIT(backpack->layout->pins[i]);
	return byte;
}

static void backpack_restart(struct hd_model *hd)
{
	struct backpack *backpack = to_backpack(&hd->base);

	backpack->port = PORT_AT_POWER_ON;
	backpack->answer = sim_random(&hd->base);
	backpack->strobed = false;
}

static void backpack_scramble(struct sim_model *model)
{
	struct hd_registers *regs = &to_hd(model)->regs;

	if (!sim_param_bool(model->config.params, "chip-loses-nibble")) {
		hd_scramble(model);
		return;
	}

	regs->has_high_nibble = regs->four_bits && !regs->has_high_nibble;
	to_hd(model)->cgram_written = U64_MAX;
	hd_transfer_failed(model);
}

static void backpack_state(struct sim_model *model, struct seq_file *out)
{
	struct backpack *backpack = to_backpack(model);
	bool high = signals(backpack) & BACKLIGHT;

	hd_state(model, out);
	seq_printf(out, "port %u\n", backpack->port);
	seq_printf(out, "backlit %d\n", backpack->hd.powered && high != backpack->backlight_low);
}

static void backpack_init(struct sim_model *model, unsigned int columns, unsigned int rows)
{
	const struct sim_params *params = model->config.params;
	const char *name = sim_param_string(params, "backpack") ?: "";
	struct backpack *backpack = to_backpack(model);

	hd_init(model, columns, rows);
	backpack->hd.parallel = true;
	model->limits.max_clock_hz = sim_param_bool(params, "chip-pca8574") ? PCA8574_MAX_HZ :
									     PCF8574_MAX_HZ;

	backpack->layout = layouts;
	for (unsigned int i = 0; i < ARRAY_SIZE(layouts); i++)
		if (!strcmp(name, layouts[i].name))
			backpack->layout = &layouts[i];
	backpack->backlight_low = backpack->layout->backlight_low !=
				  sim_param_bool(params, "invert-backlight");
}

static void lcd1602_init(struct sim_model *model)
{
	backpack_init(model, 16, 2);
}

static void lcd2004_init(struct sim_model *model)
{
	backpack_init(model, 20, 4);
}

/* Figure 24. It names no oscillator, so its waits are taken to suit the slowest. */
static const struct hd_start_up_step start_up[] = {
	{ true, 0x30, 0x3f, 4100 },
	{ true, 0x30, 0x3f, 100 },
};

static const struct hd_chip hd44780 = {
	.slowest_khz = 190,
	.table_khz = 270,
	.instruction_ns = 37000,
	.clear_ns = 1520000,
	.chart_khz = 190,
	.start_up = start_up,
	.start_up_steps = ARRAY_SIZE(start_up),
	.restart = backpack_restart,
};

#define BACKPACK_TYPE(module) {				\
	.name = #module,				\
	.size = sizeof(struct backpack),		\
	.buses = BIT(SIM_BUS_I2C),			\
	.data = &hd44780,				\
	.init = module##_init,				\
	.supplies = hd_supplies,			\
	.i2c_start = backpack_start,			\
	.i2c_write = backpack_write,			\
	.i2c_read = backpack_read,			\
	.render = hd_render,				\
	.text = hd_text,				\
	.state = backpack_state,			\
	.zero_state = hd_zero_state,			\
	.brown_out = hd_brown_out,			\
	.scramble = backpack_scramble,			\
	.transfer_failed = hd_transfer_failed,		\
}

const struct sim_model_type sim_lcd1602 = BACKPACK_TYPE(lcd1602);
const struct sim_model_type sim_lcd2004 = BACKPACK_TYPE(lcd2004);
