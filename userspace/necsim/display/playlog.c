// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "display/message.h"
#include "display/opcode.h"
#include "display/playlog.h"

#define RECORD_SIZE   19
#define PATTERN_START 1798018200 /* 2026-12-23 09:30:00 */

#define EVENT_ORDINARY 0x00
#define EVENT_ON       0x02
#define EVENT_OFF      0x03
#define ERROR_FULL     1

static void drop_oldest(struct playlog *log)
{
	if (log->patterned) {
		log->patterned--;
		log->shift++;
	} else if (log->added) {
		memmove(log->records, log->records + 1, --log->added * sizeof(*log->records));
	}
}

static bool is_full(const struct playlog *log)
{
	return playlog_count(log) >= log->capacity || log->added == ARRAY_SIZE(log->records);
}

/* The manuals say that a full log loses records, but not whether the oldest or the newest. */
static void add_record(struct display *display, u8 event)
{
	struct playlog *log = &display->playlog;
	struct tm now;

	if (is_full(log)) {
		log->error = log->error ?: ERROR_FULL;
		if (log->wraps)
			drop_oldest(log);
	}
	if (is_full(log))
		return;
	display_get_clock(display, &now);
	log->records[log->added++] = (struct play_record){
		.time = timegm(&now),
		.input = log->last_input,
		.event = model_is(display->model, M_SERIES) ? event : EVENT_ORDINARY,
	};
}

void playlog_update(struct display *display)
{
	struct playlog *log = &display->playlog;
	u8 input = display_param(display, OP_INPUT)->value;
	bool on = display->power == POWER_ON;
	bool switched = on != log->last_on, new_input = input != log->last_input;

	log->last_on = on;
	log->last_input = input;
	if (log->running && switched)
		add_record(display, on ? EVENT_ON : EVENT_OFF);
	else if (log->running && on && new_input)
		add_record(display, EVENT_ORDINARY);
}

void playlog_fill(struct playlog *log, u32 count)
{
	log->patterned = count;
	log->added = 0;
}

static struct play_record get_record(const struct playlog *log, u32 number)
{
	if (number > log->patterned)
		return log->records[number - log->patterned - 1];
	return (struct play_record){
		.time = PATTERN_START + ((time_t)log->shift + number - 1) * 60,
		.input = (log->shift + number) % 2 ? 0x11 : 0x0f,
	};
}

void playlog_put_record(const struct playlog *log, u32 number, struct necmon_msg *reply)
{
	/* 1920 by 1080, from audio input 4, with sound and picture present. */
	static const char source[] = "0780043804000000";
	static const u8 none[RECORD_SIZE];
	bool ok = number && number <= playlog_count(log);
	struct play_record record;
	struct tm time;

	message_put_pair(reply, !ok);
	message_put_hex(reply, 4, number);
	if (!ok) {
		message_put_pairs(reply, none, sizeof(none));
		return;
	}
	record = get_record(log, number);
	gmtime_r(&record.time, &time);
	message_put_pair(reply, record.input);
	message_put_string(reply, source);
	message_put_hex(reply, 4, 1900 + time.tm_year);
	message_put_pair(reply, time.tm_mon + 1);
	message_put_pair(reply, time.tm_mday);
	message_put_pair(reply, time.tm_hour);
	message_put_pair(reply, time.tm_min);
	message_put_pair(reply, time.tm_sec);
	message_put_pair(reply, record.event);
	message_put_hex(reply, 4, 0);
}
