/* SPDX-License-Identifier: GPL-2.0 */
/* Proof of play: reading the status and the records of a display's log, and making CSV of them. */
#ifndef NECCTL_PLAYLOG_H
#define NECCTL_PLAYLOG_H

#include "base/ipc.h"
#include "base/text.h"

#define PLAYLOG_NEWEST 0

/* On the line. */
enum playlog_mode {
	PLAYLOG_STOP,
	PLAYLOG_START,
	PLAYLOG_ERASE,
};

enum playlog_error {
	PLAYLOG_INTACT,
	PLAYLOG_OVERFLOWED,
	PLAYLOG_FAULTY, /* which would hide an overflow */
};

struct playlog_status {
	enum playlog_error error;
	unsigned int used;
	unsigned int capacity;
	bool running;
};

/* A record's columns after its number. */
enum playlog_column {
	PLAYLOG_TIME,
	PLAYLOG_INPUT,
	PLAYLOG_SIGNAL,
	PLAYLOG_PICTURE,
	PLAYLOG_SOUND,
	PLAYLOG_AUDIO_INPUT,
	PLAYLOG_AUDIO_SIGNAL,
	PLAYLOG_EVENT,
	PLAYLOG_COLUMNS
};

#define PLAYLOG_CELL_SIZE 32

struct playlog_record {
	unsigned int number;
	char cells[PLAYLOG_COLUMNS][PLAYLOG_CELL_SIZE];
};

extern const char *const playlog_column_names[PLAYLOG_COLUMNS];
extern const struct necmon_name playlog_modes[], playlog_events[];

/* False if @reply is cut short, or not hex. */
bool playlog_decode_status(const struct necmon_msg *reply, struct playlog_status *status);

/* For the newest record or a numbered one. Returns 0, -EOPNOTSUPP for a refusal, or -EBADMSG. */
int playlog_decode_record(const struct necmon_msg *reply, struct playlog_record *record);

/* These return 0 or a negative errno, and report nothing. @number counts from 1, or is PLAYLOG_NEWEST. */
int playlog_read_status(const struct monitor *monitor, struct playlog_status *status);
int playlog_read_record(const struct monitor *monitor, unsigned int number,
			struct playlog_record *record);

/*
 * Makes a cell of printable ASCII. A spreadsheet may split cells at ';' or at spaces and ignore
 * the quotes, so wherever a word could start a formula, an apostrophe is put before it.
 */
const char *csv_cell(const char *string);

#endif
