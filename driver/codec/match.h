/* SPDX-License-Identifier: GPL-2.0 */
/* Telling whether a frame is the reply to a request. Pure. */
#ifndef NECMON_MATCH_H
#define NECMON_MATCH_H

#include "codec/message.h"

/**
 * enum necmon_match - how a frame relates to a request
 * @NECMON_MATCH_NONE: it is from elsewhere, or about something else
 * @NECMON_MATCH_NULL: the display is not ready
 * @NECMON_MATCH_MALFORMED: it echoes the request's code, but the rest cannot be read
 * @NECMON_MATCH_REFUSED: unsupported by the model, or in its present state
 * @NECMON_MATCH_OK: the answer, with every field that its layout has
 */
enum necmon_match {
	NECMON_MATCH_NONE,
	NECMON_MATCH_NULL,
	NECMON_MATCH_MALFORMED,
	NECMON_MATCH_REFUSED,
	NECMON_MATCH_OK,
};

/**
 * necmon_msg_match_head() - match the start of a body
 * @msg: the message
 * @head: the start, in upper case; 'r' stands for a digit of a result, which is 0 for success
 *
 * Return: %NECMON_MATCH_NONE, %NECMON_MATCH_REFUSED or %NECMON_MATCH_OK.
 */
enum necmon_match necmon_msg_match_head(const struct necmon_msg *msg, const char *head);

/**
 * necmon_reply_match() - match a frame to a request by source, type, echoed code and index
 * @request: the request; any display may answer one to a group or to all
 * @reply: the frame
 *
 * Return: how it fits.
 */
enum necmon_match necmon_reply_match(const struct necmon_msg *request,
				     const struct necmon_msg *reply);

/**
 * necmon_replies_alike() - whether the reply to one request could pass for the other's
 * @a: one request
 * @b: the other
 *
 * Return: true if so.
 */
bool necmon_replies_alike(const struct necmon_msg *a, const struct necmon_msg *b);

#endif
