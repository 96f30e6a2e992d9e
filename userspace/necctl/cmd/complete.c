// SPDX-License-Identifier: GPL-2.0
/* complete: what may come next on a command line, from the tables that parse it. For shells. */
#include <stdlib.h>

#include "cli/subcommand.h"
#include "lib/body.h"
#include "output/report.h"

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
		if (control_offers(&control, value))
			puts(value->name);
	}
}

static void offer_commands(void)
{
	for (const struct command *const *command = commands; *command; command++) {
		if ((*command)->summary)
			puts((*command)->name);
	}
}

static void offer_buses(void)
{
	struct bus *buses;
	int count = ipc_buses(&buses);

	for (int i = 0; i < count; i++)
		printf("necmon%d %s\n", buses[i].number, bus_port(&buses[i]));
	free(buses);
}

static void offer_displays(void)
{
	struct display *displays;
	int count = ipc_displays(ANY_BUS, &displays);

	puts("all");
	for (int group = 0; group < NECMON_GROUP_MAX; group++)
		printf("group:%c\n", 'A' + group);
	for (int i = 0; i < count; i++) {
		const char *serial = displays[i].serial;
		size_t plain = 0;

		printf("%u\n", displays[i].id);
		/* A display's text must not put shell syntax on the command line. */
		while (isalnum((u8)serial[plain]))
			plain++;
		if (plain && !serial[plain])
			printf("serial:%s\n", serial);
	}
	free(displays);
}

static void offer_argument(enum option_id id)
{
	if (id == OPT_BUS)
		offer_buses();
	else if (id == OPT_MONITOR)
		offer_displays();
	else if (id == OPT_DAYS)
		puts("daily once mon-fri sat,sun mon tue wed thu fri sat sun");
	else if (id == OPT_INPUT || id == OPT_PICTURE_MODE)
		offer_values(option_specs[id].name);
}

static void offer_words(const struct command *command, char *const *words, int count)
{
	static const struct {
		const struct command *command;
		int place;
		const char *words;
	} fixed[] = {
		{ &attach_command, 0, FILES },
		{ &doctor_command, 0, FILES },
		{ &restore_command, 0, FILES },
		{ &power_command, 0, "on off" },
		{ &clock_command, 0, "sync set" },
		{ &lock_command, 0, "on off control both" },
		{ &wall_command, 0, "2x2 3x3 4x4 off" },
		{ &schedule_command, 0, "1 2 3 4 5 6 7" },
		{ &schedule_command, 1, "enable disable clear" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(fixed); i++) {
		if (fixed[i].command == command && fixed[i].place == count)
			puts(fixed[i].words);
	}
	if (count >= command->max)
		return;
	if (command == &get_command)
		offer_controls(NECMON_CTL_READ);
	else if (command == &controls_command)
		offer_controls(NECMON_CTL_RW);
	else if (command == &set_command && !count)
		offer_controls(NECMON_CTL_WRITE);
	else if (command == &set_command && count == 1)
		offer_values(words[0]);
	else if (command == &key_command)
		offer_names(key_names);
	else if (command == &detach_command)
		offer_buses();
}

static void offer_options(const struct command *command)
{
	unsigned long mask = command ? command->options : TAKES_DISPLAY | TAKES(VERSION);

	for (int id = 0; id < OPT_COUNT; id++) {
		if ((mask | TAKES_ALWAYS) & BIT(id))
			printf("--%s\n", option_specs[id].name);
	}
}

static int complete(const struct args *args)
{
	const char *attached, *current = args->words[args->count - 1];
	int id = options_find(args->words[args->count - 2], &attached);
	const struct command *command;
	struct args typed;
	struct text why;

	if (id >= 0 && option_specs[id].argument && !attached) {
		offer_argument(id);
		return 0;
	}
	if (options_parse(args->count - 1, args->words, &typed, &why))
		return 0;
	command = typed.count ? command_find(typed.words[0]) : NULL;
	if (*current == '-')
		offer_options(command);
	else if (command)
		offer_words(command, typed.words + 1, typed.count - 1);
	else if (!typed.count || (typed.count == 1 && text_same(typed.words[0], "help")))
		offer_commands();
	return 0;
}

const struct command complete_command = {
	.name = "complete",
	.usage = "-- necctl WORD...",
	.help = "Print what the last word of a command line may be. The bash completion calls this.",
	.min = 2,
	.max = MANY,
	.verbatim = true,
	.run = complete,
};
