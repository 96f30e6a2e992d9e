/* SPDX-License-Identifier: GPL-2.0 */
/* The protocol's commands, which are the requests of type A. wire.c has a row for each. */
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

/* In the order of their codes. */
enum necmon_wire {
	NECMON_WIRE_NONE, /* no command, or one without a row; its code is empty */
	NECMON_WIRE_POWER_STATUS,
	NECMON_WIRE_TIMING,
	NECMON_WIRE_SAVE,
	NECMON_WIRE_DIAGNOSIS,
	NECMON_WIRE_ASSET_READ,
	NECMON_WIRE_ASSET_WRITE,
	NECMON_WIRE_FIRMWARE_M,
	NECMON_WIRE_POWER_CONTROL,
	NECMON_WIRE_GAMMA_WRITE,
	NECMON_WIRE_GAMMA_INITIALIZE,
	NECMON_WIRE_GAMMA_RESET,
	NECMON_WIRE_KEY,
	NECMON_WIRE_CLOCK_READ,
	NECMON_WIRE_CLOCK_WRITE,
	NECMON_WIRE_SCHEDULE_READ_OLD,
	NECMON_WIRE_SCHEDULE_WRITE_OLD,
	NECMON_WIRE_SCHEDULE_ENABLE,
	NECMON_WIRE_SERIAL,
	NECMON_WIRE_MODEL,
	NECMON_WIRE_TIME_SERVER_READ,
	NECMON_WIRE_TIME_SERVER_WRITE,
	NECMON_WIRE_LOCK,
	NECMON_WIRE_MAC_M,
	NECMON_WIRE_SCHEDULE_READ,
	NECMON_WIRE_SCHEDULE_WRITE,
	NECMON_WIRE_MAC_READ,
	NECMON_WIRE_ALERT_MAIL_READ,
	NECMON_WIRE_IP_READ,
	NECMON_WIRE_LAN_READ,
	NECMON_WIRE_PING,
	NECMON_WIRE_ALERT_MAIL_WRITE,
	NECMON_WIRE_LAN_WRITE,
	NECMON_WIRE_CHANNEL_READ,
	NECMON_WIRE_CHANNEL_WRITE,
	NECMON_WIRE_TIME_ZONE_READ,
	NECMON_WIRE_TIME_ZONE_WRITE,
	NECMON_WIRE_EVENT_READ,
	NECMON_WIRE_EVENT_WRITE,
	NECMON_WIRE_EVENT_ENABLE,
	NECMON_WIRE_SUMMER_RULE_READ,
	NECMON_WIRE_SUMMER_RULE_WRITE,
	NECMON_WIRE_SUMMER_TIME_READ,
	NECMON_WIRE_SUMMER_TIME_WRITE,
	NECMON_WIRE_SUMMER_TIME,
	NECMON_WIRE_FIRMWARE,
	NECMON_WIRE_AUTO_TILE_START,
	NECMON_WIRE_AUTO_TILE_OFF_M,
	NECMON_WIRE_AUTO_TILE_READ,
	NECMON_WIRE_AUTO_TILE_WRITE,
	NECMON_WIRE_AUTO_TILE_OFF,
	NECMON_WIRE_AUTO_TILE,
	NECMON_WIRE_INPUT_NAME_READ,
	NECMON_WIRE_INPUT_NAME_WRITE,
	NECMON_WIRE_INPUT_NAME_RESET,
	NECMON_WIRE_NAME_OF_READ,
	NECMON_WIRE_NAME_OF_WRITE,
	NECMON_WIRE_NAME_OF_RESET,
	NECMON_WIRE_INPUT_NAME,
	NECMON_WIRE_SETTING_COPY_READ,
	NECMON_WIRE_SETTING_COPY_START,
	NECMON_WIRE_SETTING_COPY,
	NECMON_WIRE_AUTO_ID_START,
	NECMON_WIRE_AUTO_ID_RESET,
	NECMON_WIRE_AUTO_ID_SEARCH,
	NECMON_WIRE_AUTO_ID_APPLY,
	NECMON_WIRE_AUTO_ID_PROGRESS,
	NECMON_WIRE_AUTO_ID_RESET_M,
	NECMON_WIRE_ID_SCOPE_WRITE,
	NECMON_WIRE_ID_SCOPE_READ,
	NECMON_WIRE_ID_PLAN_WRITE,
	NECMON_WIRE_ID_PLAN_READ,
	NECMON_WIRE_AUTO_ID,
	NECMON_WIRE_POWER_SAVE_READ,
	NECMON_WIRE_POWER_SAVE_WRITE,
	NECMON_WIRE_SAVE_TIME_READ,
	NECMON_WIRE_SAVE_TIME_WRITE,
	NECMON_WIRE_STANDBY_TIME_READ,
	NECMON_WIRE_STANDBY_TIME_WRITE,
	NECMON_WIRE_POWER_SAVE,
	NECMON_WIRE_SECURITY_WRITE,
	NECMON_WIRE_SECURITY_READ,
	NECMON_WIRE_SECURITY,
	NECMON_WIRE_SALES_REGION_READ,
	NECMON_WIRE_SALES_REGION,
	NECMON_WIRE_ENABLED_EVENTS_READ,
	NECMON_WIRE_ENABLED_EVENTS,
	NECMON_WIRE_INPUT_LIST_READ,
	NECMON_WIRE_INPUT_LIST,
	NECMON_WIRE_PLAYLOG_MODE,
	NECMON_WIRE_PLAYLOG_NEWEST,
	NECMON_WIRE_PLAYLOG_STATUS,
	NECMON_WIRE_PLAYLOG_RECORDS,
	NECMON_WIRE_PLAYLOG,
	NECMON_WIRE_TILE_LAYOUT_WRITE,
	NECMON_WIRE_TILE_LAYOUT_READ,
	NECMON_WIRE_TILE_LAYOUT_APPLY,
	NECMON_WIRE_TILE_LAYOUT,
	NECMON_WIRE_HOLIDAY_READ,
	NECMON_WIRE_HOLIDAY_WRITE,
	NECMON_WIRE_HOLIDAY,
	NECMON_WIRE_WEEKEND_READ,
	NECMON_WIRE_WEEKEND_WRITE,
	NECMON_WIRE_WEEKEND,
	NECMON_WIRE_MODULE_LOCK,
	NECMON_WIRE_EMERGENCY,
	NECMON_WIRE_PIP_LAYOUT_WRITE,
	NECMON_WIRE_PIP_LAYOUT_READ,
	NECMON_WIRE_PIP_LAYOUT_APPLY,
	NECMON_WIRE_PIP_LAYOUT,
	NECMON_WIRE_KEY_LOCKS_READ,
	NECMON_WIRE_KEY_LOCKS_WRITE,
	NECMON_WIRE_FRAME_LOCK_READ,
	NECMON_WIRE_FRAME_LOCK_WRITE,
	NECMON_WIRE_FRAME_LOCK,
	NECMON_WIRE_DUAL_CHAIN_READ,
	NECMON_WIRE_DUAL_CHAIN_WRITE,
	NECMON_WIRE_DUAL_CHAIN,
	NECMON_WIRE_DUAL_MAIN_READ,
	NECMON_WIRE_DUAL_MAIN_WRITE,
	NECMON_WIRE_DUAL_MAIN,
	NECMON_WIRE_DUAL_SECOND_READ,
	NECMON_WIRE_DUAL_SECOND_WRITE,
	NECMON_WIRE_DUAL_SECOND,
	NECMON_WIRE_DUAL_START_READ,
	NECMON_WIRE_DUAL_START_WRITE,
	NECMON_WIRE_DUAL_START,
	NECMON_WIRE_DP_TO_HDMI_READ,
	NECMON_WIRE_DP_TO_HDMI_WRITE,
	NECMON_WIRE_DP_TO_HDMI,
	NECMON_WIRE_CAPABILITIES,
	NECMON_WIRE_COUNT
};

/**
 * struct necmon_wire_cmd - the form of a command and of its reply
 * @code: how the request's body starts
 * @family: for a subcommand, the command whose code its own extends. That row gives the form of
 *	the reply.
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
	enum necmon_wire family;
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

extern const struct necmon_wire_cmd necmon_wire_cmds[NECMON_WIRE_COUNT];

#endif
