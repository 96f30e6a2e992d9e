/* SPDX-License-Identifier: GPL-2.0 */
/* Telling whether a frame is the reply to a request. */
#ifndef NECMON_MATCH_H
#define NECMON_MATCH_H

#include "codec/message.h"

/**
 * enum necmon_match - how a received frame relates to a request
 * @NECMON_MATCH_NONE: it is from another display, or about something else
 * @NECMON_MATCH_NULL: a NULL reply: the display is not ready, or does not know the command
 * @NECMON_MATCH_MALFORMED: it starts like the reply, but the rest cannot be read
 * @NECMON_MATCH_REFUSED: the display does not support the request, or not in its present state
 * @NECMON_MATCH_OK: the reply, with every field that it should have
 */
enum necmon_match {
	NECMON_MATCH_NONE,
	NECMON_MATCH_NULL,
	NECMON_MATCH_MALFORMED,
	NECMON_MATCH_REFUSED,
	NECMON_MATCH_OK,
};

/* Compares source, type, code and index. Any display may answer a broadcast. */
enum necmon_match necmon_reply_match(const struct necmon_msg *request,
				     const struct necmon_msg *reply);

/*
 * Compares only the start of a body with @head, which is written like &necmon_wire_cmd.reply.
 * Return: %NECMON_MATCH_NONE, %NECMON_MATCH_REFUSED or %NECMON_MATCH_OK.
 */
enum necmon_match necmon_msg_match_head(const struct necmon_msg *msg, const char *head);

/* Whether the reply to request @a could be mistaken for the reply to request @b, or the reverse. */
bool necmon_replies_alike(const struct necmon_msg *a, const struct necmon_msg *b);

#endif
