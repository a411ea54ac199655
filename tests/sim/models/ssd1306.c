// SPDX-License-Identifier: GPL-2.0-only
/*
 * An SSD1306 on I2C, under the common 128x64 OLED glass. It is here so that the
 * kernel's ssd130x driver can be measured on the same bus, and its picture
 * checked. It judges that driver by nothing but its opcodes.
 */

#include <linux/seq_file.h>
#include <linux/string.h>

#include "control-byte.h"
#include "types.h"

#define COLUMNS		128
#define PAGES		8
#define ROWS		(PAGES * 8)
#define MAX_ARGUMENTS	2
#define I2C_MAX_HZ	400000

#define GLOWING		255

enum addressing {
	HORIZONTAL,
	VERTICAL,
	BY_PAGE,
};

/* One coordinate of the RAM pointer, and the window that it moves in. */
struct axis {
	u8 at;
	u8 first;
	u8 last;
};

struct registers {
	enum addressing addressing;
	struct axis column;
	struct axis page;
	u8 start_line;
	u8 offset;
	u8 contrast;
	bool segments_remapped;
	bool rows_reversed;
	bool all_on;
	bool inverted;
	bool on;
};

struct ssd1306 {
	struct sim_model base;
	struct sim_framing framing;
	struct registers regs;
	u8 command[1 + MAX_ARGUMENTS];
	unsigned int command_length;
	u8 ram[PAGES][COLUMNS];
};

static struct ssd1306 *to_ssd(struct sim_model *model)
{
	return container_of(model, struct ssd1306, base);
}

static void ssd_init(struct sim_model *model)
{
	model->width = COLUMNS;
	model->height = ROWS;
	model->limits.max_clock_hz = I2C_MAX_HZ;
}

static void ssd_brown_out(struct sim_model *model)
{
	struct ssd1306 *ssd = to_ssd(model);

	ssd->regs = (struct registers) {
		.addressing = BY_PAGE,
		.column.last = COLUMNS - 1,
		.page.last = PAGES - 1,
		.contrast = 0x7f,
	};
	ssd->command_length = 0;
	sim_random_bytes(model, ssd->ram, sizeof(ssd->ram));
}

static void ssd_supplies(struct sim_model *model, const struct sim_supplies *supplies)
{
	ssd_brown_out(model);
}

static void ssd_scramble(struct sim_model *model)
{
	struct ssd1306 *ssd = to_ssd(model);

	ssd->regs.start_line = sim_random(model) % ROWS;
	ssd->regs.inverted = sim_random(model) & 1;
	sim_random_bytes(model, ssd->ram, sizeof(ssd->ram));
}

static unsigned int argument_count(u8 opcode)
{
	switch (opcode) {
	case 0x21:	/* column window */
	case 0x22:	/* page window */
		return 2;
	case 0x20:	/* addressing mode */
	case 0x81:	/* contrast */
	case 0x8d:	/* charge pump */
	case 0xa8:	/* multiplex ratio */
	case 0xd3:	/* display offset */
	case 0xd5:	/* clock */
	case 0xd9:	/* precharge */
	case 0xda:	/* COM pins */
	case 0xdb:	/* VCOMH */
		return 1;
	default:
		return 0;
	}
}

static void set_window(struct axis *axis, const u8 *ends, unsigned int size)
{
	*axis = (struct axis) { ends[0] % size, ends[0] % size, ends[1] % size };
}

static void execute(struct ssd1306 *ssd, u8 opcode, const u8 *arguments)
{
	struct registers *regs = &ssd->regs;

	switch (opcode) {
	case 0x00 ... 0x0f:
		regs->column.at = (regs->column.at & 0x70) | opcode;
		break;
	case 0x10 ... 0x17:
		regs->column.at = (opcode & 0x07) << 4 | (regs->column.at & 0x0f);
		break;
	case 0x20:
		regs->addressing = arguments[0] & 3;
		break;
	case 0x21:
		set_window(&regs->column, arguments, COLUMNS);
		break;
	case 0x22:
		set_window(&regs->page, arguments, PAGES);
		break;
	case 0x40 ... 0x7f:
		regs->start_line = opcode % ROWS;
		break;
	case 0x81:
		regs->contrast = arguments[0];
		break;
	case 0xa0 ... 0xa1:
		regs->segments_remapped = opcode & 1;
		break;
	case 0xa4 ... 0xa5:
		regs->all_on = opcode & 1;
		break;
	case 0xa6 ... 0xa7:
		regs->inverted = opcode & 1;
		break;
	case 0xae ... 0xaf:
		regs->on = opcode & 1;
		break;
	case 0xb0 ... 0xb7:
		regs->page.at = opcode % PAGES;
		break;
	case 0xc0 ... 0xcf:
		regs->rows_reversed = opcode & BIT(3);
		break;
	case 0xd3:
		regs->offset = arguments[0] % ROWS;
		break;
	case 0xe3:	/* no operation */
		break;
	default:
		/* The other commands with an argument tune the analogue side. */
		if (!argument_count(opcode))
			sim_violation(&ssd->base, "opcode %02x is not modelled", opcode);
	}
}

static void take_command(struct ssd1306 *ssd, u8 byte)
{
	ssd->command[ssd->command_length++] = byte;
	if (ssd->command_length <= argument_count(ssd->command[0]))
		return;

	ssd->command_length = 0;
	execute(ssd, ssd->command[0], ssd->command + 1);
}

/* Returns whether the pointer wrapped. */
static bool advance(struct axis *axis, unsigned int size)
{
	bool wraps = axis->at == axis->last;

	axis->at = wraps ? axis->first : (axis->at + 1) % size;
	return wraps;
}

static void take_data(struct ssd1306 *ssd, u8 byte)
{
	struct registers *regs = &ssd->regs;
	unsigned int x = regs->column.at;

	/* The glass is wired from the last segment to the first. The remap acts on writes. */
	ssd->ram[regs->page.at][regs->segments_remapped ? x : COLUMNS - 1 - x] = byte;

	if (regs->addressing == VERTICAL) {
		if (advance(&regs->page, PAGES))
			advance(&regs->column, COLUMNS);
	} else if (advance(&regs->column, COLUMNS) && regs->addressing == HORIZONTAL) {
		advance(&regs->page, PAGES);
	}
}

static bool ssd_i2c_start(struct sim_model *model, u8 address, bool read)
{
	sim_framing_restart(&to_ssd(model)->framing);
	return address == model->config.address;
}

static bool ssd_i2c_write(struct sim_model *model, u8 byte)
{
	struct ssd1306 *ssd = to_ssd(model);

	if (sim_framing_take(&ssd->framing, byte, 1))
		return true;

	if (sim_framing_is_data(&ssd->framing))
		take_data(ssd, byte);
	else
		take_command(ssd, byte);
	return true;
}

static void ssd_render(struct sim_model *model, u8 *pixels)
{
	const struct ssd1306 *ssd = to_ssd(model);
	const struct registers *regs = &ssd->regs;
	unsigned int x, y;

	for (y = 0; y < ROWS; y++) {
		unsigned int scanned = regs->rows_reversed ? y : ROWS - 1 - y;
		unsigned int row = (scanned + regs->start_line + regs->offset) % ROWS;

		for (x = 0; x < COLUMNS; x++) {
			bool set = ssd->ram[row / 8][x] & BIT(row % 8);
			bool glows = regs->all_on || set != regs->inverted;

			*pixels++ = regs->on && glows ? GLOWING : 0;
		}
	}
}

static void ssd_state(struct sim_model *model, struct seq_file *out)
{
	const struct registers *regs = &to_ssd(model)->regs;

	seq_printf(out, "lit %d\ncontrast %u\n", regs->on, regs->contrast);
}

const struct sim_model_type sim_ssd1306 = {
	.name = "ssd1306",
	.size = sizeof(struct ssd1306),
	.buses = BIT(SIM_BUS_I2C),
	.init = ssd_init,
	.supplies = ssd_supplies,
	.i2c_start = ssd_i2c_start,
	.i2c_write = ssd_i2c_write,
	.render = ssd_render,
	.state = ssd_state,
	.brown_out = ssd_brown_out,
	.scramble = ssd_scramble,
};
