// SPDX-License-Identifier: GPL-2.0-only
/* The STE chips' supplies, resets and voltage generator, and the faults that upset them. */

#include <linux/string.h>

#include "ste200x.h"

#define PUMP_5X		3

/* A slave heeds only whether VOP is 0, and follows its master's voltage (3.4). */
static bool generator_on(struct ste_model *ste)
{
	const struct ste_generator *generator = ste_generator(ste);

	if (ste->regs.power_down)
		return false;
	return generator->vop || (generator->prs && !ste->master);
}

static u32 vlcd_uv(struct ste_model *ste)
{
	const struct ste_generator *generator = ste_generator(ste);

	if (ste->regs.power_down)
		return 0;
	if (ste->base.config.external_vlcd)
		return ste->supplies.vlcd_uv;
	if (!generator_on(ste) || !ste->supplies.vdd2)
		return 0;
	if (ste->master)
		return ste->master->drive.vlcd_uv;
	return ste->facts->range_uv[generator->prs] + generator->vop * ste->facts->step_uv;
}

static void update_one(struct ste_model *ste, enum sim_cause cause)
{
	bool clocked = !ste->master || !ste->master->regs.power_down;
	bool blank = !ste->regs.d && !ste->regs.e;
	bool generating = generator_on(ste);
	u32 voltage_uv = vlcd_uv(ste);

	if (generating && !ste->generating && ste->base.config.external_vlcd &&
	    cause == SIM_BY_HOST)
		sim_violation(&ste->base, "internal generator runs against the external VLCD");
	ste->generating = generating;

	sim_drive_update(&ste->base, &ste->drive, voltage_uv && clocked && !blank, voltage_uv,
			 cause);
	ste_check_glass(ste);
}

void ste_update_drive(struct ste_model *ste, enum sim_cause cause)
{
	update_one(ste, cause);
	if (ste->slave)
		update_one(ste->slave, cause);
}

/* The rules that tie registers together, for moments when no set-up is half done. */
void ste_check_settled(struct ste_model *ste)
{
	u8 pump = ste_generator(ste)->cp;

	if (!ste->unsettled || !ste->drive.lit || ste->upset)
		return;
	ste->unsettled = false;

	if (ste->regs.scan.partial)
		ste_check_bands(ste);

	if (ste->facts->variant == STE2004S && ste->base.config.external_vlcd &&
	    pump != PUMP_5X && pump != STE_PUMP_AUTOMATIC)
		sim_violation(&ste->base, "an external VLCD needs the pump at 5x or automatic");
}

static void check_cascade_order(struct ste_model *ste)
{
	struct ste_model *master = ste->master ?: ste;
	struct ste_model *slave = master->slave;

	if (!slave || master->upset || slave->upset)
		return;

	if (master->regs.power_down && !slave->regs.power_down)
		sim_violation(&ste->base, "cascade order: %s",
			      ste == slave ? "the slave came up before the master" :
					     "the master went down before the slave");
}

/*
 * A host cannot select a page without also writing PD, so it is not to blame
 * for a random voltage that this switches on, unless it wrote the voltage.
 */
void ste_after_command(struct ste_model *ste, bool set_voltage, bool was_down)
{
	const struct ste_generator *generator = ste_generator(ste);
	bool exposed = !set_voltage && (generator->prs_random || generator->vop_random);
	bool was_lit = ste->drive.lit;

	if (ste->master && ste->master->upset)
		exposed = true;
	ste_update_drive(ste, exposed ? SIM_BY_EXPOSURE : SIM_BY_HOST);

	if (ste->regs.power_down != was_down)
		check_cascade_order(ste);

	ste->unsettled = true;
	if (!was_lit)
		ste_check_settled(ste);
}

static void randomize_ram(struct ste_model *ste, bool written)
{
	sim_random_bytes(&ste->base, ste->ram, sizeof(ste->ram));
	memset(ste->written, written, sizeof(ste->written));
}

static void restart(struct ste_model *ste)
{
	ste_load_defaults(ste);
	ste->framing = (struct sim_framing) { };
	ste->wait = (struct sim_wait) { };
	ste->needs_reset = false;
	ste->deaf_reported = false;
	ste->upset = false;
	ste->page_unknown = false;
}

static const char *lost_supply(struct ste_model *ste, const struct sim_supplies *next)
{
	if (ste->supplies.vdd && !next->vdd)
		return "VDD";
	if (ste->supplies.vdd2 && !next->vdd2 && ste->generating)
		return "VDD2";
	if (ste->supplies.vlcd_uv && !next->vlcd_uv)
		return "VLCD";
	return NULL;
}

void ste_supplies(struct sim_model *model, const struct sim_supplies *supplies)
{
	struct ste_model *ste = to_ste(model);
	const char *lost = lost_supply(ste, supplies);

	if (lost && !ste->regs.power_down && !ste->upset)
		sim_violation(model, "supply %s cut while driving: no power-down first", lost);

	if (supplies->vdd != ste->supplies.vdd) {
		restart(ste);
		randomize_ram(ste, false);
		ste->in_reset = false;
		ste->needs_reset = ste->facts->variant == STE2000 && model->config.has_reset;
	}

	ste->supplies = *supplies;
	ste_update_drive(ste, ste->upset ? SIM_BY_EXPOSURE : SIM_BY_HOST);
}

void ste_reset(struct sim_model *model, bool asserted)
{
	struct ste_model *ste = to_ste(model);

	if (asserted) {
		restart(ste);
		ste_update_drive(ste, SIM_BY_HOST);
	} else if (ste->in_reset) {
		sim_wait_start(model, &ste->wait, ste->facts->logic_reset_ns, "a reset");
	}
	ste->in_reset = asserted;
}

static void after_fault(struct ste_model *ste)
{
	ste->upset = true;
	ste->page_unknown = true;
	ste_update_drive(ste, SIM_BY_FAULT);
}

void ste_brown_out(struct sim_model *model)
{
	struct ste_model *ste = to_ste(model);

	restart(ste);
	randomize_ram(ste, false);
	after_fault(ste);
}

void ste_scramble(struct sim_model *model)
{
	struct ste_model *ste = to_ste(model);

	if (!ste->supplies.vdd || ste->in_reset)
		return;

	ste_scramble_registers(ste);
	/* The noise is the fault's doing, wherever the host scrolls or mirrors it to. */
	randomize_ram(ste, true);
	after_fault(ste);
}

/* The host knows of this fault, so it must select a page again, but it may fail to power down. */
void ste_transfer_failed(struct sim_model *model)
{
	to_ste(model)->upset = true;
}
