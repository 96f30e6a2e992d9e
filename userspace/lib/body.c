// SPDX-License-Identifier: GPL-2.0
#include "lib/body.h"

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
	{ "the DisplayPort receiver is faulty", 0xe7 },
	{}
};

/* clang-format on */

struct text body_text(const struct necmon_msg *msg, unsigned int offset)
{
	struct text text = {};

	if (offset < msg->len && msg->body[offset])
		necmon_text_clean(msg->body + offset, msg->len - offset, text.s, sizeof(text.s));
	return text;
}

struct text body_identity(const struct necmon_msg *msg)
{
	struct text text;

	necmon_reply_text(msg, text.s);
	return text;
}

struct text body_channel(const struct necmon_msg *msg)
{
	int high = necmon_msg_field(msg, NECMON_CODE_DIGITS, 4);
	int low = necmon_msg_field(msg, NECMON_CODE_DIGITS + 4, 4);
	int minor = necmon_msg_field(msg, NECMON_CODE_DIGITS + 8, 4);

	if (high < 0 || low < 0 || minor < 0)
		return (struct text){};
	return text_format("%u.%d", (u32)high << 16 | low, minor);
}

struct text body_firmware(const struct necmon_msg *msg)
{
	if (necmon_msg_field(msg, 0, NECMON_CODE_DIGITS) != 0xcb02)
		return body_text(msg, NECMON_CODE_DIGITS);
	/* The version follows a result byte and the index of the firmware. */
	return necmon_msg_field(msg, NECMON_CODE_DIGITS, 2) ?
		       (struct text){} :
		       body_text(msg, NECMON_CODE_DIGITS + 4);
}

struct text body_mac(const struct necmon_msg *msg)
{
	/* After the result byte, C32A repeats the request's index and gives an IP version. */
	unsigned int start = NECMON_CODE_DIGITS +
			     (necmon_msg_field(msg, 0, NECMON_CODE_DIGITS) == 0xc32a ? 6 : 2);
	struct text text = {};

	for (unsigned int i = 0; i < MAC_BYTES; i++) {
		int byte = necmon_msg_field(msg, start + 2 * i, 2);

		if (byte < 0 || necmon_msg_field(msg, NECMON_CODE_DIGITS, 2))
			return (struct text){};
		text_join(&text, ":", "%02x", byte);
	}
	return text;
}

struct text body_signal(const struct necmon_msg *msg)
{
	int state = necmon_msg_field(msg, 2, 2);
	int horizontal = necmon_msg_field(msg, 4, 4), vertical = necmon_msg_field(msg, 8, 4);

	if (state < 0 || horizontal < 0 || vertical < 0)
		return (struct text){};
	return text_format("%.2f kHz, %.2f Hz, sync H%c V%c%s%s", horizontal / 100.0,
			   vertical / 100.0, state & TIMING_H_POSITIVE ? '+' : '-',
			   state & TIMING_V_POSITIVE ? '+' : '-',
			   state & TIMING_UNSTABLE ? ", unstable" : "",
			   state & TIMING_OUT_OF_RANGE ? ", out of range" : "");
}

struct text body_health(const struct necmon_msg *msg)
{
	struct necmon_diagnosis diagnosis;
	struct text text = {};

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
	return *text.s || necmon_msg_field(msg, 2, 2) < 0 ? text : text_format("no faults");
}
