// SPDX-License-Identifier: GPL-2.0-only
/* The text behind the trace and violations files. */

#include <linux/seq_file.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "compat.h"
#include "log.h"

struct chunk {
	struct list_head link;
	size_t used;
	char text[SZ_4K - sizeof(struct list_head) - sizeof(size_t)];
};

void sim_log_init(struct sim_log *log, size_t limit)
{
	*log = (struct sim_log) { .limit = limit };
	INIT_LIST_HEAD(&log->chunks);
}

void sim_log_clear(struct sim_log *log)
{
	struct chunk *chunk, *next;

	list_for_each_entry_safe(chunk, next, &log->chunks, link)
		kfree(chunk);
	sim_log_init(log, log->limit);
}

static void append(struct sim_log *log, const char *text, size_t length)
{
	struct chunk *chunk = list_last_entry(&log->chunks, struct chunk, link);

	if (!log->length || chunk->used + length > sizeof(chunk->text)) {
		/* Fault injection, which is aimed at the driver, passes over __GFP_NOFAIL. */
		chunk = kmalloc(sizeof(*chunk), GFP_KERNEL | __GFP_NOFAIL);
		chunk->used = 0;
		list_add_tail(&chunk->link, &log->chunks);
	}
	memcpy(chunk->text + chunk->used, text, length);
	chunk->used += length;
	log->length += length;
}

/* Starts a line with @text, which is short and not empty. */
void sim_log_line(struct sim_log *log, const char *text)
{
	log->full = log->length >= log->limit;
	if (log->full)
		return;

	if (log->length)
		append(log, "\n", 1);
	append(log, text, strlen(text));
}

/* Adds a number to the last line. This runs for each byte, and printf is slow under emulation. */
void sim_log_hex(struct sim_log *log, unsigned int value, unsigned int digits)
{
	char text[1 + 2 * sizeof(value)] = " ";
	unsigned int i;

	/* A parallel bus can stay on one line for ever. */
	if (log->length >= 2 * log->limit)
		log->full = true;
	if (log->full)
		return;

	for (i = digits; i; i--, value >>= 4)
		text[i] = hex_asc_lo(value);
	append(log, text, 1 + digits);
}

void sim_log_show(const struct sim_log *log, struct seq_file *out)
{
	const struct chunk *chunk;

	list_for_each_entry(chunk, &log->chunks, link)
		seq_write(out, chunk->text, chunk->used);
	if (log->length)
		seq_putc(out, '\n');
	if (log->full)
		seq_puts(out, "truncated\n");
}
