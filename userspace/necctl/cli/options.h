/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. Options may stand anywhere in it. */
#ifndef NECCTL_OPTIONS_H
#define NECCTL_OPTIONS_H

#include "cli/selector.h"

enum option_id {
	OPT_BUS,
	OPT_MONITOR,
	OPT_JSON,
	OPT_HELP,
	OPT_VERSION,
	OPT_IDS,
	OPT_SCAN,
	OPT_FOREGROUND,
	OPT_CONFIG,
	OPT_INTERVAL,
	OPT_TIMEOUT,
	OPT_RETRIES,
	OPT_SETTLE,
	OPT_CACHE,
	OPT_POLL,
	OPT_FRESH,
	OPT_VERIFY,
	OPT_SAVE,
	OPT_FORCE,
	OPT_UNCHECKED,
	OPT_DRY_RUN,
	OPT_CHECK,
	OPT_QUICK,
	OPT_ON,
	OPT_OFF,
	OPT_DAYS,
	OPT_INPUT,
	OPT_PICTURE_MODE,
	OPT_COUNT
};

#define TAKES(name)   BIT(OPT_##name)
#define TAKES_TARGETS (TAKES(BUS) | TAKES(MONITOR))
#define TAKES_ALWAYS  (TAKES(JSON) | TAKES(HELP))

/**
 * struct option_spec - an option
 * @name: its long name
 * @letter: its short name, or 0
 * @argument: what its argument is called, or NULL if it has none
 * @help: what it does
 */
struct option_spec {
	const char *name;
	char letter;
	const char *argument;
	const char *help;
};

extern const struct option_spec option_specs[OPT_COUNT];

/**
 * struct args - a command line
 * @option: the argument of each option; "" if it takes none, NULL if it was not given
 * @selector: what -m says
 * @words: all that is no option
 * @count: how many words
 */
struct args {
	const char *option[OPT_COUNT];
	struct selector selector;
	char **words;
	int count;
};

/**
 * options_find() - look up an option
 * @word: as "-m", "-m3", "--monitor" or "--monitor=3"
 * @attached: set to the argument within @word, or to NULL
 *
 * Return: an &enum option_id, or -1.
 */
int options_find(const char *word, const char **attached);

/* Set @why to the complaint about an unknown option, and return -EINVAL. */
int options_reject(const char *word, struct text *why);

/**
 * options_parse() - take a command line apart
 * @argc: as for main()
 * @argv: as for main(); the words are moved to its front
 * @args: where to
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int options_parse(int argc, char **argv, struct args *args, struct text *why);

/**
 * options_print() - describe options on standard output
 * @mask: which, as from TAKES()
 */
void options_print(unsigned long mask);

#endif
