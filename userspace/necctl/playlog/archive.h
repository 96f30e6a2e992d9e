/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The archive: the CSV file of "playlog --append". It is the only state, and rows are only added at
 * its end. So a kill leaves whole rows and at most the start of one more, which the next run removes.
 *
 * Functions that can fail return 0, or a negative errno with the cause in @why.
 */
#ifndef NECCTL_PLAYLOG_ARCHIVE_H
#define NECCTL_PLAYLOG_ARCHIVE_H

#include "playlog/playlog.h"

#define ROW_CONTENT_SIZE 128

/*
 * A record of one display.
 * @number: its place in the display's log when it was read
 * @content: its columns from the time on, joined by commas
 */
struct row {
	unsigned int number;
	char content[ROW_CONTENT_SIZE];
};

struct rows {
	struct row *at;
	unsigned int count;
};

/*
 * @line_end: that of the heading
 * @write_errno: why a write failed. None is tried after that.
 */
struct archive {
	const char *path;
	FILE *file;
	const char *line_end;
	int write_errno;
};

void row_from_record(struct row *row, const struct playlog_record *record);

/* Compares as strcmp() does. */
int row_compare_times(const struct row *a, const struct row *b);

/*
 * Opens or creates the file, waits until no other run has it, and mends its end. A file that cannot
 * be understood is left as it is. Call archive_close() even after a failure.
 */
int archive_open(struct archive *archive, const char *path, const char **why);
void archive_close(struct archive *archive);

/* Replaces @rows with those of one display, in the file's order. The caller frees @rows->at. */
int archive_read(struct archive *archive, const char *serial, struct rows *rows, const char **why);

/* On success the rows are on the disk. */
int archive_add(struct archive *archive, const struct monitor *monitor, const struct row *rows,
		unsigned int count, const char **why);

#endif
