/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The devices that surround a panel: its host, its GPIO chip, and those that a
 * driver binds to. They come from overlays where the kernel takes them, and from
 * software nodes elsewhere. Callers serialise all that creates or destroys.
 */
#ifndef STNLCD_SIM_BOARD_H
#define STNLCD_SIM_BOARD_H

#include <linux/property.h>

#include "../hosts/host.h"

enum sim_role {
	SIM_ROLE_GPIO,
	SIM_ROLE_DEVICE,
	SIM_ROLE_SLAVE,
	SIM_ROLE_TIMING,
	SIM_ROLE_HOST,
	SIM_ROLE_COUNT
};

/**
 * struct sim_node - a software node and the device that it describes
 * @node: registered if it has properties
 * @name: the node's
 * @device_name: known before the device exists, for lookups to go by
 * @lookups: the device's GPIO lines, for kernels that do not find them in the node
 * @dev: the device
 */
struct sim_node {
	struct software_node node;
	char name[SIM_NAME_LENGTH];
	char device_name[SIM_NAME_LENGTH];
	struct gpiod_lookup_table *lookups;
	struct device *dev;
};

/* board.c */
int sim_board_create(struct sim_panel *panel);
void sim_board_destroy(struct sim_panel *panel);
struct device *sim_board_get_device(const struct sim_panel *panel);

/* properties.c */
struct property_entry *sim_properties_parse(const struct sim_params *params, enum sim_role role,
					    const struct sim_node *nodes);

/* swnode.c */
int sim_swnode_add_host(const struct sim_panel *panel, struct sim_node *host);
int sim_swnode_add_panel(const struct sim_panel *panel, struct sim_node nodes[SIM_ROLE_HOST]);
void sim_swnode_remove(struct sim_node *nodes, unsigned int count);

/* tree.c */
extern struct platform_driver sim_tree_driver;

bool sim_tree_available(void);
int sim_tree_apply_hex(const char *hex);
void sim_tree_remove(int id);
void sim_tree_add_files(struct dentry *root);
void sim_tree_remove_all(void);

#endif
