// SPDX-License-Identifier: GPL-2.0
#include "display/message.h"
#include "display/param.h"

#define INPUT_HDMI_ALIAS 0x04
#define INPUT_HDMI	 0x11
#define RESET_FACTORY	 1

/* The index that a selector stands at, kept inside an array of @count. */
static unsigned int selected(struct display *display, int selector, unsigned int count)
{
	return (display_param(display, selector)->value + count - 1) % count;
}

u16 param_value(struct display *display, int opcode)
{
	switch (opcode) {
	case OP_TEMPERATURE:
		return display->temperatures[selected(display, OP_SENSOR, SENSORS_MAX)];
	case OP_FAN_STATE:
		return display->fans[selected(display, OP_FAN, FANS)];
	case OP_POWER:
		return display->power;
	case OP_INPUT_EXT:
		return display_param(display, OP_INPUT)->value;
	default:
		return display_param(display, opcode)->value;
	}
}

static void fit_tile_position(struct display *display)
{
	struct param *position = display_param(display, OP_TILE_POSITION);

	position->max = (u32)param_value(display, OP_TILE_COLUMNS) *
			param_value(display, OP_TILE_ROWS);
	if (position->value > position->max)
		position->value = position->max;
}

static void switch_schedule(struct display *display, unsigned int program, bool on)
{
	u8 *flags;

	if (program < 1 || program > SCHEDULES)
		return;
	flags = &display->schedules[program - 1].bytes[SCHEDULE_FLAGS];
	*flags = on ? *flags | SCHEDULE_ENABLED : *flags & ~SCHEDULE_ENABLED;
}

static bool is_action(const struct param *param)
{
	return param->kind == PARAM_ACTION || param->kind == PARAM_SLOW_ACTION;
}

void param_store(struct display *display, int opcode, u16 value)
{
	struct param *param = display_param(display, opcode);

	if (!is_action(param))
		param->value = value;
	switch (opcode) {
	case OP_TEMPERATURE:
		display->temperatures[selected(display, OP_SENSOR, SENSORS_MAX)] = value;
		break;
	case OP_FAN_STATE:
		display->fans[selected(display, OP_FAN, FANS)] = value;
		break;
	case OP_POWER:
		display->power = value;
		break;
	case OP_INPUT_EXT:
		display_param(display, OP_INPUT)->value = value;
		break;
	case OP_TILE_COLUMNS:
	case OP_TILE_ROWS:
		fit_tile_position(display);
		break;
	case OP_SCHEDULE_ON:
	case OP_SCHEDULE_OFF:
		switch_schedule(display, value, opcode == OP_SCHEDULE_ON);
		break;
	case OP_CHANNEL_STEP:
		if (value == 1)
			display->channel_major++;
		else if (display->channel_major > 1)
			display->channel_major--;
		break;
	case OP_RESET:
		if (value == RESET_FACTORY)
			display_reset(display);
		break;
	}
}

static bool takes_input(int opcode)
{
	return opcode == OP_INPUT || opcode == OP_PIP_INPUT || opcode == OP_INPUT_EXT;
}

/* Some values can be set but never read. Return: what a set leaves behind, or -1 for no change. */
static int effective_value(struct display *display, int opcode, int value)
{
	const struct param *param = display_param(display, opcode);

	if (value < param->min || value > param->max)
		return -1;
	if (takes_input(opcode)) {
		if (value == INPUT_HDMI_ALIAS && display->model->generation != GEN_3)
			return INPUT_HDMI;
		return value <= 0xff && strchr((const char *)display->model->inputs, value) ?
			       value :
			       -1;
	}
	if (opcode == OP_MUTE && !value)
		return 2;
	if (opcode == OP_TILE_ENABLE && value == 3)
		return 1;
	return value;
}

static bool is_available(struct display *display, int opcode, bool set)
{
	const struct param *param = display_param(display, opcode);

	if (!param || !param->supported || (set && param->kind == PARAM_READING))
		return false;
	if (!display->tuner && (opcode == OP_CHANNEL_STEP || opcode == OP_AUDIO_TRACK))
		return false;
	return display->power == POWER_ON || opcode == OP_POWER;
}

enum response param_handle(struct display *display, const struct necmon_msg *request,
			   struct necmon_msg *reply)
{
	int opcode = message_get_opcode(request), value = message_get_hex(request, 4, 4);
	struct param *param = display_param(display, opcode);
	bool set = request->type == NECMON_SET, available = is_available(display, opcode, set);

	if (set ? request->len != 8 || value < 0 : request->len != 4)
		return RESPONSE_NULL;
	message_put_hex(reply, 2, !available);
	message_put_hex(reply, 4, opcode);
	message_put_hex(reply, 2, available && is_action(param));
	message_put_hex(reply, 4, available ? param_reported_max(param) : 0);
	if (!available || !set) {
		message_put_hex(reply, 4, available ? param_value(display, opcode) : 0);
		return RESPONSE_REPLY;
	}

	message_put_hex(reply, 4, value);
	param->sets++;
	value = effective_value(display, opcode, value);
	if (value < 0)
		return RESPONSE_REPLY;
	param_store(display, opcode, value);
	if (param->kind == PARAM_SLOW || param->kind == PARAM_SLOW_ACTION)
		return RESPONSE_SLOW;
	return RESPONSE_REPLY;
}
