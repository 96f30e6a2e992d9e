// SPDX-License-Identifier: GPL-2.0
#include <getopt.h>

#include "base/options.h"
#include "base/subcommand.h"

const struct option_spec opt_bus = {
	.name = "bus",
	.letter = 'b',
	.argument = "BUS",
	.help = "0, necmon0, ttyUSB0, a path or tcp://HOST",
	.is_path = true,
	.complete = complete_buses,
};

const struct option_spec opt_monitor = {
	.name = "monitor",
	.letter = 'm',
	.argument = "SELECTOR",
	.help = "3, 1-4,7, menu,lobby, serial:NUMBER, group:A or all",
	.complete = complete_monitors,
};

const struct option_spec opt_json = { "json", .letter = 'j', .help = "print JSON" };
const struct option_spec opt_help = { "help", .letter = 'h', .help = "show this help" };
const struct option_spec opt_version = { "version", .letter = 'V', .help = "show the version" };
const struct option_spec opt_fresh = { "fresh", .help = "ask the display, not the cache" };
const struct option_spec opt_verify = { "verify", .help = "confirm each write, as is the default" };
const struct option_spec opt_no_verify = { "no-verify",
					   .help = "be faster, and trust the acknowledgment" };
const struct option_spec opt_save = { "save", .help = "then have the display store its settings" };
const struct option_spec opt_force = { "force",
				       .help = "allow what may lose settings or cut the link" };
const struct option_spec opt_dry_run = { "dry-run", .letter = 'n',
					 .help = "show what would be sent, and change nothing" };

int selector_parse(const char *word, struct selector *selector, const char **why)
{
	const char *group = text_after(word, "group:");

	*selector = (struct selector){ .serial = text_after(word, "serial:") };
	if (selector->serial) {
		selector->kind = SELECT_SERIAL;
		if (!*selector->serial)
			return text_reject(why, "serial: needs a number; 'necctl list' shows them");
	} else if (group) {
		selector->kind = SELECT_GROUP;
		selector->group = toupper((u8)*group) - 'A' + 1;
		if (selector->group < 1 || selector->group > NECMON_GROUP_MAX || group[1])
			return text_reject(why, "'%.60s' is no group; they are A to J", group);
	} else if (text_match(word, "all")) {
		selector->kind = SELECT_ALL;
	} else if (!ids_parse(word, &selector->ids, why)) {
		selector->kind = SELECT_IDS;
	} else if (isalpha((u8)*word) && !strchr(word, ':')) {
		selector->kind = SELECT_LABELS;
		if (labels_parse(word, &selector->labels, why))
			return -EINVAL;
	} else {
		text_add(why, "; nor is it a list of labels, serial:NUMBER, group:LETTER or all");
		return -EINVAL;
	}
	return 0;
}

bool selector_match(const struct monitor *monitor, const struct selector *selector)
{
	if (selector->kind == SELECT_IDS)
		return ids_has(&selector->ids, monitor->id);
	if (selector->kind == SELECT_LABELS)
		return labels_has(&selector->labels, monitor->label);
	if (selector->kind == SELECT_SERIAL)
		return !strcasecmp(monitor->serial, selector->serial);
	return selector->kind != SELECT_GROUP;
}

/* Returns the entry of that name, or else the first free one. */
static int given_index(const struct args *args, const struct option_spec *spec)
{
	int i = 0;

	while (args->given[i].spec && strcmp(args->given[i].spec->name, spec->name) != 0)
		i++;
	return i;
}

const char *option(const struct args *args, const struct option_spec *spec)
{
	return args->given[given_index(args, spec)].value;
}

void option_set(struct args *args, const struct option_spec *spec, const char *value)
{
	args->given[given_index(args, spec)] = (struct given_option){ spec, value };
}

const struct option_spec *options_find(const struct option_spec *const *specs, const char *word)
{
	for (; specs && *specs; specs++) {
		const char *name = (*specs)->name;

		if (*word == '-' && word[1] && word[1] == (*specs)->letter && !word[2])
			return *specs;
		if (!strncmp(word, "--", 2) && !strcmp(word + 2, name))
			return *specs;
	}
	return NULL;
}

const char *options_guess(const struct option_spec *const *specs, const char *word)
{
	struct guess guess = { .word = word + strspn(word, "-") };

	for (; *specs; specs++)
		guess_consider(&guess, (*specs)->name);
	return guess.best;
}

/* What getopt_long() returns for a word that is no option, and for the long form of any option. */
#define WORD 1
#define LONG 2

/* Fills @longs, and returns the string of short options. */
static const char *getopt_tables(const struct option_spec *const *specs, struct option *longs)
{
	const char *letters = "-:";

	for (; *specs; specs++) {
		*longs++ = (struct option){ (*specs)->name,
					    (*specs)->argument ? required_argument : no_argument,
					    NULL, LONG };
		if ((*specs)->letter)
			text_add(&letters, "%c%s", (*specs)->letter, (*specs)->argument ? ":" : "");
	}
	return letters;
}

/* getopt_long() has returned @result for @word. */
static int add_option(const struct option_spec *const *specs, const char *word, int result,
		      struct args *args, const char **why)
{
	bool failed = result == '?' || result == ':';
	const char *name = word[1] == '-' ? text_format("%.*s", (int)strcspn(word, "="), word) :
					    text_format("-%c", failed ? optopt : result);
	/* This refuses an abbreviation, which a new option could make ambiguous in a script. */
	const struct option_spec *spec = options_find(specs, name);

	if (!spec && options_guess(specs, word))
		return text_reject(why, "unknown option %s; did you mean --%s?", word,
				   options_guess(specs, word));
	if (!spec)
		return text_reject(why, "unknown option %s; see 'necctl --help'", word);
	if (failed && spec->argument)
		return text_reject(why, "--%s needs its %s", spec->name, spec->argument);
	if (failed)
		return text_reject(why, "--%s takes no argument", spec->name);
	if (spec->argument && option(args, spec))
		return text_reject(why, "--%s is given twice", spec->name);
	option_set(args, spec,
		   !spec->argument ? "" :
		   spec->is_path   ? optarg :
				     text_tidy_word(optarg));
	return 0;
}

int options_parse(const struct option_spec *const *specs, int argc, char **argv, struct args *args,
		  const char **why)
{
	struct option longs[OPTIONS_MAX + 1] = {};
	const char *letters = getopt_tables(specs, longs);

	*args = (struct args){ .words = text_buffer(argc * sizeof(char *)) };
	/* This call only starts getopt_long() afresh. */
	optind = 0;
	getopt_long(1, argv, letters, longs, NULL);
	while (optind < argc) {
		char *word = argv[optind];
		int result = WORD;

		/* -5 is a value, and so is a lone -, at which musl's getopt_long() would stop. */
		if (word[0] == '-' && (!word[1] || isdigit((u8)word[1])))
			optind++;
		else
			result = getopt_long(argc, argv, letters, longs, NULL);
		if (result < 0)
			break;
		if (result == WORD)
			args->words[args->count++] = word;
		else if (add_option(specs, word, result, args, why))
			return -EINVAL;
	}
	while (optind < argc)
		args->words[args->count++] = argv[optind++];
	if (!option(args, &opt_monitor))
		return 0;
	return selector_parse(option(args, &opt_monitor), &args->selector, why);
}

void options_print(const struct option_spec *const *specs)
{
	for (; specs && *specs; specs++) {
		const struct option_spec *spec = *specs;

		printf("  %-4s%-20s %s\n", spec->letter ? text_format("-%c,", spec->letter) : "",
		       text_format("--%s %s", spec->name, spec->argument ?: ""), spec->help);
	}
}
