// SPDX-License-Identifier: GPL-2.0-only
/* The instructions and the usual font of the HD44780. No other file of the core has an opcode. */

#include <linux/export.h>
#include <linux/kernel.h>

#include "hd44780.h"

#define HD44780_CLEAR			0x01
#define HD44780_HOME			0x02
#define HD44780_ENTRY_INCREMENT		0x06
#define HD44780_CONTROL			0x08
#define HD44780_CONTROL_DISPLAY		BIT(2)
#define HD44780_CONTROL_CURSOR		BIT(1)
#define HD44780_CONTROL_BLINK		BIT(0)
#define HD44780_SHIFT_LEFT		0x18
#define HD44780_SHIFT_RIGHT		0x1c
#define HD44780_FUNCTION		0x20
#define HD44780_FUNCTION_8_BITS		BIT(4)
#define HD44780_FUNCTION_TWO_LINES	BIT(3)
#define HD44780_FUNCTION_TALL_FONT	BIT(2)
#define HD44780_CGRAM_ADDRESS		0x40
#define HD44780_DDRAM_ADDRESS		0x80
#define HD44780_SECOND_LINE		0x40

static const struct stnlcd_text_symbol hd44780_symbols[] = {
	{ L"¥", 0x5c },
	{ L"→←", 0x7e },
	{ L"·", 0xa5 },
	{ L"°αäβε\x03bcσρ", 0xdf },
	{ L"√", 0xe8 },
	{ L"¢", 0xec },
	{ L"ñö", 0xee },
	{ L"θ∞\x03a9üΣπ", 0xf2 },
	{ L"千万円÷", 0xfa },
	{ L"█", 0xff },
};

const struct stnlcd_text_rom stnlcd_text_rom_a00 = {
	.kana = 0xa0,
	.symbols = hd44780_symbols,
	.num_symbols = ARRAY_SIZE(hd44780_symbols),
};
EXPORT_SYMBOL_GPL(stnlcd_text_rom_a00);

static bool hd44780_has_nibbles(const struct stnlcd_text_controller *ctl)
{
	return ctl->bus->nibbles || ctl->config->expander;
}

static void hd44780_queue(struct stnlcd_text_controller *ctl, bool is_data, u8 byte)
{
	const struct stnlcd_text_expander *expander = ctl->config->expander;

	if (expander) {
		expander->strobe(ctl, is_data, byte >> 4);
		expander->strobe(ctl, is_data, byte & 0x0f);
	} else {
		stnlcd_bus_queue(ctl->bus, is_data, &byte, 1);
	}
}

/* Sends what is queued, and waits. It may have arrived even if the transfer failed. */
static int hd44780_wait(struct stnlcd_text_controller *ctl, unsigned int us)
{
	stnlcd_bus_pause(ctl->bus, us);

	return stnlcd_bus_flush(ctl->bus);
}

/* For an instruction that needs longer than the gap that the bus keeps. */
static int hd44780_run(struct stnlcd_text_controller *ctl, u8 instruction, unsigned int wait_us)
{
	hd44780_queue(ctl, false, instruction);

	return hd44780_wait(ctl, wait_us);
}

/* The same for one strobe, which carries the upper half where there are four data lines. */
static int hd44780_strobe(struct stnlcd_text_controller *ctl, u8 instruction, unsigned int wait_us)
{
	int ret = 0;

	if (ctl->config->expander)
		ctl->config->expander->strobe(ctl, false, instruction >> 4);
	else if (ctl->bus->nibbles)
		ret = stnlcd_bus_write_nibble(ctl->bus, instruction >> 4);
	else
		hd44780_queue(ctl, false, instruction);

	return hd44780_wait(ctl, wait_us) ?: ret;
}

/*
 * However many lines are wired, the chip may be in 8-bit mode or wait for either
 * half of a byte. Three strobes of "8 bits" end in 8-bit mode from each of these,
 * where a fourth selects the width of the bus. After a stray half of zeros the first
 * completes a Home, which its wait covers.
 */
static int hd44780_align(struct stnlcd_text_controller *ctl, u8 function)
{
	const struct stnlcd_text_timing *timing = &ctl->chip->timing;
	u8 eight_bits = function | HD44780_FUNCTION_8_BITS;

	return hd44780_strobe(ctl, eight_bits, timing->first_strobe_us) ?:
	       hd44780_strobe(ctl, eight_bits, timing->set_up_us) ?:
	       hd44780_strobe(ctl, eight_bits, timing->set_up_us) ?:
	       hd44780_strobe(ctl, function, timing->set_up_us);
}

static u8 hd44780_function(const struct stnlcd_text_controller *ctl,
			   const struct stnlcd_text_mode *mode)
{
	bool tall = mode->tall_font && !(mode->two_lines && ctl->chip->double_height);

	return HD44780_FUNCTION |
	       (hd44780_has_nibbles(ctl) ? 0 : HD44780_FUNCTION_8_BITS) |
	       (mode->two_lines ? HD44780_FUNCTION_TWO_LINES : 0) |
	       (tall ? HD44780_FUNCTION_TALL_FONT : 0);
}

/* Makes the chip understand instructions, from any state. */
static int hd44780_greet(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	const struct stnlcd_text_chip *chip = ctl->chip;
	u8 function = hd44780_function(ctl, mode);
	int ret = 0;

	ctl->cleared = false;

	/* A strobe that a failure left unfinished may be the end of any instruction. */
	if (ctl->config->expander) {
		ctl->config->expander->rest(ctl, mode->backlight);
		ret = hd44780_wait(ctl, chip->timing.clear_us);
	}
	if (!ret && (ctl->config->expander || ctl->bus->type == STNLCD_6800))
		ret = hd44780_align(ctl, function);

	return ret ?: hd44780_run(ctl, function, chip->timing.set_up_us);
}

/* Queues the LCD voltage of the settings, for a chip that has a power(). */
void stnlcd_hd44780_power(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	ctl->chip->power(ctl, hd44780_function(ctl, mode), true);
}

/* Ends a set-up. Only Home is sure to undo a shift of unknown size. */
static int hd44780_finish(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	const struct stnlcd_text_timing *timing = &ctl->chip->timing;
	int ret;

	if (ctl->chip->power)
		stnlcd_hd44780_power(ctl, mode);

	ret = hd44780_run(ctl, HD44780_ENTRY_INCREMENT, timing->set_up_us) ?:
	      hd44780_run(ctl, HD44780_HOME,
			  timing->clear_us + (ctl->settled ? 0 : timing->power_us));
	ctl->settled |= !ret;

	return ret;
}

/* From any state: sets the mode's lines and font, unshifted, and points at the first cell. */
int stnlcd_hd44780_resync(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	return hd44780_greet(ctl, mode) ?: hd44780_finish(ctl, mode);
}

/* From any state: turns the glass off, and then its voltage. */
int stnlcd_hd44780_stop(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	const struct stnlcd_text_chip *chip = ctl->chip;
	int ret;

	ctl->settled = false;
	ret = hd44780_greet(ctl, mode) ?:
	      hd44780_run(ctl, HD44780_CONTROL, chip->timing.set_up_us);
	if (ret || !chip->power)
		return ret;

	chip->power(ctl, hd44780_function(ctl, mode), false);

	return stnlcd_bus_flush(ctl->bus);
}

/* Fills the DDRAM with spaces, undoes any shift, and points at the first cell. */
int stnlcd_hd44780_clear(struct stnlcd_text_controller *ctl)
{
	const struct stnlcd_text_timing *timing = &ctl->chip->timing;
	unsigned int wait_us = ctl->cleared ? timing->clear_us : timing->first_clear_us;

	ctl->cleared = true;

	return hd44780_run(ctl, HD44780_CLEAR, wait_us);
}

/* As stnlcd_hd44780_resync(), with the glass off and the DDRAM full of spaces. */
int stnlcd_hd44780_start(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	return stnlcd_hd44780_stop(ctl, mode) ?:
	       stnlcd_hd44780_clear(ctl) ?:
	       hd44780_finish(ctl, mode);
}

void stnlcd_hd44780_light(struct stnlcd_text_controller *ctl, const struct stnlcd_text_mode *mode)
{
	hd44780_queue(ctl, false, HD44780_CONTROL |
				  (mode->display ? HD44780_CONTROL_DISPLAY : 0) |
				  (mode->cursor ? HD44780_CONTROL_CURSOR : 0) |
				  (mode->blink ? HD44780_CONTROL_BLINK : 0));
}

void stnlcd_hd44780_shift(struct stnlcd_text_controller *ctl, bool left)
{
	hd44780_queue(ctl, false, left ? HD44780_SHIFT_LEFT : HD44780_SHIFT_RIGHT);
}

void stnlcd_hd44780_seek_cell(struct stnlcd_text_controller *ctl, unsigned int line,
			      unsigned int column)
{
	hd44780_queue(ctl, false, HD44780_DDRAM_ADDRESS + line * HD44780_SECOND_LINE + column);
}

/* Rows count on from one glyph to the next. */
void stnlcd_hd44780_seek_glyph(struct stnlcd_text_controller *ctl, unsigned int row)
{
	hd44780_queue(ctl, false, HD44780_CGRAM_ADDRESS + row);
}

void stnlcd_hd44780_data(struct stnlcd_text_controller *ctl, const u8 *bytes, size_t len)
{
	while (len--)
		hd44780_queue(ctl, true, *bytes++);
}
