// SPDX-License-Identifier: GPL-2.0-only
/* Gives a panel its devices, in the form that the kernel supports. */

#include <linux/kmod.h>
#include <linux/slab.h>

#include "board.h"

/**
 * struct host_slot - a host that was created for a panel, and lives as long as any uses it
 * @link: in host_slots
 * @id: the host's
 * @is_i2c: its kind
 * @users: the panels on it
 * @overlay: the overlay that made it, or 0
 * @node: its software node otherwise
 */
struct host_slot {
	struct list_head link;
	int id;
	bool is_i2c;
	unsigned int users;
	int overlay;
	struct sim_node node;
};

struct sim_board {
	struct host_slot *host;
	int overlay;
	struct sim_node nodes[SIM_ROLE_HOST];
};

static LIST_HEAD(host_slots);

static int apply_overlay(const char *hex, int *id)
{
	int ret = sim_tree_apply_hex(hex);

	*id = max(ret, 0);
	return min(ret, 0);
}

static struct host_slot *find_host(int id)
{
	struct host_slot *slot;

	list_for_each_entry(slot, &host_slots, link)
		if (slot->id == id)
			return slot;
	return NULL;
}

static int share_host(struct sim_panel *panel, bool tree)
{
	struct host_slot *slot = find_host(panel->host_id);
	bool is_i2c = panel->bus == SIM_BUS_I2C;

	if (!slot || slot->is_i2c != is_i2c) {
		pr_err("panel %d has no %s host to share\n", panel->host_id,
		       is_i2c ? "I2C" : "SPI");
		return -ENODEV;
	}
	if (tree != !!slot->overlay) {
		pr_err("panels on one host must agree on no-tree\n");
		return -EINVAL;
	}

	slot->users++;
	panel->board->host = slot;
	return 0;
}

static int add_host(struct sim_panel *panel, bool tree)
{
	const char *overlay = sim_param_string(&panel->params, "host-overlay");
	struct host_slot *slot;

	if (!overlay)
		return share_host(panel, tree);

	slot = kzalloc(sizeof(*slot), GFP_KERNEL);
	if (!slot)
		return -ENOMEM;

	slot->id = panel->host_id;
	slot->is_i2c = panel->bus == SIM_BUS_I2C;
	slot->users = 1;
	list_add(&slot->link, &host_slots);
	panel->board->host = slot;
	return tree ? apply_overlay(overlay, &slot->overlay) :
		      sim_swnode_add_host(panel, &slot->node);
}

static void put_host(struct host_slot *slot)
{
	if (!slot || --slot->users)
		return;

	if (slot->overlay)
		sim_tree_remove(slot->overlay);
	sim_swnode_remove(&slot->node, 1);
	list_del(&slot->link);
	kfree(slot);
}

/* After a failure, too, the panel is for sim_board_destroy(). */
int sim_board_create(struct sim_panel *panel)
{
	const struct sim_params *params = &panel->params;
	bool tree = sim_tree_available() && !sim_param_bool(params, "no-tree");
	const char *needs_tree = sim_param_string(params, "needs-tree");
	const char *overlay = sim_param_string(params, "overlay");
	const char *module = sim_param_string(params, "module");
	int ret;

	/* A bare chip, on hosts that somebody else describes. */
	if (!overlay)
		return 0;

	if (needs_tree && !tree) {
		pr_err("%s needs device-tree overlays, which the debug kernel has\n", needs_tree);
		return -EOPNOTSUPP;
	}

	panel->board = kzalloc(sizeof(*panel->board), GFP_KERNEL);
	if (!panel->board)
		return -ENOMEM;

	/* Guests run no udev. The driver may as well be built in, so a failure means nothing. */
	if (module)
		request_module("%s", module);

	ret = panel->host_id < 0 ? 0 : add_host(panel, tree);
	if (ret)
		return ret;

	ret = tree ? apply_overlay(overlay, &panel->board->overlay) :
		     sim_swnode_add_panel(panel, panel->board->nodes);
	wait_for_device_probe();
	return ret;
}

void sim_board_destroy(struct sim_panel *panel)
{
	struct sim_board *board = panel->board;
	struct device *dev;

	if (!board)
		return;

	if (board->overlay) {
		/* The driver powers down while its nodes, and a master's slave, are still there. */
		dev = sim_board_get_device(panel);
		if (dev)
			device_release_driver(dev);
		put_device(dev);
		sim_tree_remove(board->overlay);
	}
	sim_swnode_remove(board->nodes, ARRAY_SIZE(board->nodes));
	put_host(board->host);
	kfree(board);
}

/* Returns a reference to the device that a driver binds to, or NULL. */
struct device *sim_board_get_device(const struct sim_panel *panel)
{
	const char *given = sim_param_string(&panel->params, "device");
	char name[SIM_NAME_LENGTH];
	struct device *host, *dev;

	if (panel->board && panel->board->nodes[SIM_ROLE_DEVICE].dev)
		return get_device(panel->board->nodes[SIM_ROLE_DEVICE].dev);

	if (panel->host_id < 0) {
		snprintf(name, sizeof(name), "stnlcd-sim-panel-%u", panel->id);
		return bus_find_device_by_name(&platform_bus_type, NULL, given ?: name);
	}

	host = sim_host_get_device(panel);
	if (!host)
		return NULL;

	sim_host_device_name(panel, host, 0, name);
	dev = device_find_child_by_name(host, name);
	put_device(host);
	return dev;
}
