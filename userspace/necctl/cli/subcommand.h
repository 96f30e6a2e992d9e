/* SPDX-License-Identifier: GPL-2.0 */
/* The subcommands. Each is defined next to its code, in commands/. */
#ifndef NECCTL_SUBCOMMAND_H
#define NECCTL_SUBCOMMAND_H

#include <limits.h>

#include "cli/options.h"
#include "output/render.h"

#define MANY INT_MAX

/**
 * struct subcommand - a subcommand
 * @name: its name
 * @usage: its words
 * @summary: what it does, in a line; NULL hides it
 * @help: more about it, with examples
 * @options: those that it takes, as from TAKES()
 * @min: the fewest words that it takes
 * @max: the most
 * @verbatim: its words are paths or text, not names and values that may be tidied
 * @layout: how its results are printed for people
 * @run: does it, and reports its own failures; the words start behind its name
 */
struct subcommand {
	const char *name;
	const char *usage;
	const char *summary;
	const char *help;
	uint64_t options;
	int min;
	int max;
	bool verbatim;
	enum layout layout;
	const char *choices[2];
	void (*complete)(char *const *words, int count);
	int (*run)(const struct args *args);
};

static inline const struct subcommand *subcommand_find(const struct subcommand *const *table,
						       const char *name)
{
	while (*table && strcmp(name, (*table)->name) != 0)
		table++;
	return *table;
}

#endif
