// SPDX-License-Identifier: GPL-2.0
/*
 * dump: print the displays' settings as a profile.
 *
 * A display refuses what it lacks, and everything while it is off. Asking for its power mode after
 * each refusal would nearly double the frames. So a refusal counts only once the display has shown
 * that it is still on: by answering a later parameter, or in a power query after a run of refusals.
 * For the few settings of "dump NAME...", the driver checks each refusal instead, as it does for get.
 */
#include <stdlib.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/io.h"
#include "profile/profile.h"
#include "subcommands.h"

/* These take 16 s at most, which is too short for a display to go off and be ready again. */
#define REFUSALS_PER_POWER_QUERY 24

/* Of sensors or ports; more than any model has. */
#define SELECTIONS_MAX 8

#define OP_INPUT_EXT  0x1106
#define OP_PIP_MODE   0x0272
#define PIP_IS_FROZEN 4

static const struct option_spec opt_quick = {
	"quick", .help = "skip the controls known only from later models"
};

/*
 * @listed: the settings to ask each display for
 * @named: those among them that the user has named, and is told of if a display lacks them
 * @has_names: it is no whole dump
 * @reached: for each of @targets, whether it was tried
 */
struct job {
	struct section listed;
	struct section named;
	bool has_names;
	struct targets targets;
	bool *reached;
};

/*
 * The dump of one display.
 * @found: the settings that get a line
 * @lacking: the list of the named settings that it lacks
 * @refusals: how many there have been since the display last showed that it is on
 * @first_refused: the name of the first of those
 * @names_each_input: 1 if it tells the name of any input, 0 if not, or -1 before that is known
 * @input: its input, or -1
 * @selections: how many sensors or ports the present setting has
 */
struct reader {
	const struct job *job;
	struct schedule_io io;
	struct section found;
	const char *lacking;
	unsigned int refusals;
	const char *first_refused;
	int names_each_input;
	int input;
	int selections;
};

/* The parameter that selects the sensor or port which @control refers to, or 0. */
static u16 selector_of(const struct control *control)
{
	struct necmon_msg msg;
	int selector;

	necmon_msg_get(&msg, NECMON_ADDR_ALL, control->spec.opcode);
	selector = necmon_selector_needed_by(&msg);
	return selector < 0 ? 0 : necmon_selector_opcode(selector);
}

/* Whether to list the entry, input, sensor or port of that @number, or with 0 the plain control. */
static bool has_selection(const struct control *control, unsigned int number)
{
	if (control->row->traits & ENTRIES)
		return number && number <= control->row->slots;
	if (!number)
		return true;
	if (control->row->traits & BY_INPUT)
		return text_name(necmon_input_names, number);
	return number <= SELECTIONS_MAX && selector_of(control);
}

/* Events are part of the schedule, so even a quick dump has them. */
static struct section list_settings(bool quick)
{
	struct section listed = {};
	struct control control;
	struct setting setting;

	for (size_t at = 0; control_next(&at, &control);) {
		if (profile_why_excluded(&control) || control.row->traits & NOT_DUMPED ||
		    (quick && control_is_later(&control) &&
		     control.spec.read != NECMON_WIRE_EVENT_READ))
			continue;
		for (unsigned int i = 0; i <= UINT8_MAX; i++) {
			if (!has_selection(&control, i))
				continue;
			setting = setting_of_control(i ? control_select(&control, i) : control);
			section_put(&listed, &setting);
		}
	}
	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		setting = setting_of_program(program);
		section_put(&listed, &setting);
	}
	return listed;
}

/* What a program's line cannot say of its two events, their own lines do. */
static void list_program(struct job *job, unsigned int program)
{
	struct setting setting = setting_of_program(program);

	section_put(&job->listed, &setting);
	for (int half = 0; half < HALVES; half++) {
		setting = setting_of_control(
			control_entry("event", schedule_event_entry(program, half)));
		section_put(&job->listed, &setting);
	}
}

static void list_schedule(struct job *job)
{
	struct setting setting = setting_of_program(1);

	/* A display that lacks the first program has no schedule. */
	section_put(&job->named, &setting);
	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++)
		list_program(job, program);
	for (unsigned int entry = 1; entry <= EVENTS_MAX; entry++) {
		setting = setting_of_control(control_entry("event", entry));
		section_put(&job->listed, &setting);
	}
}

static void list_named(struct job *job, struct setting setting)
{
	section_put(&job->listed, &setting);
	section_put(&job->named, &setting);
}

static int list_name(struct job *job, const char *name)
{
	const struct control *control;
	struct setting setting;
	const char *why;

	if (text_match(name, "schedule")) {
		list_schedule(job);
		return 0;
	}
	if (setting_of_name(name, &setting, &why))
		return fail_usage("%s", why);
	control = &setting.control;
	if (setting_is_hours(&setting))
		return fail_usage("no display holds power_hours; write them into the file");
	if (setting.program)
		list_program(job, setting.program);
	else if (profile_why_excluded(control))
		return fail_usage("%s cannot be in a profile: it %s", control->name,
				  profile_why_excluded(control));
	list_named(job, setting);
	/* Without a number, the name stands for each sensor or port. */
	for (u8 i = 1; i <= SELECTIONS_MAX && !control->selection && selector_of(control); i++)
		list_named(job, setting_of_control(control_select(control, i)));
	return 0;
}

/* Only what came after a model's generation goes unasked. */
static bool is_too_new(const struct monitor *monitor, const struct control *control)
{
	if (control->row->form)
		return request_is_too_new(monitor, control->spec.read);
	return monitor_generation(monitor) == NECMON_GEN_EARLY && control->row->evidence == RECENT;
}

/* A refusal for another input may only mean that the display lacks that one. */
static int ask_if_it_names_each_input(struct reader *reader)
{
	struct control whole = control_named("input_name"),
		       present = control_select(&whole, reader->input);
	struct reading reading;
	int err = -EOPNOTSUPP;

	if (reader->input > 0 && reader->input <= UINT8_MAX)
		err = control_read(reader->io.monitor, &present, 0, &reading);
	reader->names_each_input = !err;
	return err == -EOPNOTSUPP ? 0 : err;
}

/* The selector's maximum is their number. A display that has no selector has one. */
static int count_selections(struct reader *reader, u16 selector)
{
	struct necmon_param param = {};
	int err = ipc_get_param(reader->io.monitor, selector, 0, NECMON_F_UNEXPLAINED, &param);

	reader->selections = MAX(param.max, param.value);
	return err == -EOPNOTSUPP || err == -EBUSY ? 0 : err;
}

static bool lists_each_selection(const struct job *job, struct control control)
{
	control.selection = 0;
	return section_find(&job->listed, setting_of_control(control));
}

/* Returns 1 if the display is to be asked for it, 0 if not, or a negative errno. */
static int is_to_ask(struct reader *reader, const struct setting *setting, bool is_named)
{
	const struct monitor *monitor = reader->io.monitor;
	const struct control *control = &setting->control;
	u16 selector = selector_of(control);
	int err;

	/* Restoring "armed" onto another display would restart a computer that does not feed it. */
	if (watchdog_owns(monitor, control)) {
		if (is_named)
			setting_note_watchdog(monitor, setting);
		return 0;
	}
	if (is_named && !(selector && lists_each_selection(reader->job, *control)))
		return 1;
	if (!is_named && is_too_new(monitor, control))
		return 0;
	/* The plain setting comes first, and stands only for a single sensor or port. */
	if (selector && !control->selection)
		return count_selections(reader, selector) ?: reader->selections <= 1;
	if (selector)
		return reader->selections > 1 && control->selection <= reader->selections;
	if (control->spec.read != NECMON_WIRE_NAME_OF_READ)
		return 1;
	err = reader->names_each_input < 0 ? ask_if_it_names_each_input(reader) : 0;
	/* The name of the present input has a line of its own, which more models take. */
	return err ?: reader->names_each_input && control->selection != reader->input;
}

/* A display may report a value that it would not accept. */
static bool is_restorable(struct setting setting)
{
	const char *why;

	return !setting_parse(&setting, setting_format(&setting), &why);
}

/* Events that run once have dates, which only their own lines can keep. */
static bool is_kept_as_events(const struct schedule_io *io, const struct schedule *schedule)
{
	return io->has_events && !schedule->repeat;
}

static int read_program(struct schedule_io *io, struct setting *setting)
{
	int err = schedule_io_read(io, setting->program, &setting->schedule);

	if (is_kept_as_events(io, &setting->schedule))
		setting->schedule = SCHEDULE_EMPTY;
	return err ?: 1;
}

/* An event gets a line unless that of its program covers it. */
static int read_event(struct reader *reader, struct setting *setting)
{
	unsigned int entry = setting_event(setting), program = schedule_event_program(entry);
	bool has_program = section_find(&reader->job->listed, setting_of_program(program));
	struct schedule_io *io = &reader->io;
	struct schedule schedule;
	int err = setting_read_event(io, setting);

	if (!err && has_program)
		err = schedule_io_read(io, program, &schedule);
	if (err)
		return err == -ERANGE ? -EOPNOTSUPP : err;
	setting->payload = io->events.events[entry];
	if (!is_restorable(*setting))
		return 0;
	return !has_program || program_events_is_foreign(&io->events, entry) ||
	       (is_kept_as_events(io, &schedule) && !schedule_event_is_empty(&setting->payload));
}

static int read_control(const struct reader *reader, struct setting *setting)
{
	const struct necmon_control *spec = &setting->control.spec;
	u32 flags = NECMON_F_FRESH |
		    (spec->opcode && !reader->job->has_names ? NECMON_F_UNEXPLAINED : 0);
	struct reading reading;
	int err = control_read(reader->io.monitor, &setting->control, flags, &reading);

	if (err || reading.param.momentary ||
	    (spec->opcode == OP_PIP_MODE && reading.param.value == PIP_IS_FROZEN))
		return err;
	setting->value = reading.param.value;
	setting->payload = reading.payload;
	if (is_restorable(*setting))
		return 1;
	setting->unnamed = spec->kind == NECMON_KIND_SWITCH && spec->opcode;
	return setting->unnamed;
}

/* Fills in the value. Returns 1 if the setting gets a line, 0 if not, or a negative errno. */
static int read_value(struct reader *reader, struct setting *setting)
{
	if (setting->program)
		return read_program(&reader->io, setting);
	if (setting_event(setting))
		return read_event(reader, setting);
	return read_control(reader, setting);
}

/*
 * Some models answer NULL to a request that they do not know. To tell that from "busy", read a
 * parameter that every display has, and try again. A second NULL means "unsupported".
 */
static int read_after_null(struct reader *reader, struct setting *setting)
{
	struct necmon_param input;
	int result = ipc_get_param(reader->io.monitor, NECMON_OP_INPUT, 0, NECMON_F_FRESH, &input);

	if (result)
		return result == -EOPNOTSUPP ? -EBUSY : result;
	result = read_value(reader, setting);
	return result == -EBUSY ? -EOPNOTSUPP : result;
}

static int confirm_refusals(struct reader *reader)
{
	int err = monitor_check_on(reader->io.monitor, NECMON_F_FRESH);

	if (!err)
		reader->refusals = 0;
	return err;
}

static int count_refusal(struct reader *reader, const struct control *control)
{
	/* For a command, the driver has made sure that the display is on. */
	if (!control->spec.opcode || reader->job->has_names)
		return 0;
	if (!reader->refusals++)
		reader->first_refused = control->name;
	return reader->refusals < REFUSALS_PER_POWER_QUERY ? 0 : confirm_refusals(reader);
}

static void keep_value(struct reader *reader, const struct setting *setting)
{
	u16 opcode = setting->control.spec.opcode;

	if (opcode == NECMON_OP_INPUT)
		reader->input = setting->value;
	/* Omit input_ext if it equals input, or it would undo a user's edit of that line. */
	if (opcode == OP_INPUT_EXT && setting->value == reader->input)
		return;
	section_put(&reader->found, setting);
	setting_report(reader->io.monitor, setting);
}

static int read_setting(struct reader *reader, const struct setting *listed)
{
	const struct control *control = &listed->control;
	u16 opcode = control->spec.opcode;
	struct setting setting = *listed;
	bool is_named = section_find(&reader->job->named, setting);
	int result = is_to_ask(reader, listed, is_named);

	if (result <= 0)
		return result;
	result = read_value(reader, &setting);
	if (result == -EBUSY && (setting.program || control->row->evidence != MANUAL))
		result = read_after_null(reader, &setting);
	/* Some displays answer NULL while they are off. */
	if (result == -EBUSY && confirm_refusals(reader) == -EHOSTDOWN)
		return -EHOSTDOWN;
	if (result == -EOPNOTSUPP && is_named)
		text_join(&reader->lacking, ", ", "%s", control->name);
	if (result < 0)
		return result == -EOPNOTSUPP ? count_refusal(reader, control) : result;
	/* Commands and the input are answered in standby too. */
	if (opcode && opcode != NECMON_OP_INPUT && opcode != OP_INPUT_EXT)
		reader->refusals = 0;
	if (result)
		keep_value(reader, &setting);
	else if (is_named && !(setting_event(&setting) && is_restorable(setting)))
		fail_report(reader->io.monitor, -EOPNOTSUPP,
			    "%s is left out, because restore could not write its present value",
			    control->name);
	return 0;
}

/* Reports a failure, and then sets @gap to the name of the first setting that may be missing. */
static int read_settings(struct reader *reader, const char **gap)
{
	const struct section *listed = &reader->job->listed;
	const struct monitor *monitor = reader->io.monitor;
	const char *name = NULL;
	size_t left = 0;
	int err = 0;

	for (size_t i = 0; i < listed->count; i++)
		left += !is_too_new(monitor, &listed->settings[i].control);
	for (size_t i = 0; i < listed->count && !err; i++) {
		const struct setting *setting = &listed->settings[i];

		name = setting->control.name;
		if (!is_too_new(monitor, &setting->control))
			job_expect(left--, name);
		err = read_setting(reader, setting);
	}
	if (!err && reader->refusals)
		err = confirm_refusals(reader);
	if (err)
		*gap = reader->refusals ? reader->first_refused : name;
	return fail_if(monitor, err, *gap);
}

static const char *format_gap(const char *first, const char *cause)
{
	/* Keep the cause, and drop the advice after its ';'. */
	return text_format(PROFILE_GAP
			   ": the dump of this display was cut short. It lacks %s%s: %.*s.",
			   first ?: "every setting", first ? " and all that would follow" : "",
			   (int)strcspn(cause, ";"), cause);
}

static void print_part(const struct monitor *monitor, struct section section, const char *comment)
{
	struct profile_part part = { .id = monitor->id, .section = section };
	char *text = NULL;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	memcpy(part.label, monitor->label, sizeof(part.label));
	if (stream)
		profile_write_part(stream, &part, comment);
	if (!stream || fclose(stream))
		fail_report_errno(NULL, -ENOMEM, NULL);
	else
		report_text(text);
	free(text);
}

static void print_missing(const struct monitor *monitor, const char *cause)
{
	print_part(monitor, (struct section){}, format_gap(NULL, cause));
}

static int dump_monitor(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct reader reader = { job, SCHEDULE_IO(monitor), .lacking = "", .names_each_input = -1,
				 .input = -1 };
	const char *comment = "", *gap = NULL;
	int err = 0;

	job_expect(1 + job->listed.count, NULL);
	if (!job->has_names) {
		comment = text_format("%s, serial %s", monitor->model, monitor->serial);
		err = monitor_require_on(monitor);
	}
	err = err ?: read_settings(&reader, &gap);
	if (*reader.lacking) {
		fail_report_errno(monitor, -EOPNOTSUPP, reader.lacking);
		text_join(&comment, ". ", "Unsupported: %s", reader.lacking);
	}
	if (err)
		text_join(&comment, ". ", "%s",
			  format_gap(gap,
				     err == -EINTR ? "interrupted" : fail_explain(monitor, err)));
	print_part(monitor, reader.found, *comment ? comment : NULL);
	job->reached[monitor - job->targets.monitors] = true;
	free(reader.found.settings);
	return err;
}

/*
 * A release without labels refuses a file at its first label. With those at the top, it refuses even
 * a dump that was cut off, which it would not recognize as such.
 */
static void put_labeled_first(struct targets *targets)
{
	struct monitor *next = targets->monitors;

	for (int i = 0; i < targets->count; i++) {
		struct monitor monitor = targets->monitors[i];

		if (!*monitor.label)
			continue;
		memmove(next + 1, next, (&targets->monitors[i] - next) * sizeof(*next));
		*next++ = monitor;
	}
}

/* Only a label tells the displays of different buses apart. */
static int require_labels(const struct targets *targets)
{
	const char *unlabeled = "";

	for (int i = 0; i < targets->count; i++) {
		const struct monitor *monitor = &targets->monitors[i];

		if (!*monitor->label)
			text_join(&unlabeled, ", ", "%s", monitor_name(monitor));
	}
	if (!targets_span_buses(targets) || !*unlabeled)
		return 0;
	return fail_usage(
		"displays of several buses need labels to share a file; say which bus with -b, or give a label to %s",
		unlabeled);
}

/* With the displays that were selected, but are no targets. */
static void print_head(const struct targets *targets)
{
	struct labels labels = targets->unknown;
	struct ids ids = targets->undecided;

	for (int i = 0; i < targets->count; i++) {
		if (*targets->monitors[i].label)
			labels_add(&labels, targets->monitors[i].label);
		else
			ids_add(&ids, targets->monitors[i].id);
	}
	progress_clear();
	if (!report_is_json())
		profile_write_head(stdout, profile_format_displays(&labels, &ids));
	fflush(stdout);
	for (int i = 0; i < targets->unknown.count; i++) {
		struct monitor unknown = {};

		snprintf(unknown.label, sizeof(unknown.label), "%s", targets->unknown.label[i]);
		print_missing(&unknown, "no such display");
	}
	for (unsigned int i = 0; i < targets->undecided.count; i++)
		print_missing(&(struct monitor){ .id = targets->undecided.id[i] },
			      "it did not tell its groups");
}

static int dump_selected(const struct args *args, struct job *job)
{
	struct targets *targets = &job->targets;
	unsigned int flags = TARGETS_DEFAULT_ALL | TARGETS_WAIT;
	int err;

	if (!job->has_names)
		flags |= TARGETS_IDENTIFY;
	/* A display that does not tell its groups is known only by its ID. */
	if (args->selector.kind == SELECT_GROUP)
		flags |= TARGETS_ONE_BUS;
	err = targets_find(args, flags, targets) ?: require_labels(targets);
	if (err)
		return err;
	put_labeled_first(targets);
	print_head(targets);
	job->reached = text_buffer(targets->count * sizeof(*job->reached));
	foreach_target(targets, dump_monitor, job);
	for (int i = 0; i < targets->count; i++) {
		const struct monitor *monitor = &targets->monitors[i];

		if (!job->reached[i])
			print_missing(monitor, monitor->absent ? "no such display" : "not reached");
	}
	report_text("\n" PROFILE_DUMP_END "\n");
	return 0;
}

static int dump(const struct args *args)
{
	struct job job = { .has_names = args->count };
	int err = 0;

	if (!job.has_names)
		job.listed = list_settings(option(args, &opt_quick));
	for (int i = 0; i < args->count && !err; i++)
		err = list_name(&job, args->words[i]);
	err = err ?: dump_selected(args, &job);
	free(job.targets.monitors);
	free(job.named.settings);
	free(job.listed.settings);
	return err;
}

static void complete_names(char *const *words, int count)
{
	struct control control;

	(void)words;
	(void)count;
	for (size_t at = 0; control_next(&at, &control);) {
		if (!profile_why_excluded(&control))
			puts(control.name);
	}
	puts("schedule");
	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++)
		puts(setting_of_program(program).control.name);
}

const struct subcommand cmd_dump = {
	.name = "dump",
	.usage = "[NAME...]",
	.summary = "print the settings as a profile",
	.help = "Print the settings and schedules of the selected displays, or of all, as a\n"
		"profile for restore. Each of some 300 settings is one request, so this takes\n"
		"minutes on most models. With names, only those are read; 'schedule' stands for\n"
		"all programs and events.\n\n"
		"  necctl -m 1-9 dump > wall.ini\n"
		"  necctl -m lobby dump input backlight schedule1",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_quick),
	.max = MANY,
	.complete = complete_names,
	.run = dump,
};
