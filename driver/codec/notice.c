// SPDX-License-Identifier: GPL-2.0
#include "codec/notice.h"

/* A notice starts with the code of its command's family, or of that's reply, and then this. */
#define SUBCOMMAND 0x02
#define AT_STATUS  (NECMON_CODE_DIGITS + 2)

enum necmon_wire necmon_notice_ends(const struct necmon_msg *msg)
{
	int code = necmon_msg_field(msg, 0, NECMON_CODE_DIGITS);

	if (msg->type == NECMON_COMMAND_REPLY)
		code &= ~NECMON_REPLY_BIT;
	else if (msg->type != NECMON_COMMAND)
		return NECMON_WIRE_NONE;
	if (necmon_msg_field(msg, NECMON_CODE_DIGITS, 2) != SUBCOMMAND ||
	    necmon_msg_field(msg, AT_STATUS, 2) < 0)
		return NECMON_WIRE_NONE;
	for (int i = 0; i < NECMON_WIRE_COUNT; i++) {
		const struct necmon_wire_cmd *command = &necmon_wire_cmds[i];

		if (command->notice &&
		    code == necmon_hex_get((const u8 *)command->code, NECMON_CODE_DIGITS))
			return i;
	}
	return NECMON_WIRE_NONE;
}

bool necmon_notice_is_promised(const struct necmon_msg *receipt)
{
	return !necmon_msg_field(receipt, AT_STATUS, 2);
}

/* The SDK's notice of auto ID has one byte, which may be the status or the count. */
static bool necmon_notice_is_ambiguous(const struct necmon_msg *notice)
{
	return necmon_notice_ends(notice) == NECMON_WIRE_AUTO_ID_START &&
	       necmon_msg_field(notice, AT_STATUS + 2, 2) < 0;
}

bool necmon_notice_reports_failure(const struct necmon_msg *notice)
{
	return !necmon_notice_is_ambiguous(notice) && necmon_msg_field(notice, AT_STATUS, 2);
}

unsigned int necmon_notice_count(const struct necmon_msg *notice)
{
	bool is_ambiguous = necmon_notice_is_ambiguous(notice);
	int count = necmon_msg_field(notice, is_ambiguous ? AT_STATUS : AT_STATUS + 2, 2);

	/* A status is 0 or 1. */
	return count > is_ambiguous && count <= NECMON_ID_MAX ? count : 0;
}

void necmon_notice_answer(const struct necmon_msg *notice, struct necmon_msg *answer)
{
	answer->dest = notice->source;
	answer->source = notice->dest;
	answer->type = NECMON_COMMAND_REPLY;
	answer->len = 0;
	necmon_msg_append(answer, NECMON_CODE_DIGITS,
			  necmon_msg_field(notice, 0, NECMON_CODE_DIGITS) | NECMON_REPLY_BIT);
	necmon_msg_append(answer, 2, SUBCOMMAND);
	necmon_msg_append(answer, 2, 0);
}
