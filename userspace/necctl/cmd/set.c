// SPDX-License-Identifier: GPL-2.0
/* set, power and save: writing controls. */
#include <stdlib.h>

#include "cli/subcommand.h"
#include "monitor/control_io.h"
#include "output/report.h"
#include "select/targets.h"

/**
 * struct change - what to write
 * @args: the command line
 * @control: the control
 * @value: the value on the line
 * @relative: each display's value moves by @steps instead
 * @steps: in units on the line
 */
struct change {
	const struct args *args;
	struct control control;
	u16 value;
	bool relative;
	int steps;
};

static int parse_steps(struct change *change, const char *word)
{
	const struct control *control = &change->control;
	u32 amount, step = control->by_number ? 1 : control->spec.step ?: 1;

	if (!control->by_number && (control->spec.kind != NECMON_KIND_RANGE ||
				    !control_is_number(control) || control_is_action(control)))
		return fail_usage("%s is no level to raise or lower; it takes %s", control->name,
				  control_values(control).s);
	if (necmon_number_parse(control_drop_unit(control, word + 1).s, &amount) || amount % step)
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

static int parse_change(struct change *change, const char *name, const char *word)
{
	struct control *control = &change->control;
	struct text why;

	if (control_find(name, control, &why))
		return fail_usage("%s", why.s);
	if (control->maximum || !(control->spec.flags & NECMON_CTL_WRITE || control->by_number))
		return fail_usage("%s can only be read", control->name);
	if (!word && control->spec.kind != NECMON_KIND_ACTION)
		return fail_usage("%s needs a value: %s", control->name, control_values(control).s);
	if (word && (*word == '+' || *word == '-'))
		return parse_steps(change, word) ?: check_change(change);
	if (control_parse(control, word ?: "1", &change->value, &why))
		return fail_usage("%s", why.s);
	return check_change(change);
}

static int write_value(const struct display *display, const struct change *change, u16 value)
{
	u32 flags = change->args->option[OPT_UNCHECKED] ? NECMON_F_UNCHECKED : 0;

	return access_write(display, &change->control, value, flags);
}

static void report_written(const struct display *display, const struct change *change, u16 value)
{
	const struct control *control = &change->control;

	report_put(display, control->name, report_value(control, control_spell(control, value).s));
}

static int finish_display(const struct display *display, const struct change *change, u16 value)
{
	report_written(display, change, value);
	return change->args->option[OPT_SAVE] ? access_save(display) : 0;
}

static bool sets_power(const struct change *change, u16 mode)
{
	return control_is_power(&change->control) && change->value == mode;
}

static int set_display(const struct display *display, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	bool verify = change->args->option[OPT_VERIFY];
	u16 value = change->value;
	struct reading now;
	int err, limit;

	if (change->relative) {
		err = check(display, access_read(display, control, true, &now), control->name);
		if (err)
			return err;
		limit = now.param.max;
		/* Only reading back tells whether the manual's maximum is this display's. */
		if (!necmon_param_has_max(now.param)) {
			limit = MAX(control_documented_max(control), now.param.value);
			verify = verify || !control_danger(control, value);
		}
		value = MAX(MIN(now.param.value + change->steps, limit), control->spec.min);
	}
	err = write_value(display, change, value);
	if (!err && verify)
		err = access_confirm(display, control, value);
	return err ?: finish_display(display, change, value);
}

static int mend_display(const struct display *display, const void *context)
{
	const struct change *change = context;
	const struct control *control = &change->control;
	bool is_out_of_reach = sets_power(change, NECMON_POWER_OFF) && !display->online &&
			       display->power != NECMON_POWER_OFF;
	struct reading reading;
	int err, holds = access_holds(display, control, change->value, &reading);

	/* Silence counts as off only if it follows the command, or an earlier one. */
	if (holds > 0 && is_out_of_reach && !*reading.text.s)
		holds = 0;
	/* A read of an offline display fails at once, but a write is always tried. */
	if (holds < 0 && holds != -ETIMEDOUT)
		return check(display, holds, control->name);
	if (holds <= 0) {
		err = write_value(display, change, change->value) ?:
			      access_confirm(display, control, change->value);
		if (err == -ETIMEDOUT && is_out_of_reach)
			report_error(display, err,
				     "it was out of reach before the command, and may still be on");
		if (err)
			return err;
		report_note("%s had missed it, and is mended", report_label(display).s);
	}
	report_put(display, "mended", json_object_new_boolean(holds <= 0));
	return finish_display(display, change, change->value);
}

static int send_broadcast(const struct display *everyone, const void *context)
{
	const struct change *change = context;
	struct display *displays = NULL;
	int count = 0, err = write_value(everyone, change, change->value);

	if (err || change->args->option[OPT_VERIFY])
		return err;
	/* For power on, silence is what to expect. */
	if (!sets_power(change, NECMON_POWER_ON))
		targets_mention_offline(everyone);
	/* Who is in a group is not known without asking. */
	if (report_is_json() && !everyone->group)
		count = ipc_displays(everyone->bus, &displays);
	for (int i = 0; i < MAX(count, 1); i++) {
		const struct display *display = count > 0 ? &displays[i] : everyone;

		report_put(display, "broadcast", json_object_new_boolean(true));
		report_written(display, change, change->value);
	}
	free(displays);
	return change->args->option[OPT_SAVE] ? access_save(everyone) : 0;
}

static int broadcast_and_mend(const struct change *change)
{
	/* A display tells its groups only while it is on. */
	bool wakes = sets_power(change, NECMON_POWER_ON);
	const struct args *args = change->args;
	struct targets targets = {};
	int err = wakes ? 0 : targets_find(args, 0, &targets);

	/* Afterwards, a display that is gone would pass for off. A group's have just answered. */
	if (sets_power(change, NECMON_POWER_OFF) && args->selector.kind == SELECT_ALL) {
		for (int i = 0; i < targets.count; i++)
			access_check_online(&targets.displays[i]);
	}
	if (!err)
		err = targets_each_address(args, send_broadcast, change);
	if (!err && wakes)
		err = targets_find(args, 0, &targets);
	if (!err)
		targets_visit(&targets, mend_display, change);
	free(targets.displays);
	return err;
}

static int set_control(const struct args *args, const char *name, const char *word)
{
	struct change change = { .args = args };
	int err = parse_change(&change, name, word);

	if (err)
		return err;
	if (change.relative || change.control.selection || !targets_are_broadcast(args))
		return targets_each(args, 0, set_display, &change);
	if (args->option[OPT_VERIFY])
		return broadcast_and_mend(&change);
	return targets_each_address(args, send_broadcast, &change);
}

static int set(const struct args *args)
{
	/* A unit may be a word of its own. */
	if (args->count > 2)
		return set_control(args, args->words[0],
				   text_of("%s %s", args->words[1], args->words[2]).s);
	return set_control(args, args->words[0], args->words[1]);
}

static int power(const struct args *args)
{
	struct args reading = *args;

	if (args->count)
		return set_control(args, "power_mode", args->words[0]);
	if (args->option[OPT_VERIFY])
		return fail_usage("--verify goes with 'power on' or 'power off'");
	reading.words = (char *[]){ "power_mode", NULL };
	reading.count = 1;
	report_layout(get_command.layout);
	return get_command.run(&reading);
}

static int save(const struct args *args)
{
	return set_control(args, "save", NULL);
}

const struct command set_command = {
	.name = "set",
	.usage = "NAME VALUE|+N|-N",
	.summary = "change a control",
	.help = "Change a control. 'necctl controls' lists their names and values. An opcode such\n"
		"as 02-1A takes the number on the line. +N and -N stop at the ends of the range.\n"
		"A value for all or for a group goes out as one frame, which nobody confirms\n"
		"unless you add --verify.\n\n"
		"  necctl set input hdmi\n"
		"  necctl -m 2 set volume -5\n"
		"  necctl -m 1-4 set groups A,C\n"
		"  necctl -m group:A set backlight 80 --verify --save",
	.options = TAKES_DISPLAY | TAKES(VERIFY) | TAKES(SAVE) | TAKES(FORCE) | TAKES(UNCHECKED),
	.min = 1,
	.max = 3,
	.run = set,
};

const struct command power_command = {
	.name = "power",
	.usage = "[on|off]",
	.summary = "read or switch the power",
	.help = "Switch displays on or off, or print on, standby, suspend or off.\n\n"
		"  necctl -m all power on --verify",
	.options = TAKES_DISPLAY | TAKES(VERIFY) | TAKES(FRESH),
	.max = 1,
	.run = power,
};

const struct command save_command = {
	.name = "save",
	.summary = "have displays store their settings",
	.help = "Have displays store their present settings. Nothing is ever saved unasked.",
	.options = TAKES_DISPLAY,
	.run = save,
};
