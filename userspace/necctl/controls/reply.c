// SPDX-License-Identifier: GPL-2.0
#include <arpa/inet.h>

#include "base/request.h"
#include "controls/command.h"
#include "controls/reply.h"

#define MAC_BYTES 6

#define TIMING_V_POSITIVE   BIT(0)
#define TIMING_H_POSITIVE   BIT(1)
#define TIMING_UNSTABLE	    BIT(6)
#define TIMING_OUT_OF_RANGE BIT(7)

/* clang-format off */
const struct necmon_name body_key_names[] = {
	{ "power", 0x03 }, { "power_on", 0x52 }, { "standby", 0x4e },
	{ "1", 0x08 }, { "2", 0x09 }, { "3", 0x0a }, { "4", 0x0b }, { "5", 0x0c }, { "6", 0x0d },
	{ "7", 0x0e }, { "8", 0x0f }, { "9", 0x10 }, { "0", 0x12 }, { "dash", 0x44 },
	{ "enter", 0x45 }, { "menu", 0x20 }, { "exit", 0x1f }, { "set", 0x23 },
	{ "up", 0x15 }, { "down", 0x14 }, { "left", 0x21 }, { "minus", 0x21 }, { "right", 0x22 },
	{ "plus", 0x22 }, { "info", 0x19 }, { "auto_setup", 0x1c }, { "option_menu", 0x56 },
	{ "guide", 0x34 }, { "volume_up", 0x17 }, { "volume_down", 0x16 }, { "mute", 0x1b },
	{ "sound", 0x43 }, { "audio_input", 0x1e }, { "channel_up", 0x33 },
	{ "channel_down", 0x32 }, { "picture_mode", 0x1d }, { "aspect", 0x29 }, { "freeze", 0x27 },
	{ "capture", 0x28 }, { "flip", 0x57 }, { "captions", 0x2c }, { "audio_track", 0x1a },
	{ "vga", 0x04 }, { "rgbhv", 0x2e }, { "dvi", 0x2d }, { "hdmi", 0x42 },
	{ "displayport", 0x55 }, { "component", 0x31 }, { "video", 0x06 }, { "svideo", 0x54 },
	{ "option", 0x39 }, { "dvi1", 0x65 }, { "dvi2", 0x5b }, { "hdmi1", 0x64 },
	{ "hdmi2", 0x58 }, { "hdmi3", 0x59 }, { "hdmi4", 0x5a }, { "displayport1", 0x66 },
	{ "displayport2", 0x67 }, { "media_player", 0x68 }, { "compute_module", 0x69 },
	{ "preset1", 0x5c }, { "preset2", 0x5d }, { "preset3", 0x5e },
	{ "pip", 0x24 }, { "pip_mode", 0x63 }, { "pip_swap", 0x26 }, { "active_window", 0x5f },
	{ "pip_aspect", 0x62 }, { "rotate", 0x60 }, { "rotate_all", 0x61 },
	{ "input", 0x01 }, { "usb_c", 0x78 }, { "home", 0x79 }, { "backlight_up", 0x7a },
	{ "backlight_down", 0x7b },
	{}
};

const struct necmon_name body_lock_states[] = {
	{ "off", 0 }, { "on", 1 }, { "control", 2 }, { "both", 3 }, {}
};

static const struct necmon_name fault_descriptions[] = {
	{ "the 3.3 V standby supply is faulty", 0x70 },
	{ "the 5 V standby supply is faulty", 0x71 },
	{ "the panel's 12 V supply is faulty", 0x72 },
	{ "the main 2.5 V supply is faulty", 0x73 },
	{ "the main 1.8 V supply is faulty", 0x74 },
	{ "the main 5 V supply is faulty", 0x75 },
	{ "the secondary 3.3 V supply is faulty", 0x76 },
	{ "the main 3.3 V supply is faulty", 0x77 },
	{ "the 24 V supply of the inverter or option slot is faulty", 0x78 },
	{ "fan 1 has failed", 0x80 },
	{ "fan 2 has failed", 0x81 },
	{ "fan 3 has failed", 0x82 },
	{ "the compute module's fan has failed", 0x83 },
	{ "the backlight or its inverter is faulty", 0x90 },
	{ "the LED backlight is faulty", 0x91 },
	{ "it overheated and shut down", 0xa0 },
	{ "it overheated and halved its brightness", 0xa1 },
	{ "it has reached the temperature limit that was set", 0xa2 },
	{ "there is no signal", 0xb0 },
	{ "the option board is faulty", 0xc0 },
	{ "the proof-of-play log is nearly or quite full", 0xd0 },
	{ "the real-time clock is faulty", 0xd1 },
	{ "the system or its EEPROM is faulty", 0xe0 },
	{ "an internal part is faulty", 0xe1 },
	{ "an internal link is faulty", 0xe2 },
	{ "the NFC memory is faulty", 0xe3 },
	{ "the CPLD is faulty", 0xe4 },
	{ "the HDMI switch is faulty", 0xe5 },
	{ "the second HDMI switch is faulty", 0xe6 },
	{ "the DisplayPort receiver is faulty", 0xe7 },
	{ "an internal EEPROM is faulty", 0xe8 },
	{ "it is mounted the wrong way round", 0xeb },
	{ "it has had a heavy shock", 0xec },
	{}
};

/* clang-format on */

const char *body_input_name(u8 code)
{
	return text_name_or_number(necmon_input_names, code);
}

int body_input_code(const char *word)
{
	int code = text_lookup(necmon_input_names, word);
	u32 number;

	if (code >= 0)
		return code;
	return necmon_number_parse(word, &number) || number > UINT8_MAX ? -1 : (int)number;
}

const char *body_text(const struct necmon_msg *msg, unsigned int offset)
{
	if (offset >= msg->len || !msg->body[offset])
		return "";
	return text_clean(msg->body + offset, msg->len - offset);
}

const char *body_identity(const struct necmon_msg *msg)
{
	char *text = text_buffer(NECMON_TEXT_SIZE);

	necmon_reply_text(msg, text);
	return text;
}

const char *body_channel(const struct necmon_msg *msg)
{
	int high = necmon_msg_field(msg, NECMON_CODE_DIGITS, 4);
	int low = necmon_msg_field(msg, NECMON_CODE_DIGITS + 4, 4);
	int minor = necmon_msg_field(msg, NECMON_CODE_DIGITS + 8, 4);

	if (high < 0 || low < 0 || minor < 0)
		return "";
	return text_format("%u.%d", (u32)high << 16 | low, minor);
}

const char *body_firmware(const struct necmon_msg *msg)
{
	if (necmon_msg_field(msg, 0, NECMON_CODE_DIGITS) != 0xcb02)
		return body_text(msg, NECMON_CODE_DIGITS);
	/* The version follows a result byte and the index of the firmware. */
	return necmon_msg_field(msg, NECMON_CODE_DIGITS, 2) ?
		       "" :
		       body_text(msg, NECMON_CODE_DIGITS + 4);
}

const char *body_mac(const struct necmon_msg *msg)
{
	/* After the result byte, C32A repeats the request's index and gives an IP version. */
	bool has_result = necmon_msg_field(msg, 0, NECMON_CODE_DIGITS) == 0xc32a;
	unsigned int start = NECMON_CODE_DIGITS + (has_result ? 6 : 2);
	const char *text = "";

	for (unsigned int i = 0; i < MAC_BYTES; i++) {
		int byte = necmon_msg_field(msg, start + 2 * i, 2);

		if (byte < 0 || (has_result && necmon_msg_field(msg, NECMON_CODE_DIGITS, 2)))
			return "";
		text_join(&text, ":", "%02x", byte);
	}
	return text;
}

/* Returns the bytes after the code, or none. */
static struct payload fields_of(const struct necmon_msg *msg)
{
	struct payload fields;

	return payload_decode(msg, NECMON_CODE_DIGITS, PAYLOAD_MAX, &fields) ? fields :
									       (struct payload){};
}

/* The result, the index and the IP version come first. The length tells the version too. */
const char *body_ip(const struct necmon_msg *msg)
{
	struct payload fields = fields_of(msg);
	size_t size = fields.len - 3U;
	char *text = text_buffer(INET6_ADDRSTRLEN);

	if (!fields.bytes[0] && (size == sizeof(struct in_addr) || size == sizeof(struct in6_addr)))
		inet_ntop(size == sizeof(struct in_addr) ? AF_INET : AF_INET6, fields.bytes + 3,
			  text, INET6_ADDRSTRLEN);
	return text;
}

/* The index, the status and the count come first. */
const char *body_inputs(const struct necmon_msg *msg)
{
	struct payload fields = fields_of(msg);
	const char *text = "";

	if (fields.bytes[1] || fields.len < 3 + fields.bytes[2])
		return text;
	for (unsigned int i = 0; i < fields.bytes[2]; i++)
		text_join(&text, " ", "%s", body_input_name(fields.bytes[3 + i]));
	return text;
}

const char *body_enabled_events(const struct necmon_msg *msg)
{
	struct payload fields = fields_of(msg);
	const char *text = "";

	if (fields.len != 3)
		return text;
	for (unsigned int i = 0; i < 16; i++) {
		if (fields.bytes[1 + i / 8] & BIT(i % 8))
			text_join(&text, " ", "%u", i + 1);
	}
	return *text ? text : text_format("none");
}

const char *body_copy_selection(const struct necmon_msg *msg)
{
	return fields_of(msg).len == 5 ? body_text(msg, NECMON_CODE_DIGITS + 2) : "";
}

/* Not body_text(), which would drop a space at the edge of a piece. */
bool body_add_capabilities(const struct necmon_msg *msg, const char **text)
{
	const unsigned int start = strlen("E30000");
	unsigned int at = start;

	for (; at < msg->len && msg->body[at]; at++)
		text_add(text, "%c",
			 msg->body[at] >= ' ' && msg->body[at] <= '~' ? msg->body[at] : '?');
	return at == start + CAPABILITIES_PIECE && at == msg->len;
}

const char *body_capabilities_version(const char *capabilities)
{
	const char *item = strcasestr(capabilities, "mpu_ver(");
	const char *start = item ? strchr(item, '(') + 1 : "", *end = strchr(start, ')');

	return end ? text_clean(start, end - start) : "";
}

const char *body_signal(const struct necmon_msg *msg)
{
	int state = necmon_msg_field(msg, 2, 2);
	int horizontal = necmon_msg_field(msg, 4, 4), vertical = necmon_msg_field(msg, 8, 4);

	if (state < 0 || horizontal < 0 || vertical < 0)
		return "";
	return text_format("%.2f kHz, %.2f Hz, sync H%c V%c%s%s", horizontal / 100.0,
			   vertical / 100.0, state & TIMING_H_POSITIVE ? '+' : '-',
			   state & TIMING_V_POSITIVE ? '+' : '-',
			   state & TIMING_UNSTABLE ? ", unstable" : "",
			   state & TIMING_OUT_OF_RANGE ? ", out of range" : "");
}

const char *body_health(const struct necmon_msg *msg)
{
	struct necmon_diagnosis diagnosis;
	const char *text = "";

	necmon_reply_diagnosis(msg, &diagnosis);
	for (unsigned int code = 0; code <= UINT8_MAX; code++) {
		const char *description = text_name(fault_descriptions, code);

		if (!necmon_diagnosis_has(&diagnosis, code))
			continue;
		if (description)
			text_join(&text, "; ", "%s", description);
		else
			text_join(&text, "; ", "unknown fault %02Xh", code);
	}
	return *text || necmon_msg_field(msg, 2, 2) < 0 ? text : text_format("no faults");
}

/* A display that never ends its string is not asked for ever. */
#define PIECES_MAX 64

/* The search for the version needs only so much of what has been read. */
#define OVERLAP 64

/*
 * A way to read a control.
 * @control: the command in the control's catalog row
 * @command: the one to send
 * @slots: how many of the control's slots that has
 */
static const struct source {
	enum necmon_wire control;
	enum necmon_wire command;
	u8 slots;
} sources[] = {
	{ NECMON_WIRE_FIRMWARE, NECMON_WIRE_FIRMWARE, UINT8_MAX },
	{ NECMON_WIRE_FIRMWARE, NECMON_WIRE_FIRMWARE_M, 1 },
	{ NECMON_WIRE_FIRMWARE, NECMON_WIRE_CAPABILITIES, 1 },
	{ NECMON_WIRE_MAC_READ, NECMON_WIRE_MAC_READ, 1 },
	{ NECMON_WIRE_MAC_READ, NECMON_WIRE_MAC_M, UINT8_MAX },
	{ NECMON_WIRE_CAPABILITIES, NECMON_WIRE_CAPABILITIES, 1 },
};

bool identity_io_serves(const struct control *control)
{
	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		if (sources[i].control == control->spec.read)
			return true;
	}
	return false;
}

/* Appends a piece. Returns 1 if another follows, 0 after the last, or a negative errno. */
static int read_piece(const struct monitor *monitor, unsigned int piece, u32 flags,
		      const char **text)
{
	struct necmon_msg reply,
		request = request_build(NECMON_WIRE_CAPABILITIES, 4, piece * CAPABILITIES_PIECE);

	return request_send(monitor, &request, flags, &reply) ?:
								body_add_capabilities(&reply, text);
}

#define CAPABILITIES_PIECES_MAX 64

static int read_capabilities(const struct monitor *monitor, u32 flags, const char **text)
{
	int more = 1;

	for (unsigned int piece = 0; more > 0 && piece < CAPABILITIES_PIECES_MAX; piece++)
		more = read_piece(monitor, piece, flags, text);
	if (more > 0)
		text_add(text, "...");
	return MIN(more, 0);
}

static int read_version(const struct monitor *monitor, u32 flags, const char **version)
{
	const char *seen = "";
	int more = 1;

	for (unsigned int piece = 0; more > 0 && piece < PIECES_MAX && !**version; piece++) {
		seen = text_format("%s", seen + MAX(strlen(seen), OVERLAP) - OVERLAP);
		more = read_piece(monitor, piece, flags, &seen);
		*version = body_capabilities_version(seen);
	}
	return MIN(more, 0);
}

static int read_source(const struct monitor *monitor, const struct control *control,
		       enum necmon_wire command, u32 flags, const char **text)
{
	struct necmon_msg request, reply;
	int err;

	if (command == NECMON_WIRE_CAPABILITIES)
		return (control->spec.read == command ? read_capabilities :
							read_version)(monitor, flags, text);
	request = request_build(command, necmon_wire_cmds[command].args,
				MAX(control->selection - 1, 0));
	err = request_send(monitor, &request, flags, &reply);
	if (!err)
		*text = control->row->format(&reply);
	return err;
}

int identity_io_read(const struct monitor *monitor, const struct control *control, u32 flags,
		     const char **text)
{
	*text = "";
	for (int documented = 1; documented >= 0; documented--) {
		for (const struct source *source = sources; source < sources + ARRAY_SIZE(sources);
		     source++) {
			int err;

			if (source->control != control->spec.read ||
			    control->selection > source->slots ||
			    request_is_documented(monitor, source->command) != documented)
				continue;
			err = read_source(monitor, control, source->command, flags, text);
			if (**text || (err && err != -EOPNOTSUPP))
				return err;
		}
	}
	return -EOPNOTSUPP;
}
