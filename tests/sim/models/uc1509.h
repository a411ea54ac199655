/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Model of the UC1509c. Registers have the sheet's names; (N) is a command's
 * number there. Figures are those of the UC1617s, whose sheet has the same text.
 */
#ifndef STNLCD_SIM_MODELS_UC1509_H
#define STNLCD_SIM_MODELS_UC1509_H

#include <linux/container_of.h>

#include "monitor.h"

#define UC_ROWS			128
#define UC_COLUMNS		128
#define UC_PIXELS_PER_BYTE	4
#define UC_ROW_BYTES		(UC_COLUMNS / UC_PIXELS_PER_BYTE)

/* The registers that decide which RAM row each COM shows. No padding: it is compared. */
struct uc_scan {
	u8 sl;
	u8 flt;
	u8 flb;
	u8 cen;
	u8 dst;
	u8 den;
	bool my;
	bool partial;
	bool fixed_in_partial;
};

/* The registers that make VLCD, as bits of &uc_registers.random. */
#define UC_RANDOM_BR		BIT(0)
#define UC_RANDOM_PM		BIT(1)
#define UC_RANDOM_TRIM		BIT(2)
#define UC_RANDOM_PUMP		BIT(3)

struct uc_registers {
	struct uc_scan scan;
	u8 ca;
	u8 ra;
	bool wrap;
	bool row_first;
	bool row_decrement;
	bool mx;

	bool window;
	bool window_changed;
	u8 wpc0;
	u8 wpp0;
	u8 wpc1;
	u8 wpp1;

	u8 br;
	u8 pm;
	u8 tc;
	u8 loading;
	bool internal_pump;
	bool use_trim;
	u8 random;
	/* Those written since the last "display on": a brown-out would undo them unseen. */
	u8 fresh;

	bool enabled;
	bool gray;
	bool all_on;
	bool inverse;
	u8 line_rate;
	u8 light_gray;
	u8 dark_gray;
	u8 niv;
	int apc;

	/* First half of a double-byte command. 0x00 is none, being a single byte. */
	u8 pending;
};

/* The other readings of the sheet, named as their chip- parameters in the manual. */
struct uc_reading {
	bool mx_whole_bytes;
	bool window_keeps_ca;
	bool status_ones;
	bool status_dummy;
	bool forgets_pointer;
	bool mtp_locked;
};

/**
 * struct uc_model - one chip
 * @base: the host's view of it
 * @window: its glass
 * @trim: the PM offset in its MTP cells
 * @product_code: in its status
 * @mtp_read_ms: how long it takes to read its MTP
 * @apc_allowed: the module's maker asks for the APC command
 * @reading: of the sheet
 * @supplies: levels at the supply pads
 * @rest: between VDD's going and coming
 * @in_reset: level of the reset pad
 * @owes_pulse: the host has a reset line, and has not pulsed it since VDD came up
 * @reset_reported: a byte was already reported for that reason
 * @wait: power-on, reset, or the pump's start
 * @mtp_read_ns: when the MTP has been read, after a reset by the hardware
 * @drained_ns: when VLCD is gone, after the display was last on
 * @owes_reset: the display has been on since the last reset
 * @i2c_data: the message went to the data address
 * @reads: bytes read in a row, from the status or else from the RAM
 * @reads_ram: which of the two
 * @sending: on SPI, the status goes out until the chip is deselected
 * @writing: the last thing on the bus was a data byte
 * @owes_stop: the last I2C byte was a system reset
 * @regs: the registers
 * @ram: as the display reads it: SEG1 in bits 1:0 of byte 0
 * @written: which bytes of @ram the host chose
 * @drive: what reaches the glass
 * @generating: the pump is switched on
 * @checked_scan: the scan at the last uc_check_scan()
 * @scan_checked: @checked_scan is valid
 * @noise: unwritten RAM on the glass
 * @last_objection: what was wrong with the last data byte, so that a run makes one line
 * @upset: a fault struck since the last reset, so the host's picture of the
 *	registers may be wrong
 * @out_of_step: host and chip may disagree on whether the next command byte
 *	is an opcode or an argument
 * @host_knows: it knows that, because its transfer failed
 * @thought_enabled: the host's last word on the display was "on"
 */
struct uc_model {
	struct sim_model base;
	struct sim_window window;
	int trim;
	u8 product_code;
	unsigned int mtp_read_ms;
	bool apc_allowed;
	struct uc_reading reading;

	struct sim_supplies supplies;
	struct sim_rest rest;
	bool in_reset;
	bool owes_pulse;
	bool reset_reported;
	struct sim_wait wait;
	u64 mtp_read_ns;
	u64 drained_ns;
	bool owes_reset;

	bool i2c_data;
	unsigned int reads;
	bool reads_ram;
	bool sending;
	bool writing;
	bool owes_stop;

	struct uc_registers regs;
	u8 ram[UC_ROWS][UC_ROW_BYTES];
	bool written[UC_ROWS][UC_ROW_BYTES];

	struct sim_drive drive;
	bool generating;
	struct uc_scan checked_scan;
	bool scan_checked;
	struct sim_noise noise;
	const char *last_objection;
	bool upset;
	bool out_of_step;
	bool host_knows;
	bool thought_enabled;
};

static inline struct uc_model *to_uc(struct sim_model *model)
{
	return container_of(model, struct uc_model, base);
}

/* uc1509-commands.c */
void uc_load_defaults(struct uc_model *uc);
void uc_scramble_registers(struct uc_model *uc);
bool uc_command(struct uc_model *uc, u8 byte);

/* uc1509-ram.c */
void uc_write_data(struct uc_model *uc, u8 byte);
void uc_end_write(struct uc_model *uc);
u8 uc_read_data(struct uc_model *uc);

/* uc1509-glass.c */
void uc_check_scan(struct uc_model *uc);
void uc_render(struct sim_model *model, u8 *pixels);
void uc_glass_state(struct uc_model *uc, struct seq_file *out);

#endif
