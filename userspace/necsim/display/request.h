/* SPDX-License-Identifier: GPL-2.0 */
/* Decides from its state whether a display answers a request, and passes it to its handler. */
#ifndef NECSIM_DISPLAY_REQUEST_H
#define NECSIM_DISPLAY_REQUEST_H

#include "display/display.h"

/**
 * request_handle() - have a display act on a request
 * @display: the display
 * @request: the request, or NULL for a frame with a wrong check byte
 * @now: when the request's last byte has arrived
 * @reply: has its addresses already, and is given its type and body
 *
 * Return: %RESPONSE_NONE if @reply is not to be sent.
 */
enum response request_handle(struct display *display, const struct necmon_msg *request, int64_t now,
			     struct necmon_msg *reply);

#endif
