// SPDX-License-Identifier: GPL-2.0
#include "display/cmd_key.h"
#include "display/param.h"

enum {
	KEY_POWER = 0x03,
	KEY_QUIETER = 0x16,
	KEY_LOUDER = 0x17,
	KEY_MUTE = 0x1b,
	KEY_STANDBY = 0x4e,
	KEY_ON = 0x52,
};

static const struct {
	u8 key;
	u8 input;
} input_keys[] = {
	{ 0x2d, 0x03 }, { 0x65, 0x03 }, { 0x5b, 0x04 }, { 0x39, 0x0d }, { 0x55, 0x0f },
	{ 0x66, 0x0f }, { 0x67, 0x10 }, { 0x42, 0x11 }, { 0x64, 0x11 }, { 0x58, 0x12 },
	{ 0x59, 0x82 }, { 0x5a, 0x83 }, { 0x5c, 0x84 }, { 0x5d, 0x85 }, { 0x5e, 0x86 },
};

static void record(struct blob *keys, u8 key)
{
	if (keys->len == BLOB_MAX)
		memmove(keys->bytes, keys->bytes + 1, --keys->len);
	keys->bytes[keys->len++] = key;
}

enum response key_press(struct display *display, u8 key)
{
	struct param *volume = display_param(display, OP_VOLUME);
	bool on = display->power == NECMON_POWER_ON;

	record(&display->keys, key);
	if (key == KEY_POWER || key == (on ? KEY_STANDBY : KEY_ON)) {
		display->power = on ? NECMON_POWER_OFF : NECMON_POWER_ON;
		return RESPONSE_SLOW;
	}
	if (!on)
		return RESPONSE_REPLY;

	if (key == KEY_LOUDER && volume->value < volume->max)
		volume->value++;
	else if (key == KEY_QUIETER && volume->value)
		volume->value--;
	else if (key == KEY_MUTE)
		param_store(display, OP_MUTE, param_value(display, OP_MUTE) == 1 ? 2 : 1);
	for (size_t i = 0; i < ARRAY_SIZE(input_keys); i++) {
		if (key == input_keys[i].key) {
			param_store(display, NECMON_OP_INPUT, input_keys[i].input);
			return RESPONSE_SLOW;
		}
	}
	return RESPONSE_REPLY;
}
