/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The framing that the STE chips and the RW1063 use where there is no D/C line.
 * A message opens with a control byte. With Co set, one byte and another
 * control byte follow; with Co clear, the rest of the message is of one kind.
 */
#ifndef STNLCD_SIM_MODELS_CONTROL_BYTE_H
#define STNLCD_SIM_MODELS_CONTROL_BYTE_H

#include <linux/bits.h>
#include <linux/types.h>

#define SIM_CONTROL_CO		BIT(7)
#define SIM_CONTROL_DATA	BIT(6)

struct sim_framing {
	u8 control;
	/* Bytes up to the next control byte; without Co it stays above 0. */
	u8 left;
};

static inline void sim_framing_restart(struct sim_framing *framing)
{
	framing->left = 0;
}

/*
 * Takes the next byte of a message, and returns whether it is a control byte.
 * @word_bytes follow one that has Co set.
 */
static inline bool sim_framing_take(struct sim_framing *framing, u8 byte, u8 word_bytes)
{
	if (framing->left) {
		if (framing->control & SIM_CONTROL_CO)
			framing->left--;
		return false;
	}

	framing->control = byte;
	framing->left = word_bytes;
	return true;
}

static inline bool sim_framing_is_data(const struct sim_framing *framing)
{
	return framing->control & SIM_CONTROL_DATA;
}

#endif
