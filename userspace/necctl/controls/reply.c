// SPDX-License-Identifier: GPL-2.0
#include "controls/reply.h"

#include <arpa/inet.h>

#include "base/request.h"
#include "controls/command.h"

#define MAC_BYTES 6

#define TIMING_V_POSITIVE   BIT(0)
#define TIMING_H_POSITIVE   BIT(1)
#define TIMING_UNSTABLE	    BIT(6)
#define TIMING_OUT_OF_RANGE BIT(7)

/* A piece of the capabilities string has at most so many characters, and the last has fewer. */
#define PIECE_SIZE  32
#define PIECE_START strlen("E30000")

/* A display that never ends that string is not asked for ever. */
#define PIECES_MAX 64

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

const char *reply_input_name(u8 code)
{
	return text_name_or_number(necmon_input_names, code);
}

const char *reply_text(const struct necmon_msg *msg, unsigned int offset)
{
	if (offset >= msg->len || !msg->body[offset])
		return "";
	return text_clean(msg->body + offset, msg->len - offset);
}

const char *reply_identity(const struct necmon_msg *msg)
{
	char *text = text_buffer(NECMON_TEXT_SIZE);

	necmon_reply_text(msg, text);
	return text;
}

const char *reply_firmware(const struct necmon_msg *msg)
{
	if (necmon_msg_field(msg, 0, NECMON_CODE_DIGITS) != 0xcb02)
		return reply_text(msg, NECMON_CODE_DIGITS);
	/* The version follows a result byte and the index of the firmware. */
	return necmon_msg_field(msg, NECMON_CODE_DIGITS, 2) ?
		       "" :
		       reply_text(msg, NECMON_CODE_DIGITS + 4);
}

const char *reply_mac(const struct necmon_msg *msg)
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
const char *reply_ip(const struct necmon_msg *msg)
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
const char *reply_inputs(const struct necmon_msg *msg)
{
	struct payload fields = fields_of(msg);
	const char *text = "";

	if (fields.bytes[1] || fields.len < 3 + fields.bytes[2])
		return text;
	for (unsigned int i = 0; i < fields.bytes[2]; i++)
		text_join(&text, " ", "%s", reply_input_name(fields.bytes[3 + i]));
	return text;
}

const char *reply_copy_selection(const struct necmon_msg *msg)
{
	return fields_of(msg).len == 5 ? reply_text(msg, NECMON_CODE_DIGITS + 2) : "";
}

const char *reply_signal(const struct necmon_msg *msg)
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

bool reply_lacks_signal(const struct necmon_msg *msg)
{
	int state = necmon_msg_field(msg, 2, 2);

	return (state >= 0 && state & TIMING_OUT_OF_RANGE) ||
	       (!necmon_msg_field(msg, 4, 4) && !necmon_msg_field(msg, 8, 4));
}

const char *reply_fault(unsigned int code)
{
	return text_name(fault_descriptions, code) ?: text_format("unknown fault %02Xh", code);
}

const char *reply_health(const struct necmon_msg *msg)
{
	struct necmon_diagnosis diagnosis;
	const char *text = "";

	necmon_reply_diagnosis(msg, &diagnosis);
	for (unsigned int code = 0; code <= UINT8_MAX; code++) {
		if (necmon_diagnosis_has(&diagnosis, code))
			text_join(&text, "; ", "%s", reply_fault(code));
	}
	return *text || necmon_msg_field(msg, 2, 2) < 0 ? text : "no faults";
}

/* Not reply_text(), which would drop a space at the edge of a piece. */
const char *reply_capabilities(const struct necmon_msg *msg)
{
	char *piece = text_buffer(msg->len + 1), *end = piece;

	for (size_t at = PIECE_START; at < msg->len && msg->body[at]; at++)
		*end++ = (char)(msg->body[at] >= ' ' && msg->body[at] <= '~' ? msg->body[at] : '?');
	return piece;
}

const char *reply_capabilities_version(const char *capabilities)
{
	const char *item = strcasestr(capabilities, "mpu_ver(");
	const char *start = item ? strchr(item, '(') + 1 : "", *end = strchr(start, ')');

	return end ? text_clean(start, end - start) : "";
}

/* With @for_version, it stops once it has got as far as the firmware version. */
static int read_pieces(const struct monitor *monitor, u32 flags, bool for_version,
		       const char **text)
{
	*text = "";
	for (unsigned int i = 0; i < PIECES_MAX; i++) {
		struct necmon_msg reply,
			request = request_build(NECMON_WIRE_CAPABILITIES, 4, i * PIECE_SIZE);
		int err = request_send(monitor, &request, flags, &reply);
		const char *piece;

		if (err)
			return err;
		piece = reply_capabilities(&reply);
		text_add(text, "%s", piece);
		if (strlen(piece) != PIECE_SIZE || reply.len != PIECE_START + PIECE_SIZE ||
		    (for_version && *reply_capabilities_version(*text)))
			return 0;
	}
	text_add(text, "...");
	return 0;
}

int reply_read_capabilities(const struct monitor *monitor, const struct control *control, u32 flags,
			    const char **text)
{
	int err = read_pieces(monitor, flags, false, text);

	(void)control;
	return err || **text ? err : -EOPNOTSUPP;
}

static int read_with(const struct monitor *monitor, const struct control *control,
		     enum necmon_wire command, u32 flags, const char **text)
{
	struct necmon_msg request, reply;
	int err;

	if (command == NECMON_WIRE_CAPABILITIES) {
		err = read_pieces(monitor, flags, true, text);
		*text = reply_capabilities_version(*text);
	} else {
		request = request_build(command, necmon_wire_cmds[command].args,
					MAX(control->selection - 1, 0));
		err = request_send(monitor, &request, flags, &reply);
		*text = err ? "" : control->row->format(&reply);
	}
	return err || **text ? err : -EOPNOTSUPP;
}

/* Tries first those of @commands that the model's manual has. The list ends with 0. */
static int read_with_any(const struct monitor *monitor, const struct control *control,
			 const u8 *commands, u32 flags, const char **text)
{
	int err = -EOPNOTSUPP;

	for (int documented = 1; documented >= 0; documented--) {
		for (const u8 *command = commands; *command && err == -EOPNOTSUPP; command++) {
			if (request_is_documented(monitor, *command) == documented)
				err = read_with(monitor, control, *command, flags, text);
		}
	}
	return err;
}

int reply_read_firmware(const struct monitor *monitor, const struct control *control, u32 flags,
			const char **text)
{
	static const u8 commands[] = { NECMON_WIRE_FIRMWARE, NECMON_WIRE_FIRMWARE_M,
				       NECMON_WIRE_CAPABILITIES, 0 };

	if (control->selection > 1)
		return read_with(monitor, control, NECMON_WIRE_FIRMWARE, flags, text);
	return read_with_any(monitor, control, commands, flags, text);
}

int reply_read_mac(const struct monitor *monitor, const struct control *control, u32 flags,
		   const char **text)
{
	static const u8 commands[] = { NECMON_WIRE_MAC_READ, NECMON_WIRE_MAC_M, 0 };

	if (control->selection > 1)
		return read_with(monitor, control, NECMON_WIRE_MAC_M, flags, text);
	return read_with_any(monitor, control, commands, flags, text);
}
