// SPDX-License-Identifier: GPL-2.0
/* The controls that are commands, and not parameters. command.h builds their requests. */
#include "controls/catalog_rows.h"
#include "controls/reply.h"
#include "schedule/event.h"
#include "schedule/holiday.h"

/* clang-format off */
#define READ_BY(wire)	.read = NECMON_WIRE_##wire
#define WRITE_BY(wire)	.write = NECMON_WIRE_##wire
#define PAIR(stem)	READ_BY(stem##_READ), WRITE_BY(stem##_WRITE)

/* A text that is only read, and that @formatter makes from the whole reply. */
#define TEXT(wire, formatter) IS(ENUM, READ), READ_BY(wire), .format = (formatter)

/* A number of one byte, beside one of the kinds of a parameter; and any other value. */
#define BYTE		.form = FORM_BYTE
#define VALUE(name)	IS(ENUM, RW), .form = FORM_##name

/* An action that takes no value. */
#define RUNS(wire)	ACTION, WRITE_BY(wire), .form = FORM_EMPTY

#define OFF_ON		SWITCH(0, 1), BYTE
#define DELAY		RANGE(1, 120), BYTE, .step = 5, .unit = "s"
#define NUMBER_TO(last)	ACTION_ON(0, (last) - 1), BYTE, .base = 1
#define LAYOUTS		5

static const struct catalog_row rows[] = {
	{ "model", 0, MANUAL, TEXT(MODEL, body_identity) },
	{ "serial", 0, MANUAL, TEXT(SERIAL, body_identity) },
	{ "firmware", 0, LATER, TEXT(FIRMWARE, body_firmware), .slots = 5,
	  .note = "firmware.2 is that of the second part" },
	{ "firmware_revision", 0, LATER, TEXT(FIRMWARE_M, body_firmware) },
	{ "capabilities", 0, LATER, TEXT(CAPABILITIES, NULL), .note = "the VESA string" },
	{ "sales_region", 0, LATER, STATES({ "world", 0 }, { "usa", 1 }, { "europe", 2 },
	  { "china", 3 }, { "japan", 4 }, { "taiwan", 5 }), BYTE, READ_BY(SALES_REGION_READ),
	  .traits = STATUS },

	{ "mac", 0, LATER, TEXT(MAC_READ, body_mac), .slots = 2,
	  .note = "mac.2 is the second device in some M models" },
	{ "ip", 0, LATER, TEXT(IP_READ, body_ip) },
	{ "ping", 0, LATER, IS(ENUM, WRITE), .form = FORM_ADDRESS, WRITE_BY(PING),
	  .note = "the display pings it" },
	{ "lan_alert_mail", 0, LATER, OFF_ON, PAIR(ALERT_MAIL), .traits = STATUS },

	{ "inputs", 0, LATER, TEXT(INPUT_LIST_READ, body_inputs) },
	{ "input_name", 0, LATER, VALUE(INPUT_NAME), PAIR(INPUT_NAME), .traits = BY_INPUT,
	  .note = "of the present input; input_name.hdmi2 is that of hdmi2" },
	{ "reset_input_name", 0, LATER, RUNS(INPUT_NAME_RESET), .traits = BY_INPUT },
	{ "reset_input_names", 0, LATER, RUNS(NAME_OF_RESET), .tail = "00" },

	{ "power_save_mode", 0, LATER, CHOICE({ "power_save", 0 }, { "standby", 1 }, { "off", 2 }),
	  BYTE, PAIR(POWER_SAVE), .note = "where a display goes without a signal" },
	{ "auto_power_save_time", 0, LATER, DELAY, PAIR(SAVE_TIME) },
	{ "auto_standby_time", 0, LATER, DELAY, PAIR(STANDBY_TIME) },

	{ "event", 0, LATER, VALUE(EVENT), PAIR(EVENT), .slots = EVENTS_MAX, .traits = ENTRIES,
	  .tail = "00000000", .note = "'necctl schedule' shows them all" },
	{ "event_enable", 0, LATER, NUMBER_TO(EVENTS_MAX), WRITE_BY(EVENT_ENABLE), .tail = "01",
	  .note = "takes the number of an event" },
	{ "event_disable", 0, LATER, NUMBER_TO(EVENTS_MAX), WRITE_BY(EVENT_ENABLE), .tail = "00",
	  .note = "takes the number of an event" },
	{ "enabled_events", 0, LATER, TEXT(ENABLED_EVENTS_READ, body_enabled_events) },
	{ "holiday", 0, LATER, VALUE(HOLIDAY), PAIR(HOLIDAY), .slots = HOLIDAYS_MAX,
	  .traits = ENTRIES | MAYBE_STATUS, .note = "'necctl holiday' shows them all" },
	{ "weekend", 0, LATER, VALUE(WEEKEND), PAIR(WEEKEND), .traits = MAYBE_STATUS },
	{ "summer_time", 0, LATER, OFF_ON, PAIR(SUMMER_TIME), .traits = STATUS,
	  .note = "whether the clock follows summer_time_rule" },
	{ "summer_time_rule", 0, LATER, VALUE(SUMMER_RULE), PAIR(SUMMER_RULE), .traits = STATUS },
	{ "time_zone", 0, LATER, VALUE(TIME_ZONE), PAIR(TIME_ZONE) },
	{ "time_server", 0, LATER, VALUE(TIME_SERVER), PAIR(TIME_SERVER) },

	{ "key_locks", 0, LATER, VALUE(KEY_LOCKS), PAIR(KEY_LOCKS),
	  .note = "all after mode counts only if that is custom" },
	{ "security_mode", 0, LATER, NAMED(body_lock_states), BYTE, PAIR(SECURITY),
	  .traits = NEEDS_PIN, .note = "asks for the PIN; prefer 'necctl lock' to set it" },
	{ "cm_settings_lock", 0, LATER, IS(SWITCH, WRITE), .on = 1, BYTE, WRITE_BY(MODULE_LOCK),
	  .traits = NEEDS_PIN, .note = "asks for the PIN" },

	{ "auto_id_plan", 0, LATER, VALUE(ID_PLAN), PAIR(ID_PLAN), .traits = STATUS | NOT_DUMPED,
	  .note = "for 'necctl auto-id plan'" },
	{ "auto_id_reset_scope", 0, LATER, CHOICE({ "ids", 0 }, { "ips", 1 }, { "both", 2 }), BYTE,
	  PAIR(ID_SCOPE), .traits = STATUS | NOT_DUMPED, .note = "for 'necctl auto-id reset'" },
	{ "auto_tile_size", 0, LATER, VALUE(TILE_SIZE), PAIR(AUTO_TILE),
	  .traits = STATUS | NOT_DUMPED },
	{ "tile_layout", 0, LATER, VALUE(TILE_LAYOUT), PAIR(TILE_LAYOUT), .slots = LAYOUTS,
	  .traits = STATUS | ENTRIES },
	{ "tile_layout_apply", 0, LATER, NUMBER_TO(LAYOUTS), WRITE_BY(TILE_LAYOUT_APPLY) },
	{ "pip_layout", 0, LATER, VALUE(PIP_LAYOUT), PAIR(PIP_LAYOUT), .slots = LAYOUTS,
	  .tail = "000000000000000000000000", .traits = STATUS | ENTRIES },
	{ "pip_layout_apply", 0, LATER, NUMBER_TO(LAYOUTS), WRITE_BY(PIP_LAYOUT_APPLY) },
	{ "setting_copy_selection", 0, LATER, TEXT(SETTING_COPY_READ, body_copy_selection),
	  .note = "four bytes in hex, as on the line" },
	{ "setting_copy", 0, LATER, RUNS(SETTING_COPY_START), .traits = CUTS_LINK,
	  .note = "copies what the menu has selected along the chain" },

	{ "frame_lock", 0, LATER, CHOICE({ "off", 0 }, { "on", 1 }, { "auto", 2 }), BYTE,
	  PAIR(FRAME_LOCK), .traits = STATUS },
	{ "dual_chain", 0, LATER, OFF_ON, PAIR(DUAL_CHAIN), .traits = STATUS },
	{ "dual_chain_main", 0, LATER, INPUT, BYTE, PAIR(DUAL_MAIN), .traits = STATUS },
	{ "dual_chain_second", 0, LATER, INPUT, BYTE, PAIR(DUAL_SECOND), .traits = STATUS },
	{ "dual_chain_activate", 0, LATER, CHOICE({ "no", 0 }, { "run", 1 }), BYTE,
	  PAIR(DUAL_START), .traits = STATUS | TRIGGER },
	{ "dp_to_hdmi", 0, LATER, OFF_ON, PAIR(DP_TO_HDMI), .traits = STATUS },

	{ "emergency_content", 0, LATER, ACTIONS({ "play", 1 }, { "stop", 0 }, { "on", 1 },
	  { "off", 0 }), BYTE, WRITE_BY(EMERGENCY),
	  .note = "while it plays, the display takes little but stop" },
	{ "gamma_lut_initialize", 0, LATER, RUNS(GAMMA_INITIALIZE) },
	{ "gamma_lut_reset", 0, LATER, RUNS(GAMMA_RESET) },
};

/* clang-format on */

const struct catalog_part catalog_commands = { rows, ARRAY_SIZE(rows) };
