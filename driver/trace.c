// SPDX-License-Identifier: GPL-2.0
#include "codec/message.h"

static __maybe_unused void necmon_trace_body(char *text, const struct necmon_msg *msg);

#define CREATE_TRACE_POINTS
#include "trace.h"

static void necmon_trace_body(char *text, const struct necmon_msg *msg)
{
	unsigned int len = NECMON_TRACED_LEN(msg);

	for (unsigned int i = 0; i < len; i++)
		text[i] = isascii(msg->body[i]) && isprint(msg->body[i]) ? msg->body[i] : '.';
	text[len] = '\0';
}
