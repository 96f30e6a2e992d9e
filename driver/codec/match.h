/* SPDX-License-Identifier: GPL-2.0 */
/* Telling whether a frame is the reply to a request. Pure. */
#ifndef NECMON_MATCH_H
#define NECMON_MATCH_H

#include "codec/message.h"

/**
 * enum necmon_fit - how a frame relates to a request
 * @NECMON_FIT_NONE: it is from elsewhere, or about something else
 * @NECMON_FIT_NULL: the display is not ready
 * @NECMON_FIT_MALFORMED: it echoes the request's code, but the rest cannot be read
 * @NECMON_FIT_REFUSED: unsupported by the model, or in its present state
 * @NECMON_FIT_OK: the answer, with every field that its layout has
 */
enum necmon_fit {
	NECMON_FIT_NONE,
	NECMON_FIT_NULL,
	NECMON_FIT_MALFORMED,
	NECMON_FIT_REFUSED,
	NECMON_FIT_OK,
};

/**
 * necmon_msg_fit_head() - match the start of a body
 * @msg: the message
 * @head: the start, in upper case; 'r' stands for a digit of a result, which is 0 for success
 *
 * Return: %NECMON_FIT_NONE, %NECMON_FIT_REFUSED or %NECMON_FIT_OK.
 */
enum necmon_fit necmon_msg_fit_head(const struct necmon_msg *msg, const char *head);

/**
 * necmon_reply_fit() - match a frame to a request by source, type, echoed code and index
 * @request: the request; any display may answer one to a group or to all
 * @reply: the frame
 *
 * Return: how it fits.
 */
enum necmon_fit necmon_reply_fit(const struct necmon_msg *request, const struct necmon_msg *reply);

/**
 * necmon_replies_alike() - whether the reply to one request could pass for the other's
 * @a: one request
 * @b: the other
 *
 * Return: true if so.
 */
bool necmon_replies_alike(const struct necmon_msg *a, const struct necmon_msg *b);

#endif
