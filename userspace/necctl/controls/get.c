// SPDX-License-Identifier: GPL-2.0
/* get: read controls. controls: list them. */
#include <fnmatch.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/io.h"
#include "subcommands.h"

#define NAME_WIDTH 26
#define INDENT	   (NAME_WIDTH + 13)
#define LINE_WIDTH 80

static int get_values(const struct monitor *monitor, const void *context)
{
	const struct args *args = context;
	u32 flags = option(args, &opt_fresh) ? NECMON_F_FRESH : 0;
	int err = 0;

	for (int i = 0; i < args->count; i++) {
		struct control control = control_named(args->words[i]);
		struct reading reading;

		report_put(monitor, control.name, NULL);
		if (err && err != -EBADMSG && !request_was_refused(err))
			continue;
		job_expect(args->count - i, control.name);
		err = control_read(monitor, &control, flags, &reading);
		if (!fail_if(monitor, err, control.name))
			report_put(monitor, control.name, value_to_json(&control, reading.text));
	}
	return err;
}

static int get(const struct args *args)
{
	for (int i = 0; i < args->count; i++) {
		struct control control;
		const char *why;

		if (control_find(args->words[i], &control, &why))
			return fail_usage("%s", why);
		if (!(control.spec.flags & NECMON_CTL_READ) && !control.by_number &&
		    !control.maximum)
			return fail_usage("%s is an action, which can only be set", control.name);
	}
	return foreach_selected(args, 0, get_values, args);
}

static void complete_get(char *const *words, int count)
{
	(void)words;
	(void)count;
	complete_controls(NECMON_CTL_READ);
}

const struct subcommand cmd_get = {
	.name = "get",
	.usage = "NAME...",
	.summary = "read controls",
	.help = "Read controls. 'necctl controls' lists their names. NAME_max is the display's\n"
		"maximum, and an opcode such as 02-1A reads the number on the line. One name on\n"
		"one display prints the bare value.\n\n"
		"  necctl get backlight\n"
		"  necctl -m all get input volume temperature.2",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_fresh),
	.min = 1,
	.max = MANY,
	.layout = LAYOUT_VALUES,
	.complete = complete_get,
	.run = get,
};

/* By enum evidence: its name in JSON, and its mark in the list. */
static const struct {
	const char *name;
	const char *mark;
} evidences[] = {
	[MANUAL] = { "manual", "" },
	[REPORTED] = { "reported", " [unconfirmed: used by others]" },
	[LATER] = { "later_models", " [unconfirmed: later models]" },
	[RECENT] = { "later_models", " [unconfirmed: later models]" },
};

static const char *format_access(const struct control *control)
{
	if (!(control->spec.flags & NECMON_CTL_WRITE))
		return "r";
	return control->spec.flags & NECMON_CTL_READ ? "rw" : "w";
}

static const char *format_opcode(const struct control *control)
{
	u16 opcode = control->spec.opcode;

	return opcode ? text_format("%02X-%02X", opcode >> 8, opcode & 0xff) : "";
}

/* Returns "always", the values that need --force, or nothing. */
static const char *forced_values(const struct control *control)
{
	const char *text = "";

	if (control_danger(control, U16_MAX))
		return "always";
	for (const struct necmon_name *name = control->spec.names; name && name->name; name++) {
		if (control_danger(control, name->value))
			text_join(&text, ", ", "%s", name->name);
	}
	return text;
}

static const char *describe(const struct control *control)
{
	const char *text = command_describe(control), *forced = forced_values(control);
	const struct catalog_row *row = control->row;

	if (row->traits & ENTRIES)
		text_add(&text, "; %s.1 to %s.%u", control->name, control->name, row->slots);
	if (row->note)
		text_add(&text, "; %s", row->note);
	if (*forced)
		text_add(&text, " [--force: %s]", forced);
	if (row->traits & DISPUTED)
		text_add(&text, " [sources disagree]");
	return text_format("%s%s", text, evidences[row->evidence].mark);
}

/* Wrapped for a terminal; otherwise one line for each control, for grep. */
static void print_control(const struct control *control, bool wrap)
{
	const char *rest = describe(control);

	printf("%-*s %-6s %-4s ", NAME_WIDTH, control->name,
	       *format_opcode(control) ? format_opcode(control) : "-", format_access(control));
	while (wrap && strlen(rest) > LINE_WIDTH - INDENT) {
		const char *space = memrchr(rest, ' ', LINE_WIDTH - INDENT + 1);

		if (!space)
			break;
		printf("%.*s\n%*s", (int)(space - rest), rest, INDENT, "");
		rest = space + 1;
	}
	puts(rest);
}

static void report_control(const struct control *control)
{
	struct json_object *object = report_object();
	const struct catalog_row *row = control->row;

	report_string(object, "name", control->name);
	report_string(object, "opcode", control->spec.opcode ? format_opcode(control) : NULL);
	report_string(object, "access", format_access(control));
	report_string(object, "takes", command_describe(control));
	if (control->spec.names) {
		struct json_object *names = json_object_new_object();

		for (const struct necmon_name *name = control->spec.names; name->name; name++)
			json_object_object_add(names, name->name, json_object_new_int(name->value));
		json_object_object_add(object, "names", names);
	}
	report_string(object, "unit", row->unit);
	report_string(object, "note", row->note);
	report_string(object, "evidence", evidences[row->evidence].name);
	json_object_object_add(object, "disputed", json_object_new_boolean(row->traits & DISPUTED));
	json_object_object_add(object, "force", json_object_new_boolean(*forced_values(control)));
}

static bool matches(const struct control *control, const char *pattern)
{
	if (strpbrk(pattern, "*?["))
		return !fnmatch(pattern, control->name, FNM_CASEFOLD);
	return text_match(control->name, pattern) ||
	       strcasestr(text_format("%s %s %s", control->name, format_opcode(control),
				      describe(control)),
			  pattern);
}

static int controls(const struct args *args)
{
	const char *pattern = args->words[0] ?: "";
	bool wrap = isatty(STDOUT_FILENO);
	struct guess guess = { .word = pattern };
	struct control control;
	int count = 0;

	for (size_t at = 0; control_next(&at, &control);) {
		guess_consider(&guess, control.spec.name);
		if (!matches(&control, pattern))
			continue;
		if (!count++)
			report_line("%-*s OPCODE MODE VALUES", NAME_WIDTH, "NAME");
		if (report_is_json())
			report_control(&control);
		else
			print_control(&control, wrap);
	}
	if (count)
		return 0;
	return fail_usage("no control matches '%s'%s", pattern,
			  guess.best ? text_format("; did you mean %s?", guess.best) : "");
}

static void complete(char *const *words, int count)
{
	(void)words;
	(void)count;
	complete_controls(NECMON_CTL_RW);
}

const struct subcommand cmd_controls = {
	.name = "controls",
	.usage = "[PATTERN]",
	.summary = "list the controls and their values",
	.help = "List the controls whose name, opcode, values or note contain PATTERN; one with\n"
		"* or ? must match the whole name. Ranges are the widest in the manuals; a\n"
		"display's own is 'get NAME_max'. What is marked unconfirmed may still work.\n\n"
		"  necctl controls tile\n"
		"  necctl controls 'osd_*'",
	.max = 1,
	.complete = complete,
	.run = controls,
};
