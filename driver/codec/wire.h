/* SPDX-License-Identifier: GPL-2.0 */
/* The protocol's commands, which are the requests of type A: one row for each. */
#ifndef NECMON_WIRE_H
#define NECMON_WIRE_H

#include "codec/portable.h"

/**
 * enum necmon_generation - the models that share one of NEC's manuals; 0 if that is not known
 * @NECMON_GEN_EARLY: the P402 and all that is older
 * @NECMON_GEN_G3: the first UHD models
 * @NECMON_GEN_G4: the P404, the V554 and their siblings
 * @NECMON_GEN_G5: the C431 and its siblings
 * @NECMON_GEN_MXX1: the M and ME models of 2020
 * @NECMON_GEN_M751: the M751, M861 and M981
 */
enum necmon_generation {
	NECMON_GEN_EARLY = BIT(0),
	NECMON_GEN_G3 = BIT(1),
	NECMON_GEN_G4 = BIT(2),
	NECMON_GEN_G5 = BIT(3),
	NECMON_GEN_MXX1 = BIT(4),
	NECMON_GEN_M751 = BIT(5),
};

#define NECMON_GEN_M (NECMON_GEN_MXX1 | NECMON_GEN_M751)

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
 * @secret: it may hold a PIN, so traces show only the first four digits of its code
 * @repeatable: sending it twice has the same effect as sending it once
 * @secret_reply: its reply may hold the PIN too
 * @notice: its reply is only a receipt, and a notice follows; see notice.h
 * @varies: a display that has it may still send NULL, for a first argument of 0 or in some state
 * @later: no early model has it
 * @manuals: a mask of the generations that are known to have it. Others may, too.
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
	bool notice;
	bool varies;
	bool later;
	u8 manuals;
};

/*
 * X(NAME, code, columns...) defines NECMON_WIRE_NAME. The columns are fields of the struct, or
 * these shorthands, which wire.c defines:
 *
 *   READS(args)                       @reads, @repeatable and @args
 *   REPEATABLE, SLOW, SECRET,         the field of that name
 *   NOTICE, VARIES
 *   REPLY(start, digits)              @reply and @reply_digits
 *   INDEX(digits)                     @index_digits
 *   STATUS_INDEX(digits)              @index_digits and @index_after_status
 *   IN(manuals)                       @later and @manuals: G3, G4, G5, MXX1, M751; M for the last
 *                                     two; or SDK for a command that is in none of them
 *
 * Many codes are families, in which the next byte chooses a subcommand. The rows of those stand
 * right before their family's, which gives the form of all their replies.
 *
 * A command that has no row is treated as a write that is not safe to repeat.
 */
/* clang-format off */
#define NECMON_WIRE_COMMANDS(X) \
	X(POWER_STATUS,        "01D6",   READS(0), REPLY("02rrD6", 10)) \
	X(TIMING,              "07",     READS(0), REPLY("4E", 10)) \
	X(SAVE,                "0C",     REPEATABLE, REPLY("0r0C", 0)) \
	X(DIAGNOSIS,           "B1",     READS(0), REPLY("A1", 2)) \
	X(ASSET_READ,          "C00B",   READS(4), REPLY("C10B", 0)) \
	X(ASSET_WRITE,         "C00E",   REPEATABLE) \
	X(FIRMWARE_M,          "C03F",   READS(0), REPLY("C13F", 0), IN(M751)) \
	X(POWER_CONTROL,       "C203D6", REPEATABLE, SLOW, REPLY("rrC203D6", 4)) \
	X(GAMMA_WRITE,         "C205",   INDEX(4), IN(MXX1)) \
	X(GAMMA_INITIALIZE,    "C208",   IN(MXX1)) \
	X(GAMMA_RESET,         "C209",   IN(MXX1)) \
	X(KEY,                 "C210",   INDEX(4)) \
	X(CLOCK_READ,          "C211",   READS(0), REPLY("C311", 14)) \
	X(CLOCK_WRITE,         "C212",   REPEATABLE) \
	X(SCHEDULE_READ_OLD,   "C213",   READS(2), REPLY("C313", 16), INDEX(2)) \
	X(SCHEDULE_WRITE_OLD,  "C214",   REPEATABLE, STATUS_INDEX(2)) \
	X(SCHEDULE_ENABLE,     "C215",   REPEATABLE, STATUS_INDEX(2)) \
	X(SERIAL,              "C216",   READS(0), REPLY("C316", 0)) \
	X(MODEL,               "C217",   READS(0), REPLY("C317", 0)) \
	X(TIME_SERVER_READ,    "C21A",   READS(0), IN(M751)) \
	X(TIME_SERVER_WRITE,   "C21B",   REPEATABLE, IN(M751)) \
	X(LOCK,                "C21D",   REPEATABLE, SECRET, REPLY("C31D", 4)) \
	X(MAC_M,               "C220",   READS(2), REPLY("C320", 0), INDEX(2), IN(M)) \
	X(SCHEDULE_READ,       "C221",   READS(2), REPLY("C321", 18), INDEX(2)) \
	X(SCHEDULE_WRITE,      "C222",   REPEATABLE, STATUS_INDEX(2)) \
	X(MAC_READ,            "C22A02", READS(0), IN(G3)) \
	X(ALERT_MAIL_READ,     "C22A0F", READS(0), IN(M751)) \
	X(IP_READ,             "C22A45", READS(0), IN(SDK)) \
	X(LAN_READ,            "C22A",   READS(2), REPLY("C32A", 0), STATUS_INDEX(2)) \
	X(PING,                "C22B0E", IN(M751)) \
	X(ALERT_MAIL_WRITE,    "C22B0F", REPEATABLE, IN(M751)) \
	X(LAN_WRITE,           "C22B",   STATUS_INDEX(2)) \
	X(CHANNEL_READ,        "C22C",   READS(0), REPLY("C32C", 12)) \
	X(CHANNEL_WRITE,       "C22D",   REPEATABLE) \
	X(TIME_ZONE_READ,      "C230",   READS(0), IN(M751)) \
	X(TIME_ZONE_WRITE,     "C231",   REPEATABLE, IN(M751)) \
	X(EVENT_READ,          "C23D",   READS(2), INDEX(2), IN(G4 | M)) \
	X(EVENT_WRITE,         "C23E",   REPEATABLE, STATUS_INDEX(2), IN(G4 | M)) \
	X(EVENT_ENABLE,        "C23F",   REPEATABLE, STATUS_INDEX(2), IN(SDK)) \
	X(SUMMER_RULE_READ,    "CA0100", READS(0), IN(G3 | M)) \
	X(SUMMER_RULE_WRITE,   "CA0101", REPEATABLE, IN(G3 | M)) \
	X(SUMMER_TIME_READ,    "CA0102", READS(0), IN(M)) \
	X(SUMMER_TIME_WRITE,   "CA0103", REPEATABLE, IN(M)) \
	X(SUMMER_TIME,         "CA01",   INDEX(2)) \
	X(FIRMWARE,            "CA02",   READS(2), REPLY("CB02", 0), STATUS_INDEX(2), IN(G3 | M)) \
	X(AUTO_TILE_START,     "CA0301", NOTICE, IN(G4 | M751)) \
	X(AUTO_TILE_OFF_M,     "CA0303", REPEATABLE, IN(M751)) \
	X(AUTO_TILE_READ,      "CA0304", READS(0), IN(M751)) \
	X(AUTO_TILE_WRITE,     "CA0305", REPEATABLE, IN(G4 | M751)) \
	X(AUTO_TILE_OFF,       "CA0306", REPEATABLE, IN(G4)) \
	X(AUTO_TILE,           "CA03",   INDEX(2)) \
	X(INPUT_NAME_READ,     "CA0400", READS(0), IN(G3 | M)) \
	X(INPUT_NAME_WRITE,    "CA0401", REPEATABLE, IN(G3 | M)) \
	X(INPUT_NAME_RESET,    "CA0402", REPEATABLE, IN(G3 | G5 | M)) \
	X(NAME_OF_READ,        "CA0403", READS(2), STATUS_INDEX(2), VARIES, IN(MXX1)) \
	X(NAME_OF_WRITE,       "CA0404", REPEATABLE, IN(MXX1)) \
	X(NAME_OF_RESET,       "CA0405", REPEATABLE, IN(MXX1)) \
	X(INPUT_NAME,          "CA04",   INDEX(2), .alt_reply = 0xcb00) \
	X(SETTING_COPY_READ,   "CA0900", READS(0), IN(G3 | M751)) \
	X(SETTING_COPY_START,  "CA0902", IN(G3 | M751)) \
	X(SETTING_COPY,        "CA09",   INDEX(2)) \
	X(AUTO_ID_START,       "CA0A01", NOTICE, IN(G3)) \
	X(AUTO_ID_RESET,       "CA0A03", IN(G3)) \
	X(AUTO_ID_SEARCH,      "CA0A05", IN(M751)) \
	X(AUTO_ID_APPLY,       "CA0A06", IN(M751)) \
	X(AUTO_ID_PROGRESS,    "CA0A07", READS(0), IN(M751)) \
	X(AUTO_ID_RESET_M,     "CA0A08", IN(M751)) \
	X(ID_SCOPE_WRITE,      "CA0A0B", REPEATABLE, IN(M751)) \
	X(ID_SCOPE_READ,       "CA0A0C", READS(0), IN(M751)) \
	X(ID_PLAN_WRITE,       "CA0A0E", REPEATABLE, IN(M751)) \
	X(ID_PLAN_READ,        "CA0A0F", READS(0), IN(M751)) \
	X(AUTO_ID,             "CA0A",   INDEX(2)) \
	X(POWER_SAVE_READ,     "CA0B00", READS(0), IN(G3 | M751)) \
	X(POWER_SAVE_WRITE,    "CA0B01", REPEATABLE, IN(G3 | M751)) \
	X(SAVE_TIME_READ,      "CA0B02", READS(0), IN(G3 | M)) \
	X(SAVE_TIME_WRITE,     "CA0B03", REPEATABLE, IN(G3 | M)) \
	X(STANDBY_TIME_READ,   "CA0B04", READS(0), IN(G3 | G4)) \
	X(STANDBY_TIME_WRITE,  "CA0B05", REPEATABLE, IN(G3)) \
	X(POWER_SAVE,          "CA0B",   INDEX(2)) \
	X(SECURITY_WRITE,      "CA0C01", REPEATABLE, SECRET, IN(G3)) \
	X(SECURITY_READ,       "CA0C02", READS(0), IN(G3 | M751)) \
	X(SECURITY,            "CA0C",   SECRET, INDEX(2)) \
	X(SALES_REGION_READ,   "CA0D00", READS(0), IN(M751)) \
	X(SALES_REGION,        "CA0D",   INDEX(2)) \
	X(ENABLED_EVENTS_READ, "CA0E00", READS(0), IN(M751)) \
	X(ENABLED_EVENTS,      "CA0E",   INDEX(2)) \
	X(INPUT_LIST_READ,     "CA0F00", READS(0), IN(M751)) \
	X(INPUT_LIST,          "CA0F",   INDEX(2)) \
	X(PLAYLOG_MODE,        "CA1500", IN(G3 | G4 | M)) \
	X(PLAYLOG_NEWEST,      "CA1501", READS(0), VARIES, IN(G3 | G4 | M)) \
	X(PLAYLOG_STATUS,      "CA1502", READS(0), IN(G3 | G4 | M)) \
	X(PLAYLOG_RECORDS,     "CA1503", READS(8), STATUS_INDEX(4), VARIES, IN(G3 | G4 | M)) \
	X(PLAYLOG,             "CA15",   INDEX(2)) \
	X(TILE_LAYOUT_WRITE,   "CA1700", REPEATABLE, IN(SDK)) \
	X(TILE_LAYOUT_READ,    "CA1701", READS(2), STATUS_INDEX(2), IN(SDK)) \
	X(TILE_LAYOUT_APPLY,   "CA1702", REPEATABLE, SLOW, IN(SDK)) \
	X(TILE_LAYOUT,         "CA17",   INDEX(2)) \
	X(HOLIDAY_READ,        "CA1900", READS(2), IN(G4)) \
	X(HOLIDAY_WRITE,       "CA1901", REPEATABLE, IN(G4)) \
	X(HOLIDAY,             "CA19",   INDEX(2)) \
	X(WEEKEND_READ,        "CA1A00", READS(0), IN(G4)) \
	X(WEEKEND_WRITE,       "CA1A01", REPEATABLE, IN(G4)) \
	X(WEEKEND,             "CA1A",   INDEX(2)) \
	X(MODULE_LOCK,         "CA1B",   REPEATABLE, SECRET, .secret_reply = true, IN(G4)) \
	X(EMERGENCY,           "CA1F",   REPEATABLE, INDEX(2), IN(G4 | G5)) \
	X(PIP_LAYOUT_WRITE,    "CA2000", REPEATABLE, IN(SDK)) \
	X(PIP_LAYOUT_READ,     "CA2001", READS(2), STATUS_INDEX(2), IN(SDK)) \
	X(PIP_LAYOUT_APPLY,    "CA2002", REPEATABLE, SLOW, IN(SDK)) \
	X(PIP_LAYOUT,          "CA20",   INDEX(2)) \
	X(KEY_LOCKS_READ,      "CA32",   READS(0), IN(M)) \
	X(KEY_LOCKS_WRITE,     "CA33",   REPEATABLE, .alt_reply = 0xcb32, IN(M)) \
	X(FRAME_LOCK_READ,     "CA3400", READS(0), IN(M751)) \
	X(FRAME_LOCK_WRITE,    "CA3401", REPEATABLE, IN(M751)) \
	X(FRAME_LOCK,          "CA34",   INDEX(2)) \
	X(DUAL_CHAIN_READ,     "CA3500", READS(0), VARIES, IN(M751)) \
	X(DUAL_CHAIN_WRITE,    "CA3501", REPEATABLE, IN(M751)) \
	X(DUAL_CHAIN,          "CA35",   INDEX(2)) \
	X(DUAL_MAIN_READ,      "CA3600", READS(0), VARIES, IN(M751)) \
	X(DUAL_MAIN_WRITE,     "CA3601", REPEATABLE, IN(M751)) \
	X(DUAL_MAIN,           "CA36",   INDEX(2)) \
	X(DUAL_SECOND_READ,    "CA3700", READS(0), VARIES, IN(M751)) \
	X(DUAL_SECOND_WRITE,   "CA3701", REPEATABLE, IN(M751)) \
	X(DUAL_SECOND,         "CA37",   INDEX(2)) \
	X(DUAL_START_READ,     "CA3800", READS(0), VARIES, IN(M751)) \
	X(DUAL_START_WRITE,    "CA3801", SLOW, IN(M751)) \
	X(DUAL_START,          "CA38",   INDEX(2)) \
	X(DP_TO_HDMI_READ,     "CA3900", READS(0), VARIES, IN(M751)) \
	X(DP_TO_HDMI_WRITE,    "CA3901", REPEATABLE, IN(M751)) \
	X(DP_TO_HDMI,          "CA39",   INDEX(2)) \
	X(CAPABILITIES,        "F3",     READS(4), REPLY("E3", 0), INDEX(4))
/* clang-format on */

#define NECMON_WIRE_ENUM(name, ...) NECMON_WIRE_##name,

enum necmon_wire {
	NECMON_WIRE_NONE, /* no command, or one without a row; its code is empty */
	NECMON_WIRE_COMMANDS(NECMON_WIRE_ENUM) NECMON_WIRE_COUNT
};

extern const struct necmon_wire_cmd necmon_wire_cmds[NECMON_WIRE_COUNT];

#endif
