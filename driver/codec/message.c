// SPDX-License-Identifier: GPL-2.0
#include "codec/message.h"

/* Commands that are not listed count as writes, and match.c guesses their replies. */
static const struct necmon_command commands[] = {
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
	necmon_msg_append(msg, NECMON_CODE_DIGITS, opcode);
}

void necmon_msg_set(struct necmon_msg *msg, u8 dest, u16 opcode, u16 value)
{
	begin(msg, dest, NECMON_SET);
	necmon_msg_append(msg, NECMON_CODE_DIGITS, opcode);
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
	return necmon_msg_field(msg, 0, NECMON_CODE_DIGITS);
}

int necmon_msg_value(const struct necmon_msg *msg)
{
	return necmon_msg_field(msg, NECMON_CODE_DIGITS, 4);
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

bool necmon_msg_starts_with(const struct necmon_msg *msg, const char *head)
{
	return holds_at(msg, 0, head);
}

bool necmon_msg_is_command(const struct necmon_msg *msg, const char *code)
{
	return msg->type == NECMON_COMMAND && necmon_msg_starts_with(msg, code);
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

const struct necmon_command *necmon_command_find(const struct necmon_msg *msg)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (necmon_msg_is_command(msg, commands[i].code))
			return &commands[i];
	}
	return NULL;
}

static unsigned int command_traits(const struct necmon_msg *msg)
{
	const struct necmon_command *command = necmon_command_find(msg);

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
		if (necmon_msg_starts_with(msg, secret_codes[i]) ||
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
	unsigned int at = NECMON_CODE_DIGITS;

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
