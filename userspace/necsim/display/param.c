// SPDX-License-Identifier: GPL-2.0
#include "display/message.h"
#include "display/param.h"
#include "display/watchdog.h"

u16 param_value(struct display *display, int opcode)
{
	const struct param *param = display_param(display, opcode);

	return param->spec->get ? param->spec->get(display) : param->value;
}

void param_store(struct display *display, int opcode, u16 value)
{
	struct param *param = display_param(display, opcode);

	if (!param->spec->action)
		param->value = value;
	if (param->spec->set)
		param->spec->set(display, value);
}

static bool is_served(const struct display *display, const struct param *param, bool set)
{
	if (!param || !param->supported || (set && param->spec->read_only))
		return false;
	if (param->spec->needs_tuner && !display->tuner)
		return false;
	if (set && param->spec->needs_watchdog && !watchdog_is_armed(display))
		return false;
	return display->power == POWER_ON || param->spec->in_standby ||
	       (param->spec->read_in_standby && !set && model_is(display->model, FROM_G3));
}

static enum response apply_set(struct display *display, int opcode, int value)
{
	struct param *param = display_param(display, opcode);

	param->sets++;
	if (value < param->spec->min || value > param->max)
		return RESPONSE_REPLY;
	if (param->spec->filter)
		value = param->spec->filter(display, value);
	if (value < 0)
		return RESPONSE_REPLY;
	param_store(display, opcode, value);
	return param->spec->slow ? RESPONSE_SLOW : RESPONSE_REPLY;
}

/* The reply is: result, opcode, type (1 for an action), maximum, value. */
enum response param_handle(struct display *display, const struct necmon_msg *request,
			   struct necmon_msg *reply)
{
	int opcode = message_get_opcode(request), value = message_get_hex(request, 4, 4);
	const struct param *param = display_param(display, opcode);
	bool set = request->type == NECMON_SET, served = is_served(display, param, set);

	if (set ? request->len != 8 || value < 0 : request->len != 4)
		return RESPONSE_NULL;
	message_put_pair(reply, !served);
	message_put_hex(reply, 4, opcode);
	if (!served) {
		message_put_string(reply, "0000000000");
		return RESPONSE_REPLY;
	}
	message_put_pair(reply, param->spec->action);
	message_put_hex(reply, 4, param_reported_max(param));
	/* A set is echoed even if it changes nothing. */
	message_put_hex(reply, 4, set ? value : param_value(display, opcode));
	return set ? apply_set(display, opcode, value) : RESPONSE_REPLY;
}
