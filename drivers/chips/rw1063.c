// SPDX-License-Identifier: GPL-2.0-only
/* Character displays with a RockWorks RW1063, such as the Winstar WH4002A. */

#include <linux/delay.h>
#include <linux/kernel.h>

#include "../bus/bus.h"
#include "../bus/driver.h"
#include "../compat/kunit.h"
#include "../text/chip.h"
#include "rw1063.h"

#define RW1063_CLEAR			0x01
#define RW1063_HOME			0x02
#define RW1063_ENTRY_INCREMENT		0x06
#define RW1063_CONTROL			0x08
#define RW1063_CONTROL_DISPLAY		BIT(2)
#define RW1063_CONTROL_CURSOR		BIT(1)
#define RW1063_CONTROL_BLINK		BIT(0)
#define RW1063_SHIFT_LEFT		0x18
#define RW1063_SHIFT_RIGHT		0x1c
#define RW1063_FUNCTION			0x20
#define RW1063_FUNCTION_8_BITS		BIT(4)
#define RW1063_FUNCTION_TWO_LINES	BIT(3)
#define RW1063_FUNCTION_TALL_FONT	BIT(2)
#define RW1063_CGRAM_ADDRESS		0x40
#define RW1063_DDRAM_ADDRESS		0x80
#define RW1063_SECOND_LINE		0x40

/*
 * No busy flag is read, since the serial buses have none. The datasheet's times,
 * 18.5 us and 0.76 ms at 540 kHz, grow to these at the slowest rated oscillator.
 */
#define RW1063_BUSY_NS			26300
#define RW1063_CLEAR_US			1080
#define RW1063_RESET_US			50000
#define RW1063_SUPPLY_OFF_US		2000

/* The flow charts for setting up wait longer: 4.1 ms, 100 us and 10 ms, scaled likewise. */
#define RW1063_FIRST_STROBE_US		5830
#define RW1063_SET_UP_US		143
#define RW1063_FIRST_CLEAR_US		14220

static const struct stnlcd_bus_spec rw1063_bus_spec = {
	.vendor = "winstar",
	.types = BIT(STNLCD_I2C) | BIT(STNLCD_SPI4) | BIT(STNLCD_6800),
	.i2c_addresses = (const u8[]) { 0x3c, 0x3d, 0x3e, 0x3f, 0 },
	.i2c_continues = true,
	.i2c_max_hz = 400000,
	.spi_mode = SPI_MODE_3,
	.spi_max_hz = NSEC_PER_SEC / 640,
	.nibbles = true,
	/* The times for a VDD of 2.7 V, which are the longer ones */
	.setup_ns = 200,
	.strobe_ns = 500,
	.hold_ns = 500,
	.busy_ns = RW1063_BUSY_NS,
};

static const struct stnlcd_text_symbol rw1063_symbols[] = {
	{ L"¥", 0x5c },
	{ L"→", 0x7e },
	{ L"←", 0x7f },
	{ L"·", 0xa5 },
	{ L"°", 0xdf },
	{ L"α", 0xe0 },
	{ L"ä", 0xe1 },
	{ L"β", 0xe2 },
	{ L"ε", 0xe3 },
	{ L"\x03bc", 0xe4 },
	{ L"σ", 0xe5 },
	{ L"ρ", 0xe6 },
	{ L"√", 0xe8 },
	{ L"¢", 0xec },
	{ L"ñ", 0xee },
	{ L"ö", 0xef },
	{ L"θ", 0xf2 },
	{ L"∞", 0xf3 },
	{ L"\x03a9", 0xf4 },
	{ L"ü", 0xf5 },
	{ L"Σ", 0xf6 },
	{ L"π", 0xf7 },
	{ L"千", 0xfa },
	{ L"万", 0xfb },
	{ L"円", 0xfc },
	{ L"÷", 0xfd },
	{ L"█", 0xff },
};

/* The English and Japanese font: mask 0A, which is laid out as the HD44780's A00. */
const struct stnlcd_text_rom rw1063_rom = {
	.kana = 0xa0,
	.symbols = rw1063_symbols,
	.num_symbols = ARRAY_SIZE(rw1063_symbols),
};
EXPORT_SYMBOL_IF_KUNIT(rw1063_rom);

/* Sends an instruction that needs longer than the gap that the bus keeps, and waits. */
static int rw1063_run(struct stnlcd_bus *bus, u8 instruction, unsigned int wait_us)
{
	int ret;

	stnlcd_bus_command(bus, instruction);
	ret = stnlcd_bus_flush(bus);
	/* It may have arrived even if the transfer failed. */
	usleep_range(wait_us, wait_us + 100);

	return ret;
}

/* The same for one strobe of the parallel bus, which carries the upper half on four lines. */
static int rw1063_strobe(struct stnlcd_bus *bus, u8 instruction, unsigned int wait_us)
{
	int ret;

	if (!bus->nibbles)
		return rw1063_run(bus, instruction, wait_us);

	ret = stnlcd_bus_write_nibble(bus, instruction >> 4);
	usleep_range(wait_us, wait_us + 100);

	return ret;
}

/*
 * However many lines are wired, the chip may be in 8-bit mode or wait for either
 * half of a byte. Three strobes of "8 bits" end in 8-bit mode from each of these,
 * where a fourth selects the width of the bus. After a stray half of zeros the first
 * completes a Home, which its wait covers.
 */
static int rw1063_align(struct stnlcd_bus *bus, u8 function)
{
	u8 eight_bits = function | RW1063_FUNCTION_8_BITS;
	int ret;

	ret = rw1063_strobe(bus, eight_bits, RW1063_FIRST_STROBE_US);
	if (ret)
		return ret;

	ret = rw1063_strobe(bus, eight_bits, RW1063_SET_UP_US);
	if (ret)
		return ret;

	ret = rw1063_strobe(bus, eight_bits, RW1063_SET_UP_US);
	if (ret)
		return ret;

	return rw1063_strobe(bus, function, RW1063_SET_UP_US);
}

/* Makes the chip understand instructions, from any state. */
static int rw1063_greet(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode)
{
	u8 function = RW1063_FUNCTION |
		      (bus->nibbles ? 0 : RW1063_FUNCTION_8_BITS) |
		      (mode->two_lines ? RW1063_FUNCTION_TWO_LINES : 0) |
		      (mode->tall_font ? RW1063_FUNCTION_TALL_FONT : 0);
	int ret;

	if (bus->type == STNLCD_6800) {
		ret = rw1063_align(bus, function);
		if (ret)
			return ret;
	}

	return rw1063_run(bus, function, RW1063_SET_UP_US);
}

/* Ends a set-up. Only Home is sure to undo a shift of unknown size. */
static int rw1063_home(struct stnlcd_bus *bus)
{
	int ret;

	ret = rw1063_run(bus, RW1063_ENTRY_INCREMENT, RW1063_SET_UP_US);
	if (ret)
		return ret;

	return rw1063_run(bus, RW1063_HOME, RW1063_CLEAR_US);
}

static int rw1063_resync(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode)
{
	int ret;

	ret = rw1063_greet(bus, mode);
	if (ret)
		return ret;

	return rw1063_home(bus);
}

static int rw1063_stop(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode)
{
	int ret;

	ret = rw1063_greet(bus, mode);
	if (ret)
		return ret;

	return rw1063_run(bus, RW1063_CONTROL, RW1063_SET_UP_US);
}

static int rw1063_start(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode)
{
	int ret;

	ret = rw1063_stop(bus, mode);
	if (ret)
		return ret;

	ret = rw1063_run(bus, RW1063_CLEAR, RW1063_FIRST_CLEAR_US);
	if (ret)
		return ret;

	return rw1063_home(bus);
}

static void rw1063_light(struct stnlcd_bus *bus, const struct stnlcd_text_mode *mode)
{
	stnlcd_bus_command(bus, RW1063_CONTROL |
				(mode->display ? RW1063_CONTROL_DISPLAY : 0) |
				(mode->cursor ? RW1063_CONTROL_CURSOR : 0) |
				(mode->blink ? RW1063_CONTROL_BLINK : 0));
}

static void rw1063_shift(struct stnlcd_bus *bus, bool left)
{
	stnlcd_bus_command(bus, left ? RW1063_SHIFT_LEFT : RW1063_SHIFT_RIGHT);
}

static void rw1063_seek_cell(struct stnlcd_bus *bus, unsigned int line, unsigned int column)
{
	stnlcd_bus_command(bus, RW1063_DDRAM_ADDRESS + line * RW1063_SECOND_LINE + column);
}

static void rw1063_seek_glyph(struct stnlcd_bus *bus, unsigned int slot, unsigned int row)
{
	stnlcd_bus_command(bus, RW1063_CGRAM_ADDRESS + slot * STNLCD_TEXT_GLYPH_ROWS + row);
}

static const struct stnlcd_text_chip rw1063_wh4002a = {
	.name = "wh4002a",
	.width = 40,
	.height = 2,
	.bus_spec = &rw1063_bus_spec,
	.rom = &rw1063_rom,
	.reset_us = RW1063_RESET_US,
	.supply_off_us = RW1063_SUPPLY_OFF_US,
	.start = rw1063_start,
	.resync = rw1063_resync,
	.stop = rw1063_stop,
	.light = rw1063_light,
	.shift = rw1063_shift,
	.seek_cell = rw1063_seek_cell,
	.seek_glyph = rw1063_seek_glyph,
};

static const struct of_device_id rw1063_of_ids[] = {
	{ .compatible = "winstar,wh4002a", .data = &rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(of, rw1063_of_ids);

static const struct i2c_device_id rw1063_i2c_ids[] = {
	{ .name = "wh4002a", .driver_data = (kernel_ulong_t)&rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(i2c, rw1063_i2c_ids);

static const struct spi_device_id rw1063_spi_ids[] = {
	{ .name = "wh4002a", .driver_data = (kernel_ulong_t)&rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(spi, rw1063_spi_ids);

static const struct platform_device_id rw1063_platform_ids[] = {
	{ .name = "wh4002a", .driver_data = (kernel_ulong_t)&rw1063_wh4002a },
	{ }
};
MODULE_DEVICE_TABLE(platform, rw1063_platform_ids);

static struct stnlcd_driver rw1063_driver = {
	.driver = {
		.name = "rw1063",
		.of_match_table = rw1063_of_ids,
		.dev_groups = stnlcd_text_groups,
		.pm = pm_sleep_ptr(&stnlcd_text_pm_ops),
	},
	.i2c_ids = rw1063_i2c_ids,
	.spi_ids = rw1063_spi_ids,
	.platform_ids = rw1063_platform_ids,
	.probe = stnlcd_text_probe,
	.shutdown = stnlcd_text_shutdown,
};
module_stnlcd_driver(rw1063_driver);

MODULE_DESCRIPTION("RockWorks RW1063 character displays");
MODULE_LICENSE("GPL");
