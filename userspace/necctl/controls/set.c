// SPDX-License-Identifier: GPL-2.0
/* set: write a control. power and save are short forms of it. */
#include <stdlib.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/subcommand.h"
#include "base/targets.h"
#include "controls/io.h"
#include "controls/lock.h"
#include "subcommands.h"
#include "transport/tunables.h"

static const struct option_spec opt_unchecked = {
	"unchecked", .help = "do not ask for the display's maximum first"
};

/*
 * Writes @value; or if @relative, adds @steps to each display's value. Both are as on the line. A
 * control that has a form takes @payload. After a broadcast, @outcomes has a row for each bus.
 */
struct change {
	const struct args *args;
	struct control control;
	u16 value;
	bool relative;
	int steps;
	struct payload payload;
	struct outcome (*outcomes)[NECMON_ID_MAX + 1];
};

static int parse_steps(struct change *change, const char *word)
{
	const struct control *control = &change->control;
	u32 amount, step = control->by_number ? 1 : control->spec.step ?: 1;

	if (!control->by_number && (control->spec.kind != NECMON_KIND_RANGE ||
				    !control_is_number(control) || control_is_action(control)))
		return fail_usage("%s is no level to raise or lower; it takes %s", control->name,
				  value_describe(control));
	if (necmon_number_parse(value_strip_unit(control, word + 1), &amount) || amount % step)
		return fail_usage("'%s' is no change of %s; try %c%u", word, control->name, *word,
				  step);
	change->relative = true;
	change->steps = (int)MIN(amount / step, U16_MAX) * (*word == '-' ? -1 : 1);
	return 0;
}

static int check_change(const struct change *change)
{
	const struct control *control = &change->control;
	const char *danger = control_danger(control, change->value);

	if (change->relative && control_is_action(control))
		return fail_usage("%s is an action, and has no level", control->name);
	if (danger && !option(change->args, &opt_force))
		return fail_usage("setting %s like this %s; add --force if you mean it",
				  control->name, danger);
	if (danger && option(change->args, &opt_save))
		return fail_usage("setting %s like this %s, so save in a later command",
				  control->name, danger);
	return 0;
}

/* The message for a control with a PIN does not quote the words, because one may be that. */
static int parse_payload(struct change *change, const char *word)
{
	const struct control *control = &change->control;
	bool needs_pin = control->row->traits & NEEDS_PIN;
	const char *why;
	int err = command_parse(control, word, &change->payload, &why);

	if (err && needs_pin)
		return fail_usage("%s takes %s; the PIN is typed, or comes on standard input",
				  control->name, command_describe(control));
	err = err ? fail_usage("%s", why) : check_change(change);
	return err || !needs_pin ? err : lock_add_pin(control->spec.write, &change->payload);
}

static int parse_change(struct change *change, const char *name, const char *word)
{
	struct control *control = &change->control;
	const char *why;

	if (control_find(name, control, &why))
		return fail_usage("%s", why);
	if (control->maximum || !(control->spec.flags & NECMON_CTL_WRITE || control->by_number))
		return fail_usage("%s can only be read", control->name);
	if (!word && control->spec.kind != NECMON_KIND_ACTION)
		return fail_usage("%s needs a value: %s", control->name, command_describe(control));
	if (control->row->form)
		return parse_payload(change, word ?: "1");
	if (word && (*word == '+' || *word == '-'))
		return parse_steps(change, word) ?: check_change(change);
	if (value_parse(control, word ?: "1", &change->value, &why))
		return fail_usage("%s", why);
	return check_change(change);
}

static enum max_check check_of(const struct change *change)
{
	return option(change->args, &opt_unchecked) ? CHECK_NEVER : CHECK_FIRST;
}

static void warn_of_watchdog(const struct monitor *monitor, const struct control *control)
{
	if (watchdog_owns(monitor, control))
		report_note(
			"warning: %s: the driver sets %s for its watchdog device, and will not know of this change",
			monitor_title(monitor), control->name);
}

static void report_written(const struct monitor *monitor, const struct change *change, u16 value)
{
	const struct control *control = &change->control;

	report_put(monitor, control->name, value_to_json(control, value_format(control, value)));
}

static int finish_monitor(const struct monitor *monitor, const struct change *change, u16 value)
{
	report_written(monitor, change, value);
	return option(change->args, &opt_save) ? control_save(monitor) : 0;
}

static int set_monitor(const struct monitor *monitor, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	u16 value = change->value;
	struct reading now;
	int err, limit;

	job_expect(change->relative + 1 + !!option(change->args, &opt_save), NULL);
	if (change->relative) {
		err = fail_if(monitor, control_read(monitor, control, NECMON_F_FRESH, &now),
			      control->name);
		if (err)
			return err;
		limit = necmon_param_has_max(now.param) ?
				now.param.max :
				MAX(value_documented_max(control), now.param.value);
		value = MAX(MIN(now.param.value + change->steps, limit), control->spec.min);
	}
	warn_of_watchdog(monitor, control);
	return control_write(monitor, control, value, check_of(change)) ?:
		       finish_monitor(monitor, change, value);
}

static int set_command(const struct monitor *monitor, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	bool saves = option(change->args, &opt_save);
	int err;

	job_expect(2 + saves, NULL);
	err = command_write(monitor, control, &change->payload);
	if (err)
		return err;
	report_put(monitor, control->name,
		   value_to_json(control, command_format(control, &change->payload)));
	return saves ? control_save(monitor) : 0;
}

/* Nobody has confirmed it, so this lists the displays that it was meant for. */
static int report_unconfirmed(const struct monitor *broadcast, const struct change *change)
{
	struct monitor *monitors = NULL;
	int count = 0;

	/* Displays that are off are often offline, so "power on" needs no warning. */
	if (!control_is_power(&change->control) || change->value != NECMON_POWER_ON)
		targets_warn_offline(broadcast);
	/* Not for a group: finding its members would cost frames. */
	if (report_is_json() && !broadcast->group)
		count = ipc_list_monitors(broadcast->bus, &monitors);
	for (int i = 0; i < MAX(count, 1); i++) {
		const struct monitor *monitor = count > 0 ? &monitors[i] : broadcast;

		report_put(monitor, "broadcast", json_object_new_boolean(true));
		report_written(monitor, change, change->value);
	}
	free(monitors);
	return option(change->args, &opt_save) ? control_save(broadcast) : 0;
}

static bool has_outcomes(const struct outcome *outcomes)
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (outcomes[id].addressed)
			return true;
	}
	return false;
}

static int send_broadcast(const struct monitor *broadcast, const void *context)
{
	const struct change *change = context;
	struct outcome *outcomes = change->outcomes[broadcast->bus];
	int err;

	warn_of_watchdog(broadcast, &change->control);
	memset(outcomes, 0, sizeof(*change->outcomes));
	ipc_collect_outcomes(outcomes);
	err = control_send(broadcast, &change->control, change->value, check_of(change));
	/* The driver knows no display that it was for. Another bus may have some. */
	if (err == -ENODEV)
		return 0;
	if (fail_if(broadcast, err, change->control.name) || has_outcomes(outcomes))
		return err;
	return report_unconfirmed(broadcast, change);
}

static int finish_broadcast(const struct monitor *monitor, const void *context)
{
	const struct change *change = context;
	const struct outcome *outcome = &change->outcomes[monitor->bus][monitor->id];
	int err = 0;

	/* Otherwise the driver has read the value, and there is no power mode to wait for. */
	if (outcome->err || outcome->rewritten)
		err = control_finish(monitor, &change->control, change->value, check_of(change),
				     outcome->err);
	if (err)
		return err;
	if (outcome->rewritten && !control_is_action(&change->control))
		report_note("%s had missed it, and is mended", monitor_title(monitor));
	report_put(monitor, "broadcast", json_object_new_boolean(true));
	report_put(monitor, "mended", json_object_new_boolean(outcome->rewritten));
	return finish_monitor(monitor, change, change->value);
}

/* Whether a scan has found displays since the broadcast, which nobody has asked yet. */
static bool has_newcomers(const struct targets *before, const struct targets *now)
{
	for (int i = 0; i < now->count; i++) {
		if (!targets_lookup(before, now->monitors[i].bus, now->monitors[i].id))
			return true;
	}
	return false;
}

static int finish_addressed(const struct change *change, struct targets *targets)
{
	int listed = targets->count;

	targets->count = 0;
	for (int i = 0; i < listed; i++) {
		const struct monitor monitor = targets->monitors[i];

		if (change->outcomes[monitor.bus][monitor.id].addressed)
			targets->monitors[targets->count++] = monitor;
	}
	if (!targets->count && change->args->selector.group)
		return targets_fail_empty_group(change->args->selector.group);
	foreach_target(targets, finish_broadcast, change);
	return 0;
}

/* The frame goes out at once, even if a scan has yet to find some of the displays. */
static int broadcast(struct change *change, bool is_confirmed)
{
	struct targets before = {}, targets = {};
	struct args all = *change->args;
	int err;

	change->outcomes = calloc(NECMON_BUSES_MAX, sizeof(*change->outcomes));
	if (!change->outcomes)
		return fail_if(NULL, -ENOMEM, NULL);
	all.selector = (struct selector){ .kind = SELECT_ALL };
	before.count = ipc_list_monitors(ANY_BUS, &before.monitors);
	err = foreach_address(change->args, send_broadcast, change);
	if (is_confirmed && !targets_find(&all, 0, &targets)) {
		if (!err && has_newcomers(&before, &targets))
			err = foreach_address(change->args, send_broadcast, change);
		if (!err || !change->args->selector.group)
			err = finish_addressed(change, &targets) ?: err;
	}
	free(before.monitors);
	free(targets.monitors);
	free(change->outcomes);
	return err;
}

static int set_parameter(struct change *change)
{
	const struct control *control = &change->control;
	const struct args *args = change->args;
	bool is_confirmed;
	struct necmon_msg msg;

	if (change->relative || control->selection || !targets_are_broadcast(args))
		return foreach_selected(args, change->relative ? TARGETS_LOCK : 0, set_monitor,
					change);
	/* What cuts the link has to reach a display whose ID is not known, too. */
	necmon_control_write_msg(&control->spec, NECMON_ADDR_ALL, change->value, &msg);
	is_confirmed = !necmon_msg_cuts_link(&msg) && targets_are_verified(args);
	/* Nobody acknowledges a broadcast, and most actions cannot be repeated to make sure. */
	if (is_confirmed && msg.type == NECMON_SET && necmon_msg_stored_value(&msg) < 0)
		return foreach_selected(args, 0, set_monitor, change);
	return broadcast(change, is_confirmed);
}

static int set(const struct args *args)
{
	struct change change = { .args = args };
	const char *value = "";
	int err;

	for (int i = 1; i < args->count; i++)
		text_add(&value, "%s%s", i > 1 ? " " : "", args->words[i]);
	err = parse_change(&change, args->words[0], args->count > 1 ? value : NULL);
	/* A later command is never broadcast: only its reply tells whether the model has it. */
	if (!err && change.control.row->form)
		err = foreach_selected(args, TARGETS_LOCK, set_command, &change);
	explicit_bzero(&change.payload, sizeof(change.payload));
	return err || change.control.row->form ? err : set_parameter(&change);
}

static void complete(char *const *words, int count)
{
	if (!count)
		complete_controls(NECMON_CTL_WRITE);
	else if (count == 1)
		complete_values(words[0]);
}

const struct subcommand cmd_set = {
	.name = "set",
	.usage = "NAME VALUE|+N|-N",
	.summary = "change a control",
	.help = "Change a control. 'necctl controls' lists their names and values. An opcode such\n"
		"as 02-1A takes the number on the line. +N and -N stop at the ends of the range.\n"
		"It succeeds only if each display then holds the value. For all or for a group,\n"
		"one frame goes out first, so that the screens change together.\n\n"
		"  necctl set input hdmi\n"
		"  necctl -m 2 set volume -5\n"
		"  necctl -m 1-4 set groups A,C\n"
		"  necctl set event.15 off 14:00 date 2026-12-24\n"
		"  necctl -m group:A set backlight 80 --save",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_save,
			   &opt_force, &opt_unchecked),
	.min = 1,
	.max = MANY,
	.complete = complete,
	.run = set,
};

static int power(const struct args *args)
{
	struct args full = *args;

	full.words = (char *[]){ "power_mode", args->words[0], NULL };
	full.count++;
	if (args->count)
		return cmd_set.run(&full);
	if (option(args, &opt_verify) || option(args, &opt_no_verify))
		return fail_usage("--verify and --no-verify go with 'power on' or 'power off'");
	report_layout(cmd_get.layout);
	return cmd_get.run(&full);
}

const struct subcommand cmd_power = {
	.name = "power",
	.usage = "[on|off]",
	.summary = "read or switch the power",
	.help = "Switch displays on or off, or print on, standby, suspend or off. Switching\n"
		"returns once each display reports its new mode.\n\n"
		"  necctl -m all power on",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_fresh),
	.max = 1,
	.choices = { "on off" },
	.run = power,
};

static int save(const struct args *args)
{
	struct args full = *args;

	full.words = (char *[]){ "save", NULL };
	full.count = 1;
	return cmd_set.run(&full);
}

const struct subcommand cmd_save = {
	.name = "save",
	.summary = "have displays store their settings",
	.help = "Have displays store their present settings. Nothing is ever saved unasked.",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.run = save,
};
