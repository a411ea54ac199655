/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef STNLCD_SIM_PARAMS_H
#define STNLCD_SIM_PARAMS_H

#include "model.h"

/* NAME=VALUE, or a bare NAME, whose value is NULL. */
struct sim_word {
	char *name;
	char *value;
};

struct sim_params {
	char *text;
	struct sim_word *words;
	unsigned int count;
};

int sim_params_parse(struct sim_params *params, const char *line);
void sim_params_free(struct sim_params *params);

#endif
