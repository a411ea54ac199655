// SPDX-License-Identifier: GPL-2.0-only
/* /dev/lcdN. Each open file has a parser of its own, and all share the screen. */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "display.h"
#include "parser.h"

#define RW1063_CHUNK_SIZE 256

/**
 * struct rw1063_writer - one open file
 * @lcd: its display
 * @parser: its unfinished sequence, under the display's write_lock
 */
struct rw1063_writer {
	struct rw1063_display *lcd;
	struct rw1063_parser parser;
};

static DEFINE_IDA(rw1063_node_indices);

static void rw1063_writer_apply_tokens(struct rw1063_writer *writer)
{
	unsigned int i;

	for (i = 0; i < writer->parser.num_tokens; i++)
		rw1063_screen_apply(&writer->lcd->draft, &writer->parser.tokens[i]);
}

/* Returns how many bytes it took, which is all unless they cannot be read or the task is killed. */
static size_t rw1063_writer_consume(struct rw1063_writer *writer, struct iov_iter *from)
{
	bool raw = READ_ONCE(writer->lcd->raw);
	u8 chunk[RW1063_CHUNK_SIZE];
	size_t done = 0, len, i;

	do {
		len = copy_from_iter(chunk, sizeof(chunk), from);
		for (i = 0; i < len; i++) {
			rw1063_parser_feed(&writer->parser, chunk[i], raw);
			rw1063_writer_apply_tokens(writer);
		}
		done += len;
		cond_resched();
	} while (len == sizeof(chunk) && !fatal_signal_pending(current));

	return done;
}

static ssize_t rw1063_chardev_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct rw1063_writer *writer = iocb->ki_filp->private_data;
	struct rw1063_display *lcd = writer->lcd;
	ssize_t done;
	int ret;

	if (!iov_iter_count(from))
		return 0;
	if (mutex_lock_interruptible(&lcd->write_lock))
		return -ERESTARTSYS;

	done = rw1063_writer_consume(writer, from);
	ret = done ? rw1063_display_commit(lcd) : -EFAULT;
	mutex_unlock(&lcd->write_lock);

	return ret ?: done;
}

/* The misc core holds its lock around this, so the display cannot be freed meanwhile. */
static int rw1063_chardev_open(struct inode *inode, struct file *file)
{
	struct rw1063_display *lcd = container_of(file->private_data, struct rw1063_display, misc);
	struct rw1063_writer *writer;

	if (!(file->f_mode & FMODE_WRITE))
		return -EPERM;

	writer = kzalloc(sizeof(*writer), GFP_KERNEL_ACCOUNT);
	if (!writer)
		return -ENOMEM;

	kref_get(&lcd->ref);
	writer->lcd = lcd;
	file->private_data = writer;

	return stream_open(inode, file);
}

/* A last byte such as 0xdf, the degree sign, is only now known not to start a UTF-8 sequence. */
static int rw1063_chardev_release(struct inode *inode, struct file *file)
{
	struct rw1063_writer *writer = file->private_data;
	struct rw1063_display *lcd = writer->lcd;

	rw1063_parser_finish(&writer->parser);
	if (writer->parser.num_tokens) {
		mutex_lock(&lcd->write_lock);
		rw1063_writer_apply_tokens(writer);
		rw1063_display_commit(lcd);
		mutex_unlock(&lcd->write_lock);
	}

	rw1063_display_put(lcd);
	kfree(writer);

	return 0;
}

static const struct file_operations rw1063_chardev_fops = {
	.owner = THIS_MODULE,
	.open = rw1063_chardev_open,
	.release = rw1063_chardev_release,
	.write_iter = rw1063_chardev_write_iter,
};

static void rw1063_chardev_unregister(void *data)
{
	struct rw1063_display *lcd = data;

	misc_deregister(&lcd->misc);
	ida_free(&rw1063_node_indices, lcd->node_index);
}

/**
 * devm_rw1063_chardev_register() - give a display the lowest free /dev/lcdN, until it is unbound
 * @lcd: the display
 *
 * Return: 0 or a negative error code.
 */
int devm_rw1063_chardev_register(struct rw1063_display *lcd)
{
	int ret;

	lcd->node_index = ida_alloc(&rw1063_node_indices, GFP_KERNEL);
	if (lcd->node_index < 0)
		return lcd->node_index;
	snprintf(lcd->node_name, sizeof(lcd->node_name), "lcd%d", lcd->node_index);

	lcd->misc.minor = MISC_DYNAMIC_MINOR;
	lcd->misc.name = lcd->node_name;
	lcd->misc.fops = &rw1063_chardev_fops;
	lcd->misc.parent = lcd->dev;
	ret = misc_register(&lcd->misc);
	if (ret) {
		ida_free(&rw1063_node_indices, lcd->node_index);
		return dev_err_probe(lcd->dev, ret, "cannot make /dev/%s\n", lcd->node_name);
	}

	return devm_add_action_or_reset(lcd->dev, rw1063_chardev_unregister, lcd);
}
