// SPDX-License-Identifier: GPL-2.0
#include "base/request.h"
#include "controls/command.h"
#include "controls/control.h"
#include "controls/reply.h"
#include "playlog/playlog.h"

/* The code and the subcommand. */
#define HEAD_DIGITS (NECMON_CODE_DIGITS + 2)

/* The bytes of a reply with a record. Those that are two apart are 16 bits wide. */
enum {
	RESULT,
	NUMBER,
	INPUT = NUMBER + 2,
	WIDTH,
	HEIGHT = WIDTH + 2,
	AUDIO_INPUT = HEIGHT + 2,
	AUDIO_SIGNAL,
	PICTURE,
	SOUND,
	YEAR,
	MONTH = YEAR + 2,
	DAY,
	HOUR,
	MINUTE,
	SECOND,
	EVENT,
	RECORD_SIZE
};

const char *const playlog_column_names[PLAYLOG_COLUMNS] = {
	"time", "input", "signal", "picture", "sound", "audio_input", "audio_signal", "event",
};

/* clang-format off */
const struct necmon_name playlog_modes[] = {
	{ "stop", PLAYLOG_STOP }, { "start", PLAYLOG_START }, { "erase", PLAYLOG_ERASE }, {}
};

static const struct necmon_name outputs[] = { { "normal", 0 }, { "none", 1 }, {} };

static const struct necmon_name audio_signals[] = {
	{ "present", 0 }, { "absent", 1 }, { "not_applicable", 2 }, {}
};

const struct necmon_name playlog_events[] = {
	{ "none", 0x00 }, { "last_seen_on", 0x01 }, { "power_on", 0x02 }, { "power_off", 0x03 },
	{ "player_stopped", 0x10 }, { "player_started", 0x11 }, { "player_paused", 0x12 },
	{ "player_failed", 0x13 }, { "copy_from_usb", 0x20 }, { "copy_from_network", 0x21 },
	{ "copy_done", 0x30 }, { "copy_no_medium", 0x31 }, { "copy_no_connection", 0x32 },
	{ "copy_no_space", 0x33 }, { "copy_failed", 0x34 }, { "person_detected", 0x40 },
	{ "person_gone", 0x41 }, {}
};

/* clang-format on */

static unsigned int word_at(const u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

bool playlog_decode_status(const struct necmon_msg *reply, struct playlog_status *status)
{
	struct payload fields;

	if (!payload_decode(reply, HEAD_DIGITS, 6, &fields) || fields.len < 6)
		return false;
	*status = (struct playlog_status){ MIN(fields.bytes[0], PLAYLOG_FAULTY),
					   word_at(fields.bytes + 1), word_at(fields.bytes + 3),
					   fields.bytes[5] };
	return true;
}

static const char *format_signal(unsigned int width, unsigned int height)
{
	if (!width && !height)
		return "none";
	if (width == U16_MAX && height == U16_MAX)
		return "invalid";
	return text_format("%ux%u", width, height);
}

static void put(struct playlog_record *record, enum playlog_column column, const char *text)
{
	snprintf(record->cells[column], PLAYLOG_CELL_SIZE, "%.*s", PLAYLOG_CELL_SIZE - 1, text);
}

int playlog_decode_record(const struct necmon_msg *reply, struct playlog_record *record)
{
	struct payload fields;
	const u8 *bytes = fields.bytes;

	if (necmon_msg_field(reply, HEAD_DIGITS, 2) > 0)
		return -EOPNOTSUPP;
	if (!payload_decode(reply, HEAD_DIGITS, RECORD_SIZE, &fields) || fields.len < RECORD_SIZE)
		return -EBADMSG;
	*record = (struct playlog_record){ .number = word_at(bytes + NUMBER) };
	put(record, PLAYLOG_TIME,
	    text_format("%04u-%02u-%02u %02u:%02u:%02u", word_at(bytes + YEAR), bytes[MONTH],
			bytes[DAY], bytes[HOUR], bytes[MINUTE], bytes[SECOND]));
	put(record, PLAYLOG_INPUT, reply_input_name(bytes[INPUT]));
	put(record, PLAYLOG_SIGNAL, format_signal(word_at(bytes + WIDTH), word_at(bytes + HEIGHT)));
	put(record, PLAYLOG_PICTURE, text_name_or_number(outputs, bytes[PICTURE]));
	put(record, PLAYLOG_SOUND, text_name_or_number(outputs, bytes[SOUND]));
	put(record, PLAYLOG_AUDIO_INPUT,
	    text_name_or_number(control_named("audio_input").spec.names, bytes[AUDIO_INPUT]));
	put(record, PLAYLOG_AUDIO_SIGNAL, text_name_or_number(audio_signals, bytes[AUDIO_SIGNAL]));
	put(record, PLAYLOG_EVENT, text_name_or_number(playlog_events, bytes[EVENT]));
	return 0;
}

int playlog_read_status(const struct monitor *monitor, struct playlog_status *status)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_PLAYLOG_STATUS, 0, 0);
	int err = request_send(monitor, &request, NECMON_F_FRESH, &reply);

	return err || playlog_decode_status(&reply, status) ? err : -EBADMSG;
}

/* A range would draw a reply for each record, none of which could be asked for again by itself. */
int playlog_read_record(const struct monitor *monitor, unsigned int number,
			struct playlog_record *record)
{
	struct necmon_msg reply, request = request_build(NECMON_WIRE_PLAYLOG_NEWEST, 0, 0);
	int err;

	if (number != PLAYLOG_NEWEST)
		request = request_build(NECMON_WIRE_PLAYLOG_RECORDS, 8, number << 16 | number);
	err = request_send(monitor, &request, NECMON_F_FRESH, &reply) ?:
		      playlog_decode_record(&reply, record);
	return err || number == PLAYLOG_NEWEST || record->number == number ? err : -EBADMSG;
}

const char *csv_cell(const char *string)
{
	/* Each character may take two, and the cell has two quotes and a NUL. */
	char *cell = text_buffer(2 * strlen(string) + 3), *end = cell, last = ' ';
	bool is_quoted = strpbrk(string, ",;\"");

	if (is_quoted)
		*end++ = '"';
	for (; *string; last = *string++) {
		if (strchr("=+-@", *string) && !isalnum((u8)last))
			*end++ = '\'';
		if (*string == '"')
			*end++ = '"';
		*end++ = (char)(*string >= ' ' && *string <= '~' ? *string : '?');
	}
	if (is_quoted)
		*end = '"';
	return cell;
}
