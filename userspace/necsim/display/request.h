/* SPDX-License-Identifier: GPL-2.0 */
/* Decides from its state whether a display answers a request, and passes it to its handler. */
#ifndef NECSIM_DISPLAY_REQUEST_H
#define NECSIM_DISPLAY_REQUEST_H

#include "display/display.h"

/*
 * @request is NULL for a frame with a wrong check byte, and @now is when its last byte has arrived.
 * Fills in the type and body of @reply, which is to be sent unless the result is %RESPONSE_NONE.
 */
enum response request_handle(struct display *display, const struct necmon_msg *request, int64_t now,
			     struct necmon_msg *reply);

/* After %RESPONSE_MORE: replaces the body of @reply with the one that follows the first @sent. */
enum response request_continue(struct display *display, const struct necmon_msg *request, u32 sent,
			       struct necmon_msg *reply);

#endif
