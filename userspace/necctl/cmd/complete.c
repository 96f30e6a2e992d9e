// SPDX-License-Identifier: GPL-2.0
/* complete: what may come next on a command line, from the tables that parse it. For shells. */
#include <stdlib.h>

#include "cmd/cmd.h"
#include "lib/body.h"
#include "lib/ipc.h"
#include "lib/value.h"

/* Asks the shell for file names. */
#define FILES ":files"

static void offer_names(const struct necmon_name *names)
{
	for (; names->name; names++)
		puts(names->name);
}

static void offer_controls(unsigned int flags)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (control.spec.flags & flags)
			puts(control.name);
	}
}

static void offer_values(const char *name)
{
	struct control control;
	struct text why;

	if (control_find(name, &control, &why))
		return;
	if (control.spec.kind == NECMON_KIND_SWITCH)
		puts("off on");
	for (const struct necmon_name *value = control.spec.names; value && value->name; value++) {
		if (value_is_listed(&control, value))
			puts(value->name);
	}
}

static void offer_subcommands(void)
{
	for (const struct subcommand *const *subcommand = subcommands; *subcommand; subcommand++) {
		if ((*subcommand)->summary)
			puts((*subcommand)->name);
	}
}

static void offer_buses(void)
{
	struct bus *buses;
	int count = ipc_list_buses(&buses);

	for (int i = 0; i < count; i++)
		printf("necmon%d %s\n", buses[i].number, bus_endpoint(&buses[i]));
	free(buses);
}

static void offer_monitors(void)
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
		/* A display's text must not put shell syntax on the command line. */
		while (isalnum((u8)serial[plain]))
			plain++;
		if (plain && !serial[plain])
			printf("serial:%s\n", serial);
	}
	free(monitors);
}

static void offer_argument(enum option_id id)
{
	if (id == OPT_BUS)
		offer_buses();
	else if (id == OPT_MONITOR)
		offer_monitors();
	else if (id == OPT_DAYS)
		puts("daily once mon-fri sat,sun mon tue wed thu fri sat sun");
	else if (id == OPT_INPUT || id == OPT_PICTURE_MODE)
		offer_values(options_spec(id)->name);
}

static void offer_words(const struct subcommand *subcommand, char *const *words, int count)
{
	static const struct {
		const struct subcommand *subcommand;
		int place;
		const char *words;
	} fixed[] = {
		{ &cmd_attach, 0, FILES },
		{ &cmd_doctor, 0, FILES },
		{ &cmd_restore, 0, FILES },
		{ &cmd_power, 0, "on off" },
		{ &cmd_clock, 0, "sync set" },
		{ &cmd_lock, 0, "on off control both" },
		{ &cmd_wall, 0, "2x2 3x3 4x4 off" },
		{ &cmd_schedule, 0, "1 2 3 4 5 6 7" },
		{ &cmd_schedule, 1, "enable disable clear" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(fixed); i++) {
		if (fixed[i].subcommand == subcommand && fixed[i].place == count)
			puts(fixed[i].words);
	}
	if (count >= subcommand->max)
		return;
	if (subcommand == &cmd_get)
		offer_controls(NECMON_CTL_READ);
	else if (subcommand == &cmd_controls)
		offer_controls(NECMON_CTL_RW);
	else if (subcommand == &cmd_set && !count)
		offer_controls(NECMON_CTL_WRITE);
	else if (subcommand == &cmd_set && count == 1)
		offer_values(words[0]);
	else if (subcommand == &cmd_key)
		offer_names(key_names);
	else if (subcommand == &cmd_detach)
		offer_buses();
}

static void offer_options(const struct subcommand *subcommand)
{
	uint64_t mask = subcommand ? subcommand->options : TAKES_TARGETS | TAKES(VERSION);

	for (int id = 0; id < OPT_COUNT; id++) {
		if ((mask | TAKES_ALWAYS) & OPTION_BIT(id))
			printf("--%s\n", options_spec(id)->name);
	}
}

static int complete(const struct args *args)
{
	const char *attached, *current = args->words[args->count - 1];
	int id = options_find(args->words[args->count - 2], &attached);
	const struct subcommand *subcommand;
	struct args typed;
	struct text why;

	if (id >= 0 && options_spec(id)->argument && !attached) {
		offer_argument(id);
		return 0;
	}
	if (options_parse(args->count - 1, args->words, &typed, &why))
		return 0;
	subcommand = typed.count ? subcommand_find(typed.words[0]) : NULL;
	if (*current == '-')
		offer_options(subcommand);
	else if (subcommand)
		offer_words(subcommand, typed.words + 1, typed.count - 1);
	else if (!typed.count || (typed.count == 1 && text_match(typed.words[0], "help")))
		offer_subcommands();
	return 0;
}

const struct subcommand cmd_complete = {
	.name = "complete",
	.usage = "-- necctl WORD...",
	.help = "Print what the last word of a command line may be. The bash completion calls this.",
	.min = 2,
	.max = MANY,
	.verbatim = true,
	.run = complete,
};
