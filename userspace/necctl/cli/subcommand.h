/* SPDX-License-Identifier: GPL-2.0 */
/* The subcommands. Each is defined next to its code, in commands/. */
#ifndef NECCTL_SUBCOMMAND_H
#define NECCTL_SUBCOMMAND_H

#include <limits.h>

#include "cli/options.h"
#include "output/render.h"

#define MANY INT_MAX

/**
 * struct command - a subcommand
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
struct command {
	const char *name;
	const char *usage;
	const char *summary;
	const char *help;
	unsigned long options;
	int min;
	int max;
	bool verbatim;
	enum layout layout;
	int (*run)(const struct args *args);
};

extern const struct command attach_command, detach_command, list_command, scan_command,
	status_command, info_command, watch_command, get_command, set_command, power_command,
	save_command, controls_command, clock_command, schedule_command, asset_command,
	lock_command, channel_command, key_command, wall_command, dump_command, restore_command,
	raw_command, doctor_command, complete_command;

/* All of them, in the order of the help, and then NULL. */
extern const struct command *const commands[];

/**
 * command_find() - look up a subcommand
 * @name: its name
 *
 * Return: it, or NULL.
 */
const struct command *command_find(const char *name);

#endif
