// SPDX-License-Identifier: GPL-2.0
/* The replies of the later commands. The input is the body of a frame of type B. */
#include "controls/command.h"
#include "controls/reply.h"
#include "playlog/playlog.h"
#include "schedule/event.h"
#include "fuzz.h"

static void check_printable(const char *string)
{
	for (; *string; string++)
		assert(*string >= ' ' && *string <= '~');
}

/* If restore takes what dump would write, it must mean the same. */
static void check_value(const struct control *control, const struct necmon_msg *reply)
{
	struct payload value, again;
	const char *text, *why;

	if (command_decode_reply(control, reply, &value))
		return;
	text = command_format(control, &value);
	check_printable(text);
	if (!command_parse(control, text, &again, &why))
		assert(!strcmp(text, command_format(control, &again)));
}

static void check_controls(const struct necmon_msg *reply)
{
	struct control whole, one;

	for (size_t at = 0; control_next(&at, &whole);) {
		const struct catalog_row *row = whole.row;

		if (row->format)
			check_printable(row->format(reply));
		if (!row->form || !row->read)
			continue;
		check_value(&whole, reply);
		if (!(row->traits & (ENTRIES | BY_INPUT)))
			continue;
		one = control_select(&whole, 1);
		one = control_select(&whole, command_selection(&one, reply) % UINT8_MAX ?: 1);
		check_value(&one, reply);
	}
}

/* A program that is written as events and read back is the same, and has no foreign event. */
static void check_program(const struct necmon_msg *reply)
{
	struct tm now = { .tm_year = 126, .tm_mon = 11, .tm_mday = 31, .tm_hour = 12 };
	struct payload pair[HALVES];
	struct schedule program, again;
	bool foreign[HALVES];

	for (int half = 0; half < HALVES; half++) {
		if (!payload_decode(reply, half * 2 * EVENT_SIZE, EVENT_SIZE, &pair[half]))
			return;
	}
	program = schedule_event_join(pair, foreign);
	schedule_event_split(&program, &now, pair);
	again = schedule_event_join(pair, foreign);
	assert(!foreign[HALF_ON] && !foreign[HALF_OFF]);
	assert(!strcmp(schedule_format(&program), schedule_format(&again)));
}

/* However a spreadsheet splits it, no piece starts like a formula. */
static void check_cell(const char *string)
{
	const char *cell = csv_cell(string);
	char *rest;

	check_printable(cell);
	for (char *piece = strtok_r(text_format("%s", cell), ",;\" ", &rest); piece;
	     piece = strtok_r(NULL, ",;\" ", &rest))
		assert(!strchr("=+-@", *piece));
}

static void check_playlog(const struct necmon_msg *reply)
{
	struct playlog_status status;
	struct playlog_record record;

	if (playlog_decode_status(reply, &status))
		assert(status.error <= PLAYLOG_FAULTY);
	if (playlog_decode_record(reply, &record))
		return;
	for (int i = 0; i < PLAYLOG_COLUMNS; i++)
		assert(!strcmp(csv_cell(record.cells[i]), record.cells[i]));
}

static void fuzz(const uint8_t *data, size_t size)
{
	struct necmon_msg reply = { .type = NECMON_COMMAND_REPLY,
				    .len = MIN(size, NECMON_BODY_MAX) };
	char *string = fuzz_string(data, reply.len);
	const char *capabilities;

	memcpy(reply.body, data, reply.len);
	check_controls(&reply);
	check_program(&reply);
	check_playlog(&reply);
	check_cell(string);
	capabilities = reply_capabilities(&reply);
	check_printable(capabilities);
	check_printable(reply_capabilities_version(capabilities));
	free(string);
}
