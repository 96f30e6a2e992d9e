// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/ipc.h"
#include "base/subcommand.h"
#include "controls/control.h"

void complete_controls(unsigned int flags)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (control.spec.flags & flags)
			puts(control.name);
	}
}

void complete_values(const char *name)
{
	struct control control;
	const char *why;

	if (control_find(name, &control, &why))
		return;
	if (control.spec.kind == NECMON_KIND_SWITCH)
		puts("off on");
	for (const struct necmon_name *value = control.spec.names; value && value->name; value++) {
		if (value_is_listed(&control, value))
			puts(value->name);
	}
}

static void complete_subcommands(const struct subcommand *const *table)
{
	for (; *table; table++) {
		if ((*table)->summary)
			puts((*table)->name);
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

static void complete_monitors(void)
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

static void complete_argument(enum option_id id)
{
	if (id == OPT_BUS)
		complete_buses();
	else if (id == OPT_MONITOR)
		complete_monitors();
	else if (id == OPT_OUTPUT)
		puts(COMPLETE_FILES);
	else if (id == OPT_PACING)
		puts("auto fixed");
	else if (id == OPT_DAYS)
		puts("daily once mon-fri sat,sun mon tue wed thu fri sat sun");
	else if (id == OPT_INPUT || id == OPT_PICTURE_MODE)
		complete_values(options_spec(id)->name);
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

static void complete_options(const struct subcommand *subcommand)
{
	uint64_t mask = subcommand ? subcommand->options : TAKES_TARGETS | TAKES(VERSION);

	for (int id = 0; id < OPT_COUNT; id++) {
		if ((mask | TAKES_ALWAYS) & OPTION_BIT(id))
			printf("--%s\n", options_spec(id)->name);
	}
}

void complete_line(const struct subcommand *const *table, char **words, int count)
{
	const char *attached, *current = words[count - 1];
	int id = options_find(words[count - 2], &attached);
	const struct subcommand *subcommand;
	struct args typed;
	const char *why;

	if (id >= 0 && options_spec(id)->argument && !attached) {
		complete_argument(id);
		return;
	}
	if (options_parse(count - 1, words, &typed, &why))
		return;
	subcommand = typed.count ? subcommand_find(table, typed.words[0]) : NULL;
	if (*current == '-')
		complete_options(subcommand);
	else if (subcommand)
		complete_words(subcommand, typed.words + 1, typed.count - 1);
	else if (!typed.count || (typed.count == 1 && text_match(typed.words[0], "help")))
		complete_subcommands(table);
}
