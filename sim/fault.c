// SPDX-License-Identifier: GPL-2.0-only
/* Faults that a test asks for. */

#include <linux/kstrtox.h>
#include <linux/string.h>

#include "panel.h"

#define MAX_WORDS	5

static void brown_out(struct sim_panel *panel)
{
	if (sim_pin_level(panel, SIM_PIN_VDD))
		sim_tell_chips(panel, panel->type->brown_out);
}

/* "N [after K]" */
static int parse_plan(char **words, unsigned int count, unsigned int *number, unsigned int *spared)
{
	*spared = 0;
	if ((count != 1 && count != 3) || kstrtouint(words[0], 10, number) ||
	    *number >= SIM_NO_FAULT)
		return -EINVAL;
	if (count == 3 && (strcmp(words[1], "after") || kstrtouint(words[2], 10, spared)))
		return -EINVAL;
	return 0;
}

/* "jam PIN N [after K]" */
static int plan_jam(struct sim_panel *panel, char **words, unsigned int count)
{
	unsigned int number, spared;
	u32 pins = U32_MAX;

	if (count < 2 || parse_plan(words + 2, count - 2, &number, &spared))
		return -EINVAL;

	if (strcmp(words[1], "any")) {
		int pin = match_string(sim_pin_names, SIM_PIN_COUNT, words[1]);

		if (pin < 0)
			return -EINVAL;
		pins = BIT(pin);
	}
	if (!(pins & panel->pins.wired))
		return -EOPNOTSUPP;

	panel->faults.jam.pins = pins & panel->pins.wired;
	panel->faults.jam.spared = spared;
	panel->faults.jam.count = number;
	return 0;
}

/* "nak N [after K]" or "cut B [after K]" */
static int plan_failures(struct sim_panel *panel, char **words, unsigned int count)
{
	bool cut = !strcmp(words[0], "cut");
	unsigned int number, spared;

	if (parse_plan(words + 1, count - 1, &number, &spared))
		return -EINVAL;

	/* Setting a GPIO line cannot fail. */
	if (sim_bus_is_parallel(panel->bus))
		return -EOPNOTSUPP;

	panel->faults.spared = spared;
	panel->faults.count = cut ? 1 : number;
	panel->faults.cut_at = cut ? number : -1;
	return 0;
}

/* "reset after K" */
static int plan_reset(struct sim_panel *panel, char **words)
{
	unsigned int spared;

	if (strcmp(words[1], "after") || kstrtouint(words[2], 10, &spared))
		return -EINVAL;
	if (sim_bus_is_parallel(panel->bus))
		return -EOPNOTSUPP;

	panel->faults.reset_in = spared + 1ULL;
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
	if (!strcmp(words[0], "jam"))
		return plan_jam(panel, words, count);
	if (!strcmp(words[0], "scramble"))
		return scramble(panel, words, count);
	if (!strcmp(words[0], "reset") && count == 3)
		return plan_reset(panel, words);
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
	if (faults->reset_in && !--faults->reset_in)
		brown_out(panel);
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

static bool is_jammed(struct sim_panel *panel, enum sim_pin pin, const char *use)
{
	struct sim_faults *faults = &panel->faults;
	char line[32];

	if (!faults->jam.count)
		return false;
	if (faults->jam.spared) {
		faults->jam.spared--;
		return false;
	}

	faults->jam.count--;
	snprintf(line, sizeof(line), "jammed %s %s", sim_pin_names[pin], use);
	sim_trace_line(panel, line);
	return true;
}

/* Decides whether a GPIO line can be claimed, or what it stands for be switched. Takes the lock. */
int sim_fault_use_line(u32 gpio_id, unsigned int line, const char *use)
{
	struct sim_panel *panel;
	unsigned int pin;
	int ret = 0;

	mutex_lock(&sim_lock);
	list_for_each_entry(panel, &sim_panels, link)
		for (pin = 0; pin < SIM_PIN_COUNT; pin++)
			if (panel->faults.jam.pins & BIT(pin) &&
			    panel->pins.to[pin].gpio == gpio_id &&
			    panel->pins.to[pin].line == line && is_jammed(panel, pin, use))
				ret = -EIO;
	mutex_unlock(&sim_lock);
	return ret;
}
