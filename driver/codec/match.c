// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"

#define NULL_BODY "BE"

static enum necmon_match necmon_match_layout(const struct necmon_msg *reply, const char *head,
					     unsigned int digits)
{
	unsigned int at;

	if (!necmon_msg_starts_with(reply, head))
		return NECMON_MATCH_NONE;
	/* The manuals do not say what follows the result in a refusal, so it is not checked. */
	for (at = 0; head[at]; at++) {
		if (head[at] == 'r' && reply->body[at] != '0')
			return NECMON_MATCH_REFUSED;
	}
	if (!digits)
		return NECMON_MATCH_OK;
	if (reply->len < at + digits)
		return NECMON_MATCH_MALFORMED;
	for (; at < reply->len; at += 2) {
		if (necmon_msg_field(reply, at, 2) < 0)
			return NECMON_MATCH_MALFORMED;
	}
	return NECMON_MATCH_OK;
}

enum necmon_match necmon_msg_match_head(const struct necmon_msg *msg, const char *head)
{
	return necmon_match_layout(msg, head, 0);
}

/* Parameters, and some commands, are answered by a result byte and their own code. */
static enum necmon_match necmon_match_echo(const struct necmon_msg *reply, int code,
					   unsigned int digits)
{
	char head[] = "rr....";

	necmon_hex_put((u8 *)head + 2, NECMON_CODE_DIGITS, code);
	return necmon_match_layout(reply, head, digits);
}

/* C0xx, C2xx and CAxx are answered by C1xx, C3xx and CBxx. Return: that code, or -1. */
static int necmon_usual_reply(const struct necmon_msg *request)
{
	int code = necmon_msg_field(request, 0, NECMON_CODE_DIGITS);

	return code >= 0 && (code & 0xf100) == 0xc000 ? code | NECMON_REPLY_BIT : -1;
}

/* Assumes that the reply's code is as long as the request's, which holds wherever there is an index. */
static bool necmon_index_differs(const struct necmon_wire_cmd *command,
				 const struct necmon_msg *request, const struct necmon_msg *reply)
{
	unsigned int at = strlen(command->code);
	int received, sent = necmon_msg_field(request, at, command->index_digits);

	if (!command->index_digits)
		return false;
	if (command->index_after_status) {
		/* The manuals do not say what follows a status other than 0. */
		if (necmon_msg_field(reply, at, 2))
			return false;
		at += 2;
	}
	received = necmon_msg_field(reply, at, command->index_digits);
	return sent >= 0 && received >= 0 && sent != received;
}

static enum necmon_match necmon_match_command(const struct necmon_msg *request,
					      const struct necmon_msg *reply)
{
	const struct necmon_wire_cmd *command = &necmon_wire_cmds[necmon_msg_family(request)];
	const struct necmon_wire_cmd *subcommand = &necmon_wire_cmds[necmon_msg_wire(request)];
	int sent = necmon_msg_field(request, 0, NECMON_CODE_DIGITS);
	int received = necmon_msg_field(reply, 0, NECMON_CODE_DIGITS);
	enum necmon_match match = NECMON_MATCH_OK;
	int usual = necmon_usual_reply(request);

	/* A display without a tuner refuses a TV command by sending back just its code. */
	if (usual >= 0 && reply->len == NECMON_CODE_DIGITS && received == sent)
		return NECMON_MATCH_REFUSED;
	if (command->reply)
		match = necmon_match_layout(reply, command->reply, command->reply_digits);
	else if (usual >= 0 && received != usual && received != (command->alt_reply ?: usual))
		return necmon_match_echo(reply, sent, 0) ?: necmon_match_echo(reply, usual, 0);
	if (necmon_index_differs(command, request, reply) ||
	    necmon_index_differs(subcommand, request, reply))
		return NECMON_MATCH_NONE;
	return match;
}

enum necmon_match necmon_reply_match(const struct necmon_msg *request,
				     const struct necmon_msg *reply)
{
	int opcode = necmon_msg_opcode(request);

	if (reply->source == NECMON_ADDR_HOST ||
	    (necmon_addr_id(request->dest) && reply->source != request->dest))
		return NECMON_MATCH_NONE;
	if (reply->type == NECMON_COMMAND_REPLY && reply->len == strlen(NULL_BODY) &&
	    necmon_msg_starts_with(reply, NULL_BODY))
		return NECMON_MATCH_NULL;
	if (reply->type != request->type + 1)
		return NECMON_MATCH_NONE;
	if (request->type == NECMON_COMMAND)
		return necmon_match_command(request, reply);
	/* Behind the opcode: the kind, the maximum and the value. */
	return opcode < 0 ? NECMON_MATCH_NONE : necmon_match_echo(reply, opcode, 10);
}

bool necmon_replies_alike(const struct necmon_msg *a, const struct necmon_msg *b)
{
	const struct necmon_wire_cmd *cmd_a = &necmon_wire_cmds[necmon_msg_family(a)];
	const struct necmon_wire_cmd *cmd_b = &necmon_wire_cmds[necmon_msg_family(b)];
	int usual_a = necmon_usual_reply(a), usual_b = necmon_usual_reply(b);

	if (a->type != b->type ||
	    (a->dest != b->dest && necmon_addr_id(a->dest) && necmon_addr_id(b->dest)))
		return false;
	/* Anything passes for the reply to a command of unknown form. */
	if (a->type == NECMON_COMMAND &&
	    ((!cmd_a->reply && usual_a < 0) || (!cmd_b->reply && usual_b < 0)))
		return true;
	if (cmd_a->reply && cmd_b->reply)
		return cmd_a == cmd_b;
	if (cmd_a->alt_reply == usual_b || cmd_b->alt_reply == usual_a)
		return true;
	return necmon_msg_field(a, 0, NECMON_CODE_DIGITS) ==
	       necmon_msg_field(b, 0, NECMON_CODE_DIGITS);
}
