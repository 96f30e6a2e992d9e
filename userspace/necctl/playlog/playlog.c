// SPDX-License-Identifier: GPL-2.0
/*
 * playlog: read or control proof of play, a later display's log of what it has shown. A log may have
 * 65,535 records, so each is printed as it comes and then forgotten; only --json collects them.
 */
#include <stdlib.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "playlog/append.h"
#include "playlog/playlog.h"
#include "subcommands.h"

#define RESULT_ERROR 1

/* @mode is an enum playlog_mode, or -1. */
struct job {
	bool csv;
	bool newest;
	int mode;
	unsigned int from;
};

static const struct option_spec opt_csv = { "csv", .help = "print CSV" };
static const struct option_spec opt_from = { "from", "N", "start at this record (1)" };
static const struct option_spec opt_append = { "append", "FILE",
					       "add to this CSV file the records that it lacks",
					       .is_path = true, .choices = COMPLETE_FILES };

struct change {
	enum playlog_mode mode;
	unsigned int used_before;
	struct playlog_status *status;
};

/* A log that runs may gain a record right after it is erased. */
static int has_changed(const struct monitor *monitor, void *context)
{
	const struct change *change = context;
	const struct playlog_status *status = change->status;
	int err = playlog_read_status(monitor, change->status);

	if (err || change->mode != PLAYLOG_ERASE)
		return err ?: status->running == (change->mode == PLAYLOG_START);
	return !status->used || (status->running && status->used < change->used_before);
}

/* @status is the present one, and is brought up to date. -EIO if the log stays as it was. */
static int set_mode(const struct monitor *monitor, enum playlog_mode mode,
		    struct playlog_status *status)
{
	struct necmon_msg request = request_build(NECMON_WIRE_PLAYLOG_MODE, 2, mode);
	struct change change = { mode, status->used, status };
	int result;

	/* The first UHD models answer a needless start or stop with NULL. */
	if (mode != PLAYLOG_ERASE && status->running == (mode == PLAYLOG_START))
		return 0;
	result = request_status(monitor, &request);
	/* The status is shown afterwards, so there is no frame to save. */
	return request_confirm_always(monitor,
				      result == RESULT_ERROR ? -EOPNOTSUPP : MIN(result, 0),
				      has_changed, &change);
}

/* @cells are the record's columns. The table has no serial number, and its widths are fixed. */
static char *format_row(bool csv, const char *bus, const char *id, const char *serial,
			const char *number, const char *const *cells)
{
	static const int widths[PLAYLOG_COLUMNS] = { 19, 14, 9, 7, 6, 14, 14, 0 };
	const char *row = csv ? text_format("%s,%s,%s,%s", bus, id, csv_cell(serial), number) :
				text_format("%-3s  %-3s  %-6s", bus, id, number);

	for (int i = 0; i < PLAYLOG_COLUMNS; i++) {
		if (csv)
			text_add(&row, ",%s", csv_cell(cells[i]));
		else
			text_add(&row, "  %-*s", widths[i], cells[i]);
	}
	return text_format("%s\n", row);
}

static void print_heading(bool csv)
{
	char *row = format_row(csv, "bus", "id", "serial", "record", playlog_column_names);

	for (char *at = row; !csv && *at; at++)
		*at = (char)toupper(*at);
	report_text(row);
}

static void report_record(const struct monitor *monitor, const struct job *job,
			  const struct playlog_record *record)
{
	const char *cells[PLAYLOG_COLUMNS];

	if (report_is_json()) {
		struct json_object *object = report_item(report_monitor(monitor), "records");

		json_object_object_add(object, "record", json_object_new_int((int)record->number));
		for (int i = 0; i < PLAYLOG_COLUMNS; i++)
			report_string(object, playlog_column_names[i], record->cells[i]);
		return;
	}
	for (int i = 0; i < PLAYLOG_COLUMNS; i++)
		cells[i] = record->cells[i];
	report_text(format_row(job->csv, text_format("%d", monitor->bus),
			       text_format("%u", monitor->id), monitor->serial,
			       text_format("%u", record->number), cells));
}

static void report_log_status(const struct monitor *monitor, const struct playlog_status *status)
{
	report_put(monitor, "running", json_object_new_boolean(status->running));
	report_put(monitor, "used", json_object_new_int((int)status->used));
	report_put(monitor, "capacity", json_object_new_int((int)status->capacity));
	report_put(monitor, "overflowed",
		   json_object_new_boolean(status->error == PLAYLOG_OVERFLOWED));
	report_put(monitor, "faulty", json_object_new_boolean(status->error == PLAYLOG_FAULTY));
	if (status->error)
		report_note(
			"warning: %s: %s", monitor_title(monitor),
			status->error == PLAYLOG_OVERFLOWED ?
				"the log is full and has overflowed, so records were lost; read it, then 'necctl playlog erase'" :
				"the log reports a fault, so records may have been lost");
}

/*
 * Records are known only by their place in the log. They move if it is erased, and may if a full one
 * drops its oldest. Returns 1 if they have moved since @first was read, or the display is another.
 */
static int have_moved(const struct monitor *monitor, const struct playlog_record *first,
		      struct playlog_status *status)
{
	unsigned int used = status->used;
	struct monitor now = *monitor;
	struct playlog_record again;
	int err = request_identify(&now);

	if (err || strcmp(now.serial, monitor->serial) != 0)
		return err ?: 1;
	err = playlog_read_status(monitor, status);
	if (err || status->used < used)
		return err ?: 1;
	return playlog_read_record(monitor, first->number, &again) ?:
		       memcmp(first, &again, sizeof(again)) != 0;
}

static int read_records(const struct monitor *monitor, const struct job *job,
			struct playlog_status *status)
{
	unsigned int next = job->from, last = status->used;
	struct playlog_record first, record;
	int moved = 0, err = 0;

	if (next > last + 1)
		return fail_on(monitor, -ERANGE,
			       "the log has only %u records, so it may have been erased since",
			       last);
	for (; next <= last; next++) {
		const void *mark = text_mark();

		job_expect(last - next + 5, text_format("record %u of %u", next, last));
		err = playlog_read_record(monitor, next, &record);
		if (err)
			break;
		if (next == job->from)
			first = record;
		report_record(monitor, job, &record);
		text_release(mark);
		if (report_flush())
			return fail_on(
				monitor, -EIO,
				"record %u could not be written; 'playlog --from %u' reads the rest",
				next, next);
	}
	if (next > job->from && (!err || err == -EOPNOTSUPP))
		moved = have_moved(monitor, &first, status);
	if (moved > 0)
		return fail_on(
			monitor, -EIO,
			"the log was erased or dropped records while it was read, or the display was replaced, so these records are not to be trusted; read it again");
	report_put(monitor, "next", json_object_new_int((int)next));
	fail_if(monitor, err ?: moved, err ? text_format("record %u", next) : "playlog");
	if (err)
		report_note("%s: 'playlog --from %u' reads the rest", monitor_title(monitor), next);
	return err ?: moved;
}

static int read_newest(const struct monitor *monitor, const struct job *job)
{
	struct playlog_record record;
	int err = fail_if(monitor, playlog_read_record(monitor, PLAYLOG_NEWEST, &record),
			  "playlog");

	if (!err)
		report_record(monitor, job, &record);
	return err;
}

static int read_log(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct playlog_status status;
	int err = fail_if(monitor, playlog_read_status(monitor, &status), "playlog");

	if (err)
		return err;
	report_string(report_monitor(monitor), "serial", monitor->serial);
	report_append(report_monitor(monitor), "records", NULL);
	if (!job->newest)
		err = read_records(monitor, job, &status);
	else if (status.used)
		err = read_newest(monitor, job);
	report_log_status(monitor, &status);
	if (!status.running && !status.used)
		report_note("%s: the log is empty and stopped; 'necctl playlog start' starts it",
			    monitor_title(monitor));
	return err;
}

static int control_log(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct playlog_status status;
	int err = playlog_read_status(monitor, &status);

	if (err)
		return fail_if(monitor, err, "playlog");
	if (job->mode >= 0)
		err = set_mode(monitor, job->mode, &status);
	if (!err || err == -EIO)
		report_log_status(monitor, &status);
	if (err == -EIO)
		return fail_kept(monitor, "playlog", text_name(playlog_modes, job->mode),
				 text_format("%s, with %u records",
					     status.running ? "running" : "stopped", status.used));
	return fail_if(monitor, err, "playlog");
}

static int read_logs(const struct args *args, const struct job *job)
{
	struct targets targets;
	int err = targets_find(args, TARGETS_IDENTIFY, &targets);

	if (!err)
		print_heading(job->csv);
	foreach_target(&targets, read_log, job);
	free(targets.monitors);
	return err;
}

static int playlog(const struct args *args)
{
	const char *word = args->words[0], *from = option(args, &opt_from);
	const char *path = option(args, &opt_append);
	struct job job = { .csv = option(args, &opt_csv),
			   .newest = word && text_match(word, "newest"),
			   .mode = word ? text_lookup(playlog_modes, word) : -1,
			   .from = 1 };

	if (word && job.mode < 0 && !job.newest && !text_match(word, "status"))
		return fail_usage("playlog takes start, stop, erase, status or newest, not '%.60s'",
				  word);
	if (path && word)
		return fail_usage("playlog %s does not take --append", word);
	if (path && from)
		return fail_usage("--append finds its own place in the log, so leave out --from");
	if (path && (!*path || !strcmp(path, "-")))
		return fail_usage("--append needs the name of a file; --csv prints the log");
	if (path && job.csv)
		return fail_usage("give --append or --csv, not both; --append always writes CSV");
	if (path)
		return playlog_append(args, path);
	if (word && (from || (job.csv && !job.newest)))
		return fail_usage("playlog %s does not take --%s", word, from ? "from" : "csv");
	if (job.csv && report_is_json())
		return fail_usage("give --csv or --json, not both");
	if (from &&
	    (necmon_number_parse(from, &job.from) || job.from < 1 || job.from > U16_MAX + 1))
		return fail_usage("'%.60s' is no record; they count from 1 to %u", from, U16_MAX);
	if (!word || job.newest)
		return read_logs(args, &job);
	report_layout(job.mode < 0 ? LAYOUT_TABLE : LAYOUT_NONE);
	return foreach_selected(args, job.mode < 0 ? 0 : TARGETS_LOCK, control_log, &job);
}

const struct subcommand cmd_playlog = {
	.name = "playlog",
	.usage = "[ACTION]",
	.summary = "read or control proof of play",
	.help = "Print a later model's log of what it has shown, oldest first. Each record is one\n"
		"request. ACTION is start, stop or erase; status, which tells how full the log\n"
		"is; or newest, which prints its last record.\n\n"
		"To collect records over time, use --append. It adds each record once, and fails\n"
		"if some may have been lost. Record numbers change when a log is erased or\n"
		"overflows, so --from is only for finishing a read that was cut short.\n\n"
		"  necctl -m all playlog start\n"
		"  necctl -m all playlog --append played.csv",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify, &opt_csv, &opt_from,
			   &opt_append),
	.max = 1,
	.choices = { "start stop erase status newest" },
	.run = playlog,
};
