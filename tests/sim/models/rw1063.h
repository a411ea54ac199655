/* SPDX-License-Identifier: GPL-2.0-only */
/* Model of the RW1063, the controller of the Winstar WH4002A. */
#ifndef STNLCD_SIM_MODELS_RW1063_H
#define STNLCD_SIM_MODELS_RW1063_H

#include <linux/container_of.h>

#include "control-byte.h"
#include "monitor.h"

#define RW_LINE_CELLS		40
#define RW_CELLS		(2 * RW_LINE_CELLS)
#define RW_SECOND_LINE		0x40
#define RW_SLOTS		8
#define RW_GLYPH_ROWS		8
#define RW_CGRAM_BYTES		(RW_SLOTS * RW_GLYPH_ROWS)
#define RW_NO_CELL		(-1)

/* Bit 4 of a row is its left dot. */
struct rw_glyph {
	u16 unicode;
	u8 rows[RW_GLYPH_ROWS];
};

struct rw_registers {
	u8 ac;
	bool in_cgram;
	/* How far the display has moved to the left, below RW_CELLS. */
	u8 shift;
	bool decrement;
	bool shift_on_write;
	bool display;
	bool cursor;
	bool blink;
	bool four_bits;
	bool two_lines;
	bool tall_font;
	bool has_high_nibble;
	u8 high_nibble;
	bool high_nibble_is_data;
};

/**
 * struct rw_model - one chip
 * @base: the host's view of it
 * @columns: characters across the glass
 * @rows: characters down the glass
 * @other_rom: its ROM is not mask 0A
 * @oscillator_khz: sets the busy times; with 0 there are none
 * @powered: level at the supply pad
 * @rest: between VDD's going and coming
 * @wait: power-on, or an instruction
 * @start_up_steps: a bit for each step of the start-up that is still to come
 * @framing: on I2C
 * @regs: the registers
 * @ddram: with two lines, the second starts at RW_LINE_CELLS
 * @cgram: the custom glyphs
 * @cgram_written: a bit for each byte of @cgram that the host chose
 * @noise: unwritten glyphs on the glass
 * @went_dark: how often the host turned a lit display off
 * @clears: how often it cleared the display
 * @upset: since a fault the host has not brought the interface into a known
 *	state, so the chip may take its bytes otherwise than they were meant
 * @wake_strobes: command strobes in a row that asked for the 8-bit interface
 */
struct rw_model {
	struct sim_model base;
	unsigned int columns;
	unsigned int rows;
	bool other_rom;
	unsigned int oscillator_khz;

	bool powered;
	struct sim_rest rest;
	struct sim_wait wait;
	unsigned long start_up_steps;
	struct sim_framing framing;

	struct rw_registers regs;
	u8 ddram[RW_CELLS];
	u8 cgram[RW_CGRAM_BYTES];
	u64 cgram_written;

	struct sim_noise noise;
	unsigned int went_dark;
	unsigned int clears;
	bool upset;
	unsigned int wake_strobes;
};

static inline struct rw_model *to_rw(struct sim_model *model)
{
	return container_of(model, struct rw_model, base);
}

/* rw1063-font.c */
extern const struct rw_glyph rw_font[256];

/* rw1063-commands.c */
int rw_addressed_cell(const struct rw_registers *regs);
void rw_begin_start_up(struct rw_model *rw);
void rw_command(struct rw_model *rw, u8 opcode);
void rw_data(struct rw_model *rw, u8 byte);

/* rw1063-glass.c */
void rw_wire_glass(struct rw_model *rw);
void rw_check_glass(struct rw_model *rw);
void rw_render(struct sim_model *model, u8 *pixels);
void rw_text(struct sim_model *model, struct seq_file *out);
void rw_glass_state(struct rw_model *rw, struct seq_file *out);

#endif
