// SPDX-License-Identifier: GPL-2.0
#include "display/hook.h"
#include "display/opcode.h"

#define INPUT_HDMI_ALIAS 0x04
#define INPUT_HDMI	 0x11
#define CHANNEL_UP	 1

int hook_filter_input(const struct display *display, u16 value)
{
	if (value == INPUT_HDMI_ALIAS && display->model->generation->hdmi_alias)
		return INPUT_HDMI;
	return model_has_input(display->model, value) ? value : -1;
}

u16 hook_get_input(struct display *display)
{
	return display_param(display, OP_INPUT)->value;
}

void hook_set_input(struct display *display, u16 value)
{
	display_param(display, OP_INPUT)->value = value;
}

void hook_step_channel(struct display *display, u16 value)
{
	if (value == CHANNEL_UP)
		display->channel_major++;
	else if (display->channel_major > 1)
		display->channel_major--;
}

/* 0 unmutes too, but is never read back. */
int hook_filter_mute(const struct display *display, u16 value)
{
	(void)display;
	return value ?: MUTE_OFF;
}

u16 hook_get_power(struct display *display)
{
	return display->power;
}

void hook_set_power(struct display *display, u16 value)
{
	display->power = value;
}

/* A selector counts from 1. A control command can store any value in it, so the index wraps. */
static unsigned int selected_index(struct display *display, int selector, unsigned int count)
{
	return (display_param(display, selector)->value + count - 1) % count;
}

u16 hook_get_temperature(struct display *display)
{
	return display->temperatures[selected_index(display, OP_SENSOR, SENSORS_MAX)];
}

void hook_set_temperature(struct display *display, u16 value)
{
	display->temperatures[selected_index(display, OP_SENSOR, SENSORS_MAX)] = value;
}

u16 hook_get_fan_state(struct display *display)
{
	return display->fans[selected_index(display, OP_FAN, FANS)];
}

void hook_set_fan_state(struct display *display, u16 value)
{
	display->fans[selected_index(display, OP_FAN, FANS)] = value;
}

/* Only the early models have one for each sensor. */
static u32 *fan_mode(struct display *display)
{
	return &display->fan_modes[model_is(display->model, G0 | G1) ?
					   selected_index(display, OP_SENSOR, SENSORS_MAX) :
					   0];
}

u16 hook_get_fan_mode(struct display *display)
{
	return *fan_mode(display);
}

void hook_set_fan_mode(struct display *display, u16 value)
{
	*fan_mode(display) = value;
}

u16 hook_get_dp_version(struct display *display)
{
	return display->dp_versions[selected_index(display, OP_DP_PORT, DP_PORTS)];
}

void hook_set_dp_version(struct display *display, u16 value)
{
	display->dp_versions[selected_index(display, OP_DP_PORT, DP_PORTS)] = value;
}

/* The position in a video wall goes up to the number of its tiles. */
void hook_set_tile_size(struct display *display, u16 value)
{
	struct param *position = display_param(display, OP_TILE_POSITION);

	(void)value;
	position->max = (u32)display_param(display, OP_TILE_COLUMNS)->value *
			display_param(display, OP_TILE_ROWS)->value;
	if (position->value > position->max)
		position->value = position->max;
}

/* 3 is "off, and erase the frame". It can be set, but reads back as 1, which is "off". */
int hook_filter_tile_enable(const struct display *display, u16 value)
{
	(void)display;
	return value == 3 ? 1 : value;
}

/* These two parameters number the programs from 1. */
void hook_enable_schedule(struct display *display, u16 value)
{
	display_enable_schedule(display, value - 1, true);
}

void hook_disable_schedule(struct display *display, u16 value)
{
	display_enable_schedule(display, value - 1, false);
}
