// SPDX-License-Identifier: GPL-2.0
/* The command that presses a key of the remote control. */
#include "display/cmd.h"
#include "display/param.h"

enum {
	KEY_POWER = 0x03,
	KEY_VOLUME_DOWN = 0x16,
	KEY_VOLUME_UP = 0x17,
	KEY_MUTE = 0x1b,
	KEY_STANDBY = 0x4e,
	KEY_ON = 0x52,
};

/* The keys that select an input. */
static const struct {
	u8 key;
	u8 input;
} input_keys[] = {
	{ 0x2d, 0x03 }, { 0x65, 0x03 }, { 0x5b, 0x04 }, { 0x39, 0x0d }, { 0x55, 0x0f },
	{ 0x66, 0x0f }, { 0x67, 0x10 }, { 0x42, 0x11 }, { 0x64, 0x11 }, { 0x58, 0x12 },
	{ 0x59, 0x82 }, { 0x5a, 0x83 }, { 0x5c, 0x84 }, { 0x5d, 0x85 }, { 0x5e, 0x86 },
	{ 0x68, 0x87 }, { 0x69, 0x88 },
};

/* Keeps the most recent keys, for the field "keys". */
static void record_key(struct blob *keys, u8 key)
{
	if (keys->len == PAIRS_MAX)
		memmove(keys->bytes, keys->bytes + 1, --keys->len);
	keys->bytes[keys->len++] = key;
}

/* The arguments are the key's code in two bytes, and a repeat count, which is ignored. */
static enum response key_press(struct exchange *ex)
{
	struct display *display = ex->display;
	struct param *volume = display_param(display, OP_VOLUME);
	bool on = display->power == POWER_ON;
	u8 key = ex->args[1];

	message_put_pairs(ex->reply, ex->args, 2);
	record_key(&display->keys, key);
	if (key == KEY_POWER || key == (on ? KEY_STANDBY : KEY_ON)) {
		display->power = on ? POWER_OFF : POWER_ON;
		return RESPONSE_SLOW;
	}
	if (!on)
		return RESPONSE_REPLY;

	if (key == KEY_VOLUME_UP && volume->value < volume->max)
		volume->value++;
	else if (key == KEY_VOLUME_DOWN && volume->value)
		volume->value--;
	else if (key == KEY_MUTE)
		param_store(display, OP_MUTE,
			    param_value(display, OP_MUTE) == MUTE_ON ? MUTE_OFF : MUTE_ON);
	for (size_t i = 0; i < ARRAY_SIZE(input_keys); i++) {
		if (key == input_keys[i].key &&
		    model_has_input(display->model, input_keys[i].input)) {
			param_store(display, OP_INPUT, input_keys[i].input);
			return RESPONSE_SLOW;
		}
	}
	return RESPONSE_REPLY;
}

const struct cmd cmd_key_table[] = {
	{ "C210", "C310", .handle = key_press, .args = 3, .only = FROM_G3, .in_standby = true },
	{},
};
