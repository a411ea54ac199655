// SPDX-License-Identifier: GPL-2.0-only
/*
 * I2C. Each run of commands or data is a message of its own, told apart by a
 * control byte or by its address. The messages of a flush go to the host
 * together, joined by repeated starts. Where the chip allows it, a run of one
 * byte shares its message with the next.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/property.h>
#include <linux/string.h>

#include "property.h"
#include "transport.h"

#define STNLCD_I2C_BYTE_CLOCKS	9
#define STNLCD_I2C_STATUS_MAX	4

/**
 * struct stnlcd_i2c - the I2C transport
 * @bus: the common part
 * @command: the client for commands
 * @data: the client for data, which is @command unless data has its own address
 * @flags: I2C_M_ flags for each message
 * @smbus: the host makes SMBus transactions only
 * @pairs: every byte has its own control byte, which halves the rate
 * @max_len: the longest message that the host takes
 * @max_msgs: the most messages that it takes in one call
 * @msgs: the messages of the next call
 * @num_msgs: how many
 * @tx: their bytes
 * @tx_len: how many
 * @lone_control: the last control byte in @tx if it can take Co, else NULL
 * @rx: the status that was read
 */
struct stnlcd_i2c {
	struct stnlcd_bus bus;
	struct i2c_client *command;
	struct i2c_client *data;
	u16 flags;
	bool smbus;
	bool pairs;
	size_t max_len;
	unsigned int max_msgs;
	struct i2c_msg *msgs;
	unsigned int num_msgs;
	u8 *tx;
	size_t tx_len;
	u8 *lone_control;
	u8 *rx;
};

static struct stnlcd_i2c *to_stnlcd_i2c(struct stnlcd_bus *bus)
{
	return container_of(bus, struct stnlcd_i2c, bus);
}

/* On the wire, SMBus's command code is simply the first byte of a message. */
static int stnlcd_i2c_smbus_write(struct stnlcd_i2c *i2c, const struct i2c_msg *msg)
{
	struct i2c_client *client = msg->addr == i2c->command->addr ? i2c->command : i2c->data;

	if (msg->len == 1)
		return i2c_smbus_write_byte(client, msg->buf[0]);
	if (msg->len == 2)
		return i2c_smbus_write_byte_data(client, msg->buf[0], msg->buf[1]);

	return i2c_smbus_write_i2c_block_data(client, msg->buf[0], msg->len - 1, msg->buf + 1);
}

static int stnlcd_i2c_call_host(struct stnlcd_i2c *i2c)
{
	int count = i2c->num_msgs;
	int ret;

	i2c->num_msgs = 0;
	i2c->tx_len = 0;
	i2c->lone_control = NULL;

	if (i2c->smbus)
		return stnlcd_i2c_smbus_write(i2c, i2c->msgs);

	ret = i2c_transfer(i2c->command->adapter, i2c->msgs, count);
	if (ret < 0)
		return ret;

	return ret == count ? 0 : -EIO;
}

/* How many bytes of a segment fit into a message of @len bytes. */
static size_t stnlcd_i2c_payload(const struct stnlcd_i2c *i2c, size_t len)
{
	if (i2c->bus.spec->i2c_data_address)
		return len;

	return i2c->pairs ? len / 2 : len - 1;
}

/* Whether @len bytes of a segment can go on where the last message ends. */
static bool stnlcd_i2c_can_continue(const struct stnlcd_i2c *i2c, size_t len)
{
	return i2c->lone_control &&
	       i2c->msgs[i2c->num_msgs - 1].len + (i2c->pairs ? 2 * len : 1 + len) <= i2c->max_len;
}

static void stnlcd_i2c_add_message(struct stnlcd_i2c *i2c, bool is_data, const u8 *bytes,
				   size_t len)
{
	u8 control = is_data ? STNLCD_CONTROL_DATA : 0;
	u8 *out = i2c->tx + i2c->tx_len;
	struct i2c_msg *msg;

	if (stnlcd_i2c_can_continue(i2c, len)) {
		*i2c->lone_control |= STNLCD_CONTROL_CO;
		msg = &i2c->msgs[i2c->num_msgs - 1];
	} else {
		msg = &i2c->msgs[i2c->num_msgs++];
		msg->addr = is_data ? i2c->data->addr : i2c->command->addr;
		msg->flags = i2c->flags;
		msg->buf = out;
	}

	for (; i2c->pairs && len > 1; len--) {
		*out++ = control | STNLCD_CONTROL_CO;
		*out++ = *bytes++;
	}
	if (!i2c->bus.spec->i2c_data_address)
		*out++ = control;
	memcpy(out, bytes, len);

	msg->len = out + len - msg->buf;
	i2c->tx_len = out + len - i2c->tx;
	i2c->lone_control = i2c->bus.spec->i2c_continues && len == 1 ? out - 1 : NULL;
}

static int stnlcd_i2c_send(struct stnlcd_bus *bus, const struct stnlcd_segment *segments,
			   unsigned int count)
{
	struct stnlcd_i2c *i2c = to_stnlcd_i2c(bus);
	size_t max_payload = stnlcd_i2c_payload(i2c, i2c->max_len);
	const struct stnlcd_segment *segment;
	size_t done, part;
	int ret;

	for (segment = segments; segment < segments + count; segment++) {
		for (done = 0; done < segment->len; done += part) {
			part = min(segment->len - done, max_payload);
			if (i2c->num_msgs == i2c->max_msgs && !stnlcd_i2c_can_continue(i2c, part)) {
				ret = stnlcd_i2c_call_host(i2c);
				if (ret)
					return ret;
			}

			stnlcd_i2c_add_message(i2c, segment->is_data, segment->bytes + done, part);
		}
	}

	return stnlcd_i2c_call_host(i2c);
}

static int stnlcd_i2c_read_status(struct stnlcd_bus *bus, u8 *status, size_t len)
{
	struct stnlcd_i2c *i2c = to_stnlcd_i2c(bus);
	int ret;

	if (len > STNLCD_I2C_STATUS_MAX)
		return -EINVAL;

	/* With control bytes, a read gives the status if the last write had D/C low. */
	if (!bus->spec->i2c_data_address) {
		stnlcd_i2c_add_message(i2c, false, i2c->tx, 0);
		ret = stnlcd_i2c_call_host(i2c);
		if (ret)
			return ret;
	}

	ret = i2c_master_recv_dmasafe(i2c->command, i2c->rx, len);
	if (ret != len)
		return ret < 0 ? ret : -EIO;
	memcpy(status, i2c->rx, len);

	return 0;
}

static int stnlcd_i2c_claim(struct stnlcd_bus *bus)
{
	struct stnlcd_i2c *i2c = to_stnlcd_i2c(bus);
	u16 addr = i2c->command->addr;

	if (bus->spec->i2c_data_address)
		i2c->data = devm_i2c_new_dummy_device(bus->owner, i2c->command->adapter, addr + 1);
	if (IS_ERR(i2c->data))
		return dev_err_probe(bus->dev, PTR_ERR(i2c->data),
				     "reg: 0x%02x, but the data address 0x%02x cannot be claimed\n",
				     addr, addr + 1);

	return 0;
}

static const struct stnlcd_bus_ops stnlcd_i2c_ops = {
	.claim = stnlcd_i2c_claim,
	.send = stnlcd_i2c_send,
	.read_status = stnlcd_i2c_read_status,
};

static int stnlcd_i2c_check_address(struct stnlcd_i2c *i2c)
{
	const struct stnlcd_bus_spec *spec = i2c->bus.spec;
	struct device *dev = i2c->bus.dev;
	struct i2c_client *client = to_i2c_client(dev);
	size_t count = strlen(spec->i2c_addresses);

	if (client->flags & I2C_CLIENT_TEN || !memchr(spec->i2c_addresses, client->addr, count))
		return dev_err_probe(dev, -EINVAL, "reg: 0x%02x is not one of %*ph (hex)\n",
				     client->addr, (int)count, spec->i2c_addresses);

	i2c->command = client;
	i2c->data = client;

	return 0;
}

/* A client cannot change the host's clock. One that is not described may be the highest. */
static int stnlcd_i2c_check_clock(struct stnlcd_i2c *i2c)
{
	const struct stnlcd_bus_spec *spec = i2c->bus.spec;
	struct i2c_adapter *root = i2c->command->adapter;
	u32 hz = spec->i2c_max_hz;

	while (i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);

	if (device_property_read_u32(&root->dev, "clock-frequency", &hz) && root->dev.parent)
		device_property_read_u32(root->dev.parent, "clock-frequency", &hz);
	if (hz > spec->i2c_max_hz)
		return dev_err_probe(i2c->bus.dev, -EINVAL,
				     "the host's clock-frequency: %u is above the chip's %u\n",
				     hz, spec->i2c_max_hz);

	i2c->pairs = (u64)hz * spec->busy_ns > (u64)STNLCD_I2C_BYTE_CLOCKS * NSEC_PER_SEC;

	return 0;
}

static int stnlcd_i2c_read_host_limits(struct stnlcd_i2c *i2c)
{
	struct i2c_adapter *adapter = i2c->command->adapter;
	const struct i2c_adapter_quirks *quirks = adapter->quirks;
	u32 smbus_needs = I2C_FUNC_SMBUS_WRITE_BYTE_DATA;

	i2c->max_len = U16_MAX;
	i2c->max_msgs = STNLCD_MAX_SEGMENTS;

	if (!i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		if (i2c->bus.spec->i2c_data_address)
			smbus_needs |= I2C_FUNC_SMBUS_WRITE_BYTE;
		if (!i2c_check_functionality(adapter, smbus_needs))
			return dev_err_probe(i2c->bus.dev, -EOPNOTSUPP,
					     "%s has neither I2C nor SMBus byte writes\n",
					     adapter->name);

		i2c->smbus = true;
		i2c->max_msgs = 1;
		i2c->max_len = 2;
		if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
			i2c->max_len = 1 + I2C_SMBUS_BLOCK_MAX;
	}

	if (quirks) {
		i2c->max_len = min_not_zero(i2c->max_len, (size_t)quirks->max_write_len);
		i2c->max_msgs = min_not_zero(i2c->max_msgs, (unsigned int)quirks->max_num_msgs);
		if (quirks->flags & (I2C_AQ_COMB | I2C_AQ_NO_REP_START))
			i2c->max_msgs = 1;
	}

	if (!stnlcd_i2c_payload(i2c, i2c->max_len))
		return dev_err_probe(i2c->bus.dev, -EOPNOTSUPP,
				     "%s writes %zu byte at a time, and 2 are needed\n",
				     adapter->name, i2c->max_len);

	return 0;
}

/* The glass's tracks can leave the acknowledge, and anything read, too weak to see. */
static int stnlcd_i2c_read_wiring(struct stnlcd_i2c *i2c)
{
	struct i2c_adapter *adapter = i2c->command->adapter;
	const char *vendor = i2c->bus.spec->vendor;
	struct device *dev = i2c->bus.owner;

	i2c->flags = I2C_M_DMA_SAFE;

	if (stnlcd_property_present(dev, vendor, "ignore-nak")) {
		if (!i2c_check_functionality(adapter, I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING))
			return dev_err_probe(dev, -EOPNOTSUPP,
					     "%s,ignore-nak: %s cannot do that; an i2c-gpio bus can\n",
					     vendor, adapter->name);
		i2c->flags |= I2C_M_IGNORE_NAK;
		return 0;
	}

	i2c->bus.readable = i2c->bus.spec->i2c_readable && !i2c->smbus &&
			    !stnlcd_property_present(dev, vendor, "write-only");

	return 0;
}

static void stnlcd_i2c_set_cost(struct stnlcd_i2c *i2c)
{
	const struct stnlcd_bus_spec *spec = i2c->bus.spec;
	struct stnlcd_bus_cost *cost = &i2c->bus.cost;

	if (i2c->pairs) {
		cost->byte = 2 * STNLCD_I2C_BYTE_CLOCKS;
		return;
	}

	/* A start, the address and any control byte. A host's short limit makes that recur. */
	cost->turn = 1 + STNLCD_I2C_BYTE_CLOCKS * (spec->i2c_data_address ? 1 : 2);
	cost->byte = STNLCD_I2C_BYTE_CLOCKS + cost->turn / stnlcd_i2c_payload(i2c, i2c->max_len);

	/* Every other turn follows a lone address command, and takes only a control byte. */
	if (spec->i2c_continues)
		cost->turn = (cost->turn + STNLCD_I2C_BYTE_CLOCKS) / 2;
}

struct stnlcd_bus *stnlcd_i2c_create(const struct stnlcd_bus *proto)
{
	struct stnlcd_i2c *i2c;
	size_t controls;
	int ret;

	i2c = devm_kzalloc(proto->owner, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return ERR_PTR(-ENOMEM);
	i2c->bus = *proto;
	i2c->bus.ops = &stnlcd_i2c_ops;

	ret = stnlcd_i2c_check_address(i2c) ?: stnlcd_i2c_check_clock(i2c) ?:
	      stnlcd_i2c_read_host_limits(i2c) ?: stnlcd_i2c_read_wiring(i2c);
	if (ret)
		return ERR_PTR(ret);

	/* Room for a whole queue with a control byte for each message, or for each byte. */
	controls = i2c->pairs || proto->spec->i2c_continues ? proto->queue_size : i2c->max_msgs;
	i2c->tx = devm_kmalloc(proto->owner, proto->queue_size + controls, GFP_KERNEL);
	i2c->rx = devm_kmalloc(proto->owner, STNLCD_I2C_STATUS_MAX, GFP_KERNEL);
	i2c->msgs = devm_kcalloc(proto->owner, i2c->max_msgs, sizeof(*i2c->msgs), GFP_KERNEL);
	if (!i2c->tx || !i2c->rx || !i2c->msgs)
		return ERR_PTR(-ENOMEM);

	stnlcd_i2c_set_cost(i2c);

	return &i2c->bus;
}
