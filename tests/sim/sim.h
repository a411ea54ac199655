/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulator's top level. Below it come board/, hosts/, models/ and core/, in that order. */
#ifndef STNLCD_SIM_H
#define STNLCD_SIM_H

#include "core/panel.h"

/* create.c */
struct sim_panel *sim_panel_create(const char *line);
void sim_panel_destroy(struct sim_panel *panel);

/* files.c */
void sim_files_add(struct sim_panel *panel, struct dentry *root);
void sim_files_log(struct sim_panel *panel, const char *when);

#endif
