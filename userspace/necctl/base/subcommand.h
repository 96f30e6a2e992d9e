/* SPDX-License-Identifier: GPL-2.0 */
/* What a subcommand defines. Its help, usage check and completion follow from that. */
#ifndef NECCTL_SUBCOMMAND_H
#define NECCTL_SUBCOMMAND_H

#include <limits.h>

#include "base/options.h"
#include "base/report.h"

#define MANY INT_MAX

/*
 * @usage: its arguments, as the help shows them
 * @summary: one line for the overview
 * @help: the full description, with examples
 * @options: those that it takes besides --json and --help, made with OPTIONS()
 * @min, @max: how many words it accepts
 * @verbatim: its words are paths or free text, so text_tidy_word() must not change them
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
	const struct option_spec *const *options;
	int min;
	int max;
	bool verbatim;
	enum layout layout;
	const char *choices[2];
	void (*complete)(char *const *words, int count);
	int (*run)(const struct args *args);
};

/* Subcommands that stand under one heading in the help. */
struct subcommand_group {
	const char *heading;
	const struct subcommand *const *subcommands;
};

#define SUBCOMMANDS(...) ((const struct subcommand *const[]){ __VA_ARGS__, NULL })

/* As a subcommand's or an option's @choices, this has the shell offer file names. */
#define COMPLETE_FILES ":files"

/* These print the candidates for a word, separated by white space. */
void complete_buses(void);
void complete_monitors(void);

/*
 * Prints the help, completes a line for the shell, or runs the subcommand that @argv names. @table
 * ends with an empty group. Returns 0, or a negative errno that has been reported.
 */
int subcommand_dispatch(const struct subcommand_group *table, int argc, char **argv);

#endif
