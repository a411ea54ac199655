// SPDX-License-Identifier: GPL-2.0-only
/* The words of the line that describes a panel. */

#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "params.h"

#define SEPARATORS	"\n "

int sim_params_parse(struct sim_params *params, const char *line)
{
	unsigned int most = 1;
	const char *next;
	char *rest, *word;

	for (next = line; (next = strpbrk(next, SEPARATORS)); next++)
		most++;

	params->text = kstrdup(line, GFP_KERNEL);
	params->words = kcalloc(most, sizeof(*params->words), GFP_KERNEL);
	if (!params->text || !params->words)
		return -ENOMEM;

	rest = params->text;
	while ((word = strsep(&rest, SEPARATORS))) {
		if (!*word)
			continue;
		params->words[params->count].name = strsep(&word, "=");
		params->words[params->count++].value = word;
	}
	return 0;
}

void sim_params_free(struct sim_params *params)
{
	kfree(params->words);
	kfree(params->text);
}

const char *sim_param_string(const struct sim_params *params, const char *name)
{
	unsigned int i;

	for (i = 0; i < params->count; i++)
		if (!strcmp(params->words[i].name, name))
			return params->words[i].value ?: "1";
	return NULL;
}

int sim_param_int(const struct sim_params *params, const char *name, int fallback)
{
	const char *text = sim_param_string(params, name);
	long long value;

	return text && !kstrtoll(text, 0, &value) ? value : fallback;
}

bool sim_param_bool(const struct sim_params *params, const char *name)
{
	return sim_param_string(params, name) && sim_param_int(params, name, 1);
}
