// SPDX-License-Identifier: GPL-2.0-only
/* The list of panels, and what a panel does for its chips' models. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "panel.h"

/* See panel.h for what it guards. */
DEFINE_MUTEX(sim_lock);
LIST_HEAD(sim_panels);

void sim_violation(struct sim_model *model, const char *format, ...)
{
	struct sim_panel *panel = model->panel;
	char line[SIM_VIOLATION_LENGTH];
	struct va_format message;
	va_list args;

	va_start(args, format);
	message = (struct va_format) { format, &args };
	snprintf(line, sizeof(line), "%s%pV", model->config.slave ? "slave: " : "", &message);
	va_end(args);

	if (!strcmp(line, panel->last_violation))
		return;

	strscpy(panel->last_violation, line, sizeof(panel->last_violation));
	sim_log_line(&panel->violations, line);
	panel->violation_count++;
}

void sim_panel_clear_violations(struct sim_panel *panel)
{
	sim_log_clear(&panel->violations);
	panel->violation_count = 0;
	panel->last_violation[0] = '\0';
}

u32 sim_random(struct sim_model *model)
{
	return prandom_u32_state(&model->panel->random);
}

void sim_random_bytes(struct sim_model *model, void *buffer, size_t length)
{
	prandom_bytes_state(&model->panel->random, buffer, length);
}
