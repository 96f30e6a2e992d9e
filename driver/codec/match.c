// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"

#define NULL_BODY "BE"

/* Where the sources disagree on a reply's code, this one counts too. */
static const struct {
	u16 code;
	u16 head;
} other_heads[] = {
	{ 0xca04, 0xcb00 }, /* input name */
	{ 0xca33, 0xcb32 }, /* key and remote locks */
};

/*
 * Commands whose reply repeats the index that follows their code: so many digits of it, with or
 * without a status byte before them.
 */
static const struct index_rule {
	const char *code;
	u8 digits;
	bool behind_status;
} index_rules[] = {
	{ "C205", 4, false }, { "C210", 4, false }, { "C213", 2, false }, { "C214", 2, true },
	{ "C215", 2, true },  { "C220", 2, false }, { "C221", 2, false }, { "C222", 2, true },
	{ "C22A", 2, true },  { "C22B", 2, true },  { "C23D", 2, false }, { "C23E", 2, true },
	{ "C23F", 2, true },  { "CA01", 2, false }, { "CA02", 2, true },  { "CA03", 2, false },
	{ "CA04", 2, false }, { "CA09", 2, false }, { "CA0A", 2, false }, { "CA0B", 2, false },
	{ "CA0C", 2, false }, { "CA0D", 2, false }, { "CA0E", 2, false }, { "CA0F", 2, false },
	{ "CA15", 2, false }, { "CA17", 2, false }, { "CA19", 2, false }, { "CA1A", 2, false },
	{ "CA1F", 2, false }, { "CA20", 2, false }, { "CA34", 2, false }, { "CA35", 2, false },
	{ "CA36", 2, false }, { "CA37", 2, false }, { "CA38", 2, false }, { "CA39", 2, false },
	{ "F3", 4, false },
};

static enum necmon_match necmon_match_layout(const struct necmon_msg *reply, const char *head,
					     unsigned int digits)
{
	unsigned int at;

	if (!necmon_msg_starts_with(reply, head))
		return NECMON_MATCH_NONE;
	/* What a refusal holds behind its result is not specified. */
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
static int guess_head(const struct necmon_msg *request)
{
	int code = necmon_msg_field(request, 0, NECMON_CODE_DIGITS);

	return code >= 0 && (code & 0xf100) == 0xc000 ? code | 0x100 : -1;
}

/* Return: the other code that the reply to a command may have, or -1. */
static int other_head(const struct necmon_msg *request)
{
	for (size_t i = 0; i < ARRAY_SIZE(other_heads); i++) {
		if (necmon_msg_field(request, 0, NECMON_CODE_DIGITS) == other_heads[i].code)
			return other_heads[i].head;
	}
	return -1;
}

/* The reply's code is as long as the request's. What follows a bad status is not specified. */
static bool has_another_index(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	for (size_t i = 0; i < ARRAY_SIZE(index_rules); i++) {
		const struct index_rule *rule = &index_rules[i];
		unsigned int at = strlen(rule->code);
		int asked, told;

		if (!necmon_msg_starts_with(request, rule->code))
			continue;
		if (rule->behind_status && necmon_msg_field(reply, at, 2))
			return false;
		asked = necmon_msg_field(request, at, rule->digits);
		told = necmon_msg_field(reply, rule->behind_status ? at + 2 : at, rule->digits);
		return asked >= 0 && told >= 0 && asked != told;
	}
	return false;
}

static enum necmon_match necmon_match_command(const struct necmon_msg *request,
					      const struct necmon_msg *reply)
{
	int code = necmon_msg_field(request, 0, NECMON_CODE_DIGITS), head = guess_head(request);
	const struct necmon_command *command = necmon_command_find(request);
	int told = necmon_msg_field(reply, 0, NECMON_CODE_DIGITS);
	enum necmon_match match = NECMON_MATCH_OK;

	/* A display without a tuner repeats the code of a TV command. */
	if (head >= 0 && reply->len == NECMON_CODE_DIGITS && told == code)
		return NECMON_MATCH_REFUSED;
	if (command)
		match = necmon_match_layout(reply, command->head, command->digits);
	else if (head >= 0 && (told < 0 || (told != head && told != other_head(request))))
		return necmon_match_echo(reply, code, 0) ?: necmon_match_echo(reply, head, 0);
	return has_another_index(request, reply) ? NECMON_MATCH_NONE : match;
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
	const struct necmon_command *known_a = necmon_command_find(a),
				    *known_b = necmon_command_find(b);

	if (a->type != b->type ||
	    (a->dest != b->dest && necmon_addr_id(a->dest) && necmon_addr_id(b->dest)))
		return false;
	if (a->type == NECMON_COMMAND &&
	    ((!known_a && guess_head(a) < 0) || (!known_b && guess_head(b) < 0)))
		return true;
	if (known_a && known_b)
		return known_a == known_b;
	if ((other_head(a) >= 0 && other_head(a) == guess_head(b)) ||
	    (other_head(b) >= 0 && other_head(b) == guess_head(a)))
		return true;
	return necmon_msg_field(a, 0, NECMON_CODE_DIGITS) ==
	       necmon_msg_field(b, 0, NECMON_CODE_DIGITS);
}
