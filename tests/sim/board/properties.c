// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns words of a description into a software node's properties:
 *
 *	@ROLE:bool:NAME
 *	@ROLE:string:NAME=TEXT
 *	@ROLE:cells:NAME=N,N...
 *	@ROLE:ref:NAME=ROLE[:LINE:FLAGS],...
 */

#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "board.h"

#define MAX_ITEMS	16

static const char *const role_names[SIM_ROLE_COUNT] = {
	[SIM_ROLE_GPIO] = "gpio",
	[SIM_ROLE_DEVICE] = "device",
	[SIM_ROLE_SLAVE] = "slave",
	[SIM_ROLE_TIMING] = "panel-timing",
	[SIM_ROLE_HOST] = "host",
};

/* What a property points at until the kernel has made its copy. */
union items {
	u32 cells[MAX_ITEMS];
	struct software_node_ref_args refs[MAX_ITEMS];
};

/* Returns what follows "PREFIX:" in @text, or NULL. */
static const char *after(const char *text, const char *prefix)
{
	size_t length = str_has_prefix(text, prefix);

	return length && text[length] == ':' ? text + length + 1 : NULL;
}

static int parse_ref(char *text, const struct sim_node *nodes, struct software_node_ref_args *ref)
{
	int role = match_string(role_names, SIM_ROLE_HOST, strsep(&text, ":"));
	unsigned int line, flags;

	if (role < 0 || (text && sscanf(text, "%u:%u", &line, &flags) != 2))
		return -EINVAL;

	if (text)
		*ref = SOFTWARE_NODE_REFERENCE(&nodes[role].node, line, flags);
	else
		*ref = SOFTWARE_NODE_REFERENCE(&nodes[role].node);
	return 0;
}

/* Returns the length of a list of cells or, given @nodes, of references. */
static int parse_list(const char *value, const struct sim_node *nodes, union items *items)
{
	char *copy = kstrdup(value, GFP_KERNEL), *rest = copy, *item;
	int count = 0, ret = copy ? 0 : -ENOMEM;

	while (!ret && (item = strsep(&rest, ","))) {
		if (count == MAX_ITEMS)
			ret = -E2BIG;
		else if (nodes)
			ret = parse_ref(item, nodes, &items->refs[count++]);
		else
			ret = kstrtou32(item, 0, &items->cells[count++]);
	}
	kfree(copy);
	return ret ?: count;
}

static int parse_property(const char *typed_name, const char *value, const struct sim_node *nodes,
			  struct property_entry *entry, union items *items)
{
	const char *name = strchrnul(typed_name, ':') + 1;
	int count;

	if (after(typed_name, "bool")) {
		*entry = PROPERTY_ENTRY_BOOL(name);
		return 0;
	}
	if (!value)
		return -EINVAL;
	if (after(typed_name, "string")) {
		*entry = PROPERTY_ENTRY_STRING(name, value);
		return 0;
	}
	if (after(typed_name, "cells")) {
		count = parse_list(value, NULL, items);
		*entry = PROPERTY_ENTRY_U32_ARRAY_LEN(name, items->cells, count);
		return min(count, 0);
	}
	if (after(typed_name, "ref") && nodes) {
		count = parse_list(value, nodes, items);
		*entry = PROPERTY_ENTRY_REF_ARRAY_LEN(name, items->refs, count);
		return min(count, 0);
	}
	return -EINVAL;
}

static const char *property_of(const struct sim_word *word, enum sim_role role)
{
	return word->name[0] == '@' ? after(word->name + 1, role_names[role]) : NULL;
}

/*
 * Returns the properties of @role for property_entries_free(), NULL if there are
 * none, or an error pointer. References lead into @nodes.
 */
struct property_entry *sim_properties_parse(const struct sim_params *params, enum sim_role role,
					    const struct sim_node *nodes)
{
	struct property_entry *entries, *copy;
	unsigned int i, count = 0;
	union items *items;
	int ret;

	for (i = 0; i < params->count; i++)
		count += !!property_of(&params->words[i], role);
	if (!count)
		return NULL;

	entries = kcalloc(count + 1, sizeof(*entries), GFP_KERNEL);
	items = kvcalloc(count, sizeof(*items), GFP_KERNEL);
	ret = entries && items ? 0 : -ENOMEM;

	for (i = 0, count = 0; i < params->count && !ret; i++) {
		const struct sim_word *word = &params->words[i];
		const char *typed_name = property_of(word, role);

		if (!typed_name)
			continue;
		ret = parse_property(typed_name, word->value, nodes, &entries[count],
				     &items[count]);
		if (ret)
			pr_err("cannot make a property of %s: error %d\n", word->name, ret);
		count++;
	}

	copy = ret ? ERR_PTR(ret) : property_entries_dup(entries);
	kvfree(items);
	kfree(entries);
	return copy;
}
