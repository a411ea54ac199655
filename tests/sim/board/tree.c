// SPDX-License-Identifier: GPL-2.0-only
/* Applies device-tree overlays: a panel's own, and those that a test writes to debugfs. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "../core/compat.h"
#include "board.h"

#define MAX_OVERLAY_SIZE	SZ_1M

struct user_overlay {
	struct list_head link;
	int id;
};

/* The latest first, which is the order in which they can be removed. */
static LIST_HEAD(user_overlays);
static DEFINE_MUTEX(user_overlays_lock);

bool sim_tree_available(void)
{
	struct device_node *root = of_find_node_by_path("/");
	bool populated = root && of_node_check_flag(root, OF_POPULATED_BUS);

	of_node_put(root);
	return IS_ENABLED(CONFIG_OF_OVERLAY) && populated;
}

/* Returns the overlay's id, which is positive. */
static int apply(const void *fdt, size_t size)
{
	int id = 0, ret = sim_of_overlay_apply(fdt, size, &id);

	if (ret && id)
		of_overlay_remove(&id);
	return ret ?: id;
}

int sim_tree_apply_hex(const char *hex)
{
	size_t size = strlen(hex) / 2;
	u8 *fdt = kmalloc(size, GFP_KERNEL);
	int ret;

	if (!fdt)
		return -ENOMEM;

	ret = hex2bin(fdt, hex, size) ?: apply(fdt, size);
	kfree(fdt);
	return ret;
}

void sim_tree_remove(int id)
{
	int ret = of_overlay_remove(&id);

	if (ret)
		pr_err("overlay %d stays in the tree: error %d\n", id, ret);
}

static ssize_t overlay_write(struct file *file, const char __user *data, size_t size, loff_t *pos)
{
	struct user_overlay *overlay;
	void *fdt;
	int id;

	if (!sim_tree_available())
		return -EOPNOTSUPP;
	if (size > MAX_OVERLAY_SIZE)
		return -EFBIG;

	fdt = vmemdup_user(data, size);
	if (IS_ERR(fdt))
		return PTR_ERR(fdt);

	overlay = kzalloc(sizeof(*overlay), GFP_KERNEL);
	mutex_lock(&user_overlays_lock);
	id = overlay ? apply(fdt, size) : -ENOMEM;
	if (id > 0) {
		overlay->id = id;
		list_add(&overlay->link, &user_overlays);
	}
	mutex_unlock(&user_overlays_lock);
	kvfree(fdt);
	if (id < 0) {
		kfree(overlay);
		return id;
	}

	wait_for_device_probe();
	file->private_data = (void *)(long)id;
	return size;
}

/* Gives the id of the overlay that was written through this open file. */
static ssize_t overlay_read(struct file *file, char __user *data, size_t size, loff_t *pos)
{
	char text[16];
	int length = scnprintf(text, sizeof(text), "%ld\n", (long)file->private_data);

	return simple_read_from_buffer(data, size, pos, text, length);
}

static const struct file_operations overlay_fops = {
	.owner = THIS_MODULE,
	.read = overlay_read,
	.write = overlay_write,
};

static int remove_user_overlay(struct user_overlay *overlay)
{
	int ret = of_overlay_remove(&overlay->id);

	if (!ret) {
		list_del(&overlay->link);
		kfree(overlay);
	}
	return ret;
}

static int overlay_remove(void *unused, u64 id)
{
	struct user_overlay *overlay;
	int ret = -ENOENT;

	mutex_lock(&user_overlays_lock);
	list_for_each_entry(overlay, &user_overlays, link) {
		if (overlay->id == id) {
			ret = remove_user_overlay(overlay);
			break;
		}
	}
	mutex_unlock(&user_overlays_lock);
	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(overlay_remove_fops, NULL, overlay_remove, "%llu\n");

void sim_tree_add_files(struct dentry *root)
{
	debugfs_create_file("overlay", 0600, root, NULL, &overlay_fops);
	debugfs_create_file_unsafe("overlay-remove", 0200, root, NULL, &overlay_remove_fops);
}

void sim_tree_remove_all(void)
{
	struct user_overlay *overlay, *next;

	list_for_each_entry_safe(overlay, next, &user_overlays, link)
		remove_user_overlay(overlay);
}

/* A bus for the nodes that stand in for a board's own. */
static int probe_board(struct platform_device *pdev)
{
	return devm_of_platform_populate(&pdev->dev);
}

static const struct of_device_id matches[] = {
	{ .compatible = "stnlcd,sim-board" },
	{ }
};

struct platform_driver sim_tree_driver = {
	.driver = {
		.name = "stnlcd-sim-board",
		.of_match_table = matches,
	},
	.probe = probe_board,
};
