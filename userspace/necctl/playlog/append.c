// SPDX-License-Identifier: GPL-2.0
/*
 * playlog --append: add to the archive the records that it lacks.
 *
 * A record has no identity. Its number is its present place in the log, two records may be equal, and
 * the clock may go back. But a log only grows at its end, and only loses records at its start: all of
 * them when it is erased, and perhaps the oldest when it is full. So the display's last rows in the
 * archive are the log's first records. All that follows this overlap is new, whatever it says. If
 * there is no overlap, records may have been lost in between.
 *
 * That holds for an archive whose rows are as they were read. In one that was sorted, thinned out or
 * joined from parts, a record is new only if no equal row is left over for it.
 *
 * The log may move while it is read. So records are read in batches, and a batch is added only if the
 * log still starts as it did.
 */
#include <stdlib.h>

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "playlog/append.h"
#include "playlog/archive.h"

/* How many records are compared at each end of an overlap, at least. */
#define COMPARED 8

#define BATCH_MAX 32U

/* How often in a row the log may move before a batch is added. Each time halves the batch. */
#define MOVES_MAX 8

/* A result beside 0 and the negative errnos: records have changed their numbers. */
#define MOVED 1

/* @serials has those of the @count displays that have been taken up. */
struct run {
	struct archive archive;
	char (*serials)[NECMON_TEXT_SIZE];
	int count;
};

/*
 * The work on one display.
 * @monitor: with the serial number that it gave at the start
 * @rows: its rows in the archive
 * @head: the first @head_count records of its log
 * @overlap: so many of the last @rows are the first records of the log
 * @by_content: the order of @rows cannot be relied on
 * @has_gap: records may be missing before the log's first, and that is yet to be reported
 * @drops_oldest: the log has been seen to make room that way
 * @moves: how often the log has moved since a batch was last added
 * @added: how many rows have been added
 */
struct task {
	struct archive *archive;
	struct monitor monitor;
	struct playlog_status status;
	struct rows rows;
	struct row head[BATCH_MAX];
	unsigned int head_count;
	unsigned int overlap;
	bool by_content;
	bool has_gap;
	bool drops_oldest;
	unsigned int moves;
	unsigned int added;
};

static bool is_equal(const struct row *a, const struct row *b)
{
	return !strcmp(a->content, b->content);
}

static bool may_have_dropped(const struct playlog_status *status)
{
	return status->error || status->used >= status->capacity;
}

/* Unlike request_identify(), this never makes do with the serial number of an earlier display. */
static int read_serial(const struct monitor *monitor, char *serial)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_SERIAL, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	*serial = '\0';
	if (!err)
		necmon_reply_text(&reply, serial);
	return err == -EOPNOTSUPP ? 0 : err;
}

static int read_row(const struct task *task, unsigned int number, struct row *row)
{
	const void *mark = text_mark();
	struct playlog_record record;
	int err = playlog_read_record(&task->monitor, number, &record);

	if (!err)
		row_from_record(row, &record);
	text_release(mark);
	return err;
}

/* Returns 1 if record @number is equal to @row, 0 if not, or a negative errno. */
static int log_has(const struct task *task, unsigned int number, const struct row *row)
{
	struct row record;

	if (number > task->status.used)
		return 0;
	if (number <= task->head_count)
		return is_equal(&task->head[number - 1], row);
	return read_row(task, number, &record) ?: is_equal(&record, row);
}

/* It goes on past equal records, since those would look the same after a move. */
static int read_head(struct task *task)
{
	unsigned int count = 0;
	int err = 0;

	while (!err && count < MIN(task->status.used, BATCH_MAX) &&
	       (count < COMPARED || is_equal(&task->head[count - 1], task->head))) {
		err = read_row(task, count + 1, &task->head[count]);
		count += !err;
	}
	task->head_count = count;
	return err;
}

/* Brings the status up to date. Returns 0, MOVED, -ESTALE for another display, or a negative errno. */
static int check_unmoved(struct task *task)
{
	unsigned int used = task->status.used, count = task->head_count;
	char serial[NECMON_TEXT_SIZE];
	struct row again;
	int err = playlog_read_status(&task->monitor, &task->status);

	if (!err && task->status.used < used)
		err = MOVED;
	if (!may_have_dropped(&task->status))
		count = MIN(count, 1);
	for (unsigned int i = 0; !err && i < count; i++)
		err = read_row(task, i + 1, &again) ?: !is_equal(&again, &task->head[i]);
	if (err < 0)
		return err;
	return read_serial(&task->monitor, serial)		 ?:
		       strcmp(serial, task->monitor.serial) != 0 ? -ESTALE :
								   err;
}

/* The index of the first row with the latest time. No row before it can be taken for it. */
static unsigned int find_latest(const struct rows *rows)
{
	unsigned int latest = 0;

	for (unsigned int i = 1; i < rows->count; i++) {
		if (row_compare_times(&rows->at[i], &rows->at[latest]) > 0)
			latest = i;
	}
	return latest;
}

/*
 * Returns 1 if the last @count rows are the log's first records, 0 if not, or a negative errno.
 *
 * It compares both ends. The rows after @latest have times that the clock has shown before, so they
 * could have come about twice, and all of them are compared.
 */
static int overlaps_by(const struct task *task, unsigned int count, unsigned int latest)
{
	unsigned int start = task->rows.count - count, head = MIN(count, task->head_count);
	const struct row *rows = task->rows.at + start;
	int equal = 1;

	for (unsigned int i = 0; equal && i < head; i++)
		equal = is_equal(&rows[i], &task->head[i]);
	for (unsigned int number = count; equal > 0 && number > head; number--) {
		if (count - number >= COMPARED && start + number <= latest)
			break;
		equal = log_has(task, number, &rows[number - 1]);
	}
	return equal;
}

/* Returns the longest overlap, or a negative errno. A record's number never grows. */
static int find_overlap(const struct task *task, unsigned int latest)
{
	unsigned int last_number = task->rows.at[task->rows.count - 1].number;
	unsigned int count = MIN(MIN(last_number, task->rows.count), task->status.used);

	for (; count; count--) {
		int found;

		/* In a log with room, this would be a clock that repeats itself after an erase. */
		if (count < last_number && !may_have_dropped(&task->status) &&
		    task->rows.count - count > latest)
			break;
		found = overlaps_by(task, count, latest);
		if (found)
			return found < 0 ? found : (int)count;
	}
	return 0;
}

/*
 * Rows as they were read count up from 1, and start again at 1 after an erase. If they step back to
 * another number, the log was full, so they then count up to its capacity.
 */
static bool is_in_log_order(const struct rows *rows, unsigned int capacity)
{
	unsigned int previous = 0;
	bool was_full = false;

	for (unsigned int i = 0; i < rows->count; previous = rows->at[i++].number) {
		unsigned int number = rows->at[i].number;

		if (number == previous + 1)
			continue;
		if (number > previous || (was_full && previous < capacity))
			return false;
		was_full = number > 1;
	}
	return !was_full || previous >= capacity;
}

/* Returns a row before the overlap that is equal to @record and has not been paired with one, or NULL. */
static struct row *find_unpaired(const struct task *task, const struct row *record)
{
	for (unsigned int i = 0; i < task->rows.count - task->overlap; i++) {
		if (task->rows.at[i].number && is_equal(&task->rows.at[i], record))
			return &task->rows.at[i];
	}
	return NULL;
}

static bool pair_with_row(struct task *task, const struct row *record)
{
	struct row *row = task->by_content ? find_unpaired(task, record) : NULL;

	if (row)
		row->number = 0;
	return row;
}

/* Sets the overlap, and what follows from it. */
static int find_place(struct task *task)
{
	const struct rows *rows = &task->rows;
	unsigned int latest = find_latest(rows);
	int overlap, has_latest = 0;
	bool is_ordered;

	task->overlap = 0;
	task->by_content = false;
	task->has_gap = false;
	if (!rows->count || !task->head_count)
		return 0;
	overlap = find_overlap(task, latest);
	if (overlap < 0)
		return overlap;
	task->overlap = overlap;
	is_ordered = is_in_log_order(rows, task->status.capacity);
	/* Parts that were exported with --from can count up well, and still lack records. */
	if (overlap ? latest < rows->count - overlap : !is_ordered || latest == rows->count - 1)
		has_latest = log_has(task, rows->at[latest].number, &rows->at[latest]);
	if (has_latest < 0)
		return has_latest;
	task->by_content = !is_ordered || has_latest;
	task->has_gap = !overlap &&
			(is_ordered || !(has_latest || find_unpaired(task, task->head)));
	if (overlap && task->overlap < rows->at[rows->count - 1].number)
		task->drops_oldest = true;
	return 0;
}

static void report_gap(struct task *task, const struct row *first)
{
	const char *last = task->rows.at[task->rows.count - 1].content;

	report_put(&task->monitor, "gap", json_object_new_boolean(true));
	fail_report(
		&task->monitor, -EIO,
		"records may be missing from %s between %.19s and %.19s: the log %s since it was last read, and does not tell whether it had any in between",
		task->archive->path, last, first->content,
		may_have_dropped(&task->status) ? "has overflowed or was erased" : "was erased");
	task->has_gap = false;
}

/* Returns -ECANCELED for a failure that it has reported. */
static int add_batch(struct task *task, const struct row *batch, unsigned int count)
{
	const void *mark = text_mark();
	const char *why;
	int err;

	if (!count)
		return 0;
	/* First, because no later run sees the gap once these rows are in. */
	if (task->has_gap)
		report_gap(task, batch);
	err = archive_add(task->archive, &task->monitor, batch, count, &why);
	if (err) {
		fail_report(&task->monitor, err, "%s", why);
		return -ECANCELED;
	}
	text_release(mark);
	task->added += count;
	task->moves = 0;
	return 0;
}

/* Reads from record *@next on, and advances that. What was read before a failure is added too. */
static int copy_batch(struct task *task, unsigned int *next)
{
	unsigned int size = MAX(BATCH_MAX >> task->moves, 1), used = task->status.used, count = 0;
	unsigned int last = MIN(*next + size - 1, used);
	struct row batch[BATCH_MAX];
	int err = 0;

	for (; !err && *next <= last; ++*next) {
		const void *mark = text_mark();

		job_expect(used - *next + 4, text_format("record %u of %u", *next, used));
		text_release(mark);
		if (*next <= task->head_count)
			batch[count] = task->head[*next - 1];
		else
			err = read_row(task, *next, &batch[count]);
		if (!err && !pair_with_row(task, &batch[count]))
			count++;
	}
	/* A display that has stopped answering is not waited for twice. */
	if (err == -ETIMEDOUT && !count)
		return err;
	return check_unmoved(task) ?: add_batch(task, batch, count) ?: err;
}

/* Returns as check_unmoved() or add_batch(). */
static int copy_log(struct task *task)
{
	const char *why;
	unsigned int next;
	int err = archive_read(task->archive, task->monitor.serial, &task->rows, &why);

	if (err) {
		fail_report(&task->monitor, err, "%s", why);
		return -ECANCELED;
	}
	err = read_head(task) ?: find_place(task);
	/* A record is refused if the log has been erased meanwhile. */
	if (err)
		return err == -EOPNOTSUPP ? check_unmoved(task) ?: err : err;
	/* An empty log has no head by which to see it move. */
	if (!task->head_count)
		return 0;
	next = task->overlap + 1;
	do {
		err = copy_batch(task, &next);
	} while (!err && next <= task->status.used);
	return err;
}

/*
 * A full log that keeps its oldest records loses each new one. That fails the run which reaches its
 * end. Later runs cannot tell whether more were lost, and only warn.
 */
static int report_state(const struct task *task)
{
	const struct playlog_status *status = &task->status;
	const char *name = monitor_title(&task->monitor);
	bool is_losing = status->error == PLAYLOG_OVERFLOWED ||
			 (status->error && status->used >= status->capacity);
	const char *overflow = text_format(
		"the log has overflowed, so records may be missing from %s; all that it still holds are there, so make room with 'necctl playlog erase'",
		task->archive->path);

	if (!status->running)
		report_note("warning: %s: the log is stopped; 'necctl playlog start' starts it",
			    name);
	if (status->error == PLAYLOG_FAULTY)
		report_note("warning: %s: the log reports a fault, so records may have been lost",
			    name);
	if (!is_losing || task->drops_oldest)
		return 0;
	if (!task->added) {
		report_note("warning: %s: %s", name, overflow);
		return 0;
	}
	report_put(&task->monitor, "gap", json_object_new_boolean(true));
	return fail_on(&task->monitor, -EIO, "%s", overflow);
}

static int claim_serial(struct run *run, const struct monitor *monitor)
{
	if (!*monitor->serial)
		return fail_on(
			monitor, -EOPNOTSUPP,
			"it has no serial number, so its records cannot be told from another display's; export them with --csv");
	for (int i = 0; i < run->count; i++) {
		if (!strcmp(run->serials[i], monitor->serial))
			return fail_on(
				monitor, -EIO,
				"another display has the serial number %s too; give each a file of its own",
				monitor->serial);
	}
	memcpy(run->serials[run->count++], monitor->serial, sizeof(monitor->serial));
	return 0;
}

static int append_log(const struct monitor *monitor, const void *context)
{
	struct run *run = *(struct run *const *)context;
	struct task task = { &run->archive, *monitor };
	int err = playlog_read_status(monitor, &task.status) ?:
			  read_serial(monitor, task.monitor.serial);

	if (fail_if(monitor, err, "playlog"))
		return err;
	err = claim_serial(run, &task.monitor);
	if (err)
		return err;
	report_string(report_monitor(monitor), "serial", task.monitor.serial);
	report_put(monitor, "gap", json_object_new_boolean(false));
	do {
		err = copy_log(&task);
	} while (err == MOVED && ++task.moves < MOVES_MAX);
	free(task.rows.at);
	report_put(monitor, "added", json_object_new_int((int)task.added));
	switch (err) {
	case 0:
		return report_state(&task);
	case MOVED:
		return fail_on(
			monitor, -EIO,
			"the log drops records faster than they can be read; run this again");
	case -ESTALE:
		return fail_on(monitor, -EIO,
			       "the display was replaced while its log was read; run this again");
	case -ECANCELED:
		return -EIO;
	default:
		return fail_if(monitor, err, "playlog");
	}
}

int playlog_append(const struct args *args, const char *path)
{
	struct run run = {}, *context = &run;
	struct targets targets = {};
	const char *why;
	int err = archive_open(&run.archive, path, &why);

	err = err ? fail(err, "%s", why) : targets_find(args, 0, &targets);
	if (!err) {
		run.serials = text_buffer(targets.count * sizeof(*run.serials));
		foreach_target(&targets, append_log, &context);
	}
	free(targets.monitors);
	archive_close(&run.archive);
	return err;
}
