// SPDX-License-Identifier: GPL-2.0
#include "codec/message.h"

#define CODE_DIGITS 4
#define NULL_BODY   "BE"

/**
 * struct command - the layout of a command and of its reply
 * @code: the start of the request
 * @head: the start of the reply; 'r' stands for a digit of its result byte
 * @args: for a read, how many characters follow @code
 * @digits: how many hex digits follow @head at least; 0 if anything may
 * @traits: a mask of &enum necmon_trait
 */
struct command {
	const char *code;
	const char *head;
	u8 args;
	u8 digits;
	u8 traits;
};

/* Commands that are not listed count as writes, and are matched by guess_head(). */
static const struct command commands[] = {
	{ NECMON_CMD_SAVE, "0r0C", 0, 0, 0 },
	{ NECMON_CMD_TIMING, "4E", 0, 10, NECMON_READS },
	{ NECMON_CMD_POWER_STATUS, "02rrD6", 0, 10, NECMON_READS },
	{ NECMON_CMD_POWER_CONTROL, "rrC203D6", 0, 4, NECMON_SLOW },
	{ NECMON_CMD_DIAGNOSIS, "A1", 0, 2, NECMON_READS },
	{ NECMON_CMD_SERIAL, "C316", 0, 0, NECMON_READS },
	{ NECMON_CMD_MODEL, "C317", 0, 0, NECMON_READS },
	{ "C00B", "C10B", 4, 0, NECMON_READS }, /* asset text */
	{ "C03F", "C13F", 0, 0, NECMON_READS }, /* firmware, M series */
	{ "C211", "C311", 0, 14, NECMON_READS }, /* clock */
	{ "C213", "C313", 2, 16, NECMON_READS }, /* schedule, old form */
	{ "C21D", "C31D", 0, 4, 0 }, /* security lock */
	{ "C220", "C320", 2, 0, NECMON_READS }, /* MAC address, M series */
	{ "C221", "C321", 2, 18, NECMON_READS }, /* schedule */
	{ "C22A", "C32A", 2, 0, NECMON_READS }, /* MAC and IP address */
	{ "C22C", "C32C", 0, 12, NECMON_READS }, /* TV channel */
	{ "CA02", "CB02", 2, 0, NECMON_READS }, /* firmware */
	{ "F3", "E3", 4, 0, NECMON_READS }, /* capabilities */
};

/* Security lock, security mode, the Compute Module's lock, and its reply, whose form is unknown. */
static const char *const secret_codes[] = { "C21D", "CA0C", "CA1B", "CB1B" };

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

/* Input, extended input, PIP input. */
static const u16 slow_settings[] = { 0x0060, 0x1106, 0x0273 };

/* Auto setup, then the resets. */
static const u16 slow_actions[] = {
	0x001e, 0x0004, 0x0006, 0x0008, 0x0231, 0x02cb, 0x02e4, 0x02f8, 0x10bf,
};

static const struct {
	u16 selector;
	u16 dependents[2];
} selectors[NECMON_SELECTORS] = {
	{ NECMON_OP_SENSOR, { NECMON_OP_TEMPERATURE, 0x027d } }, /* sensor; its fan offset */
	{ 0x027a, { 0x027b } }, /* fan state */
	{ 0x10f1, { 0x10f2 } }, /* DisplayPort version */
};

static void begin(struct necmon_msg *msg, u8 dest, enum necmon_type type)
{
	msg->dest = dest;
	msg->source = NECMON_ADDR_HOST;
	msg->type = type;
	msg->len = 0;
}

void necmon_msg_append(struct necmon_msg *msg, unsigned int digits, unsigned int value)
{
	necmon_hex_put(msg->body + msg->len, digits, value);
	msg->len += digits;
}

void necmon_msg_get(struct necmon_msg *msg, u8 dest, u16 opcode)
{
	begin(msg, dest, NECMON_GET);
	necmon_msg_append(msg, CODE_DIGITS, opcode);
}

void necmon_msg_set(struct necmon_msg *msg, u8 dest, u16 opcode, u16 value)
{
	begin(msg, dest, NECMON_SET);
	necmon_msg_append(msg, CODE_DIGITS, opcode);
	necmon_msg_append(msg, 4, value);
}

void necmon_msg_command(struct necmon_msg *msg, u8 dest, const char *body)
{
	begin(msg, dest, NECMON_COMMAND);
	while (*body && msg->len < NECMON_BODY_MAX)
		msg->body[msg->len++] = *body++;
}

int necmon_msg_field(const struct necmon_msg *msg, unsigned int offset, unsigned int digits)
{
	return offset + digits <= msg->len ? necmon_hex_get(msg->body + offset, digits) : -1;
}

int necmon_msg_opcode(const struct necmon_msg *msg)
{
	if (msg->type != NECMON_GET && msg->type != NECMON_SET)
		return -1;
	return necmon_msg_field(msg, 0, CODE_DIGITS);
}

int necmon_msg_value(const struct necmon_msg *msg)
{
	return necmon_msg_field(msg, CODE_DIGITS, 4);
}

static bool holds_at(const struct necmon_msg *msg, unsigned int at, const char *head)
{
	for (; *head; head++, at++) {
		if (at >= msg->len)
			return false;
		if (*head == 'r' ? !isxdigit(msg->body[at]) : toupper(msg->body[at]) != *head)
			return false;
	}
	return true;
}

static bool starts_with(const struct necmon_msg *msg, const char *head)
{
	return holds_at(msg, 0, head);
}

bool necmon_msg_is_command(const struct necmon_msg *msg, const char *code)
{
	return msg->type == NECMON_COMMAND && starts_with(msg, code);
}

bool necmon_msg_asks_power(const struct necmon_msg *msg)
{
	return necmon_msg_is_command(msg, NECMON_CMD_POWER_STATUS) ||
	       (msg->type == NECMON_GET && necmon_msg_opcode(msg) == NECMON_OP_POWER);
}

bool necmon_msg_is_about_power(const struct necmon_msg *msg)
{
	return necmon_msg_is_command(msg, NECMON_CMD_POWER_CONTROL) || necmon_msg_asks_power(msg);
}

bool necmon_msg_is_request(const struct necmon_msg *msg)
{
	return msg->source == NECMON_ADDR_HOST && msg->dest != NECMON_ADDR_HOST &&
	       (msg->type == NECMON_COMMAND || msg->type == NECMON_GET || msg->type == NECMON_SET);
}

bool necmon_msg_equal(const struct necmon_msg *a, const struct necmon_msg *b)
{
	return a->dest == b->dest && a->source == b->source && a->type == b->type &&
	       a->len == b->len && !memcmp(a->body, b->body, a->len);
}

static const struct command *find_command(const struct necmon_msg *msg)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (necmon_msg_is_command(msg, commands[i].code))
			return &commands[i];
	}
	return NULL;
}

static unsigned int command_traits(const struct necmon_msg *msg)
{
	const struct command *command = find_command(msg);

	if (!command)
		return 0;
	if (command->traits & NECMON_READS && msg->len != strlen(command->code) + command->args)
		return 0;
	if (necmon_msg_is_command(msg, NECMON_CMD_POWER_CONTROL) &&
	    necmon_msg_field(msg, strlen(NECMON_CMD_POWER_CONTROL), 4) != NECMON_POWER_ON)
		return command->traits | NECMON_SILENCES;
	return command->traits;
}

static bool is_listed(int opcode, const u16 *opcodes, size_t count)
{
	while (count--) {
		if (opcode == opcodes[count])
			return true;
	}
	return false;
}

/* A reply may repeat its request, behind a result. */
static bool is_secret(const struct necmon_msg *msg)
{
	for (size_t i = 0; i < ARRAY_SIZE(secret_codes); i++) {
		if (starts_with(msg, secret_codes[i]) ||
		    (msg->type == NECMON_COMMAND_REPLY && holds_at(msg, 2, secret_codes[i])))
			return true;
	}
	return false;
}

unsigned int necmon_msg_traits(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg);

	if (msg->type == NECMON_GET)
		return NECMON_READS;
	if (msg->type != NECMON_SET)
		return is_secret(msg) ? NECMON_SECRET : command_traits(msg);
	if (is_listed(opcode, slow_settings, ARRAY_SIZE(slow_settings)) ||
	    is_listed(opcode, slow_actions, ARRAY_SIZE(slow_actions)))
		return NECMON_SLOW;
	return necmon_selector_set_by(msg) < 0 ? 0 : NECMON_SELECTS;
}

int necmon_msg_stored_value(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg);
	unsigned int at = CODE_DIGITS;

	if (necmon_msg_is_command(msg, NECMON_CMD_POWER_CONTROL))
		at = strlen(NECMON_CMD_POWER_CONTROL);
	else if (msg->type != NECMON_SET || opcode < 0 ||
		 is_listed(opcode, slow_actions, ARRAY_SIZE(slow_actions)))
		return -1;
	return msg->len == at + 4 ? necmon_msg_field(msg, at, 4) : -1;
}

int necmon_selector_set_by(const struct necmon_msg *msg)
{
	for (int i = 0; i < NECMON_SELECTORS; i++) {
		if (msg->type == NECMON_SET && necmon_msg_opcode(msg) == selectors[i].selector)
			return i;
	}
	return -1;
}

int necmon_selector_needed_by(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg);

	for (int i = 0; opcode > 0 && i < NECMON_SELECTORS; i++) {
		if (opcode == selectors[i].dependents[0] || opcode == selectors[i].dependents[1])
			return i;
	}
	return -1;
}

u16 necmon_selector_opcode(int selector)
{
	return selectors[selector].selector;
}

static enum necmon_fit fit_layout(const struct necmon_msg *reply, const char *head,
				  unsigned int digits)
{
	unsigned int at;

	if (!starts_with(reply, head))
		return NECMON_FIT_NONE;
	/* What a refusal holds behind its result is not specified. */
	for (at = 0; head[at]; at++) {
		if (head[at] == 'r' && reply->body[at] != '0')
			return NECMON_FIT_REFUSED;
	}
	if (!digits)
		return NECMON_FIT_OK;
	if (reply->len < at + digits)
		return NECMON_FIT_MALFORMED;
	for (; at < reply->len; at += 2) {
		if (necmon_msg_field(reply, at, 2) < 0)
			return NECMON_FIT_MALFORMED;
	}
	return NECMON_FIT_OK;
}

enum necmon_fit necmon_msg_fit_head(const struct necmon_msg *msg, const char *head)
{
	return fit_layout(msg, head, 0);
}

/* Parameters, and some commands, are answered by a result byte and their own code. */
static enum necmon_fit fit_echo(const struct necmon_msg *reply, int code, unsigned int digits)
{
	char head[] = "rr....";

	necmon_hex_put((u8 *)head + 2, CODE_DIGITS, code);
	return fit_layout(reply, head, digits);
}

/* C0xx, C2xx and CAxx are answered by C1xx, C3xx and CBxx. Return: that code, or -1. */
static int guess_head(const struct necmon_msg *request)
{
	int code = necmon_msg_field(request, 0, CODE_DIGITS);

	return code >= 0 && (code & 0xf100) == 0xc000 ? code | 0x100 : -1;
}

/* Return: the other code that the reply to a command may have, or -1. */
static int other_head(const struct necmon_msg *request)
{
	for (size_t i = 0; i < ARRAY_SIZE(other_heads); i++) {
		if (necmon_msg_field(request, 0, CODE_DIGITS) == other_heads[i].code)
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

		if (!starts_with(request, rule->code))
			continue;
		if (rule->behind_status && necmon_msg_field(reply, at, 2))
			return false;
		asked = necmon_msg_field(request, at, rule->digits);
		told = necmon_msg_field(reply, rule->behind_status ? at + 2 : at, rule->digits);
		return asked >= 0 && told >= 0 && asked != told;
	}
	return false;
}

static enum necmon_fit fit_command(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	int code = necmon_msg_field(request, 0, CODE_DIGITS), head = guess_head(request);
	const struct command *command = find_command(request);
	int told = necmon_msg_field(reply, 0, CODE_DIGITS);
	enum necmon_fit fit = NECMON_FIT_OK;

	/* A display without a tuner repeats the code of a TV command. */
	if (head >= 0 && reply->len == CODE_DIGITS && told == code)
		return NECMON_FIT_REFUSED;
	if (command)
		fit = fit_layout(reply, command->head, command->digits);
	else if (head >= 0 && (told < 0 || (told != head && told != other_head(request))))
		return fit_echo(reply, code, 0) ?: fit_echo(reply, head, 0);
	return has_another_index(request, reply) ? NECMON_FIT_NONE : fit;
}

enum necmon_fit necmon_reply_fit(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	int opcode = necmon_msg_opcode(request);

	if (reply->source == NECMON_ADDR_HOST ||
	    (necmon_addr_id(request->dest) && reply->source != request->dest))
		return NECMON_FIT_NONE;
	if (reply->type == NECMON_COMMAND_REPLY && reply->len == strlen(NULL_BODY) &&
	    starts_with(reply, NULL_BODY))
		return NECMON_FIT_NULL;
	if (reply->type != request->type + 1)
		return NECMON_FIT_NONE;
	if (request->type == NECMON_COMMAND)
		return fit_command(request, reply);
	/* Behind the opcode: the kind, the maximum and the value. */
	return opcode < 0 ? NECMON_FIT_NONE : fit_echo(reply, opcode, 10);
}

bool necmon_replies_alike(const struct necmon_msg *a, const struct necmon_msg *b)
{
	const struct command *known_a = find_command(a), *known_b = find_command(b);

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
	return necmon_msg_field(a, 0, CODE_DIGITS) == necmon_msg_field(b, 0, CODE_DIGITS);
}
