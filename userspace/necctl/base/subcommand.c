// SPDX-License-Identifier: GPL-2.0
#include <assert.h>
#include <stdlib.h>

#include "base/fail.h"
#include "base/ipc.h"
#include "base/subcommand.h"
#include "version.h"

static const struct option_spec *const always[] = { &opt_json, &opt_help, NULL };

static const struct subcommand_group *groups;

/* Options may come before the subcommand's name, so the line is parsed with those of all. */
static const struct option_spec *all_options[OPTIONS_MAX + 1];

static void collect_options(const struct option_spec *const *specs)
{
	static size_t count;

	for (; specs && *specs; specs++) {
		assert(count < OPTIONS_MAX);
		if (!options_find(all_options, text_format("--%s", (*specs)->name)))
			all_options[count++] = *specs;
	}
}

static const struct subcommand cmd_complete;

static const struct subcommand *find(const char *name)
{
	for (const struct subcommand_group *group = groups; group->heading; group++) {
		for (const struct subcommand *const *at = group->subcommands; *at; at++) {
			if (!strcmp(name, (*at)->name))
				return *at;
		}
	}
	return strcmp(name, cmd_complete.name) ? NULL : &cmd_complete;
}

static void complete_subcommands(void)
{
	for (const struct subcommand_group *group = groups; group->heading; group++) {
		for (const struct subcommand *const *at = group->subcommands; *at; at++)
			puts((*at)->name);
	}
}

void complete_buses(void)
{
	struct bus *buses;
	int count = ipc_list_buses(&buses);

	for (int i = 0; i < count; i++)
		printf("necmon%d %s\n", buses[i].number, bus_endpoint(&buses[i]));
	free(buses);
}

void complete_monitors(void)
{
	struct monitor *monitors;
	int count = ipc_list_monitors(ANY_BUS, &monitors);

	puts("all");
	for (int group = 0; group < NECMON_GROUP_MAX; group++)
		printf("group:%c\n", 'A' + group);
	for (int i = 0; i < count; i++) {
		const char *serial = monitors[i].serial;
		size_t plain = 0;

		printf("%u\n", monitors[i].id);
		if (*monitors[i].label)
			puts(monitors[i].label);
		/* A display's text must not put shell syntax on the command line. */
		while (isalnum((u8)serial[plain]))
			plain++;
		if (plain && !serial[plain])
			printf("serial:%s\n", serial);
	}
	free(monitors);
}

static void complete_words(const struct subcommand *subcommand, char *const *words, int count)
{
	if (count >= subcommand->max)
		return;
	if (count < (int)ARRAY_SIZE(subcommand->choices) && subcommand->choices[count])
		puts(subcommand->choices[count]);
	if (subcommand->complete)
		subcommand->complete(words, count);
}

static void complete_options(const struct option_spec *const *specs)
{
	for (; specs && *specs; specs++)
		printf("--%s\n", (*specs)->name);
}

static int complete(const struct args *line)
{
	const struct option_spec *spec = options_find(all_options, line->words[line->count - 2]);
	const struct subcommand *subcommand;
	struct args typed;
	const char *why;

	if (spec && spec->argument) {
		puts(spec->choices ?: "");
		if (spec->complete)
			spec->complete();
		return 0;
	}
	if (options_parse(all_options, line->count - 1, line->words, &typed, &why))
		return 0;
	subcommand = typed.count ? find(typed.words[0]) : NULL;
	if (*line->words[line->count - 1] == '-') {
		complete_options(subcommand ? subcommand->options :
					      OPTIONS(&opt_bus, &opt_monitor, &opt_version));
		complete_options(always);
	} else if (subcommand) {
		complete_words(subcommand, typed.words + 1, typed.count - 1);
	} else if (!typed.count || (typed.count == 1 && text_match(typed.words[0], "help"))) {
		complete_subcommands();
	}
	return 0;
}

static const struct subcommand cmd_complete = {
	.name = "complete",
	.usage = "-- necctl WORD...",
	.help = "Print what the last word of a command line may be. The bash completion calls this.",
	.min = 2,
	.max = MANY,
	.verbatim = true,
	.run = complete,
};

static const char *synopsis(const struct subcommand *subcommand)
{
	return text_format("%s%s%s", subcommand->name, subcommand->usage ? " " : "",
			   subcommand->usage ?: "");
}

static void print_overview(void)
{
	puts("Usage: necctl [-b BUS] [-m SELECTOR] [--json] COMMAND\n\n"
	     "Control NEC MultiSync displays through the necmon driver.");
	for (const struct subcommand_group *group = groups; group->heading; group++) {
		printf("\n%s:\n", group->heading);
		for (const struct subcommand *const *at = group->subcommands; *at; at++)
			printf("  %-32s %s\n", synopsis(*at), (*at)->summary);
	}
	puts("\nOptions, before or after the command:");
	options_print(OPTIONS(&opt_bus, &opt_monitor, &opt_json, &opt_help, &opt_version));
	puts("\nExamples:\n"
	     "  sudo necctl attach /dev/ttyUSB0\n"
	     "  necctl status\n"
	     "  necctl -m 1 set backlight 80 --save\n"
	     "  necctl -m all power off\n\n"
	     "Exit status: 0 done, 1 other failure, 2 bad usage or value, 3 unsupported,\n"
	     "4 display busy or off, 5 no answer or no such display, 6 not allowed, 7 differs.\n\n"
	     "'necctl COMMAND --help' tells more, and so does 'man necctl'.");
}

static void print_help(const struct subcommand *subcommand)
{
	printf("Usage: necctl [OPTION]... %s\n\n%s\n\nOptions:\n", synopsis(subcommand),
	       subcommand->help);
	options_print(subcommand->options);
	options_print(always);
}

static int reject_subcommand(const char *name)
{
	struct guess guess = { .word = name };

	for (const struct subcommand_group *group = groups; group->heading; group++) {
		for (const struct subcommand *const *at = group->subcommands; *at; at++)
			guess_consider(&guess, (*at)->name);
	}
	if (guess.best)
		return fail_usage("unknown command '%s'; did you mean %s?", name, guess.best);
	return fail_usage("unknown command '%s'; see 'necctl --help'", name);
}

static int check_usage(const struct subcommand *subcommand, const struct args *args)
{
	for (const struct given_option *given = args->given; given->spec; given++) {
		const char *word = text_format("--%s", given->spec->name);

		if (!options_find(subcommand->options, word) && !options_find(always, word))
			return fail_usage("%s does not take %s; see 'necctl %s --help'",
					  subcommand->name, word, subcommand->name);
	}
	if (option(args, &opt_verify) && option(args, &opt_no_verify))
		return fail_usage("give --verify or --no-verify, not both");
	if (args->count < subcommand->min || args->count > subcommand->max)
		return fail_usage("usage: necctl %s; see 'necctl %s --help'", synopsis(subcommand),
				  subcommand->name);
	return 0;
}

static const char *shift(struct args *args)
{
	if (!args->count)
		return NULL;
	args->count--;
	return *args->words++;
}

static int dispatch(struct args *args)
{
	bool wants_help = option(args, &opt_help);
	const struct subcommand *subcommand;
	const char *name = shift(args);

	if (name && !strcmp(name, "help")) {
		wants_help = true;
		name = shift(args);
	}
	if (option(args, &opt_version)) {
		puts("necctl " NECMON_VERSION);
		return 0;
	}
	if (!name) {
		print_overview();
		return wants_help ? 0 : fail_usage("no command was given");
	}
	subcommand = find(name);
	if (!subcommand)
		return reject_subcommand(name);
	if (wants_help) {
		print_help(subcommand);
		return 0;
	}
	for (int i = 0; i < args->count && !subcommand->verbatim; i++)
		args->words[i] = text_tidy_word(args->words[i]);
	if (option(args, &opt_verify) || option(args, &opt_no_verify))
		ipc_set_verify(option(args, &opt_verify) ? NECMON_F_VERIFY : NECMON_F_NO_VERIFY);
	report_begin(option(args, &opt_json));
	report_layout(subcommand->layout);
	return check_usage(subcommand, args) ?: subcommand->run(args);
}

int subcommand_dispatch(const struct subcommand_group *table, int argc, char **argv)
{
	struct args args;
	const char *why;

	groups = table;
	collect_options(OPTIONS(&opt_json, &opt_help, &opt_version));
	for (; table->heading; table++) {
		for (const struct subcommand *const *at = table->subcommands; *at; at++)
			collect_options((*at)->options);
	}
	if (options_parse(all_options, argc, argv, &args, &why))
		return fail_usage("%s", why);
	return dispatch(&args);
}
