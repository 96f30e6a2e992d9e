// SPDX-License-Identifier: GPL-2.0
/*
 * The seven programs of a display's timer: their text, their messages, reading and writing them, and
 * the subcommand "schedule". event.c keeps them as events on later models.
 */
#include "schedule/schedule.h"

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "clock/calendar.h"
#include "subcommands.h"

#define OLD_LAST     7
#define LONG_PADDING 7

/* The bytes on the line. The old form ends before the picture mode. */
enum {
	PROGRAM,
	ON_HOUR,
	ON_MINUTE,
	OFF_HOUR,
	OFF_MINUTE,
	INPUT,
	DAYS,
	FLAGS,
	MODE,
	BYTES
};

const char *const schedule_field_names[SCHEDULE_FIELDS] = { "on", "off", "days", "input",
							    "picture_mode" };

/* The old form numbers inputs in its own way: DVI, VGA, RGB/HV, component, video, S-Video. */
static const u8 old_inputs[] = { 0x03, 0x01, 0x02, 0x0c, 0x05, 0x07 };

/* What a program is before its times are given. */
static const struct schedule new_program = {
	.on = SCHEDULE_NEVER,
	.off = SCHEDULE_NEVER,
	.days = EVERY_DAY,
	.repeat = SCHEDULE_DAILY,
	.enabled = true,
};

bool schedule_is_empty(const struct schedule *schedule)
{
	return schedule->on == SCHEDULE_NEVER && schedule->off == SCHEDULE_NEVER;
}

static int parse_time(const char *word, short *minutes, const char **why)
{
	bool is_none = text_match(word, "none");

	*minutes = (short)(is_none ? SCHEDULE_NEVER : calendar_parse_time(word));
	if (*minutes < 0 && !is_none)
		return text_reject(why, "'%.60s' is no time from 00:00 to 23:59, nor none", word);
	return 0;
}

static int parse_days(const char *word, struct schedule *schedule, const char **why)
{
	bool daily = text_match(word, "daily");
	char *rest = text_format("%s", word);

	schedule->days = daily ? EVERY_DAY : 0;
	schedule->repeat = daily ? SCHEDULE_DAILY : SCHEDULE_WEEKLY;
	for (char *item; !daily && (item = strsep(&rest, ","));) {
		item = text_trim(item);
		if (text_match(item, "once"))
			schedule->repeat = 0;
		else if (calendar_parse_days(item) >= 0)
			schedule->days |= calendar_parse_days(item);
		else
			return text_reject(
				why, "'%.60s' names no days; write mon-fri, sat,sun, daily or once",
				word);
	}
	return 0;
}

static int parse_choice(const char *name, const char *word, u8 *choice, const char **why)
{
	struct control control = control_named(name);
	u16 value = 0;

	if (!text_match(word, "last") && value_parse(&control, word, &value, why))
		return -EINVAL;
	*choice = value;
	return value > UINT8_MAX ? text_reject(why, "%u is too high for %s", value, name) : 0;
}

/* Sets one field from a word such as "07:30", "mon-fri" or "hdmi". */
static int parse_field(struct schedule *schedule, enum schedule_field field, const char *word,
		       const char **why)
{
	switch (field) {
	case SCHEDULE_ON:
		return parse_time(word, &schedule->on, why);
	case SCHEDULE_OFF:
		return parse_time(word, &schedule->off, why);
	case SCHEDULE_DAYS:
		return parse_days(word, schedule, why);
	case SCHEDULE_INPUT:
		return parse_choice("input", word, &schedule->input, why);
	default:
		return parse_choice("picture_mode", word, &schedule->picture_mode, why);
	}
}

static const char *format_time(int minutes)
{
	if (minutes == SCHEDULE_NEVER)
		return "none";
	return text_format("%02d:%02d", minutes / 60, minutes % 60);
}

static const char *format_days(const struct schedule *schedule)
{
	const char *text = schedule->repeat ? "" : "once";

	if (schedule->repeat & SCHEDULE_DAILY)
		return "daily";
	if (schedule->days & EVERY_DAY)
		text_join(&text, ",", "%s", calendar_format_days(schedule->days));
	return *text ? text : "none";
}

static const char *format_choice(const char *name, u8 choice)
{
	struct control control = control_named(name);

	return choice ? value_format(&control, choice) : "last";
}

const char *schedule_format_field(const struct schedule *schedule, enum schedule_field field)
{
	switch (field) {
	case SCHEDULE_ON:
		return format_time(schedule->on);
	case SCHEDULE_OFF:
		return format_time(schedule->off);
	case SCHEDULE_DAYS:
		return format_days(schedule);
	case SCHEDULE_INPUT:
		return format_choice("input", schedule->input);
	default:
		return format_choice("picture_mode", schedule->picture_mode);
	}
}

int schedule_parse(const char *line, struct schedule *schedule, const char **why)
{
	char *copy = text_strip_list_spaces(line);
	unsigned int seen = 0;
	char *rest;

	*schedule = SCHEDULE_EMPTY;
	if (text_match(line, "none"))
		return 0;
	*schedule = new_program;
	for (char *key = strtok_r(copy, " \t", &rest); key; key = strtok_r(NULL, " \t", &rest)) {
		const char *word;
		int field = 0;

		if (text_match(key, "disabled")) {
			schedule->enabled = false;
			continue;
		}
		while (field < SCHEDULE_FIELDS && !text_match(key, schedule_field_names[field]))
			field++;
		word = strtok_r(NULL, " \t", &rest);
		if (field == SCHEDULE_FIELDS || !word || seen & BIT(field))
			return text_reject(
				why,
				"'%.60s' is out of place; write as in 'on 07:30 off 22:00 days sat,sun input hdmi'",
				key);
		seen |= BIT(field);
		if (parse_field(schedule, field, word, why))
			return -EINVAL;
	}
	if (schedule_is_empty(schedule))
		return text_reject(why, "a schedule needs a time, as in 'on 07:30'; or write none");
	return 0;
}

const char *schedule_format_options(const struct schedule *schedule)
{
	const char *text = "";

	for (int field = SCHEDULE_DAYS + 1; field < SCHEDULE_FIELDS; field++) {
		const char *word = schedule_format_field(schedule, field);

		if (!text_match(word, "last"))
			text_add(&text, " %s %s", schedule_field_names[field], word);
	}
	if (!schedule->enabled)
		text_add(&text, " disabled");
	return text;
}

const char *schedule_format(const struct schedule *schedule)
{
	const char *text = "";

	if (schedule_is_empty(schedule))
		return "none";
	for (int field = 0; field <= SCHEDULE_DAYS; field++) {
		const char *word = schedule_format_field(schedule, field);

		if (field == SCHEDULE_DAYS || !text_match(word, "none"))
			text_join(&text, " ", "%s %s", schedule_field_names[field], word);
	}
	text_add(&text, "%s", schedule_format_options(schedule));
	return text;
}

static void encode_time(struct necmon_msg *msg, int minutes)
{
	necmon_msg_append(msg, 2, minutes == SCHEDULE_NEVER ? SCHEDULE_NO_HOUR : minutes / 60);
	necmon_msg_append(msg, 2, minutes == SCHEDULE_NEVER ? SCHEDULE_NO_MINUTE : minutes % 60);
}

bool schedule_encode(const struct schedule *schedule, unsigned int program, bool old_form,
		     struct necmon_msg *msg)
{
	const u8 *old_input = memchr(old_inputs, schedule->input, sizeof(old_inputs));

	necmon_msg_command(msg, 0,
			   old_form ? NECMON_WIRE_SCHEDULE_WRITE_OLD : NECMON_WIRE_SCHEDULE_WRITE);
	necmon_msg_append(msg, 2, program - 1);
	encode_time(msg, schedule->on);
	encode_time(msg, schedule->off);
	if (old_form)
		necmon_msg_append(msg, 2, old_input ? old_input - old_inputs : OLD_LAST);
	else
		necmon_msg_append(msg, 2, schedule->input);
	necmon_msg_append(msg, 2, schedule->days);
	necmon_msg_append(msg, 2, schedule->repeat | (schedule->enabled ? SCHEDULE_ENABLED : 0));
	if (old_form)
		return (old_input || !schedule->input) && !schedule->picture_mode;
	necmon_msg_append(msg, 2, schedule->picture_mode);
	necmon_msg_append(msg, 2 * LONG_PADDING, 0);
	return true;
}

short schedule_decode_time(int hour, int minute)
{
	return (short)(hour < SCHEDULE_NO_HOUR && minute < SCHEDULE_NO_MINUTE ? hour * 60 + minute :
										SCHEDULE_NEVER);
}

unsigned int schedule_decode(const struct necmon_msg *msg, unsigned int offset, bool old_form,
			     struct schedule *schedule)
{
	u8 bytes[BYTES] = {};

	for (unsigned int i = 0; i < (old_form ? MODE : BYTES); i++) {
		int byte = necmon_msg_field(msg, offset + 2 * i, 2);

		if (byte < 0)
			return 0;
		bytes[i] = byte;
	}
	if (old_form)
		bytes[INPUT] = bytes[INPUT] < sizeof(old_inputs) ? old_inputs[bytes[INPUT]] : 0;
	*schedule = (struct schedule){
		.on = schedule_decode_time(bytes[ON_HOUR], bytes[ON_MINUTE]),
		.off = schedule_decode_time(bytes[OFF_HOUR], bytes[OFF_MINUTE]),
		.input = bytes[INPUT],
		.picture_mode = bytes[MODE],
		.days = bytes[DAYS],
		.repeat = bytes[FLAGS] & (SCHEDULE_DAILY | SCHEDULE_WEEKLY),
		.enabled = bytes[FLAGS] & SCHEDULE_ENABLED,
	};
	return bytes[PROGRAM] + 1;
}

static int read_form(const struct monitor *monitor, unsigned int program, bool old_form,
		     struct schedule *schedule)
{
	enum necmon_wire command = old_form ? NECMON_WIRE_SCHEDULE_READ_OLD :
					      NECMON_WIRE_SCHEDULE_READ;
	struct necmon_msg reply, request = request_build(command, 2, program - 1);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	if (err)
		return err;
	return schedule_decode(&reply, NECMON_CODE_DIGITS, old_form, schedule) == program ?
		       0 :
		       -EBADMSG;
}

static int read_program(struct schedule_io *io, unsigned int program, struct schedule *schedule)
{
	int old_err, err = read_form(io->monitor, program, io->old_form, schedule);

	if (io->old_form || (err != -EOPNOTSUPP && err != -EBUSY))
		return err;
	old_err = read_form(io->monitor, program, true, schedule);
	if (old_err)
		return old_err;
	/*
	 * A NULL reply may have meant "busy" and not "unknown". Try the new form once more, because
	 * the old one would lose the input and the picture mode.
	 */
	if (err == -EBUSY)
		err = read_form(io->monitor, program, false, schedule);
	io->old_form = err == -EOPNOTSUPP || err == -EBUSY;
	return io->old_form ? 0 : err;
}

int schedule_io_find_form(struct schedule_io *io)
{
	int err = 0;

	if (io->has_events || io->has_programs)
		return 0;
	if (request_is_too_new(io->monitor, NECMON_WIRE_EVENT_READ))
		err = -EOPNOTSUPP;
	else if (!request_is_documented(io->monitor, NECMON_WIRE_EVENT_READ))
		err = event_io_read(&io->events, 1);
	io->has_events = !err;
	io->has_programs = err == -EOPNOTSUPP;
	return io->has_programs ? 0 : err;
}

int schedule_io_read(struct schedule_io *io, unsigned int program, struct schedule *schedule)
{
	int err = schedule_io_find_form(io);

	if (err)
		return err;
	return io->has_events ? program_events_read(&io->events, program, schedule) :
				read_program(io, program, schedule);
}

void schedule_io_adapt(const struct schedule_io *io, struct schedule *schedule)
{
	if (!io->has_events)
		return;
	schedule_event_normalize(schedule);
	if (event_io_ignores_picture_mode(io->monitor))
		schedule->picture_mode = 0;
}

struct written {
	const struct schedule_io *io;
	unsigned int program;
	const char *wanted;
	const char *now;
};

static int holds_program(const struct monitor *monitor, void *context)
{
	struct written *written = context;
	struct schedule now;
	int err = read_form(monitor, written->program, written->io->old_form, &now);

	if (err)
		return err;
	written->now = schedule_format(&now);
	return !strcmp(written->now, written->wanted);
}

/* Sends @request, after which the program is to be @wanted. */
static int write_program(const struct schedule_io *io, unsigned int program,
			 const struct necmon_msg *request, const struct schedule *wanted)
{
	struct written written = {
		.io = io, .now = "", .program = program, .wanted = schedule_format(wanted)
	};
	const char *name = text_format("schedule%u", program);
	int err = request_confirm(io->monitor, request_write(io->monitor, request), holds_program,
				  &written);

	if (err == -EIO)
		return fail_kept(io->monitor, name, written.wanted, written.now);
	return fail_if(io->monitor, err, name);
}

int schedule_io_write(struct schedule_io *io, unsigned int program, const struct schedule *schedule,
		      const struct foreign_policy *policy)
{
	struct necmon_msg request;

	if (io->has_events)
		return program_events_write(&io->events, program, schedule, policy);
	if (!schedule_encode(schedule, program, io->old_form, &request))
		return fail_on(
			io->monitor, -EOPNOTSUPP,
			"schedule%u: this display has the old form of schedules, with no picture mode and only the inputs dvi, vga, rgbhv, component1, video1 and svideo",
			program);
	return write_program(io, program, &request, schedule);
}

/* @wanted is the program as it was read, but for "enabled". */
static int enable_program(struct schedule_io *io, unsigned int program,
			  const struct schedule *wanted)
{
	struct necmon_msg request = request_build(NECMON_WIRE_SCHEDULE_ENABLE, 2, program - 1);

	if (io->has_events)
		return program_events_enable(&io->events, program, wanted->enabled);
	necmon_msg_append(&request, 2, wanted->enabled);
	return write_program(io, program, &request, wanted);
}

enum action {
	SHOW,
	EDIT,
	ENABLE,
	DISABLE,
	CLEAR
};

static const struct necmon_name actions[] = {
	{ "enable", ENABLE }, { "disable", DISABLE }, { "clear", CLEAR }, {}
};

static void complete_input(void)
{
	complete_values("input");
}

static void complete_picture_mode(void)
{
	complete_values("picture_mode");
}

static const struct option_spec field_options[SCHEDULE_FIELDS] = {
	[SCHEDULE_ON] = { "on", "HH:MM", "when to switch on, or none" },
	[SCHEDULE_OFF] = { "off", "HH:MM", "when to switch off, or none" },
	[SCHEDULE_DAYS] = { "days", "DAYS", "as mon-fri, sat,sun, daily or once",
			    .choices = "daily once mon-fri sat,sun mon tue wed thu fri sat sun" },
	[SCHEDULE_INPUT] = { "input", "INPUT", "the input to show, or last",
			     .complete = complete_input },
	[SCHEDULE_PICTURE_MODE] = { "picture-mode", "MODE", "the picture mode to use, or last",
				    .complete = complete_picture_mode },
};

/* @program is 0 for all programs. */
struct job {
	const struct args *args;
	enum action action;
	unsigned int program;
};

static int apply_options(const struct args *args, struct schedule *schedule, const char **why)
{
	for (int field = 0; field < SCHEDULE_FIELDS; field++) {
		const char *word = option(args, &field_options[field]);

		if (word && parse_field(schedule, field, word, why))
			return -EINVAL;
	}
	return 0;
}

static void report_program(const struct monitor *monitor, unsigned int program,
			   const struct schedule *schedule)
{
	struct json_object *object;

	if (!report_is_json()) {
		report_string(report_monitor(monitor), text_format("schedule%u", program),
			      schedule_format(schedule));
		return;
	}
	object = report_item(report_monitor(monitor), "schedules");
	json_object_object_add(object, "program", json_object_new_int((int)program));
	json_object_object_add(object, "enabled", json_object_new_boolean(schedule->enabled));
	for (int field = 0; field < SCHEDULE_FIELDS; field++)
		report_string(object, schedule_field_names[field],
			      schedule_format_field(schedule, field));
}

/* Those in the entries of @program, or all if that is 0. */
static int report_foreign_events(struct event_io *io, unsigned int program)
{
	int err = program ? 0 : event_io_read_all(io);

	for (unsigned int entry = 1; entry <= EVENTS_MAX && !err; entry++) {
		if ((!program || schedule_event_program(entry) == program) &&
		    program_events_is_foreign(io, entry))
			report_entry(io->monitor, "event", entry,
				     schedule_event_format(&io->events[entry]));
	}
	return fail_if(io->monitor, err, "schedule");
}

static int change_program(struct schedule_io *io, const struct job *job, unsigned int program,
			  struct schedule *schedule)
{
	const struct foreign_policy policy = { .overwrite_if_full = option(job->args, &opt_force) };
	const char *why;

	if (job->action == CLEAR) {
		*schedule = SCHEDULE_EMPTY;
		return schedule_io_write(io, program, schedule, &policy);
	}
	schedule->enabled = job->action != DISABLE;
	if (job->action != EDIT)
		return enable_program(io, program, schedule);
	if (schedule_is_empty(schedule))
		*schedule = new_program;
	apply_options(job->args, schedule, &why);
	if (schedule_is_empty(schedule))
		return fail_on(io->monitor, -EINVAL,
			       "schedule%u would have no time; give --on or --off, or clear it",
			       program);
	return schedule_io_write(io, program, schedule, &policy);
}

static int visit_programs(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	unsigned int last = job->program ?: SCHEDULE_PROGRAMS;
	size_t frames = request_is_documented(monitor, NECMON_WIRE_EVENT_READ) ? HALVES : 1;
	struct schedule_io io = SCHEDULE_IO(monitor);

	for (unsigned int program = job->program ?: 1; program <= last; program++) {
		struct schedule schedule;
		int err;

		job_expect((last - program + 1 + (job->action != SHOW)) * frames,
			   text_format("schedule%u", program));
		err = fail_if(monitor, schedule_io_read(&io, program, &schedule), "schedule");
		if (!err && !job->program && io.has_events &&
		    schedule_event_entry(program, HALF_ON) > event_io_capacity(&io.events))
			break;
		if (!err && job->action != SHOW)
			err = change_program(&io, job, program, &schedule);
		if (err)
			return err;
		/* What is left in its entries may now make another program. */
		if (io.has_events)
			schedule = program_events_join(&io.events, program, 0);
		report_program(monitor, program, &schedule);
	}
	return io.has_events ? report_foreign_events(&io.events, job->program) : 0;
}

static int parse_words(const struct args *args, struct job *job)
{
	for (int i = 0; i < args->count; i++) {
		int action = text_lookup(actions, args->words[i]);
		u32 program;

		if (action >= 0 && job->action == SHOW)
			job->action = action;
		else if (!job->program && !necmon_number_parse(args->words[i], &program) &&
			 program >= 1 && program <= SCHEDULE_PROGRAMS)
			job->program = program;
		else
			return fail_usage(
				"'%s' is out of place; name a program from 1 to %d, then enable, disable, clear or options",
				args->words[i], SCHEDULE_PROGRAMS);
	}
	return 0;
}

static int schedule(const struct args *args)
{
	struct schedule trial = SCHEDULE_EMPTY;
	struct job job = { .args = args };
	bool edits = false;
	const char *why;

	if (parse_words(args, &job))
		return -EINVAL;
	for (int field = 0; field < SCHEDULE_FIELDS; field++)
		edits = edits || option(args, &field_options[field]);
	if (edits && job.action != SHOW)
		return fail_usage("%s takes no times, days, input or picture mode",
				  text_name(actions, job.action));
	if (edits)
		job.action = EDIT;
	if (job.action != SHOW && !job.program)
		return fail_usage("say which program, from 1 to %d", SCHEDULE_PROGRAMS);
	if (apply_options(args, &trial, &why))
		return fail_usage("%s", why);
	return foreach_selected(args, job.action == SHOW ? 0 : TARGETS_LOCK, visit_programs, &job);
}

const struct subcommand cmd_schedule = {
	.name = "schedule",
	.usage = "[N [ACTION]]",
	.summary = "show or change the timer's programs",
	.help = "Show the programs of a display's timer, or change program N. ACTION is\n"
		"enable, disable or clear. Options change what they name, keep the rest, and\n"
		"enable the program; a new one runs daily. Set the clock first.\n\n"
		"On later models a program is two events. Any other event is shown too, and is\n"
		"moved to a free entry if a program needs its place.\n\n"
		"  necctl schedule 1 --on 07:30 --off 22:00 --days mon-fri --input hdmi\n"
		"  necctl -m all schedule 1 disable",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify,
			   &field_options[SCHEDULE_ON], &field_options[SCHEDULE_OFF],
			   &field_options[SCHEDULE_DAYS], &field_options[SCHEDULE_INPUT],
			   &field_options[SCHEDULE_PICTURE_MODE], &opt_force),
	.max = 2,
	.layout = LAYOUT_RECORDS,
	.choices = { "1 2 3 4 5 6 7", "enable disable clear" },
	.run = schedule,
};
