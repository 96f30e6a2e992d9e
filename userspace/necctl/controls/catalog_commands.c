// SPDX-License-Identifier: GPL-2.0
/*
 * The controls that are commands, and the forms of their values; catalog.h explains the columns.
 * clock/ and schedule/ have tables of their own.
 */
#include <arpa/inet.h>

#include "controls/command.h"
#include "controls/lock.h"
#include "controls/reply.h"

#define INPUT_NAME_MAX 14
#define IP_VERSION     4
#define LAYOUTS	       5
#define WINDOWS	       4

static bool parse_address(const char *word, struct payload *address, const char **why)
{
	(void)why;
	*address = (struct payload){ 1 + sizeof(struct in_addr), { IP_VERSION } };
	return inet_pton(AF_INET, word, address->bytes + 1) == 1;
}

static const char *format_address(const struct payload *address)
{
	return inet_ntop(AF_INET, address->bytes + 1, text_buffer(INET_ADDRSTRLEN),
			 INET_ADDRSTRLEN);
}

static const struct command_form form_address = {
	.size = 1 + sizeof(struct in_addr),
	.parse = parse_address,
	.format = format_address,
	.takes = "an IPv4 address",
};

static bool parse_input_name(const char *word, struct payload *name, const char **why)
{
	char *copy = text_format("%s", word);

	for (word = text_trim(copy); *word >= ' ' && *word <= '~' && name->len < INPUT_NAME_MAX;)
		payload_add(name, *word++);
	if (!*word && !name->len)
		*why = "'set reset_input_name' removes a name";
	return name->len && !*word;
}

static const char *format_input_name(const struct payload *name)
{
	return name->bytes[0] ? text_clean(name->bytes, name->len) : "";
}

static const struct command_form form_input_name = {
	.is_open = true,
	.parse = parse_input_name,
	.format = format_input_name,
	.takes = "1 to 14 printable ASCII characters",
};

/* clang-format off */
static const struct necmon_name lock_names[] = { { "unlocked", 0 }, { "locked", 1 }, {} };

static const struct record_field id_plan[] = {
	{ "assign", 1, NAMES({ "ids", 0 }, { "ips", 1 }, { "both", 2 }), .required = true },
	{ "network", 3, .max = UINT8_MAX, .required = true, .dotted = true },
	{ NULL, 1, .initial = 1 },
	{ "first", 1, .min = 1, .max = 99, .initial = 1 },
	{}
};

static const struct record_field key_locks[] = {
	{ "target", 1, NAMES({ "keys", 0 }, { "remote", 1 }, { "both", 2 }), .initial = 2 },
	{ "mode", 1, NAMES({ "unlocked", 0 }, { "custom", 1 }, { "locked", 2 }), .required = true },
	{ "power", 1, .names = lock_names },
	{ "volume", 1, .names = lock_names },
	{ "volume_min", 1, .max = 100 },
	{ "volume_max", 1, .max = 100, .initial = 100 },
	{ "input", 1, .names = lock_names },
	{}
};

static const struct record_field pip_layout[] = {
	{ "mode", 1, .like = "pip_mode", .max = UINT8_MAX, .required = true },
	{ "inputs", WINDOWS, .like = "input", .max = UINT8_MAX },
	{ "sizes", WINDOWS, .max = UINT8_MAX },
	{ "aspects", WINDOWS, .like = "pip_aspect", .max = UINT8_MAX },
	{ "x", WINDOWS, .max = UINT8_MAX },
	{ "y", WINDOWS, .max = UINT8_MAX },
	{}
};

static const struct record_field tile_layout[] = {
	{ "columns", 1, .min = 1, .max = 10, .required = true },
	{ "rows", 1, .min = 1, .max = 10, .required = true },
	{ "position", 1, .min = 1, .max = 100, .required = true },
	{ "bezel_comp", 1, NAMES({ "off", 1 }, { "on", 2 }), .initial = 1 },
	{}
};

static const struct record_field tile_size[] = {
	{ "columns", 1, .max = 10, .required = true },
	{ "rows", 1, .max = 10, .required = true },
	{}
};

static const struct command_form form_id_plan = { .record = id_plan };
static const struct command_form form_key_locks = { .record = key_locks };
static const struct command_form form_pip_layout = { .record = pip_layout };
static const struct command_form form_tile_layout = { .record = tile_layout };
static const struct command_form form_tile_size = { .record = tile_size };

const struct catalog_row catalog_commands[] = {
	{ "model", .evidence = MANUAL, .read = NECMON_WIRE_MODEL, .format = reply_identity },
	{ "serial", .evidence = MANUAL, .read = NECMON_WIRE_SERIAL, .format = reply_identity },
	{ "firmware", .evidence = LATER, .read = NECMON_WIRE_FIRMWARE, .format = reply_firmware,
	  .read_text = reply_read_firmware, .slots = 5,
	  .note = "firmware.2 is that of the second part" },
	{ "firmware_revision", .evidence = LATER, .read = NECMON_WIRE_FIRMWARE_M,
	  .format = reply_firmware },
	{ "capabilities", .evidence = LATER, .read = NECMON_WIRE_CAPABILITIES,
	  .read_text = reply_read_capabilities, .note = "the VESA string" },
	{ "sales_region", .evidence = LATER, .read = NECMON_WIRE_SALES_REGION_READ,
	  .form = &form_byte, .traits = STATUS,
	  NAMES({ "world", 0 }, { "usa", 1 }, { "europe", 2 }, { "china", 3 }, { "japan", 4 },
		{ "taiwan", 5 }) },

	{ "mac", .evidence = LATER, .read = NECMON_WIRE_MAC_READ, .format = reply_mac,
	  .read_text = reply_read_mac, .slots = 2,
	  .note = "mac.2 is the second device in some M models" },
	{ "ip", .evidence = LATER, .read = NECMON_WIRE_IP_READ, .format = reply_ip },
	{ "ping", .evidence = LATER, .write = NECMON_WIRE_PING, .form = &form_address,
	  .note = "the display pings it" },
	{ "lan_alert_mail", .evidence = LATER,
	  .read = NECMON_WIRE_ALERT_MAIL_READ, .write = NECMON_WIRE_ALERT_MAIL_WRITE,
	  .form = &form_byte, .off = 0, .on = 1, .traits = STATUS },

	{ "inputs", .evidence = LATER, .read = NECMON_WIRE_INPUT_LIST_READ,
	  .format = reply_inputs },
	{ "input_name", .evidence = LATER,
	  .read = NECMON_WIRE_INPUT_NAME_READ, .write = NECMON_WIRE_INPUT_NAME_WRITE,
	  .form = &form_input_name, .traits = BY_INPUT,
	  .note = "of the present input; input_name.hdmi2 is that of hdmi2" },
	{ "reset_input_name", .evidence = LATER, .write = NECMON_WIRE_INPUT_NAME_RESET,
	  .access = RUN_ONLY, .form = &form_empty, .traits = BY_INPUT },
	{ "reset_input_names", .evidence = LATER, .write = NECMON_WIRE_NAME_OF_RESET,
	  .access = RUN_ONLY, .form = &form_empty, .tail = "00" },

	{ "power_save_mode", .evidence = LATER,
	  .read = NECMON_WIRE_POWER_SAVE_READ, .write = NECMON_WIRE_POWER_SAVE_WRITE,
	  .form = &form_byte, NAMES({ "power_save", 0 }, { "standby", 1 }, { "off", 2 }),
	  .note = "where a display goes without a signal" },
	{ "auto_power_save_time", .evidence = LATER,
	  .read = NECMON_WIRE_SAVE_TIME_READ, .write = NECMON_WIRE_SAVE_TIME_WRITE,
	  .form = &form_byte, .min = 1, .max = 120, .step = 5, .unit = "s" },
	{ "auto_standby_time", .evidence = LATER,
	  .read = NECMON_WIRE_STANDBY_TIME_READ, .write = NECMON_WIRE_STANDBY_TIME_WRITE,
	  .form = &form_byte, .min = 1, .max = 120, .step = 5, .unit = "s" },

	{ "key_locks", .evidence = LATER,
	  .read = NECMON_WIRE_KEY_LOCKS_READ, .write = NECMON_WIRE_KEY_LOCKS_WRITE,
	  .form = &form_key_locks, .note = "all after mode counts only if that is custom" },
	{ "security_mode", .evidence = LATER,
	  .read = NECMON_WIRE_SECURITY_READ, .write = NECMON_WIRE_SECURITY_WRITE,
	  .form = &form_byte, .names = lock_states, .traits = NEEDS_PIN,
	  .note = "asks for the PIN; prefer 'necctl lock' to set it" },
	{ "cm_settings_lock", .evidence = LATER, .write = NECMON_WIRE_MODULE_LOCK,
	  .form = &form_byte, .off = 0, .on = 1, .traits = NEEDS_PIN, .note = "asks for the PIN" },

	{ "auto_id_plan", .evidence = LATER,
	  .read = NECMON_WIRE_ID_PLAN_READ, .write = NECMON_WIRE_ID_PLAN_WRITE,
	  .form = &form_id_plan, .traits = STATUS | NOT_DUMPED,
	  .note = "for 'necctl auto-id plan'" },
	{ "auto_id_reset_scope", .evidence = LATER,
	  .read = NECMON_WIRE_ID_SCOPE_READ, .write = NECMON_WIRE_ID_SCOPE_WRITE,
	  .form = &form_byte, NAMES({ "ids", 0 }, { "ips", 1 }, { "both", 2 }),
	  .traits = STATUS | NOT_DUMPED, .note = "for 'necctl auto-id reset'" },
	{ "auto_tile_size", .evidence = LATER,
	  .read = NECMON_WIRE_AUTO_TILE_READ, .write = NECMON_WIRE_AUTO_TILE_WRITE,
	  .form = &form_tile_size, .traits = STATUS | NOT_DUMPED },
	{ "tile_layout", .evidence = LATER,
	  .read = NECMON_WIRE_TILE_LAYOUT_READ, .write = NECMON_WIRE_TILE_LAYOUT_WRITE,
	  .form = &form_tile_layout, .slots = LAYOUTS, .traits = STATUS | ENTRIES },
	{ "tile_layout_apply", .evidence = LATER, .write = NECMON_WIRE_TILE_LAYOUT_APPLY,
	  .form = &form_byte, .base = 1, .max = LAYOUTS - 1 },
	{ "pip_layout", .evidence = LATER,
	  .read = NECMON_WIRE_PIP_LAYOUT_READ, .write = NECMON_WIRE_PIP_LAYOUT_WRITE,
	  .form = &form_pip_layout, .slots = LAYOUTS, .tail = "000000000000000000000000",
	  .traits = STATUS | ENTRIES },
	{ "pip_layout_apply", .evidence = LATER, .write = NECMON_WIRE_PIP_LAYOUT_APPLY,
	  .form = &form_byte, .base = 1, .max = LAYOUTS - 1 },
	{ "setting_copy_selection", .evidence = LATER, .read = NECMON_WIRE_SETTING_COPY_READ,
	  .format = reply_copy_selection, .note = "four bytes in hex, as on the line" },
	{ "setting_copy", .evidence = LATER, .write = NECMON_WIRE_SETTING_COPY_START,
	  .access = RUN_ONLY, .form = &form_empty, .traits = CUTS_LINK,
	  .note = "copies what the menu has selected along the chain" },

	{ "frame_lock", .evidence = LATER,
	  .read = NECMON_WIRE_FRAME_LOCK_READ, .write = NECMON_WIRE_FRAME_LOCK_WRITE,
	  .form = &form_byte, NAMES({ "off", 0 }, { "on", 1 }, { "auto", 2 }), .traits = STATUS },
	{ "dual_chain", .evidence = LATER,
	  .read = NECMON_WIRE_DUAL_CHAIN_READ, .write = NECMON_WIRE_DUAL_CHAIN_WRITE,
	  .form = &form_byte, .off = 0, .on = 1, .traits = STATUS },
	{ "dual_chain_main", .evidence = LATER,
	  .read = NECMON_WIRE_DUAL_MAIN_READ, .write = NECMON_WIRE_DUAL_MAIN_WRITE,
	  .form = &form_byte, .names = necmon_input_names, .min = 1, .traits = STATUS },
	{ "dual_chain_second", .evidence = LATER,
	  .read = NECMON_WIRE_DUAL_SECOND_READ, .write = NECMON_WIRE_DUAL_SECOND_WRITE,
	  .form = &form_byte, .names = necmon_input_names, .min = 1, .traits = STATUS },
	{ "dual_chain_activate", .evidence = LATER,
	  .read = NECMON_WIRE_DUAL_START_READ, .write = NECMON_WIRE_DUAL_START_WRITE,
	  .form = &form_byte, NAMES({ "no", 0 }, { "run", 1 }), .traits = STATUS | TRIGGER },
	{ "dp_to_hdmi", .evidence = LATER,
	  .read = NECMON_WIRE_DP_TO_HDMI_READ, .write = NECMON_WIRE_DP_TO_HDMI_WRITE,
	  .form = &form_byte, .off = 0, .on = 1, .traits = STATUS },

	{ "emergency_content", .evidence = LATER, .write = NECMON_WIRE_EMERGENCY,
	  .form = &form_byte, NAMES({ "play", 1 }, { "stop", 0 }, { "on", 1 }, { "off", 0 }),
	  .note = "while it plays, the display takes little but stop" },
	{ "gamma_lut_initialize", .evidence = LATER, .write = NECMON_WIRE_GAMMA_INITIALIZE,
	  .access = RUN_ONLY, .form = &form_empty },
	{ "gamma_lut_reset", .evidence = LATER, .write = NECMON_WIRE_GAMMA_RESET,
	  .access = RUN_ONLY, .form = &form_empty },
	{}
};
