// SPDX-License-Identifier: GPL-2.0
#include "codec/reply.h"

static const struct {
	u8 code;
	const char *name;
} faults[] = {
	{ 0x70, "standby_3v3" },
	{ 0x71, "standby_5v" },
	{ 0x72, "panel_12v" },
	{ 0x73, "main_2v5" },
	{ 0x74, "main_1v8" },
	{ 0x75, "main_5v" },
	{ 0x76, "sub_3v3" },
	{ 0x77, "main_3v3" },
	{ 0x78, "supply_24v" },
	{ NECMON_FAULT_FAN1, "fan1" },
	{ 0x81, "fan2" },
	{ 0x82, "fan3" },
	{ 0x83, "compute_module_fan" },
	{ 0x90, "inverter" },
	{ 0x91, "led_backlight" },
	{ 0xa0, "overheat_shutdown" },
	{ 0xa1, "overheat_dimmed" },
	{ 0xa2, "temperature_threshold" },
	{ NECMON_FAULT_NO_SIGNAL, "no_signal" },
	{ 0xc0, "option_board" },
	{ 0xd0, "proof_of_play_log" },
	{ 0xd1, "clock" },
	{ 0xe0, "system" },
	{ 0xe1, "internal" },
	{ 0xe2, "internal_link" },
	{ 0xe3, "nfc_eeprom" },
	{ 0xe4, "cpld" },
	{ 0xe5, "hdmi_switch" },
	{ 0xe7, "displayport" },
};

struct necmon_param necmon_reply_param(const struct necmon_msg *reply)
{
	return (struct necmon_param){
		.momentary = necmon_msg_field(reply, 6, 2) == 1,
		.max = necmon_msg_field(reply, 8, 4),
		.value = necmon_msg_field(reply, 12, 4),
	};
}

int necmon_millidegrees(u16 value)
{
	return (value & 0x8000 ? value - 0x10000 : value) * 500;
}

void necmon_text_clean(const u8 *bytes, size_t count, char *text, size_t size)
{
	size_t len = 0;

	for (size_t i = 0; i < count && len + 1 < size; i++) {
		u8 c = bytes[i];

		if (!c && len)
			break;
		if (!c || c == ' ' || (c >= '\t' && c <= '\r')) {
			if (len)
				text[len++] = ' ';
		} else {
			text[len++] = (char)(c > ' ' && c <= '~' ? c : '?');
		}
	}
	while (len && text[len - 1] == ' ')
		len--;
	text[len] = '\0';
}

void necmon_reply_text(const struct necmon_msg *reply, char *text)
{
	const unsigned int start = 4;
	u8 bytes[NECMON_BODY_MAX / 2];
	size_t count = 0;

	for (unsigned int at = start; at < reply->len; at += 2) {
		int byte = necmon_msg_field(reply, at, 2);

		/* The older manuals say only "ASCII": what is not hex pairs is the text itself. */
		if (byte < 0) {
			necmon_text_clean(reply->body + start, reply->len - start, text,
					  NECMON_TEXT_SIZE);
			return;
		}
		bytes[count++] = byte;
	}
	necmon_text_clean(bytes, count, text, NECMON_TEXT_SIZE);
}

void necmon_timing_format(const struct necmon_msg *reply, char *text, size_t size)
{
	int horizontal = necmon_msg_field(reply, 4, 4), vertical = necmon_msg_field(reply, 8, 4);

	snprintf(text, size, "%d %d.%02d", horizontal * 10, vertical / 100, vertical % 100);
}

void necmon_reply_diagnosis(const struct necmon_msg *reply, struct necmon_diagnosis *diagnosis)
{
	memset(diagnosis, 0, sizeof(*diagnosis));
	for (unsigned int at = 2; at < reply->len; at += 2) {
		int code = necmon_msg_field(reply, at, 2);

		if (code > 0)
			diagnosis->bits[code / 8] |= BIT(code % 8);
	}
}

const char *necmon_fault_name(unsigned int code)
{
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		if (faults[i].code == code)
			return faults[i].name;
	}
	return NULL;
}

void necmon_diagnosis_format(const struct necmon_diagnosis *diagnosis, char *text, size_t size)
{
	size_t len = 0;

	snprintf(text, size, "ok");
	for (unsigned int code = 0; code <= 0xff && len < size; code++) {
		const char *name, *gap = len ? " " : "";

		if (!necmon_diagnosis_has(diagnosis, code))
			continue;
		name = necmon_fault_name(code);
		if (name)
			len += snprintf(text + len, size - len, "%s%s", gap, name);
		else
			len += snprintf(text + len, size - len, "%s%u", gap, code);
	}
}
