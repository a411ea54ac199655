// SPDX-License-Identifier: GPL-2.0-only
/* Sends the difference between an image and what the RW1063 is known to hold. */

#include <linux/bitmap.h>
#include <linux/delay.h>
#include <linux/err.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../bus/bus.h"
#include "../text/flush.h"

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

/* Both RAMs and their addressing, so that a whole image is one call to an I2C host. */
#define RW1063_QUEUE_SIZE		192

#define RW1063_UNKNOWN			(-1)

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

static u8 rw1063_function(const struct rw1063_chip *chip, const struct rw1063_mode *mode)
{
	return RW1063_FUNCTION |
	       (chip->bus->nibbles ? 0 : RW1063_FUNCTION_8_BITS) |
	       (mode->two_lines ? RW1063_FUNCTION_TWO_LINES : 0) |
	       (mode->tall_font ? RW1063_FUNCTION_TALL_FONT : 0);
}

static u8 rw1063_control(const struct rw1063_mode *mode)
{
	return RW1063_CONTROL |
	       (mode->display ? RW1063_CONTROL_DISPLAY : 0) |
	       (mode->cursor ? RW1063_CONTROL_CURSOR : 0) |
	       (mode->blink ? RW1063_CONTROL_BLINK : 0);
}

static unsigned int rw1063_line_cells(const struct rw1063_chip *chip)
{
	return chip->function & RW1063_FUNCTION_TWO_LINES ? RW1063_LINE_CELLS : RW1063_CELLS;
}

static u8 rw1063_cell_address(const struct rw1063_chip *chip, unsigned int cell)
{
	unsigned int line_cells = rw1063_line_cells(chip);

	return RW1063_DDRAM_ADDRESS + cell / line_cells * RW1063_SECOND_LINE + cell % line_cells;
}

/* Sends @instruction unless it is the one that @held remembers. */
static void rw1063_chip_set(struct rw1063_chip *chip, int *held, u8 instruction)
{
	if (*held != instruction)
		stnlcd_bus_command(chip->bus, instruction);
	*held = instruction;
}

/* Sends an instruction that needs longer than the gap that the bus keeps, and waits. */
static int rw1063_chip_run(struct rw1063_chip *chip, u8 instruction, unsigned int wait_us)
{
	int ret;

	stnlcd_bus_command(chip->bus, instruction);
	ret = stnlcd_bus_flush(chip->bus);
	/* It may have arrived even if the transfer failed. */
	usleep_range(wait_us, wait_us + 100);

	return ret;
}

/* The same for one strobe of the parallel bus, which carries the upper half on four lines. */
static int rw1063_chip_strobe(struct rw1063_chip *chip, u8 instruction, unsigned int wait_us)
{
	int ret;

	if (!chip->bus->nibbles)
		return rw1063_chip_run(chip, instruction, wait_us);

	ret = stnlcd_bus_write_nibble(chip->bus, instruction >> 4);
	usleep_range(wait_us, wait_us + 100);

	return ret;
}

/*
 * However many lines are wired, the chip may be in 8-bit mode or wait for either
 * half of a byte. Three strobes of "8 bits" end in 8-bit mode from each of these,
 * where a fourth selects the width of the bus. After a stray half of zeros the first
 * completes a Home, which its wait covers.
 */
static int rw1063_chip_align(struct rw1063_chip *chip, u8 function)
{
	u8 eight_bits = function | RW1063_FUNCTION_8_BITS;

	return rw1063_chip_strobe(chip, eight_bits, RW1063_FIRST_STROBE_US) ?:
	       rw1063_chip_strobe(chip, eight_bits, RW1063_SET_UP_US) ?:
	       rw1063_chip_strobe(chip, eight_bits, RW1063_SET_UP_US) ?:
	       rw1063_chip_strobe(chip, function, RW1063_SET_UP_US);
}

/* Forgets all about the chip, and makes it understand instructions from any state. */
static int rw1063_chip_greet(struct rw1063_chip *chip, const struct rw1063_mode *mode)
{
	u8 function = rw1063_function(chip, mode);
	int ret;

	chip->function = RW1063_UNKNOWN;
	chip->control = RW1063_UNKNOWN;
	memset(chip->ddram, RW1063_UNKNOWN, sizeof(chip->ddram));
	memset(chip->cgram, RW1063_UNKNOWN, sizeof(chip->cgram));

	if (chip->bus->type == STNLCD_6800) {
		ret = rw1063_chip_align(chip, function);
		if (ret)
			return ret;
	}
	chip->function = function;

	return rw1063_chip_run(chip, function, RW1063_SET_UP_US);
}

/* Ends a set-up. Only Home is sure to undo a shift of unknown size. */
static int rw1063_chip_home(struct rw1063_chip *chip)
{
	chip->address = RW1063_DDRAM_ADDRESS;
	chip->shift = 0;

	return rw1063_chip_run(chip, RW1063_ENTRY_INCREMENT, RW1063_SET_UP_US) ?:
	       rw1063_chip_run(chip, RW1063_HOME, RW1063_CLEAR_US);
}

/* Writes what differs between @want and @held, which are @len bytes from @address on. */
static void rw1063_chip_write(struct rw1063_chip *chip, u8 address, const u8 *want, s16 *held,
			      unsigned int len)
{
	const struct stnlcd_bus_cost *cost = &chip->bus->cost;
	unsigned int i, start, end = 0;

	for (i = 0; i < len; i++) {
		if (held[i] == want[i])
			continue;

		/* A short gap after the last change is cheaper to write again than to jump. */
		start = end && (i - end) * cost->byte < cost->byte + 2 * cost->turn ? end : i;
		end = i + 1;

		rw1063_chip_set(chip, &chip->address, address + start);
		stnlcd_bus_data(chip->bus, want + start, end - start);
		chip->address = address + end;
		held[i] = want[i];
	}

	/* The counter wraps after the last byte of a line, or of the CGRAM. */
	if (end == len)
		chip->address = RW1063_UNKNOWN;
}

static void rw1063_chip_write_ddram(struct rw1063_chip *chip, const u8 *codes)
{
	unsigned int line_cells = rw1063_line_cells(chip);
	unsigned int cell;

	for (cell = 0; cell < RW1063_CELLS; cell += line_cells)
		rw1063_chip_write(chip, rw1063_cell_address(chip, cell), codes + cell,
				  chip->ddram + cell, line_cells);
}

/* BIT() of each slot that the image needs and whose glyph the chip does not have. */
static unsigned long rw1063_chip_stale_slots(const struct rw1063_chip *chip,
					     const struct rw1063_image *image)
{
	unsigned long stale = 0;
	unsigned int slot, row;

	for_each_set_bit(slot, &image->live_slots, RW1063_SLOTS) {
		for (row = 0; row < RW1063_GLYPH_ROWS; row++) {
			if (chip->cgram[slot][row] != image->cgram[slot][row])
				stale |= BIT(slot);
		}
	}

	return stale;
}

static bool rw1063_code_in_slots(int code, unsigned long slots)
{
	return code >= 0 && code < RW1063_SLOT_CODES && slots & BIT(code % RW1063_SLOTS);
}

/* A cell that is about to leave a slot must not show that slot's next glyph meanwhile. */
static void rw1063_chip_vacate(struct rw1063_chip *chip, const struct rw1063_image *image,
			       unsigned long stale)
{
	unsigned int cell;

	for (cell = 0; cell < RW1063_CELLS; cell++) {
		u8 code = image->ddram[cell];

		if (chip->ddram[cell] == code || !rw1063_code_in_slots(chip->ddram[cell], stale))
			continue;

		if (rw1063_code_in_slots(code, stale))
			code = ' ';
		rw1063_chip_write(chip, rw1063_cell_address(chip, cell), &code,
				  &chip->ddram[cell], 1);
	}
}

static void rw1063_chip_write_cgram(struct rw1063_chip *chip, const struct rw1063_image *image)
{
	unsigned long stale = rw1063_chip_stale_slots(chip, image);
	unsigned int slot;

	rw1063_chip_vacate(chip, image, stale);
	for_each_set_bit(slot, &stale, RW1063_SLOTS)
		rw1063_chip_write(chip, RW1063_CGRAM_ADDRESS + slot * RW1063_GLYPH_ROWS,
				  image->cgram[slot], chip->cgram[slot], RW1063_GLYPH_ROWS);
}

/* A line is a ring, so the picture goes whichever way round is shorter. */
static void rw1063_chip_shift_to(struct rw1063_chip *chip, unsigned int shift)
{
	unsigned int ring = rw1063_line_cells(chip);
	unsigned int left = (shift + RW1063_CELLS - chip->shift) % ring;
	unsigned int steps = min(left, ring - left);

	while (steps--)
		stnlcd_bus_command(chip->bus,
				   left <= ring / 2 ? RW1063_SHIFT_LEFT : RW1063_SHIFT_RIGHT);
	chip->shift = shift;
}

/**
 * rw1063_chip_show() - send what differs from an image
 * @chip: the controller
 * @image: what it should hold
 *
 * Return: 0 or a negative error code.
 */
int rw1063_chip_show(struct rw1063_chip *chip, const struct rw1063_image *image)
{
	const struct rw1063_mode *mode = &image->mode;
	u8 control = rw1063_control(mode);
	int ret;

	/* The datasheet does not say what becomes of the RAM when the lines or the font change. */
	if (chip->function != rw1063_function(chip, mode)) {
		ret = rw1063_chip_resync(chip, mode);
		if (ret)
			return ret;
	}

	/* What goes out does so before the text changes, and what comes on does so after. */
	if (chip->control != RW1063_UNKNOWN)
		rw1063_chip_set(chip, &chip->control, chip->control & control);

	rw1063_chip_shift_to(chip, mode->shift);
	rw1063_chip_write_cgram(chip, image);
	rw1063_chip_write_ddram(chip, image->ddram);
	if (mode->cursor || mode->blink)
		rw1063_chip_set(chip, &chip->address,
				rw1063_cell_address(chip, image->cursor_cell));
	rw1063_chip_set(chip, &chip->control, control);

	return stnlcd_bus_flush(chip->bus);
}

/**
 * rw1063_chip_resync() - trust nothing about the controller, but leave its glass lit
 * @chip: the controller
 * @mode: the lines and font that it should have
 *
 * The next rw1063_chip_show() sends the whole image.
 *
 * Return: 0 or a negative error code.
 */
int rw1063_chip_resync(struct rw1063_chip *chip, const struct rw1063_mode *mode)
{
	return rw1063_chip_greet(chip, mode) ?: rw1063_chip_home(chip);
}

/**
 * rw1063_chip_stop() - turn the glass off, from any state
 * @chip: the controller
 * @mode: the lines and font that it should have
 *
 * Return: 0 or a negative error code.
 */
int rw1063_chip_stop(struct rw1063_chip *chip, const struct rw1063_mode *mode)
{
	int ret;

	ret = rw1063_chip_greet(chip, mode);
	if (ret)
		return ret;
	chip->control = RW1063_CONTROL;

	return rw1063_chip_run(chip, RW1063_CONTROL, RW1063_SET_UP_US);
}

/**
 * rw1063_chip_start() - set the controller up, from any state, empty and with its glass off
 * @chip: the controller
 * @mode: the lines and font that it should have
 *
 * Return: 0 or a negative error code.
 */
int rw1063_chip_start(struct rw1063_chip *chip, const struct rw1063_mode *mode)
{
	int ret;

	ret = rw1063_chip_stop(chip, mode) ?:
	      rw1063_chip_run(chip, RW1063_CLEAR, RW1063_FIRST_CLEAR_US);
	if (ret)
		return ret;
	memset16(chip->ddram, ' ', RW1063_CELLS);

	return rw1063_chip_home(chip);
}

/**
 * rw1063_chip_wait_for_reset() - wait while a controller that just got power resets itself
 */
void rw1063_chip_wait_for_reset(void)
{
	/* Not msleep(): jiffies that catch up after a stall would cut it short. */
	usleep_range(RW1063_RESET_US, RW1063_RESET_US + USEC_PER_MSEC);
}

/**
 * rw1063_chip_wait_unpowered() - keep the supply off until the controller is sure to reset itself
 */
void rw1063_chip_wait_unpowered(void)
{
	usleep_range(RW1063_SUPPLY_OFF_US, RW1063_SUPPLY_OFF_US + USEC_PER_MSEC);
}

/**
 * devm_rw1063_chip_init() - claim the controller's bus, and send nothing yet
 * @dev: the I2C, SPI or platform device
 * @chip: the controller
 *
 * Return: 0 or a negative error code.
 */
int devm_rw1063_chip_init(struct device *dev, struct rw1063_chip *chip)
{
	chip->bus = devm_stnlcd_bus_create(dev, &rw1063_bus_spec, RW1063_QUEUE_SIZE);

	return PTR_ERR_OR_ZERO(chip->bus);
}
