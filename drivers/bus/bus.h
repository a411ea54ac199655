/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Command and data streams to an LCD controller, on any bus that it can be
 * strapped for. This layer knows framing and host limits, and no opcodes.
 */
#ifndef STNLCD_BUS_H
#define STNLCD_BUS_H

#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/types.h>

struct device;
struct stnlcd_bus_ops;
struct stnlcd_segment;

/**
 * enum stnlcd_bus_type - how a controller is strapped
 * @STNLCD_I2C: I2C
 * @STNLCD_SPI4: SPI with a D/C line
 * @STNLCD_SPI3: SPI with a control byte before each stream
 * @STNLCD_SPI9: SPI with D/C as the first of nine bits
 * @STNLCD_8080: GPIO lines, latched by a low pulse on WR
 * @STNLCD_6800: GPIO lines, latched by a high pulse on E
 */
enum stnlcd_bus_type {
	STNLCD_I2C,
	STNLCD_SPI4,
	STNLCD_SPI3,
	STNLCD_SPI9,
	STNLCD_8080,
	STNLCD_6800,
};

/**
 * struct stnlcd_bus_spec - what a datasheet says about a controller's buses
 * @vendor: prefix of the controller's own properties, without the comma
 * @types: BIT() of each &enum stnlcd_bus_type that the controller has
 * @read_types: those but I2C on which the status can be read, given the wiring
 * @i2c_addresses: the addresses that it can be strapped for, ended by 0
 * @i2c_data_address: data goes to the next address, and there is no control byte
 * @i2c_continues: a control byte with Co set is known to cover exactly one byte
 * @i2c_readable: the status can be read over I2C
 * @i2c_max_hz: highest I2C clock
 * @i2c_expander: that is a port expander's, and the property fast-expander raises it to 400 kHz
 * @spi_mode: SPI_MODE_0 to SPI_MODE_3
 * @spi_nibbles: on spi3, a start byte replaces the control byte, and each nibble takes a byte
 * @spi_max_hz: highest SPI clock
 * @spi_read_hz: highest SPI clock for a read
 * @spi_read_command: the status follows this command, in the same chip-select period
 * @nibbles: the parallel bus may have four data lines instead of eight
 * @setup_ns: parallel lines are stable for this long before the strobe
 * @strobe_ns: width of the strobe
 * @hold_ns: parallel lines are stable for this long after the strobe
 * @read_ns: width of a read strobe, and of the rest after it
 * @busy_ns: the controller takes no byte for this long after each one
 */
struct stnlcd_bus_spec {
	const char *vendor;
	unsigned long types;
	unsigned long read_types;
	const u8 *i2c_addresses;
	bool i2c_data_address;
	bool i2c_continues;
	bool i2c_readable;
	u32 i2c_max_hz;
	bool i2c_expander;
	u32 spi_mode;
	bool spi_nibbles;
	u32 spi_max_hz;
	u32 spi_read_hz;
	u8 spi_read_command;
	bool nibbles;
	u32 setup_ns;
	u32 strobe_ns;
	u32 hold_ns;
	u32 read_ns;
	u32 busy_ns;
};

/**
 * struct stnlcd_bus_cost - what sending costs, in clock periods
 * @byte: one command or data byte
 * @turn: the start of a run of commands or of data
 */
struct stnlcd_bus_cost {
	unsigned int byte;
	unsigned int turn;
};

/**
 * struct stnlcd_bus - the way to one controller; its user serialises all calls
 * @dev: the I2C, SPI or platform device
 * @spec: the controller's side of the bus
 * @type: the bus that the device's description chose
 * @cost: what sending costs on this host
 * @max_run: a run of up to this many bytes is sure to leave as one I2C message
 * @i2c_hz: the I2C clock is no faster than this
 * @readable: stnlcd_bus_read_status() can be used
 * @nibbles: the bus is parallel and has four data lines
 * @bytes_sent: command and data bytes handed to the host, without framing
 */
struct stnlcd_bus {
	struct device *dev;
	const struct stnlcd_bus_spec *spec;
	enum stnlcd_bus_type type;
	struct stnlcd_bus_cost cost;
	unsigned int max_run;
	u32 i2c_hz;
	bool readable;
	bool nibbles;
	u64 bytes_sent;

	/* private: the transport, and the queue that feeds it */
	struct device *owner;	/* whose probe manages the resources */
	const char *name;
	const struct stnlcd_bus_ops *ops;
	struct stnlcd_segment *segments;
	unsigned int num_segments;
	u8 *queue;
	size_t queue_len;
	size_t queue_size;
	int error;
	u8 i2c_register;
};

struct stnlcd_bus *devm_stnlcd_bus_create(struct device *dev, const struct stnlcd_bus_spec *spec,
					  size_t queue_size);
struct stnlcd_bus *devm_stnlcd_bus_share(struct stnlcd_bus *first, struct device *dev);
int devm_stnlcd_bus_claim(struct stnlcd_bus *bus);

void stnlcd_bus_queue(struct stnlcd_bus *bus, bool is_data, const u8 *bytes, size_t len);
void stnlcd_bus_pause(struct stnlcd_bus *bus, unsigned int us);
int stnlcd_bus_flush(struct stnlcd_bus *bus);
int stnlcd_bus_read_status(struct stnlcd_bus *bus, u8 *status, size_t len);
int stnlcd_bus_write_nibble(struct stnlcd_bus *bus, u8 nibble);
void stnlcd_bus_select_register(struct stnlcd_bus *bus, u8 number);

/* The name that users know a bus by: "i2c", "spi4" and so on. */
static inline const char *stnlcd_bus_name(const struct stnlcd_bus *bus)
{
	return bus->name;
}

/* Whether an error means that the host turned a transfer down unsent, and always will. */
static inline bool stnlcd_bus_is_refusal(int error)
{
	return error == -EINVAL || error == -EOPNOTSUPP || error == -EMSGSIZE;
}

/* Queue the command bytes that follow @bus. */
#define stnlcd_bus_command(bus, ...)						\
	do {									\
		const u8 __bytes[] = { __VA_ARGS__ };				\
										\
		stnlcd_bus_queue(bus, false, __bytes, sizeof(__bytes));		\
	} while (0)

static inline void stnlcd_bus_data(struct stnlcd_bus *bus, const u8 *bytes, size_t len)
{
	stnlcd_bus_queue(bus, true, bytes, len);
}

#endif
