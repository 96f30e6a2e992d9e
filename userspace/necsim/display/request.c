// SPDX-License-Identifier: GPL-2.0
#include "base/config.h"
#include "display/cmd.h"
#include "display/param.h"
#include "display/request.h"

static bool hears(const struct display *display, const struct necmon_msg *request)
{
	if (display->power == NECMON_POWER_ON || display->standby < STANDBY_SILENT)
		return true;
	return display->standby != STANDBY_DEAF && request && request->type == NECMON_COMMAND &&
	       necmon_msg_starts_with(request, "C203D60001");
}

static enum response act(struct display *display, const struct necmon_msg *request,
			 struct necmon_msg *reply)
{
	/* Only the oldest manual promises a NULL for a wrong check byte. */
	if (!request)
		return display->model->generation == GEN_0 ? RESPONSE_NULL : RESPONSE_NONE;
	reply->type = request->type + 1;
	if (request->type == NECMON_COMMAND)
		return cmd_handle(display, request, reply);
	if (necmon_msg_opcode(request) < 0 ||
	    (display->power != NECMON_POWER_ON && display->standby == STANDBY_NULL))
		return RESPONSE_NULL;
	return param_handle(display, request, reply);
}

static enum response tell_power_early(struct display *display, const struct necmon_msg *request,
				      struct necmon_msg *reply)
{
	enum response response = act(display, request, reply);

	if (response == RESPONSE_REPLY && display->warming == WARMING_OFF)
		necmon_hex_put(reply->body + reply->len - 4, 4, NECMON_POWER_OFF);
	return response;
}

enum response request_handle(struct display *display, const struct necmon_msg *request, int64_t now,
			     struct necmon_msg *reply)
{
	bool unacked = display->power != NECMON_POWER_ON && display->standby == STANDBY_UNACKED;
	enum response response = RESPONSE_NULL;

	display->requests++;
	if (!display->mains || display->mode == MODE_SILENT || now < display->silent_until ||
	    !hears(display, request))
		return RESPONSE_NONE;
	if (display->mode != MODE_NULL && now >= display->null_until)
		response = act(display, request, reply);
	else if (display->warming != WARMING_NULL && request && request->type == NECMON_COMMAND &&
		 necmon_msg_starts_with(request, "01D6"))
		response = tell_power_early(display, request, reply);

	if (response == RESPONSE_SLOW)
		display_set_busy(display, now, config.busy_silent, config.busy_null);
	if (response == RESPONSE_NULL) {
		reply->type = NECMON_COMMAND_REPLY;
		reply->len = 0;
		necmon_msg_append(reply, 2, 0xbe);
	}
	return unacked ? RESPONSE_NONE : response;
}
