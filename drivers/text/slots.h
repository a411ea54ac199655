/* SPDX-License-Identifier: GPL-2.0-only */
/* Shares the eight custom glyphs between the writers and the characters that the ROM lacks. */
#ifndef RW1063_SLOTS_H
#define RW1063_SLOTS_H

#include "image.h"

struct rw1063_screen;

/**
 * struct rw1063_slots - what was drawn into each slot; all zeros at first
 * @character: the character, or 0 for none
 * @last_shown: @renders when it was last on the screen, or 0
 * @renders: how many images have been made
 */
struct rw1063_slots {
	u16 character[RW1063_SLOTS];
	u64 last_shown[RW1063_SLOTS];
	u64 renders;
};

void rw1063_slots_render(struct rw1063_slots *slots, const struct rw1063_screen *screen,
			 struct rw1063_image *image);

#endif
