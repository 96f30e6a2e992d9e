// SPDX-License-Identifier: GPL-2.0
/*
 * A display refuses what it lacks, and everything while it is off. Asking for its power mode after
 * each refusal would nearly double the frames. So a refusal counts only once the display has shown
 * that it is still on: by answering a later parameter, or in a power query after a run of refusals.
 */
#include <stdlib.h>

#include "base/fail.h"
#include "base/ipc.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/io.h"
#include "profile/dump.h"
#include "profile/profile.h"
#include "profile/setting.h"
#include "subcommands.h"

static const struct option_spec opt_quick = {
	"quick", .help = "skip the controls known only from later models"
};

#define OP_INPUT_EXT 0x1106

/* These take 16 s at most, which is too short for a display to go off and be ready again. */
#define REFUSALS_PER_POWER_QUERY 24

#define OP_PIP_MODE   0x0272
#define PIP_IS_FROZEN 4

/*
 * @doubted: the first refused setting since the display last showed that it is on, or NULL
 * @refusals: how many there have been since
 * @names_each_input: 1 if it tells the name of any input, 0 if not, or -1 before that is known
 * @input: its input, or -1
 * @selections: how many sensors or ports the present setting has
 */
struct reader {
	struct schedule_io io;
	const struct setting *doubted;
	unsigned int refusals;
	int names_each_input;
	int input;
	int selections;
};

static bool is_name_of_input(const struct setting *setting)
{
	return !setting->program && setting->control.spec.read == NECMON_WIRE_NAME_OF_READ;
}

/* Only what came after a model's generation goes unasked. */
static bool is_too_new(const struct monitor *monitor, const struct setting *setting)
{
	if (setting->program)
		return false;
	if (setting->control.row->form)
		return request_is_too_new(monitor, setting->control.spec.read);
	return monitor_generation(monitor) == NECMON_GEN_EARLY &&
	       setting->control.row->evidence == RECENT;
}

static void end_doubt(struct reader *reader)
{
	reader->doubted = NULL;
	reader->refusals = 0;
}

static int confirm_refusals(struct reader *reader)
{
	int err = state_check_on(reader->io.monitor, NECMON_F_FRESH);

	if (!err)
		end_doubt(reader);
	return err;
}

static void keep_value(struct reader *reader, const struct setting *setting, struct cell *cell)
{
	u16 opcode = setting->control.spec.opcode;

	/* Commands and the input are answered in standby too. */
	if (opcode && opcode != NECMON_OP_INPUT && opcode != OP_INPUT_EXT)
		end_doubt(reader);
	/* Omit input_ext if it equals input, or it would undo a user's edit of that line. */
	if (opcode == NECMON_OP_INPUT && cell->line)
		reader->input = cell->value;
	if (opcode == OP_INPUT_EXT && cell->value == reader->input)
		cell->line = 0;
	if (opcode == OP_PIP_MODE && cell->value == PIP_IS_FROZEN)
		cell->line = 0;
	if (cell->line)
		setting_io_report(reader->io.monitor, setting, cell);
}

/* A refusal for another input may only mean that the display lacks that one. */
static int ask_if_it_names_each_input(struct reader *reader)
{
	struct control whole = control_named("input_name"),
		       present = control_select(&whole, reader->input);
	struct reading reading;
	int err = reader->input > 0 && reader->input <= UINT8_MAX ?
			  control_io_read(reader->io.monitor, &present, 0, &reading) :
			  -EOPNOTSUPP;

	reader->names_each_input = !err;
	return err == -EOPNOTSUPP ? 0 : err;
}

/* The selector's maximum is their number. A display that has no selector has one. */
static int count_selections(struct reader *reader, u16 selector)
{
	const struct monitor *monitor = reader->io.monitor;
	struct necmon_param param = {};
	int err = ipc_get_param(monitor, selector, 0, NECMON_F_UNEXPLAINED, &param);

	reader->selections = MAX(param.max, param.value);
	return err == -EOPNOTSUPP || err == -EBUSY ? 0 : err;
}

/* Returns 1 if the display is to be asked for it, 0 if not, or a negative errno. */
static int is_to_ask(struct reader *reader, const struct setting *setting)
{
	const struct control *control = &setting->control;
	u16 selector = setting->program ? 0 : profile_selector(control);

	/* Restoring "armed" onto another display would restart a computer that does not feed it. */
	if (is_too_new(reader->io.monitor, setting) || watchdog_owns(reader->io.monitor, control))
		return 0;
	/* The plain setting comes first, and stands only for a single sensor or port. */
	if (selector && !control->selection)
		return count_selections(reader, selector) ?: reader->selections <= 1;
	if (selector)
		return reader->selections > 1 && control->selection <= reader->selections;
	if (!is_name_of_input(setting))
		return 1;
	/* The name of the present input has a line of its own, which more models take. */
	return (reader->names_each_input < 0 ? ask_if_it_names_each_input(reader) : 0) ?:
		       reader->names_each_input && control->selection != reader->input;
}

static int read_setting(struct reader *reader, struct setting *setting)
{
	struct cell *cell = &setting->cells[reader->io.monitor->id];
	int err = is_to_ask(reader, setting);

	if (err <= 0)
		return err;
	err = setting_io_read(&reader->io, setting, cell);
	/* Some displays answer NULL while they are off. */
	if (err == -EBUSY && confirm_refusals(reader) == -EHOSTDOWN)
		return -EHOSTDOWN;
	if (err)
		return err;
	if (!cell->lacking) {
		keep_value(reader, setting, cell);
		return 0;
	}
	/* For a command, the driver has made sure that the display is on. */
	if (!setting->control.spec.opcode)
		return 0;
	reader->doubted = reader->doubted ?: setting;
	return ++reader->refusals < REFUSALS_PER_POWER_QUERY ? 0 : confirm_refusals(reader);
}

int settings_read(const struct monitor *monitor, const struct profile *profile, const char **gap)
{
	struct reader reader = { .io = SCHEDULE_IO(monitor), .names_each_input = -1, .input = -1 };
	const struct setting *last = NULL;
	size_t left = 0;
	int err = 0;

	for (size_t i = 0; i < profile->count; i++)
		left += !is_too_new(monitor, &profile->settings[i]);
	for (size_t i = 0; i < profile->count && !err; i++) {
		last = &profile->settings[i];
		if (!is_too_new(monitor, last))
			job_expect(left--, last->control.name);
		err = read_setting(&reader, &profile->settings[i]);
	}
	if (!err && reader.doubted)
		err = confirm_refusals(&reader);
	if (err)
		*gap = (reader.doubted ?: last)->control.name;
	return fail_if(monitor, err, *gap);
}

/* dump: print the displays' settings as a profile. */

/*
 * @profile: lists the settings to read, and collects their values
 * @reached: the displays that were tried
 */
struct job {
	struct profile profile;
	struct ids *reached;
};

static const char *format_gap(const char *first, const char *cause)
{
	return text_format(PROFILE_GAP
			   ": the dump of this display was cut short. It lacks %s%s: %s.",
			   first ?: "every setting", first ? " and all that would follow" : "",
			   cause);
}

static void write_section(const struct job *job, unsigned int id, const char *comment)
{
	char *text = NULL;
	size_t size;
	FILE *stream = open_memstream(&text, &size);

	if (stream)
		profile_write_section(stream, &job->profile, id, comment);
	if (!stream || fclose(stream))
		fail_report_errno(NULL, -ENOMEM, NULL);
	else
		report_text(text);
	free(text);
}

static int dump_monitor(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	const char *cause, *comment = text_format("%s, serial %s", monitor->model, monitor->serial);
	const char *gap = NULL;
	int err;

	job_expect(1 + job->profile.count, NULL);
	err = state_require_on(monitor) ?: settings_read(monitor, &job->profile, &gap);
	cause = err == -EINTR ? text_format("interrupted") : errors_explain(monitor, err);
	/* Keep the cause, and drop the advice after the ';'. */
	cause = text_format("%.*s", (int)strcspn(cause, ";"), cause);
	if (err)
		text_add(&comment, ". %s", format_gap(gap, cause));
	write_section(job, monitor->id, comment);
	ids_add(job->reached, monitor->id);
	return err;
}

static void dump_monitors(const struct job *job, const struct targets *targets)
{
	struct ids ids = targets->undecided;

	for (int i = 0; i < targets->count; i++)
		ids_add(&ids, targets->monitors[i].id);
	progress_clear();
	if (!report_is_json())
		profile_write_head(stdout, &ids);
	fflush(stdout);
	for (unsigned int i = 0; i < targets->undecided.count; i++)
		write_section(job, ids.id[i], format_gap(NULL, "it did not tell its groups"));

	foreach_target(targets, dump_monitor, job);
	for (int i = 0; i < targets->count; i++) {
		const struct monitor *monitor = &targets->monitors[i];

		if (!ids_has(job->reached, monitor->id))
			write_section(job, monitor->id,
				      format_gap(NULL, monitor->absent ? "no such display" :
									 "not reached"));
	}
	report_line("%s", "");
	report_line(PROFILE_DUMP_END);
}

/* Events are part of the schedule, so even a quick dump has them. */
static int list_settings(struct profile *profile, bool quick)
{
	struct control control;

	for (size_t at = 0; control_next(&at, &control);) {
		if (profile_why_excluded(&control) || control.row->traits & NOT_DUMPED ||
		    (quick && control_is_later(&control) &&
		     control.spec.read != NECMON_WIRE_EVENT_READ))
			continue;
		if (!profile_add_each(profile, &control))
			return fail_if(NULL, -ENOMEM, NULL);
	}
	for (unsigned int program = 1; program <= SCHEDULE_PROGRAMS; program++) {
		if (!profile_setting(profile, NULL, program))
			return fail_if(NULL, -ENOMEM, NULL);
	}
	return 0;
}

static int dump(const struct args *args)
{
	const unsigned int flags = TARGETS_DEFAULT_ALL | TARGETS_ONE_BUS | TARGETS_WAIT |
				   TARGETS_IDENTIFY;
	struct ids reached = {};
	struct job job = { .reached = &reached };
	struct targets targets;
	int err = targets_find(args, flags, &targets);

	if (!err)
		err = list_settings(&job.profile, option(args, &opt_quick));
	if (!err)
		dump_monitors(&job, &targets);
	free(targets.monitors);
	free(job.profile.settings);
	return err;
}

const struct subcommand cmd_dump = {
	.name = "dump",
	.summary = "print the settings as a profile",
	.help = "Print the settings and schedules of the selected displays, or of all, as a\n"
		"profile for restore. Each is one request, so a P402 takes three and a half\n"
		"minutes, or one and a half with --quick. On a bus of models that need no pause,\n"
		"a display takes under a minute.\n\n"
		"  necctl -m 1-9 dump > wall.ini",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_quick),
	.run = dump,
};
