// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 8080 and 6800 buses on GPIO lines. They differ only in the polarity of the
 * strobe, which the line's description holds. The data is stable across both of
 * its edges, so it does not matter which one a controller latches on.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>

#include "transport.h"

/**
 * struct stnlcd_parallel - the parallel transport
 * @bus: the common part
 * @data: the data lines, lowest first
 * @dc: the D/C line
 * @strobe: WR or E
 * @cs: chip select, unless it is tied active
 */
struct stnlcd_parallel {
	struct stnlcd_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *strobe;
	struct gpio_desc *cs;
};

static struct stnlcd_parallel *to_stnlcd_parallel(struct stnlcd_bus *bus)
{
	return container_of(bus, struct stnlcd_parallel, bus);
}

static int stnlcd_parallel_strobe(struct stnlcd_parallel *par, unsigned long levels)
{
	const struct stnlcd_bus_spec *spec = par->bus.spec;
	int ret;

	ret = gpiod_set_array_value_cansleep(par->data->ndescs, par->data->desc, par->data->info,
					     &levels);
	if (ret)
		return ret;

	ndelay(spec->setup_ns);
	gpiod_set_value_cansleep(par->strobe, 1);
	ndelay(spec->strobe_ns);
	gpiod_set_value_cansleep(par->strobe, 0);
	ndelay(spec->hold_ns);

	return 0;
}

static int stnlcd_parallel_write(struct stnlcd_parallel *par, u8 byte)
{
	int ret = 0;

	if (par->bus.nibbles)
		ret = stnlcd_parallel_strobe(par, byte >> 4);
	if (!ret)
		ret = stnlcd_parallel_strobe(par, byte);
	if (par->bus.spec->busy_ns)
		ndelay(par->bus.spec->busy_ns);

	return ret;
}

static int stnlcd_parallel_send(struct stnlcd_bus *bus, const struct stnlcd_segment *segments,
				unsigned int count)
{
	struct stnlcd_parallel *par = to_stnlcd_parallel(bus);
	const struct stnlcd_segment *segment;
	unsigned int i;
	int ret = 0;

	gpiod_set_value_cansleep(par->cs, 1);
	for (segment = segments; segment < segments + count && !ret; segment++) {
		gpiod_set_value_cansleep(par->dc, segment->is_data);
		for (i = 0; i < segment->len && !ret; i++)
			ret = stnlcd_parallel_write(par, segment->bytes[i]);
	}
	gpiod_set_value_cansleep(par->cs, 0);

	return ret;
}

static int stnlcd_parallel_write_nibble(struct stnlcd_bus *bus, u8 nibble)
{
	struct stnlcd_parallel *par = to_stnlcd_parallel(bus);
	int ret;

	gpiod_set_value_cansleep(par->cs, 1);
	gpiod_set_value_cansleep(par->dc, 0);
	ret = stnlcd_parallel_strobe(par, nibble);
	gpiod_set_value_cansleep(par->cs, 0);
	ndelay(bus->spec->busy_ns);

	return ret;
}

static const struct stnlcd_bus_ops stnlcd_parallel_ops = {
	.send = stnlcd_parallel_send,
	.write_nibble = stnlcd_parallel_write_nibble,
};

static void stnlcd_parallel_release(void *line)
{
	gpiod_put(line);
}

/* Claims an output of the bus's device, inactive, for as long as the bus's owner is bound. */
static int stnlcd_parallel_claim(struct stnlcd_bus *bus, const char *name, bool needed,
				 struct gpio_desc **line)
{
	*line = gpiod_get_optional(bus->dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*line) || (!*line && needed))
		return dev_err_probe(bus->dev, PTR_ERR(*line) ?: -ENOENT,
				     "%s-gpios: missing or unusable on this %s bus\n",
				     name, stnlcd_bus_name(bus));

	return *line ? devm_add_action_or_reset(bus->owner, stnlcd_parallel_release, *line) : 0;
}

static int stnlcd_parallel_claim_all(struct stnlcd_parallel *par)
{
	struct stnlcd_bus *bus = &par->bus;
	bool is_8080 = bus->type == STNLCD_8080;
	struct gpio_desc *read_line;
	int ret;

	/* The controller must not drive the data lines, nor latch them, once they are outputs. */
	ret = stnlcd_parallel_claim(bus, "cs", false, &par->cs) ?:
	      stnlcd_parallel_claim(bus, is_8080 ? "rd" : "rw", false, &read_line) ?:
	      stnlcd_parallel_claim(bus, is_8080 ? "wr" : "enable", true, &par->strobe) ?:
	      stnlcd_parallel_claim(bus, "dc", true, &par->dc);
	if (ret)
		return ret;

	par->data = devm_gpiod_get_array(bus->dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(par->data))
		return dev_err_probe(bus->dev, PTR_ERR(par->data),
				     "data-gpios: missing or unusable on this %s bus\n",
				     stnlcd_bus_name(bus));

	bus->nibbles = bus->spec->nibbles && par->data->ndescs == 4;
	if (par->data->ndescs != 8 && !bus->nibbles)
		return dev_err_probe(bus->dev, -EINVAL, "data-gpios: %u lines, not %s\n",
				     par->data->ndescs, bus->spec->nibbles ? "4 or 8" : "8");

	return 0;
}

static int stnlcd_parallel_share(struct stnlcd_parallel *par, struct stnlcd_parallel *first)
{
	if (!first->cs)
		return dev_err_probe(first->bus.dev, -EINVAL,
				     "cs-gpios: missing, and two chips share this bus\n");

	par->data = first->data;
	par->dc = first->dc;
	par->strobe = first->strobe;

	return stnlcd_parallel_claim(&par->bus, "cs", true, &par->cs);
}

struct stnlcd_bus *stnlcd_parallel_create(const struct stnlcd_bus *proto, struct stnlcd_bus *first)
{
	struct stnlcd_parallel *par;
	int ret;

	par = devm_kzalloc(proto->owner, sizeof(*par), GFP_KERNEL);
	if (!par)
		return ERR_PTR(-ENOMEM);
	par->bus = *proto;
	par->bus.ops = &stnlcd_parallel_ops;

	/* A byte takes three GPIO calls, and moving D/C takes one. */
	par->bus.cost.byte = 3;
	par->bus.cost.turn = 1;

	if (first)
		ret = stnlcd_parallel_share(par, to_stnlcd_parallel(first));
	else
		ret = stnlcd_parallel_claim_all(par);

	return ret ? ERR_PTR(ret) : &par->bus;
}
