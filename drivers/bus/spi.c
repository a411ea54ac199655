// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI in its framings: D/C on a line of its own, in a control byte, in a ninth
 * bit, or in a start byte before a stream of nibbles.
 *
 * Of the MIPI DBI helper only the transfer is used. Its command functions are
 * made for the DCS command set: they take some opcodes for reads and 0x2c for
 * pixels, send one command byte a transfer, and pad nine-bit streams with
 * words that these controllers would execute.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../board/lines.h"
#include "../board/property.h"
#include "../compat/bus.h"
#include "../compat/unaligned.h"
#include "transport.h"

/* The time to start a transfer or to move D/C. It is an estimate for a small ARM board. */
#define STNLCD_SPI_TURN_US	10

/* Bytes in the buffer for framed transfers. Longer streams are split. */
#define STNLCD_SPI_TX_SIZE	4096

/* A read: the command, which may spill into a second byte, and the status. */
#define STNLCD_SPI_READ_SIZE	(2 + STNLCD_STATUS_MAX)

/* A start byte is five ones, R/W, D/C and a zero. Each nibble then takes a byte. */
#define STNLCD_SPI_START	0xf8
#define STNLCD_SPI_START_DATA	BIT(1)
#define STNLCD_SPI_NIBBLE_BITS	16

/* The shortest word of a DesignWare host. */
#define STNLCD_SPI_PART_BITS	4

/**
 * struct stnlcd_spi - the SPI transport
 * @bus: the common part
 * @dc: the D/C line of a four-line bus
 * @max_len: the longest transfer in bytes, which is even
 * @word_bits: the word size on the host, 8 or 9
 * @late_polarity: the host moves the clock to its resting level with the chip selected
 * @pause_us: the time that a word needs, if the host's clock does not see to that; otherwise 0
 * @tx: room to frame a transfer, or for a read's command
 * @rx: what a read brings
 */
struct stnlcd_spi {
	struct stnlcd_bus bus;
	struct stnlcd_lines dc;
	size_t max_len;
	u8 word_bits;
	bool late_polarity;
	unsigned int pause_us;
	void *tx;
	u8 *rx;
};

static struct stnlcd_spi *to_stnlcd_spi(struct stnlcd_bus *bus)
{
	return container_of(bus, struct stnlcd_spi, bus);
}

/* Called with the bus locked. */
static int stnlcd_spi4_transfer(struct stnlcd_spi *spi, struct spi_transfer *xfer)
{
	struct spi_device *device = to_spi_device(spi->bus.dev);
	u32 hz = device->max_speed_hz;
	struct spi_message message;
	int ret;

	if (xfer->rx_buf) {
		spi_message_init_with_transfers(&message, xfer, 1);
		return spi_sync_locked(device, &message);
	}

	/*
	 * Such a host raises the clock to its idle level with the chip selected, and the chip
	 * counts that edge as a bit. So first send less than a byte, which the chip drops.
	 * A transfer with cs_off would time out, as the host only shifts for a selected chip.
	 */
	if (spi->late_polarity) {
		ret = mipi_dbi_spi_transfer(device, hz, STNLCD_SPI_PART_BITS, xfer->tx_buf, 1);
		if (ret)
			return ret;
	}

	return mipi_dbi_spi_transfer(device, hz, 8, xfer->tx_buf, xfer->len);
}

/*
 * Makes one chip-select period. D/C moves under the bus lock, as other devices may share the
 * line. The lock makes their asynchronous transfers fail, so only a bus with D/C takes it.
 */
static int stnlcd_spi_transfer(struct stnlcd_spi *spi, bool is_data, struct spi_transfer *xfer)
{
	struct spi_device *device = to_spi_device(spi->bus.dev);
	int ret;

	if (spi->bus.type != STNLCD_SPI4)
		return spi_sync_transfer(device, xfer, 1);

	spi_bus_lock(device->controller);
	ret = stnlcd_lines_set(&spi->dc, is_data);
	if (!ret)
		ret = stnlcd_spi4_transfer(spi, xfer);
	spi_bus_unlock(device->controller);

	return ret;
}

static int stnlcd_spi_write(struct stnlcd_spi *spi, bool is_data, const void *bytes, size_t len)
{
	struct spi_transfer xfer = { .tx_buf = bytes, .len = len, .bits_per_word = spi->word_bits };
	int ret = stnlcd_spi_transfer(spi, is_data, &xfer);

	if (spi->bus.spec->busy_ns)
		ndelay(spi->bus.spec->busy_ns);
	if (spi->pause_us)
		usleep_range(spi->pause_us, 2 * spi->pause_us);

	return ret;
}

/* Sends as many of @len bytes as one transfer can take. Returns how many, or an error code. */
static int stnlcd_spi_send_bytes(struct stnlcd_spi *spi, bool is_data, const u8 *bytes, size_t len)
{
	u8 *tx = spi->tx;

	if (spi->bus.type == STNLCD_SPI4) {
		len = spi->bus.spec->busy_ns ? 1 : min(len, spi->max_len);
		return stnlcd_spi_write(spi, is_data, bytes, len) ?: len;
	}

	/* Releasing chip select ends the stream, so each transfer starts with a control byte. */
	len = min(len, spi->max_len - 1);
	tx[0] = is_data ? STNLCD_CONTROL_DATA : 0;
	memcpy(tx + 1, bytes, len);

	return stnlcd_spi_write(spi, is_data, tx, 1 + len) ?: len;
}

/*
 * Puts the @index'th word of a transfer in place, and returns the transfer's
 * length so far. For a host with eight-bit words the bits are packed end to end.
 * The last byte then has up to seven spare bits, which make no word: the
 * controller drops them when chip select is released.
 */
static size_t stnlcd_spi9_put(struct stnlcd_spi *spi, size_t index, u16 word)
{
	unsigned int shift = index % 8;
	size_t at = index + index / 8;
	u16 *words = spi->tx;
	u8 *bytes = spi->tx;

	if (spi->word_bits == 9) {
		words[index] = word;
		return (index + 1) * sizeof(*words);
	}

	bytes[at] = (shift ? bytes[at] : 0) | word >> (shift + 1);
	bytes[at + 1] = word << (7 - shift);

	return at + 2;
}

/* Adds a word's nibbles to a transfer of @len bytes, and returns the new length. */
static size_t stnlcd_spi_put_nibbles(struct stnlcd_spi *spi, size_t len, u16 word, bool starts_run)
{
	u8 *bytes = spi->tx;

	if (starts_run || !len)
		bytes[len++] = STNLCD_SPI_START | (word >> 8 ? STNLCD_SPI_START_DATA : 0);
	bytes[len++] = word & 0xf0;
	bytes[len++] = word << 4;

	return len;
}

/* Where D/C is in the stream, commands and data share a transfer. Many hosts poll a short one. */
static int stnlcd_spi_send_words(struct stnlcd_spi *spi, const struct stnlcd_segment *segments,
				 unsigned int count)
{
	bool nibbles = spi->bus.spec->spi_nibbles;
	size_t bits = nibbles ? 8 + STNLCD_SPI_NIBBLE_BITS : spi->word_bits == 9 ? 16 : 9;
	size_t max_words = spi->max_len * 8 / bits;
	size_t words = 0, len = 0;
	int ret;

	for (const struct stnlcd_segment *at = segments; at < segments + count; at++) {
		for (size_t i = 0; i < at->len; i++) {
			u16 word = at->is_data << 8 | at->bytes[i];

			if (words == max_words) {
				ret = stnlcd_spi_write(spi, false, spi->tx, len);
				if (ret)
					return ret;
				words = 0;
				len = 0;
			}

			len = nibbles ? stnlcd_spi_put_nibbles(spi, len, word, !i) :
					stnlcd_spi9_put(spi, words, word);
			words++;
		}
	}

	return stnlcd_spi_write(spi, false, spi->tx, len);
}

static int stnlcd_spi_send(struct stnlcd_bus *bus, const struct stnlcd_segment *segments,
			   unsigned int count)
{
	struct stnlcd_spi *spi = to_stnlcd_spi(bus);
	int sent;

	if (bus->type == STNLCD_SPI9 || bus->spec->spi_nibbles)
		return stnlcd_spi_send_words(spi, segments, count);

	for (const struct stnlcd_segment *at = segments; at < segments + count; at++) {
		for (size_t done = 0; done < at->len; done += sent) {
			sent = stnlcd_spi_send_bytes(spi, at->is_data, at->bytes + done,
						     at->len - done);
			if (sent < 0)
				return sent;
		}
	}

	return 0;
}

/* The status follows the command with no gap, so after a nine-bit word it is one bit late. */
static int stnlcd_spi_read_status(struct stnlcd_bus *bus, u8 *status, size_t len)
{
	struct stnlcd_spi *spi = to_stnlcd_spi(bus);
	unsigned int late = bus->type == STNLCD_SPI9;
	struct spi_transfer xfer = {
		.tx_buf = spi->tx,
		.rx_buf = spi->rx,
		.len = 1 + late + len,
		.speed_hz = min(to_spi_device(bus->dev)->max_speed_hz, bus->spec->spi_read_hz),
	};
	int ret;

	memset(spi->tx, 0, xfer.len);
	put_unaligned_be16(bus->spec->spi_read_command << (8 - late), spi->tx);
	ret = stnlcd_spi_transfer(spi, false, &xfer);
	for (size_t i = 0; i < len && !ret; i++)
		status[i] = get_unaligned_be16(spi->rx + late + i) >> (7 * late);

	return ret;
}

static int stnlcd_spi_setup(struct stnlcd_spi *spi)
{
	const struct stnlcd_bus_spec *spec = spi->bus.spec;
	struct spi_device *device = to_spi_device(spi->bus.dev);
	int ret;

	device->mode = (device->mode & ~SPI_MODE_X_MASK) | spec->spi_mode;
	device->max_speed_hz = min_not_zero(device->max_speed_hz, spec->spi_max_hz);
	device->bits_per_word = 8;
	ret = spi_setup(device);
	if (ret)
		return dev_err_probe(&device->dev, ret, "the host refuses SPI mode %u at %u Hz\n",
				     spec->spi_mode, device->max_speed_hz);

	spi->word_bits = spi->bus.type == STNLCD_SPI9 && spi_is_bpw_supported(device, 9) ? 9 : 8;
	spi->max_len = round_down(spi_max_transfer_size(device), 2);
	if (!spi->max_len)
		return dev_err_probe(&device->dev, -EOPNOTSUPP,
				     "the host sends 1 byte at a time, and 2 are needed\n");
	if (spec->spi_nibbles && spi->max_len < 4)
		return dev_err_probe(&device->dev, -EOPNOTSUPP,
				     "the host sends under 4 bytes at a time, and 4 are needed\n");
	if (spi->bus.readable && spi->max_len < STNLCD_SPI_READ_SIZE)
		return dev_err_probe(&device->dev, -EOPNOTSUPP,
				     "%s,read-status: the host's transfers of %zu bytes are too short\n",
				     spec->vendor, spi->max_len);

	spi->late_polarity = device->mode & SPI_CPOL &&
			     spi_is_bpw_supported(device, STNLCD_SPI_PART_BITS) &&
			     stnlcd_property_compatible(&device->controller->dev,
							"snps,dw-apb-ssi");

	/* This host ignores the clock that is asked for, which is what paces such a controller. */
	if (spec->spi_nibbles && stnlcd_property_compatible(&device->controller->dev, "spi-gpio")) {
		spi->max_len = 4;
		spi->pause_us = DIV_ROUND_UP(STNLCD_SPI_NIBBLE_BITS * USEC_PER_SEC,
					     device->max_speed_hz);
	}

	return 0;
}

static void stnlcd_spi_set_cost(struct stnlcd_spi *spi)
{
	u32 khz = to_spi_device(spi->bus.dev)->max_speed_hz / 1000;
	struct stnlcd_bus_cost *cost = &spi->bus.cost;

	/* A turn is free if D/C is in each word, or if each byte is a transfer anyway. */
	cost->byte = spi->bus.type == STNLCD_SPI9 ? 9 : 8;
	if (spi->bus.type == STNLCD_SPI9 || spi->bus.spec->busy_ns)
		return;

	cost->turn = khz * STNLCD_SPI_TURN_US / 1000 + (spi->bus.type == STNLCD_SPI3 ? 8 : 0);
	cost->byte += cost->turn / spi->max_len;
}

static int stnlcd_spi_init(struct stnlcd_bus *bus, struct stnlcd_bus *first)
{
	struct stnlcd_spi *spi = to_stnlcd_spi(bus);
	size_t tx_size = STNLCD_SPI_READ_SIZE;
	struct gpio_desc **dc = spi->dc.descs;
	int ret;

	ret = stnlcd_spi_setup(spi);
	if (ret)
		return ret;

	if (bus->type != STNLCD_SPI4) {
		spi->max_len = min_t(size_t, spi->max_len, STNLCD_SPI_TX_SIZE);
		tx_size = spi->max_len;
	} else if (first) {
		*dc = to_stnlcd_spi(first)->dc.descs[0];
	} else {
		*dc = devm_gpiod_get(bus->dev, "dc", GPIOD_OUT_LOW);
	}
	if (IS_ERR(*dc))
		return dev_err_probe(bus->dev, PTR_ERR(*dc),
				     "dc-gpios: missing or unusable, and spi4 needs a D/C line\n");

	stnlcd_spi_set_cost(spi);
	spi->tx = devm_kmalloc(bus->owner, tx_size, GFP_KERNEL);
	spi->rx = devm_kmalloc(bus->owner, STNLCD_SPI_READ_SIZE, GFP_KERNEL);

	return spi->tx && spi->rx ? 0 : -ENOMEM;
}

const struct stnlcd_bus_ops stnlcd_spi_ops = {
	.size = sizeof(struct stnlcd_spi),
	.init = stnlcd_spi_init,
	.send = stnlcd_spi_send,
	.read_status = stnlcd_spi_read_status,
};
