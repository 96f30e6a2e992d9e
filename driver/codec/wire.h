/* SPDX-License-Identifier: GPL-2.0 */
/* The protocol's commands, which are the requests of type A: one row for each. */
#ifndef NECMON_WIRE_H
#define NECMON_WIRE_H

#include "codec/portable.h"

/**
 * struct necmon_wire_cmd - the form of a command and of its reply
 * @code: how the request's body starts
 * @reply: how the reply's body starts; 'r' stands for a digit of a result, which is 0 for success.
 *	If NULL, the rule in match.c applies: C0xx, C2xx and CAxx draw C1xx, C3xx and CBxx.
 * @alt_reply: another code that the reply may have, where NEC's sources disagree
 * @reply_digits: at least so many hex digits follow @reply. If 0, anything may follow.
 * @index_digits: the first argument has so many digits, and the reply repeats it
 * @index_after_status: the reply has a status byte between its code and that index
 * @args: for a read, how many characters follow @code. With more or fewer, it counts as a write.
 * @reads: it changes nothing, so any user may send it and its reply is cached
 * @slow: it leaves the display busy
 * @secret: it may hold a PIN, so traces show only its code, which must have four digits
 * @repeatable: sending it twice has the same effect as sending it once
 * @secret_reply: its reply may hold the PIN too
 */
struct necmon_wire_cmd {
	const char *code;
	const char *reply;
	u16 alt_reply;
	u8 reply_digits;
	u8 index_digits;
	bool index_after_status;
	u8 args;
	bool reads;
	bool slow;
	bool secret;
	bool repeatable;
	bool secret_reply;
};

/*
 * X(NAME, code, columns...) defines NECMON_WIRE_NAME. The columns are fields of the struct, or
 * these shorthands, which wire.c defines:
 *
 *   READS(args)               @reads, @repeatable and @args
 *   REPEATABLE, SLOW, SECRET  the field of that name
 *   REPLY(start, digits)      @reply and @reply_digits
 *   INDEX(digits)             @index_digits
 *   STATUS_INDEX(digits)      @index_digits and @index_after_status
 *
 * A command that has no row is treated as a write that is not safe to repeat.
 */
/* clang-format off */
#define NECMON_WIRE_COMMANDS(X) \
	X(POWER_STATUS,       "01D6", READS(0), REPLY("02rrD6", 10)) \
	X(TIMING,             "07",   READS(0), REPLY("4E", 10)) \
	X(SAVE,               "0C",   REPEATABLE, REPLY("0r0C", 0)) \
	X(DIAGNOSIS,          "B1",   READS(0), REPLY("A1", 2)) \
	X(ASSET_READ,         "C00B", READS(4), REPLY("C10B", 0)) \
	X(ASSET_WRITE,        "C00E", REPEATABLE) \
	X(FIRMWARE_M,         "C03F", READS(0), REPLY("C13F", 0)) \
	X(POWER_CONTROL,      "C203D6", REPEATABLE, SLOW, REPLY("rrC203D6", 4)) \
	X(GAMMA_WRITE,        "C205", INDEX(4)) \
	X(KEY,                "C210", INDEX(4)) \
	X(CLOCK_READ,         "C211", READS(0), REPLY("C311", 14)) \
	X(CLOCK_WRITE,        "C212", REPEATABLE) \
	X(SCHEDULE_READ_OLD,  "C213", READS(2), REPLY("C313", 16), INDEX(2)) \
	X(SCHEDULE_WRITE_OLD, "C214", REPEATABLE, STATUS_INDEX(2)) \
	X(SCHEDULE_ENABLE,    "C215", REPEATABLE, STATUS_INDEX(2)) \
	X(SERIAL,             "C216", READS(0), REPLY("C316", 0)) \
	X(MODEL,              "C217", READS(0), REPLY("C317", 0)) \
	X(LOCK,               "C21D", REPEATABLE, SECRET, REPLY("C31D", 4)) \
	X(MAC_M,              "C220", READS(2), REPLY("C320", 0), INDEX(2)) \
	X(SCHEDULE_READ,      "C221", READS(2), REPLY("C321", 18), INDEX(2)) \
	X(SCHEDULE_WRITE,     "C222", REPEATABLE, STATUS_INDEX(2)) \
	X(LAN_READ,           "C22A", READS(2), REPLY("C32A", 0), STATUS_INDEX(2)) \
	X(LAN_WRITE,          "C22B", STATUS_INDEX(2)) \
	X(CHANNEL_READ,       "C22C", READS(0), REPLY("C32C", 12)) \
	X(CHANNEL_WRITE,      "C22D", REPEATABLE) \
	X(EVENT_READ,         "C23D", INDEX(2)) \
	X(EVENT_WRITE,        "C23E", STATUS_INDEX(2)) \
	X(EVENT_ENABLE,       "C23F", STATUS_INDEX(2)) \
	X(SUMMER_TIME,        "CA01", INDEX(2)) \
	X(FIRMWARE,           "CA02", READS(2), REPLY("CB02", 0), STATUS_INDEX(2)) \
	X(AUTO_TILE,          "CA03", INDEX(2)) \
	X(INPUT_NAME,         "CA04", INDEX(2), .alt_reply = 0xcb00) \
	X(SETTING_COPY,       "CA09", INDEX(2)) \
	X(AUTO_ID,            "CA0A", INDEX(2)) \
	X(POWER_SAVE,         "CA0B", INDEX(2)) \
	X(SECURITY,           "CA0C", SECRET, INDEX(2)) \
	X(SALES_REGION,       "CA0D", INDEX(2)) \
	X(EVENTS_ENABLED,     "CA0E", INDEX(2)) \
	X(INPUT_LIST,         "CA0F", INDEX(2)) \
	X(PROOF_OF_PLAY,      "CA15", INDEX(2)) \
	X(TILE_PROFILE,       "CA17", INDEX(2)) \
	X(HOLIDAY,            "CA19", INDEX(2)) \
	X(WEEKEND,            "CA1A", INDEX(2)) \
	X(MODULE_LOCK,        "CA1B", SECRET, .secret_reply = true) \
	X(EMERGENCY,          "CA1F", INDEX(2)) \
	X(WINDOW_PROFILE,     "CA20", INDEX(2)) \
	X(KEY_LOCKS_WRITE,    "CA33", .alt_reply = 0xcb32) \
	X(FRAME_LOCK,         "CA34", INDEX(2)) \
	X(DUAL_CHAIN,         "CA35", INDEX(2)) \
	X(DUAL_CHAIN_MAIN,    "CA36", INDEX(2)) \
	X(DUAL_CHAIN_SECOND,  "CA37", INDEX(2)) \
	X(DUAL_CHAIN_START,   "CA38", INDEX(2)) \
	X(DUAL_CHAIN_HDMI,    "CA39", INDEX(2)) \
	X(CAPABILITIES,       "F3",   READS(4), REPLY("E3", 0), INDEX(4))
/* clang-format on */

#define NECMON_WIRE_ENUM(name, ...) NECMON_WIRE_##name,

enum necmon_wire {
	NECMON_WIRE_NONE, /* no command, or one without a row; its code is empty */
	NECMON_WIRE_COMMANDS(NECMON_WIRE_ENUM) NECMON_WIRE_COUNT
};

extern const struct necmon_wire_cmd necmon_wire_cmds[NECMON_WIRE_COUNT];

#endif
