// SPDX-License-Identifier: GPL-2.0
/* set: write a control. */
#include <stdlib.h>

#include "cli/complete.h"
#include "cli/pin.h"
#include "cmd/cmd.h"
#include "host/watchdog.h"
#include "job/job.h"
#include "lib/ipc.h"
#include "lib/value.h"
#include "monitor/command_io.h"
#include "monitor/control_io.h"
#include "monitor/state.h"
#include "output/fail.h"
#include "output/report.h"
#include "select/foreach.h"

/*
 * Writes @value; or if @relative, adds @steps to each display's value. Both are as on the line. A
 * control that has a form takes @payload.
 */
struct change {
	const struct args *args;
	struct control control;
	u16 value;
	bool relative;
	int steps;
	struct payload payload;
};

static int parse_steps(struct change *change, const char *word)
{
	const struct control *control = &change->control;
	u32 amount, step = control->by_number ? 1 : control->spec.step ?: 1;

	if (!control->by_number && (control->spec.kind != NECMON_KIND_RANGE ||
				    !control_is_number(control) || control_is_action(control)))
		return fail_usage("%s is no level to raise or lower; it takes %s", control->name,
				  value_describe(control).s);
	if (necmon_number_parse(value_strip_unit(control, word + 1).s, &amount) || amount % step)
		return fail_usage("'%s' is no change of %s; try %c%u", word, control->name, *word,
				  step);
	change->relative = true;
	change->steps = (int)MIN(amount / step, U16_MAX) * (*word == '-' ? -1 : 1);
	return 0;
}

static int check_change(const struct change *change)
{
	const struct control *control = &change->control;
	const char *const *option = change->args->option;
	const char *danger = control_danger(control, change->value);

	if (change->relative && control_is_action(control))
		return fail_usage("%s is an action, and has no level", control->name);
	if (danger && !option[OPT_FORCE])
		return fail_usage("setting %s like this %s; add --force if you mean it",
				  control->name, danger);
	if (option[OPT_VERIFY] && control_is_action(control))
		return fail_usage("%s is an action, which leaves nothing to verify", control->name);
	if (danger && (option[OPT_VERIFY] || option[OPT_SAVE]))
		return fail_usage("setting %s like this %s, so verify or save in a later command",
				  control->name, danger);
	return 0;
}

/* The message for a control with a PIN does not quote the words, because one may be that. */
static int parse_payload(struct change *change, const char *word)
{
	const struct control *control = &change->control;
	bool needs_pin = control->row->traits & NEEDS_PIN;
	u8 pin[PIN_DIGITS] = {};
	struct text why;
	int err = command_parse(control, word, &change->payload, &why);

	if (err && needs_pin)
		return fail_usage("%s takes %s; the PIN is typed, or comes on standard input",
				  control->name, command_describe(control).s);
	err = err ? fail_usage("%s", why.s) : check_change(change);
	if (err || !needs_pin)
		return err;
	err = pin_ask(pin);
	command_add_pin(control, pin, &change->payload);
	explicit_bzero(pin, sizeof(pin));
	return err;
}

static int parse_change(struct change *change, const char *name, const char *word)
{
	struct control *control = &change->control;
	struct text why;

	if (control_find(name, control, &why))
		return fail_usage("%s", why.s);
	if (control->maximum || !(control->spec.flags & NECMON_CTL_WRITE || control->by_number))
		return fail_usage("%s can only be read", control->name);
	if (!word && control->spec.kind != NECMON_KIND_ACTION)
		return fail_usage("%s needs a value: %s", control->name,
				  command_describe(control).s);
	if (control->row->form)
		return parse_payload(change, word ?: "1");
	if (word && (*word == '+' || *word == '-'))
		return parse_steps(change, word) ?: check_change(change);
	if (value_parse(control, word ?: "1", &change->value, &why))
		return fail_usage("%s", why.s);
	return check_change(change);
}

static int write_value(const struct monitor *monitor, const struct change *change, u16 value)
{
	enum max_check check = change->args->option[OPT_UNCHECKED] ? CHECK_NEVER : CHECK_FIRST;

	if (watchdog_owns(monitor, &change->control))
		report_note(
			"warning: %s: the driver sets %s for its watchdog device, and will not know of this change",
			monitor_name(monitor).s, change->control.name);
	return control_io_write(monitor, &change->control, value, check);
}

static void report_written(const struct monitor *monitor, const struct change *change, u16 value)
{
	const struct control *control = &change->control;

	report_put(monitor, control->name, report_value(control, value_format(control, value).s));
}

static int finish_monitor(const struct monitor *monitor, const struct change *change, u16 value)
{
	report_written(monitor, change, value);
	return change->args->option[OPT_SAVE] ? control_io_save(monitor) : 0;
}

static bool sets_power(const struct change *change, u16 mode)
{
	return control_is_power(&change->control) && change->value == mode;
}

static int set_monitor(const struct monitor *monitor, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	bool verify = change->args->option[OPT_VERIFY];
	u16 value = change->value;
	struct reading now;
	int err, limit;

	job_expect(change->relative + 1 + verify + !!change->args->option[OPT_SAVE], NULL);
	if (change->relative) {
		err = fail_if(monitor, control_io_read(monitor, control, NECMON_F_FRESH, &now),
			      control->name);
		if (err)
			return err;
		limit = now.param.max;
		/* The display gives no maximum, so use the manual's and verify the write. */
		if (!necmon_param_has_max(now.param)) {
			limit = MAX(value_documented_max(control), now.param.value);
			verify = verify || !control_danger(control, value);
		}
		value = MAX(MIN(now.param.value + change->steps, limit), control->spec.min);
	}
	err = write_value(monitor, change, value);
	if (!err && verify)
		err = control_io_verify(monitor, control, value);
	return err ?: finish_monitor(monitor, change, value);
}

static int set_command(const struct monitor *monitor, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	const char *const *option = change->args->option;
	int err;

	job_expect(1 + !!option[OPT_VERIFY] + !!option[OPT_SAVE], NULL);
	err = command_io_write(monitor, control, &change->payload);
	if (!err && option[OPT_VERIFY])
		err = command_io_verify(monitor, control, &change->payload);
	if (err)
		return err;
	report_put(monitor, control->name,
		   report_value(control, command_format(control, &change->payload).s));
	return option[OPT_SAVE] ? control_io_save(monitor) : 0;
}

static int repair_monitor(const struct monitor *monitor, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	bool is_out_of_reach = sets_power(change, NECMON_POWER_OFF) && !monitor->online &&
			       monitor->power != NECMON_POWER_OFF;
	struct reading reading;
	int err, has_value = control_io_has_value(monitor, control, change->value, &reading);

	/* No reply does not prove "off" for a display that was already unreachable. */
	if (has_value > 0 && is_out_of_reach && !*reading.text.s)
		has_value = 0;
	/* A read of an offline display fails at once, but a write is always tried. */
	if (has_value < 0 && has_value != -ETIMEDOUT)
		return fail_if(monitor, has_value, control->name);
	if (has_value <= 0) {
		err = write_value(monitor, change, change->value) ?:
			      control_io_verify(monitor, control, change->value);
		if (err == -ETIMEDOUT && is_out_of_reach)
			fail_report(monitor, err,
				    "it was out of reach before the command, and may still be on");
		if (err)
			return err;
		report_note("%s had missed it, and is mended", monitor_name(monitor).s);
	}
	report_put(monitor, "mended", json_object_new_boolean(has_value <= 0));
	return finish_monitor(monitor, change, change->value);
}

static int send_broadcast(const struct monitor *broadcast, const void *context)
{
	const struct change *change = context;
	struct monitor *monitors = NULL;
	int count = 0, err = write_value(broadcast, change, change->value);

	if (err || change->args->option[OPT_VERIFY])
		return err;
	/* Displays that are off are often offline, so "power on" needs no warning. */
	if (!sets_power(change, NECMON_POWER_ON))
		foreach_warn_offline(broadcast);
	/* List each display, but not for a group: finding its members would cost frames. */
	if (report_is_json() && !broadcast->group)
		count = ipc_list_monitors(broadcast->bus, &monitors);
	for (int i = 0; i < MAX(count, 1); i++) {
		const struct monitor *monitor = count > 0 ? &monitors[i] : broadcast;

		report_put(monitor, "broadcast", json_object_new_boolean(true));
		report_written(monitor, change, change->value);
	}
	free(monitors);
	return change->args->option[OPT_SAVE] ? control_io_save(broadcast) : 0;
}

static int broadcast_and_verify(const struct change *change)
{
	/* Groups can be read only while a display is on, so "power on" finds its targets last. */
	bool wakes = sets_power(change, NECMON_POWER_ON);
	const struct args *args = change->args;
	struct targets targets = {};
	int err = wakes ? 0 : targets_find(args, 0, &targets);

	/*
	 * After "power off", an unreachable display would look off, so find those now. The members
	 * of a group have just replied.
	 */
	if (sets_power(change, NECMON_POWER_OFF) && args->selector.kind == SELECT_ALL)
		state_refresh_online(targets.monitors, targets.count);
	if (!err)
		err = foreach_address(args, send_broadcast, change);
	if (!err && wakes)
		err = targets_find(args, 0, &targets);
	if (!err)
		foreach_target(&targets, repair_monitor, change);
	free(targets.monitors);
	return err;
}

static int set(const struct args *args)
{
	struct change change = { .args = args };
	struct text value = {};
	int err;

	for (int i = 1; i < args->count; i++)
		text_add(&value, "%s%s", i > 1 ? " " : "", args->words[i]);
	err = parse_change(&change, args->words[0], args->count > 1 ? value.s : NULL);
	/* A later command is never broadcast: only its reply tells whether the model has it. */
	if (!err && change.control.row->form)
		err = foreach_selected(args, 0, set_command, &change);
	explicit_bzero(&change.payload, sizeof(change.payload));
	if (err || change.control.row->form)
		return err;
	if (change.relative || change.control.selection || !foreach_is_broadcast(args))
		return foreach_selected(args, 0, set_monitor, &change);
	if (args->option[OPT_VERIFY])
		return broadcast_and_verify(&change);
	return foreach_address(args, send_broadcast, &change);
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
		"For all or for a group, a control that has an opcode goes out as one frame,\n"
		"which nobody confirms unless you add --verify.\n\n"
		"  necctl set input hdmi\n"
		"  necctl -m 2 set volume -5\n"
		"  necctl -m 1-4 set groups A,C\n"
		"  necctl set event.15 off 14:00 date 2026-12-24\n"
		"  necctl -m group:A set backlight 80 --verify --save",
	.options = TAKES_TARGETS | TAKES(VERIFY) | TAKES(SAVE) | TAKES(FORCE) | TAKES(UNCHECKED),
	.min = 1,
	.max = MANY,
	.complete = complete,
	.run = set,
};
