// SPDX-License-Identifier: GPL-2.0-only
/* Faults that a test asks for. */

#include <linux/kstrtox.h>
#include <linux/string.h>

#include "panel.h"

#define MAX_WORDS	4

static void brown_out(struct sim_panel *panel)
{
	if (sim_pin_level(panel, SIM_PIN_VDD))
		sim_tell_chips(panel, panel->type->brown_out);
}

/* "nak N [after K]" or "cut B [after K]" */
static int plan_failures(struct sim_panel *panel, char **words, unsigned int count)
{
	unsigned int number, spared = 0;
	bool cut = !strcmp(words[0], "cut");

	if (count < 2 || count == 3 || kstrtouint(words[1], 10, &number) || number >= SIM_NO_FAULT)
		return -EINVAL;
	if (count == 4 && (strcmp(words[2], "after") || kstrtouint(words[3], 10, &spared)))
		return -EINVAL;

	/* Setting a GPIO line cannot fail. */
	if (sim_bus_is_parallel(panel->bus))
		return -EOPNOTSUPP;

	panel->faults.spared = spared;
	panel->faults.count = cut ? 1 : number;
	panel->faults.cut_at = cut ? number : -1;
	return 0;
}

static int scramble(struct sim_panel *panel, char **words, unsigned int count)
{
	u64 seed;

	if (count > 2 || (count == 2 && kstrtou64(words[1], 10, &seed)))
		return -EINVAL;

	if (count == 2)
		prandom_seed_state(&panel->random, seed);
	if (sim_pin_level(panel, SIM_PIN_VDD))
		sim_tell_chips(panel, panel->type->scramble);
	return 0;
}

/* In a panel's description, where a space would end the word, a plus sign stands for one. */
int sim_fault_inject(struct sim_panel *panel, const char *command)
{
	char text[64], *rest = text, *words[MAX_WORDS], *word;
	unsigned int count = 0;

	if (strscpy(text, command, sizeof(text)) < 0)
		return -EINVAL;

	while ((word = strsep(&rest, " +\n"))) {
		if (!*word)
			continue;
		if (count == MAX_WORDS)
			return -EINVAL;
		words[count++] = word;
	}
	if (!count)
		return -EINVAL;

	if (!strcmp(words[0], "nak") || !strcmp(words[0], "cut"))
		return plan_failures(panel, words, count);
	if (!strcmp(words[0], "scramble"))
		return scramble(panel, words, count);
	if (count > 1)
		return -EINVAL;

	if (!strcmp(words[0], "unplug")) {
		panel->faults.unplugged = true;
	} else if (!strcmp(words[0], "plug")) {
		if (!panel->faults.unplugged)
			return 0;
		panel->faults.unplugged = false;
	} else if (strcmp(words[0], "reset")) {
		return -EINVAL;
	}
	brown_out(panel);
	return 0;
}

/*
 * Counts a transfer and decides its fate. Returns SIM_NO_FAULT, or how many of
 * its bytes arrive before it fails, which is negative if nothing of it does.
 */
int sim_fault_next_transfer(struct sim_panel *panel)
{
	struct sim_faults *faults = &panel->faults;

	panel->stats.transfers++;
	if (faults->unplugged)
		return -1;
	if (!faults->count)
		return SIM_NO_FAULT;
	if (faults->spared) {
		faults->spared--;
		return SIM_NO_FAULT;
	}
	faults->count--;
	return faults->cut_at;
}

void sim_fault_struck(struct sim_panel *panel)
{
	panel->stats.failed++;
	sim_trace_line(panel, "failed");
	if (sim_pin_level(panel, SIM_PIN_VDD))
		sim_tell_chips(panel, panel->type->transfer_failed);
}
