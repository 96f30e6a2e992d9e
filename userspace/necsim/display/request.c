// SPDX-License-Identifier: GPL-2.0
#include "display/cmd.h"
#include "display/param.h"
#include "display/playlog.h"
#include "display/request.h"

static bool is_ignored(const struct display *display, const struct necmon_msg *request, int64_t now)
{
	if (!display->mains || display->mode == MODE_SILENT || now < display->silent_until)
		return true;
	if (display->power == POWER_ON || display->standby < STANDBY_SILENT)
		return false;
	if (request && display->standby == STANDBY_POWER_ONLY)
		return !cmd_is_about_power(request);
	return display->standby == STANDBY_DEAF || !request || !cmd_is_power_on(request);
}

static enum response dispatch(struct exchange *ex)
{
	struct display *display = ex->display;

	if (!ex->request) {
		bool null = ex->busy || display->model->generation->null_on_bad_check;

		return null ? RESPONSE_NULL : RESPONSE_NONE;
	}
	ex->reply->type = ex->request->type + 1;
	if (ex->request->type == NECMON_COMMAND)
		return cmd_handle(ex);
	if (ex->busy || display->emergency || message_get_opcode(ex->request) < 0 ||
	    (display->power != POWER_ON && display->standby == STANDBY_NULL))
		return RESPONSE_NULL;
	return param_handle(display, ex->request, ex->reply);
}

enum response request_handle(struct display *display, const struct necmon_msg *request, int64_t now,
			     struct necmon_msg *reply)
{
	/* Decided first, since the request may switch the display on. */
	bool unacked = display->power != POWER_ON && display->standby == STANDBY_UNACKED;
	struct exchange ex = {
		.display = display,
		.request = request,
		.reply = reply,
		.now = now,
		.busy = display->mode == MODE_NULL || now < display->null_until ||
			now < display->delay_until,
	};
	struct pace pace = display_pace(display);
	enum response response;

	display->requests++;
	if (is_ignored(display, request, now))
		return RESPONSE_NONE;
	if (display->mode == MODE_SHARP)
		return RESPONSE_ERR;

	response = dispatch(&ex);
	playlog_update(display);
	if (response == RESPONSE_SLOW)
		display_set_busy(display, now, pace.busy_silent, pace.busy_null);
	if (response == RESPONSE_NULL)
		message_make_null(reply);
	return unacked ? RESPONSE_NONE : response;
}

enum response request_continue(struct display *display, const struct necmon_msg *request, u32 sent,
			       struct necmon_msg *reply)
{
	struct exchange ex = {
		.display = display, .request = request, .reply = reply, .replies = sent
	};

	reply->len = 0;
	return cmd_handle(&ex);
}
