/* SPDX-License-Identifier: GPL-2.0 */
/* Whether and how a display answers, given the state it is in. */
#ifndef NECSIM_DISPLAY_REQUEST_H
#define NECSIM_DISPLAY_REQUEST_H

#include "display/display.h"

/**
 * enum response - what a display made of a request
 * @RESPONSE_NONE: it says nothing
 * @RESPONSE_NULL: it says NULL
 * @RESPONSE_REPLY: it answers
 * @RESPONSE_SLOW: it answers, and is busy afterwards
 */
enum response {
	RESPONSE_NONE,
	RESPONSE_NULL,
	RESPONSE_REPLY,
	RESPONSE_SLOW,
};

/**
 * request_handle() - have a display act on a request
 * @display: the display
 * @request: the request, or NULL for one with a wrong check byte
 * @now: when the request is over
 * @reply: an empty message, which is given its type and body
 *
 * Return: what came of it.
 */
enum response request_handle(struct display *display, const struct necmon_msg *request, int64_t now,
			     struct necmon_msg *reply);

#endif
