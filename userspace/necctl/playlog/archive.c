// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/job.h"
#include "base/report.h"
#include "playlog/archive.h"

#define LINE_SIZE     1024
#define LOCK_RETRY_MS 250
#define ROWS_AT_ONCE  1024

enum {
	CELL_BUS,
	CELL_ID,
	CELL_SERIAL,
	CELL_NUMBER,
	CELL_TIME,
	CELL_EVENT = CELL_TIME + PLAYLOG_EVENT,
	CELLS
};

/*
 * @number: counts from 1
 * @size: the bytes of @text and @end
 * @text: without its line end
 * @end: "\n" or "\r\n"; the last line may have "\r" or ""
 * @is_binary: it is too long, or has a NUL before other bytes
 * @has_nul: it has one anywhere
 * @count: how many of @cells there are, up to the last that is not empty. It may exceed CELLS.
 */
struct line {
	unsigned int number;
	size_t size;
	char text[LINE_SIZE];
	const char *end;
	bool is_binary;
	bool has_nul;
	const char *cells[CELLS];
	int count;
};

static void join_content(struct row *row, const char *const *cells)
{
	const char *content = "";

	for (int i = 0; i < PLAYLOG_COLUMNS; i++)
		text_join(&content, ",", "%s", cells[i]);
	memset(row->content, 0, sizeof(row->content));
	for (size_t i = 0; content[i] && i < sizeof(row->content) - 1; i++)
		row->content[i] = (char)tolower((u8)content[i]);
}

void row_from_record(struct row *row, const struct playlog_record *record)
{
	const char *cells[PLAYLOG_COLUMNS];

	for (int i = 0; i < PLAYLOG_COLUMNS; i++)
		cells[i] = record->cells[i];
	row->number = record->number;
	join_content(row, cells);
}

int row_compare_times(const struct row *a, const struct row *b)
{
	return strncmp(a->content, b->content, strcspn(a->content, ","));
}

static const char *heading(void)
{
	const char *text = "bus,id,serial,record";

	for (int i = 0; i < PLAYLOG_COLUMNS; i++)
		text_add(&text, ",%s", playlog_column_names[i]);
	return text;
}

/* Returns the cell at *@text without its quotes, and advances to the comma or the NUL after it. */
static const char *take_cell(const char **text)
{
	char *cell = text_buffer(strlen(*text) + 1), *end = cell;
	bool is_quoted = false;
	const char *at;

	for (at = *text; *at && (is_quoted || *at != ','); at++) {
		if (*at != '"')
			*end++ = *at;
		else if (is_quoted && at[1] == '"')
			*end++ = *at++;
		else
			is_quoted = !is_quoted;
	}
	*text = at;
	return text_trim(cell);
}

static void split_line(struct line *line)
{
	/* This drops a byte order mark. */
	const char *at = text_plain(line->text);
	int i = 0;

	line->count = 0;
	do {
		const char *cell = take_cell(&at);

		if (i < CELLS)
			line->cells[i] = cell;
		i++;
		if (*cell)
			line->count = i;
	} while (*at++);
}

/* False at the end of the file. After a power cut, a file may end in NULs in place of its last rows. */
static bool read_line(FILE *file, struct line *line)
{
	bool has_nul = false, has_cr;
	size_t length = 0;
	int c = EOF;

	line->number++;
	line->is_binary = false;
	while (!line->is_binary && (c = getc(file)) != EOF && c != '\n') {
		has_nul = has_nul || !c;
		line->is_binary = c && (has_nul || length == LINE_SIZE - 1);
		if (c && !line->is_binary)
			line->text[length++] = (char)c;
	}
	if (c == EOF && !length && !has_nul)
		return false;
	has_cr = length && line->text[length - 1] == '\r';
	line->text[length - has_cr] = '\0';
	if (c == '\n')
		line->end = has_cr ? "\r\n" : "\n";
	else
		line->end = has_cr ? "\r" : "";
	line->size = length + (c == '\n');
	line->has_nul = has_nul;
	line->is_binary = line->is_binary || (has_nul && c == '\n');
	split_line(line);
	return true;
}

static bool is_heading(const struct line *line)
{
	const char *text = "";

	if (line->count != CELLS)
		return false;
	for (int i = 0; i < CELLS; i++)
		text_join(&text, ",", "%s", line->cells[i]);
	return text_match(text, heading());
}

/* Whether @cell is exactly as playlog prints a time. A display may send any number in any field. */
static bool is_time(const char *cell)
{
	static const char separators[] = "-- ::";

	for (size_t i = 0; i < sizeof(separators); i++) {
		size_t digits = strspn(cell, "0123456789");

		if (digits < (i ? 2 : 4) || cell[digits] != separators[i])
			return false;
		cell += digits + 1;
	}
	return true;
}

/* An event without a name is a number up to 255, so one up to 25 may have lost a digit. */
static bool is_whole_event(const char *cell)
{
	return text_lookup(playlog_events, cell) >= 0 || text_parse_uint(&cell, UCHAR_MAX) > 25;
}

/* Whether @line is what a write of the heading or of a row leaves if it is cut short. */
static bool is_torn(const struct line *line, bool has_heading)
{
	const char *text = line->text;

	if (*line->end || line->is_binary)
		return false;
	if (!has_heading)
		return *text && text_after(heading(), text) && !is_heading(line);
	/* The bus and the ID. */
	for (int i = 0; i < 2 && *text; i++) {
		if (text_parse_uint(&text, INT_MAX) < 0 || (*text && *text++ != ','))
			return false;
	}
	return line->count < CELLS ||
	       (line->count == CELLS && !is_whole_event(line->cells[CELL_EVENT]));
}

/* Returns why @line, which is not the heading, cannot be the first of an archive. */
static const char *explain_heading(const struct line *line)
{
	if (strchr(line->text, '\r'))
		return "its lines end in CR alone; save it with LF or CRLF";
	if (strstr(line->text, "audio_signal") && strpbrk(line->text, ";\t|"))
		return "its cells are not separated by commas, as if a spreadsheet had saved it; save it with commas";
	return text_format("it does not start with the heading of 'playlog --csv', which is %s",
			   heading());
}

static int parse_row(const struct line *line, struct row *row, const char **why)
{
	static const char cure[] =
		"as if a spreadsheet had changed it; put back a copy from before that";
	const char *number;
	long long value;

	if (line->count != CELLS)
		return text_reject(why, "a record has %d cells, but this line has %d", CELLS,
				   line->count);
	number = line->cells[CELL_NUMBER];
	value = text_parse_uint(&number, U16_MAX);
	if (value < 1 || *number)
		return text_reject(why, "'%.40s' is no record number", line->cells[CELL_NUMBER]);
	if (!is_time(line->cells[CELL_TIME]))
		return text_reject(why, "the time '%.40s' is not YYYY-MM-DD HH:MM:SS, %s",
				   line->cells[CELL_TIME], cure);
	if (isdigit((u8)*line->cells[CELL_SERIAL]) && strcasestr(line->cells[CELL_SERIAL], "E+"))
		return text_reject(why, "the serial number '%.40s' is rounded, %s",
				   line->cells[CELL_SERIAL], cure);
	row->number = (unsigned int)value;
	join_content(row, line->cells + CELL_TIME);
	return 0;
}

/* A serial number without what a spreadsheet may drop: apostrophes, and zeros at its start. */
static const char *serial_key(const char *cell)
{
	char *key = text_buffer(strlen(cell) + 1), *end = key;

	for (cell += strspn(cell, "'0"); *cell; cell++) {
		if (*cell != '\'')
			*end++ = *cell;
	}
	return key;
}

static int push_row(struct rows *rows, const struct row *row, const char **why)
{
	if (rows->count % ROWS_AT_ONCE == 0) {
		struct row *more = realloc(rows->at, (rows->count + ROWS_AT_ONCE) * sizeof(*row));

		if (!more)
			return text_reject(why, "out of memory");
		rows->at = more;
	}
	rows->at[rows->count++] = *row;
	return 0;
}

/*
 * One reading of the file.
 * @key, @rows: the display whose rows are wanted, and where they go; or NULL
 * @line_end: that of the heading; NULL if there is none so far
 * @last_end: that of the last line that is not torn
 * @size: the offset at which that line ends
 */
struct scan {
	const char *key;
	struct rows *rows;
	const char *line_end;
	const char *last_end;
	off_t size;
};

static int scan_line(struct scan *scan, const struct line *line, const char **why)
{
	struct row row;
	int err;

	if (is_torn(line, scan->line_end))
		return 0;
	scan->size += (off_t)line->size;
	scan->last_end = line->end;
	if (line->has_nul && (line->is_binary || !scan->line_end))
		return text_reject(
			why,
			"it is not CSV in UTF-8; if it was saved as Unicode, convert it with 'iconv -f UTF-16 -t UTF-8'");
	if (!line->count && !line->is_binary)
		return 0;
	/* Exports that were joined have several headings. */
	if (is_heading(line) && !line->is_binary) {
		scan->line_end = scan->line_end ?: *line->end == '\r' ? "\r\n" : "\n";
		return 0;
	}
	if (!scan->line_end)
		return text_reject(why, "%s", explain_heading(line));
	if (line->is_binary)
		return text_reject(why, "it is too long to be a record");
	err = parse_row(line, &row, why);
	if (err || !scan->key || strcasecmp(serial_key(line->cells[CELL_SERIAL]), scan->key) != 0)
		return err;
	return push_row(scan->rows, &row, why);
}

static int fail_file(const struct archive *archive, const char *verb, int error, const char **why)
{
	*why = text_format("cannot %s %s: %s", verb, archive->path, strerror(error));
	return error == EACCES || error == EPERM ? -error : -EIO;
}

static int scan_file(struct archive *archive, struct scan *scan, const char **why)
{
	const void *mark = text_mark();
	struct line line = {};

	/* Writes bypass the stream, so what it has buffered may be old. */
	if (fflush(archive->file) || fseeko(archive->file, 0, SEEK_SET))
		return fail_file(archive, "read", errno, why);
	while (read_line(archive->file, &line) && !ferror(archive->file)) {
		if (scan_line(scan, &line, why))
			return text_reject(why, "%s, line %u: %s. Nothing was added to it",
					   archive->path, line.number, *why);
		text_release(mark);
	}
	return ferror(archive->file) ? fail_file(archive, "read", errno, why) : 0;
}

int archive_read(struct archive *archive, const char *serial, struct rows *rows, const char **why)
{
	const char *cell = csv_cell(serial);
	struct scan scan = { serial_key(take_cell(&cell)), rows };

	rows->count = 0;
	return scan_file(archive, &scan, why);
}

/* Adds @text and syncs the file. What a failure has left of @text is taken back. */
static int write_text(struct archive *archive, const char *text, const char **why)
{
	int fd = fileno(archive->file);
	struct stat before, named;

	if (archive->write_errno || fstat(fd, &before))
		return fail_file(archive, "write", archive->write_errno ?: errno, why);
	if (dprintf(fd, "%s", text) < 0 || fsync(fd)) {
		archive->write_errno = errno;
		if (ftruncate(fd, before.st_size))
			report_note("%s may end in a part of a row, which the next run removes",
				    archive->path);
		return fail_file(archive, "write", archive->write_errno, why);
	}
	if (stat(archive->path, &named) || named.st_dev != before.st_dev ||
	    named.st_ino != before.st_ino) {
		*why = text_format("%s was moved or replaced meanwhile; run this again",
				   archive->path);
		return -EIO;
	}
	return 0;
}

int archive_add(struct archive *archive, const struct monitor *monitor, const struct row *rows,
		unsigned int count, const char **why)
{
	const char *text = "";

	for (unsigned int i = 0; i < count; i++)
		text_add(&text, "%d,%u,%s,%u,%s%s", monitor->bus, monitor->id,
			 csv_cell(monitor->serial), rows[i].number, rows[i].content,
			 archive->line_end);
	return write_text(archive, text, why);
}

static int lock_file(struct archive *archive, const char **why)
{
	for (int tries = 0; flock(fileno(archive->file), LOCK_EX | LOCK_NB); tries++) {
		if (errno != EWOULDBLOCK)
			return fail_file(archive, "lock", errno, why);
		if (!tries)
			report_note("waiting for another program to finish with %s", archive->path);
		if (job_sleep(LOCK_RETRY_MS)) {
			*why = "interrupted";
			return -EINTR;
		}
	}
	return 0;
}

/* A new file outlasts a power cut only if its name is on the disk too. */
static int sync_directory(struct archive *archive, const char **why)
{
	char real[PATH_MAX];
	int fd = realpath(archive->path, real) ? open(dirname(real), O_RDONLY | O_CLOEXEC) : -1;
	int err = 0;

	/* Some file systems have no need of it, and say EINVAL. */
	if (fd < 0 || (fsync(fd) && errno != EINVAL))
		err = fail_file(archive, "sync the directory of", errno, why);
	if (fd >= 0)
		close(fd);
	return err;
}

/* Leaves the file with a heading and a whole last line. It also syncs what a killed run has written. */
static int mend_end(struct archive *archive, const struct scan *scan, const char **why)
{
	off_t size = scan->line_end ? scan->size : 0;

	archive->line_end = scan->line_end ?: "\n";
	if (ftello(archive->file) != size && ftruncate(fileno(archive->file), size))
		return fail_file(archive, "write", errno, why);
	if (!scan->line_end)
		return write_text(archive, text_format("%s\n", heading()), why);
	if (strchr(scan->last_end, '\n'))
		return write_text(archive, "", why);
	return write_text(archive, *scan->last_end ? "\n" : archive->line_end, why);
}

int archive_open(struct archive *archive, const char *path, const char **why)
{
	struct scan scan = {};
	struct stat status;
	int err;

	*archive = (struct archive){ path };
	if (!stat(path, &status) && !S_ISREG(status.st_mode))
		return text_reject(why, "%s is no regular file; --csv prints the log", path);
	archive->file = fopen(path, "a+e");
	if (!archive->file)
		return fail_file(archive, "open", errno, why);
	err = lock_file(archive, why) ?: scan_file(archive, &scan, why);
	if (err)
		return err;
	return mend_end(archive, &scan, why) ?: sync_directory(archive, why);
}

void archive_close(struct archive *archive)
{
	if (archive->file)
		fclose(archive->file);
}
