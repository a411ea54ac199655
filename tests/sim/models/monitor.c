// SPDX-License-Identifier: GPL-2.0-only
/* What the chip models watch in the same way: waits, VLCD, noise and the glass's window. */

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "monitor.h"

#define UV_PER_MV	1000

/* A short wait does not cut a longer one short. */
void sim_wait_start(struct sim_model *model, struct sim_wait *wait, u64 duration_ns,
		    const char *reason)
{
	if (model->now_ns + duration_ns <= wait->until_ns)
		return;

	wait->until_ns = model->now_ns + duration_ns;
	wait->reason = reason;
	wait->reported = false;
}

/* To be called for each byte. Returns whether it came too early. */
bool sim_wait_broken(struct sim_model *model, struct sim_wait *wait)
{
	if (model->now_ns >= wait->until_ns)
		return false;

	if (!wait->reported)
		sim_violation(model, "byte while busy: %llu ns too early, during %s",
			      wait->until_ns - model->now_ns, wait->reason);
	wait->reported = true;
	return true;
}

/* To be called when VDD changes. */
void sim_rest_follow(struct sim_model *model, struct sim_rest *rest, bool vdd, u64 least_ns)
{
	if (!vdd)
		rest->until_ns = model->now_ns + least_ns;
	else if (model->now_ns < rest->until_ns)
		sim_violation(model, "supply VDD came back %llu ns too soon",
			      rest->until_ns - model->now_ns);
}

void sim_drive_init(struct sim_model *model, struct sim_drive *drive, u32 rating_uv)
{
	u32 glass_limit_uv = sim_param_int(model->config.params, "vlcd-max", rating_uv);

	drive->limit_uv = min(rating_uv, glass_limit_uv);
}

void sim_drive_update(struct sim_model *model, struct sim_drive *drive, bool lit, u32 vlcd_uv,
		      enum sim_cause cause)
{
	if (cause == SIM_BY_HOST && vlcd_uv > drive->vlcd_uv) {
		drive->peak_vlcd_uv = max(drive->peak_vlcd_uv, vlcd_uv);

		/* The sheets round their limits: 15.0004 V is printed as 15.00 V. */
		if (vlcd_uv / UV_PER_MV > drive->limit_uv / UV_PER_MV)
			sim_violation(model, "VLCD rose to %u mV, above the limit of %u mV",
				      vlcd_uv / UV_PER_MV, drive->limit_uv / UV_PER_MV);
	}

	if (cause != SIM_BY_FAULT && drive->lit && !lit)
		drive->went_dark++;

	drive->vlcd_uv = vlcd_uv;
	drive->lit = lit;
}

void sim_drive_state(const struct sim_drive *drive, struct seq_file *out)
{
	seq_printf(out, "lit %d\n", drive->lit);
	seq_printf(out, "vlcd_uv %u\n", drive->vlcd_uv);
	seq_printf(out, "peak_vlcd_uv %u\n", drive->peak_vlcd_uv);
	seq_printf(out, "went_dark %u\n", drive->went_dark);
}

void sim_drive_zero(struct sim_drive *drive)
{
	drive->peak_vlcd_uv = drive->vlcd_uv;
	drive->went_dark = 0;
}

void sim_noise_shown(struct sim_model *model, struct sim_noise *noise, const char *place,
		     unsigned int number)
{
	if (!noise->excused)
		sim_violation(model, "display lit over unwritten RAM in %s %u", place, number);
	noise->showing = true;
	noise->count++;
}

void sim_noise_state(const struct sim_noise *noise, struct seq_file *out)
{
	seq_printf(out, "showed_noise %u\n", noise->count);
}

static void span_init(const struct sim_params *params, const char *offset_name,
		      const char *size_name, int room, unsigned int *offset, unsigned int *size)
{
	int first = clamp(sim_param_int(params, offset_name, 0), 0, room - 1);

	*offset = first;
	*size = clamp(sim_param_int(params, size_name, room), 1, room - first);
}

/* Reads the window from the parameters, cut to fit a matrix of @columns by @rows. */
void sim_window_init(struct sim_model *model, struct sim_window *window, unsigned int columns,
		     unsigned int rows)
{
	const struct sim_params *params = model->config.params;

	span_init(params, "x-offset", "width", columns, &window->x, &window->width);
	span_init(params, "y-offset", "height", rows, &window->y, &window->height);
	model->width = window->width;
	model->height = window->height;
}
