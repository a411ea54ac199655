/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef STNLCD_SIM_LOG_H
#define STNLCD_SIM_LOG_H

#include <linux/list.h>
#include <linux/types.h>

struct seq_file;

/**
 * struct sim_log - lines of text that grow up to a limit
 * @chunks: the text, whose last line has no newline yet
 * @length: of the text
 * @limit: no line starts beyond this length
 * @full: a line was dropped
 */
struct sim_log {
	struct list_head chunks;
	size_t length;
	size_t limit;
	bool full;
};

void sim_log_init(struct sim_log *log, size_t limit);
void sim_log_clear(struct sim_log *log);
void sim_log_line(struct sim_log *log, const char *text);
void sim_log_hex(struct sim_log *log, unsigned int value, unsigned int digits);
void sim_log_show(const struct sim_log *log, struct seq_file *out);

#endif
