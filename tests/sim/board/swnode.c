// SPDX-License-Identifier: GPL-2.0-only
/* Creates a panel's devices from software nodes, on kernels without device-tree overlays. */

#include <linux/gpio/machine.h>
#include <linux/i2c.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "board.h"

/* Added to a panel's number to give that of its slave on a parallel bus. */
#define SLAVE_ID_OFFSET		1000

static const char *const functions[] = {
	"reset", "dc", "rs", "data", "enable", "rw", "wr", "rd", "cs", "backlight",
};

static int add_node(const struct sim_panel *panel, enum sim_role role, struct sim_node *node,
		    const struct sim_node *nodes)
{
	struct property_entry *properties = sim_properties_parse(&panel->params, role, nodes);
	int ret;

	if (IS_ERR_OR_NULL(properties))
		return PTR_ERR_OR_ZERO(properties);

	node->node.name = node->name;
	node->node.properties = properties;
	ret = software_node_register(&node->node);
	if (ret) {
		node->node.properties = NULL;
		property_entries_free(properties);
	}
	return ret;
}

static int add_platform_device(struct sim_node *node, const char *name, int id, const char *data)
{
	struct platform_device_info info = {
		.fwnode = software_node_fwnode(&node->node),
		.name = name,
		.id = id,
		.data = data,
		.size_data = data ? strlen(data) + 1 : 0,
	};
	struct platform_device *pdev = platform_device_register_full(&info);

	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	node->dev = &pdev->dev;
	return 0;
}

int sim_swnode_add_host(const struct sim_panel *panel, struct sim_node *host)
{
	const char *name = (panel->bus == SIM_BUS_I2C ? &sim_i2c_driver :
							&sim_spi_driver)->driver.name;

	snprintf(host->name, sizeof(host->name), "%s-%d", name, panel->host_id);
	return add_node(panel, SIM_ROLE_HOST, host, NULL) ?:
	       add_platform_device(host, name, panel->host_id, NULL);
}

/* Before Linux 6.2, gpiolib did not look into software nodes. */
static int add_lookups(struct sim_node *node, const char *gpio_label)
{
	struct fwnode_handle *fwnode = software_node_fwnode(&node->node);
	struct fwnode_reference_args ref;
	struct gpiod_lookup_table *table;
	unsigned int i, index, count = 0;
	char name[SIM_NAME_LENGTH];

	table = kzalloc(struct_size(table, table, SIM_PIN_COUNT + 1), GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(functions); i++) {
		snprintf(name, sizeof(name), "%s-gpios", functions[i]);
		for (index = 0; count < SIM_PIN_COUNT; index++) {
			if (fwnode_property_get_reference_args(fwnode, name, NULL, 2, index, &ref))
				break;
			table->table[count++] = GPIO_LOOKUP_IDX(gpio_label, ref.args[0],
								functions[i], index, ref.args[1]);
			fwnode_handle_put(ref.fwnode);
		}
	}

	table->dev_id = node->device_name;
	gpiod_add_lookup_table(table);
	node->lookups = table;
	return 0;
}

static int add_i2c_device(struct sim_node *node, struct device *host, const char *name,
			  unsigned int address)
{
	struct i2c_board_info info = { .addr = address, .swnode = &node->node };
	struct i2c_client *client;

	strscpy(info.type, name, sizeof(info.type));
	client = i2c_new_client_device(to_i2c_adapter(host), &info);
	if (IS_ERR(client))
		return PTR_ERR(client);

	node->dev = &client->dev;
	return 0;
}

static int add_spi_device(struct sim_node *node, struct device *host, const char *name,
			  unsigned int select)
{
	struct spi_board_info info = { .chip_select = select, .swnode = &node->node };
	struct fwnode_handle *fwnode = software_node_fwnode(&node->node);
	struct spi_device *spi;

	/* The SPI core reads these from a device tree only. */
	fwnode_property_read_u32(fwnode, "spi-max-frequency", &info.max_speed_hz);
	info.mode = (fwnode_property_present(fwnode, "spi-cpha") ? SPI_CPHA : 0) |
		    (fwnode_property_present(fwnode, "spi-cpol") ? SPI_CPOL : 0) |
		    (fwnode_property_present(fwnode, "spi-cs-high") ? SPI_CS_HIGH : 0);

	strscpy(info.modalias, name, sizeof(info.modalias));
	spi = spi_new_device(container_of(host, struct spi_controller, dev), &info);
	if (!spi)
		return -EINVAL;

	node->dev = &spi->dev;
	return 0;
}

static int add_chip_device(const struct sim_panel *panel, struct sim_node *node,
			   struct device *host, const char *name, unsigned int index)
{
	unsigned int address = panel->address + index * panel->addresses;

	if (!host)
		return add_platform_device(node, name, panel->id + index * SLAVE_ID_OFFSET, NULL);
	if (panel->bus == SIM_BUS_I2C)
		return add_i2c_device(node, host, name, address);
	return add_spi_device(node, host, name, address);
}

static int add_devices(const struct sim_panel *panel, struct sim_node *nodes, struct device *host)
{
	const char *name = sim_param_string(&panel->params, "modalias");
	struct sim_node *gpio = &nodes[SIM_ROLE_GPIO], *chips = &nodes[SIM_ROLE_DEVICE];
	unsigned int i, count = name ? panel->chip_count : 0;
	int ret = 0;

	for (i = 0; i < count && !ret; i++) {
		if (host)
			sim_host_device_name(panel, host, i, chips[i].device_name);
		else
			snprintf(chips[i].device_name, SIM_NAME_LENGTH, "%s.%u", name,
				 panel->id + i * SLAVE_ID_OFFSET);
		ret = chips[i].node.properties ? add_lookups(&chips[i], gpio->name) : -EINVAL;
	}

	ret = ret ?: add_platform_device(gpio, sim_gpio_driver.driver.name, panel->id,
					 count ? chips->device_name : NULL);
	for (i = 0; i < count && !ret; i++)
		ret = add_chip_device(panel, &chips[i], host, name, i);
	return ret;
}

/* After a failure, too, the nodes are for sim_swnode_remove(). */
int sim_swnode_add_panel(const struct sim_panel *panel, struct sim_node nodes[SIM_ROLE_HOST])
{
	static const char *const names[] = { "gpio", "panel", "slave" };
	struct device *host;
	unsigned int role;
	int ret = 0;

	/* gpiolib takes a node's name for the label of its chip. */
	for (role = 0; role < ARRAY_SIZE(names); role++)
		snprintf(nodes[role].name, SIM_NAME_LENGTH, "stnlcd-sim-%s-%u", names[role],
			 panel->id);
	strscpy(nodes[SIM_ROLE_TIMING].name, "panel-timing", SIM_NAME_LENGTH);
	nodes[SIM_ROLE_TIMING].node.parent = &nodes[SIM_ROLE_DEVICE].node;

	for (role = 0; role < SIM_ROLE_HOST && !ret; role++)
		ret = add_node(panel, role, &nodes[role], nodes);
	if (ret)
		return ret;

	host = sim_host_get_device(panel);
	if (!host && panel->host_id >= 0)
		return -ENODEV;

	ret = add_devices(panel, nodes, host);
	put_device(host);
	return ret;
}

static void remove_device(struct device *dev)
{
	/* The I2C and SPI cores would take the node away before the driver has let go. */
	device_release_driver(dev);

	if (dev_is_platform(dev))
		platform_device_unregister(to_platform_device(dev));
	else if (i2c_verify_client(dev))
		i2c_unregister_device(to_i2c_client(dev));
	else
		spi_unregister_device(to_spi_device(dev));
}

void sim_swnode_remove(struct sim_node *nodes, unsigned int count)
{
	struct sim_node *node;

	/* A master is unbound while its slave is still there. */
	if (count > SIM_ROLE_DEVICE && nodes[SIM_ROLE_DEVICE].dev)
		device_release_driver(nodes[SIM_ROLE_DEVICE].dev);

	for (node = nodes + count; node-- > nodes;)
		if (node->dev)
			remove_device(node->dev);

	for (node = nodes + count; node-- > nodes;) {
		if (node->lookups)
			gpiod_remove_lookup_table(node->lookups);
		kfree(node->lookups);
		if (node->node.properties)
			software_node_unregister(&node->node);
		property_entries_free(node->node.properties);
	}
}
