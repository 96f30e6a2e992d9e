/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. Options may stand anywhere in it. */
#ifndef NECCTL_OPTIONS_H
#define NECCTL_OPTIONS_H

#include "base/ids.h"
#include "base/ipc.h"
#include "base/label.h"

enum selector_kind {
	SELECT_NOTHING,
	SELECT_IDS,
	SELECT_LABELS,
	SELECT_SERIAL,
	SELECT_GROUP,
	SELECT_ALL,
};

/* The argument of -m. @serial points into the parsed string. @group is 1 for A to 10 for J. */
struct selector {
	enum selector_kind kind;
	struct ids ids;
	struct labels labels;
	const char *serial;
	unsigned int group;
};

/*
 * Parses "3", "1-4,7", "menu-left,lobby", "serial:3Z00001NA", "group:A" or "all". Returns 0, or
 * -EINVAL with the cause in @why.
 */
int selector_parse(const char *word, struct selector *selector, const char **why);

/* Never true for a group, because only the display knows its groups. */
bool selector_match(const struct monitor *monitor, const struct selector *selector);

/*
 * An option, which is defined beside the subcommand that takes it. Several subcommands may define
 * one name, if they agree on @letter, @is_path and whether there is an argument.
 * @name: its long form, without the dashes
 * @argument: the name of its argument in the help; NULL if it takes none
 * @letter: its short form, or 0
 * @is_path: its argument is taken as it is, and not through text_tidy_word()
 * @choices: completions for its argument, separated by spaces
 * @complete: prints other completions
 */
struct option_spec {
	const char *name;
	const char *argument;
	const char *help;
	char letter;
	bool is_path;
	const char *choices;
	void (*complete)(void);
};

/* The options that several features share. */
extern const struct option_spec opt_bus, opt_monitor, opt_json, opt_help, opt_version, opt_fresh,
	opt_verify, opt_no_verify, opt_save, opt_force, opt_dry_run;

/* A list of options. Each such list ends with NULL. */
#define OPTIONS(...) ((const struct option_spec *const[]){ __VA_ARGS__, NULL })

/* How many different names all subcommands' options may have together. */
#define OPTIONS_MAX 63

/*
 * A parsed command line.
 * @given: its options; read them with option()
 * @selector: the parsed argument of -m
 * @words: the @count arguments that are not options, and then NULL
 */
struct args {
	struct given_option {
		const struct option_spec *spec;
		const char *value;
	} given[OPTIONS_MAX + 1];
	struct selector selector;
	char **words;
	int count;
};

/* Returns the option's argument; "" if it takes none, and NULL if it was not given. */
const char *option(const struct args *args, const struct option_spec *spec);

void option_set(struct args *args, const struct option_spec *spec, const char *value);

/* Looks up a word such as "-m" or "--monitor". Returns NULL if it is none of @specs. */
const struct option_spec *options_find(const struct option_spec *const *specs, const char *word);

/* Returns the name of the option that a mistyped @word was meant to be, or NULL. */
const char *options_guess(const struct option_spec *const *specs, const char *word);

/* Returns 0, or -EINVAL with the cause in @why. */
int options_parse(const struct option_spec *const *specs, int argc, char **argv, struct args *args,
		  const char **why);

/* Prints a line of help for each. */
void options_print(const struct option_spec *const *specs);

#endif
