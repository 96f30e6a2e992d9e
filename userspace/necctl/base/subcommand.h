/* SPDX-License-Identifier: GPL-2.0 */
/* What a subcommand in cmd/ defines. Its help, usage check and completion follow from that. */
#ifndef NECCTL_SUBCOMMAND_H
#define NECCTL_SUBCOMMAND_H

#include <limits.h>

#include "base/options.h"
#include "base/report.h"

#define MANY INT_MAX

/*
 * @usage: its arguments, as the help shows them
 * @summary: one line for the overview; NULL hides the subcommand
 * @help: the full description, with examples
 * @options: those that it accepts, made with TAKES()
 * @min, @max: how many words it accepts
 * @verbatim: its words are paths or free text, so encoding_tidy_word() must not change them
 * @layout: how its results are printed without --json
 * @choices: completions for its first and second word, separated by spaces
 * @complete: prints other completions for the word that follows @count @words
 * @run: gets the words after the name. It reports its own failures, and returns 0 or a negative
 *   errno.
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

/* @table ends with NULL. Returns NULL if @name is not in it. */
static inline const struct subcommand *subcommand_find(const struct subcommand *const *table,
						       const char *name)
{
	while (*table && strcmp(name, (*table)->name) != 0)
		table++;
	return *table;
}

/* Shell completion. Each function prints candidates for a word, separated by white space. */

/* As one of a subcommand's @choices, this has the shell offer file names. */
#define COMPLETE_FILES ":files"

/* The controls that have any of @flags, a mask of enum necmon_control_flag. */
void complete_controls(unsigned int flags);

/* The named values of the control called @name. */
void complete_values(const char *name);

void complete_buses(void);

/* The candidates for the last of at least two @words, of which the first is the program. */
void complete_line(const struct subcommand *const *table, char **words, int count);

#endif
