// SPDX-License-Identifier: GPL-2.0
/* playlog: read or control proof of play, a later display's log of what it has shown. */
#include <stdlib.h>

#include "subcommands.h"
#include "base/job.h"
#include "playlog/csv.h"
#include "playlog/playlog_io.h"
#include "base/state.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

/* @mode is an enum playlog_mode, or -1. */
struct job {
	bool csv;
	bool newest;
	int mode;
	unsigned int from;
};

/* Rows are printed as they come, so the table's widths are fixed. */
static const int widths[PLAYLOG_COLUMNS] = { 19, 14, 9, 7, 6, 14, 14, 0 };

static void print_row(const struct job *job, const char *const lead[3], const char *number,
		      const char *const *cells)
{
	struct text row = {};

	if (job->csv)
		text_add(&row, "%s,%s,%s,%s", lead[0], lead[1], csv_cell(lead[2]).s, number);
	else
		text_add(&row, "%-3s  %-3s  %-6s", lead[0], lead[1], number);
	for (int i = 0; i < PLAYLOG_COLUMNS; i++) {
		if (job->csv)
			text_add(&row, ",%s", csv_cell(cells[i]).s);
		else
			text_add(&row, "  %-*s", widths[i], cells[i]);
	}
	for (char *at = row.s; cells == playlog_column_names && !job->csv && *at; at++)
		*at = (char)toupper(*at);
	text_add(&row, "\n");
	report_text(row.s);
}

static void report_record(const struct monitor *monitor, const struct job *job,
			  const struct playlog_record *record)
{
	struct text bus = text_format("%d", monitor->bus), id = text_format("%u", monitor->id);
	struct json_object *object = NULL;
	const char *cells[PLAYLOG_COLUMNS];

	if (report_is_json()) {
		object = report_item(report_monitor(monitor), "records");
		json_object_object_add(object, "record", json_object_new_int((int)record->number));
	}
	for (int i = 0; i < PLAYLOG_COLUMNS; i++) {
		cells[i] = record->cells[i];
		if (object)
			report_string(object, playlog_column_names[i], cells[i]);
	}
	print_row(job, (const char *[]){ bus.s, id.s, monitor->serial },
		  text_format("%u", record->number).s, cells);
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
			"warning: %s: %s", monitor_name(monitor).s,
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
	int err = state_identify(&now);

	if (err || strcmp(now.serial, monitor->serial) != 0)
		return err ?: 1;
	err = playlog_io_status(monitor, status);
	if (err || status->used < used)
		return err ?: 1;
	return playlog_io_read(monitor, first->number, &again) ?:
		       memcmp(first, &again, sizeof(again)) != 0;
}

static int read_records(const struct monitor *monitor, const struct job *job,
			struct playlog_status *status)
{
	unsigned int next = job->from, last = status->used;
	struct playlog_record first, record;
	int moved, err = 0;

	if (next > last + 1)
		return fail_on(monitor, -ERANGE,
			       "the log has only %u records, so it may have been erased since",
			       last);
	for (; next <= last; next++) {
		job_expect(last - next + 5, text_format("record %u of %u", next, last).s);
		err = playlog_io_read(monitor, next, &record);
		if (err)
			break;
		if (next == job->from)
			first = record;
		report_record(monitor, job, &record);
		if (report_flush())
			return fail_on(
				monitor, -EIO,
				"record %u could not be written; 'playlog --from %u' reads the rest",
				next, next);
	}
	moved = next > job->from && (!err || err == -EOPNOTSUPP) ?
			have_moved(monitor, &first, status) :
			0;
	if (moved > 0)
		return fail_on(
			monitor, -EIO,
			"the log was erased or dropped records while it was read, or the display was replaced, so these records are not to be trusted; read it again");
	report_put(monitor, "next", json_object_new_int((int)next));
	fail_if(monitor, err ?: moved, err ? text_format("record %u", next).s : "playlog");
	if (err)
		report_note("%s: 'playlog --from %u' reads the rest", monitor_name(monitor).s,
			    next);
	return err ?: moved;
}

static int read_newest(const struct monitor *monitor, const struct job *job)
{
	struct playlog_record record;
	int err = fail_if(monitor, playlog_io_read(monitor, PLAYLOG_NEWEST, &record), "playlog");

	if (!err)
		report_record(monitor, job, &record);
	return err;
}

static int read_log(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct playlog_status status;
	int err = fail_if(monitor, playlog_io_status(monitor, &status), "playlog");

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
			    monitor_name(monitor).s);
	return err;
}

static int control_log(const struct monitor *monitor, const void *context)
{
	const struct job *job = context;
	struct playlog_status status;
	int err = playlog_io_status(monitor, &status);

	if (!err && job->mode >= 0)
		err = playlog_io_set_mode(monitor, job->mode, &status);
	if (!err || err == -EIO)
		report_log_status(monitor, &status);
	if (err == -EIO)
		return fail_kept(monitor, "playlog", text_name(playlog_modes, job->mode),
				 text_format("%s, with %u records",
					     status.running ? "running" : "stopped", status.used)
					 .s);
	return fail_if(monitor, err, "playlog");
}

static int read_logs(const struct args *args, const struct job *job)
{
	struct targets targets;
	int err = targets_find(args, TARGETS_IDENTIFY, &targets);

	if (!err)
		print_row(job, (const char *[]){ "bus", "id", "serial" }, "record",
			  playlog_column_names);
	foreach_target(&targets, read_log, job);
	free(targets.monitors);
	return err;
}

static int playlog(const struct args *args)
{
	const char *word = args->words[0], *from = args->option[OPT_FROM];
	struct job job = { .csv = args->option[OPT_CSV],
			   .newest = word && text_match(word, "newest"),
			   .mode = word ? text_lookup(playlog_modes, word) : -1,
			   .from = 1 };

	if (word && job.mode < 0 && !job.newest && !text_match(word, "status"))
		return fail_usage("playlog takes start, stop, erase, status or newest, not '%.60s'",
				  word);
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
	.usage = "[start|stop|erase]",
	.summary = "read or control proof of play",
	.help = "Print a later model's log of what it has shown, oldest first, or start, stop or\n"
		"erase that log. 'playlog status' tells how full it is, and 'playlog newest'\n"
		"prints its last record. Each record is one request.\n\n"
		"  necctl -m all playlog start\n"
		"  necctl -m 1 playlog --csv --from 501 > december.csv",
	.options = TAKES_TARGETS | TAKES_VERIFY | TAKES(CSV) | TAKES(FROM),
	.max = 1,
	.choices = { "start stop erase status newest" },
	.run = playlog,
};
