// SPDX-License-Identifier: GPL-2.0-only
/*
 * What all buses share: the virtual clock, the trace, and the last step to a chip.
 *
 * Between events the clock follows real time, so that a driver's sleeps count.
 * During one it counts only clock periods. Bytes thus arrive exactly as fast as
 * on a real wire, however slow the emulation is, and nobody waits for them.
 */

#include <linux/bug.h>
#include <linux/irqflags.h>
#include <linux/jiffies.h>
#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/timekeeping.h>

#include "panel.h"

/*
 * On a crowded host a guest's ticks come late and then all at once, which cuts an
 * msleep() short. The driver is not to blame, so whole ticks count as time too.
 */
static u64 time_gained_by_ticks(struct sim_panel *panel, u64 real_ns)
{
	u64 ticks = get_jiffies_64();
	s64 gain_ns = (ticks - panel->last_jiffies - 1) * TICK_NSEC -
		      (real_ns - panel->last_real_ns);
	bool first = !panel->last_real_ns;

	panel->last_jiffies = ticks;
	panel->last_real_ns = real_ns;
	return first || gain_ns < 0 ? 0 : gain_ns;
}

void sim_clock_start(struct sim_panel *panel)
{
	u64 real_ns = ktime_get_ns();

	lockdep_assert_held(&sim_lock);
	WARN_ONCE(irqs_disabled(), "panel %u is driven with interrupts off\n", panel->id);
	panel->lead_ns += time_gained_by_ticks(panel, real_ns);
	panel->now_ns = max(panel->now_ns, real_ns + panel->lead_ns);
}

/* An event lasts as long as the wire or the emulation took, so a driver's deadlines hold. */
void sim_clock_stop(struct sim_panel *panel)
{
	panel->lead_ns = max_t(s64, panel->lead_ns, panel->now_ns - ktime_get_ns());
}

/* Returns a chip that is ready for an operation. */
struct sim_model *sim_chip_now(struct sim_panel *panel, unsigned int index)
{
	unsigned int i;

	/* A master looks into its slave, so both need the time. */
	for (i = 0; i < panel->chip_count; i++)
		panel->chips[i]->now_ns = panel->now_ns;
	return panel->chips[index];
}

/* Calls an operation, which the chips may lack, on each of them. */
void sim_tell_chips(struct sim_panel *panel, void (*operation)(struct sim_model *model))
{
	unsigned int i;

	for (i = 0; operation && i < panel->chip_count; i++)
		operation(sim_chip_now(panel, i));
}

void sim_wire_clock(struct sim_panel *panel, unsigned int bits, u32 period_ns)
{
	panel->stats.bits += bits;
	panel->now_ns += (u64)bits * period_ns;
}

void sim_wire_check_rate(struct sim_panel *panel, u32 hz, bool read)
{
	struct sim_model *chip = panel->chips[0];
	u32 max_hz = min_not_zero(chip->limits.max_clock_hz, read ? chip->limits.max_read_hz : 0);

	if (hz > max_hz)
		sim_violation(chip, "clock of %u Hz, above the rating of %u Hz", hz, max_hz);
}

/* A module's constants, like its variables, are outside the linear map. */
void sim_wire_check_buffer(struct sim_panel *panel, const void *buffer, size_t length)
{
	if (!buffer || !length)
		return;

	if (object_is_on_stack(buffer))
		sim_violation(panel->chips[0], "buffer unfit for DMA: on the stack");
	else if (is_vmalloc_addr(buffer) || !virt_addr_valid(buffer))
		sim_violation(panel->chips[0], "buffer unfit for DMA: in vmalloc or module space");
}

bool sim_wire_reaches_chip(struct sim_panel *panel)
{
	struct sim_model *chip = panel->chips[0];

	if (!(chip->type->buses & BIT(panel->bus))) {
		sim_violation(chip, "byte on a bus that the %s lacks", chip->type->name);
		return false;
	}
	if (!sim_pin_level(panel, SIM_PIN_VDD)) {
		sim_violation(chip, "byte while VDD is off");
		return false;
	}
	return true;
}

void sim_wire_write(struct sim_panel *panel, unsigned int index, bool dc, u8 byte)
{
	struct sim_model *chip = sim_chip_now(panel, index);

	if (sim_wire_reaches_chip(panel))
		chip->type->write(chip, dc, byte);
}

/* Returns the byte that a chip sends next, or -1 if its output is open. */
int sim_wire_read(struct sim_panel *panel, unsigned int index, bool dc)
{
	struct sim_model *chip = sim_chip_now(panel, index);

	if (!chip->type->read || !(chip->type->buses & BIT(panel->bus)) ||
	    !sim_pin_level(panel, SIM_PIN_VDD) || panel->faults.unplugged)
		return -1;
	return chip->type->read(chip, dc);
}

void sim_wire_select(struct sim_panel *panel, unsigned int index, bool selected)
{
	struct sim_model *chip = sim_chip_now(panel, index);

	panel->shifters[index] = (struct sim_shifter) { .selected = selected };
	panel->traced = NULL;
	if (chip->type->select && sim_pin_level(panel, SIM_PIN_VDD))
		chip->type->select(chip, selected);
}

void sim_trace_line(struct sim_panel *panel, const char *head)
{
	sim_log_line(&panel->trace, head);
	panel->traced = NULL;
}

/* Makes sure that the last line is an open one that starts with @head, a constant. */
void sim_trace_run(struct sim_panel *panel, const char *head)
{
	if (panel->traced != head)
		sim_log_line(&panel->trace, head);
	panel->traced = head;
}
