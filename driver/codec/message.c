// SPDX-License-Identifier: GPL-2.0
#include "codec/message.h"

/* Input, extended input, PIP input. */
static const u16 slow_settings[] = { 0x0060, 0x1106, 0x0273 };

/* Auto setup and the resets. They store no value that could be read back. */
static const u16 slow_actions[] = {
	0x001e, 0x0004, 0x0006, 0x0008, 0x0231, 0x02cb, 0x02e4, 0x02f8, 0x10bf,
};

/* The other actions, such as the next channel and a slot's power button. */
static const u16 quick_actions[] = {
	0x008b, 0x00b0, 0x0276, 0x02e5, 0x02e6, 0x1002, 0x1070, 0x1071, 0x10ad,
	0x10bd, 0x10c2, 0x10c3, 0x1179, 0x119e, 0x11db, 0x11dc, 0x11e0, 0x11e1,
};

/* The monitor ID, eco standby, the control port, and what powers or allows a port. */
static const u16 link_settings[] = {
	NECMON_OP_ID, 0x029a, 0x103e, 0x10bd, 0x10bf, 0x10d3,
	0x114f,	      0x1180, 0x11cf, 0x11d9, 0x11f4,
};

/* The codes of the remote control's digits, with which a PIN is typed. */
static const u16 digit_keys[] = { 0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0x10, 0x12 };

static const struct {
	u16 selector;
	u16 dependents[2];
} selectors[NECMON_SELECTORS] = {
	{ NECMON_OP_SENSOR,
	  { NECMON_OP_TEMPERATURE, 0x027d } }, /* which sensor; its temperature, fan mode */
	{ 0x027a, { 0x027b } }, /* which fan; its state */
	{ 0x10f1, { 0x10f2 } }, /* which DisplayPort; its version */
};

static void necmon_msg_init(struct necmon_msg *msg, u8 dest, enum necmon_type type)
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
	necmon_msg_init(msg, dest, NECMON_GET);
	necmon_msg_append(msg, NECMON_CODE_DIGITS, opcode);
}

void necmon_msg_set(struct necmon_msg *msg, u8 dest, u16 opcode, u16 value)
{
	necmon_msg_init(msg, dest, NECMON_SET);
	necmon_msg_append(msg, NECMON_CODE_DIGITS, opcode);
	necmon_msg_append(msg, 4, value);
}

void necmon_msg_command(struct necmon_msg *msg, u8 dest, enum necmon_wire command)
{
	const char *code = necmon_wire_cmds[command].code;

	necmon_msg_init(msg, dest, NECMON_COMMAND);
	msg->len = strlen(code);
	memcpy(msg->body, code, msg->len);
}

int necmon_msg_field(const struct necmon_msg *msg, unsigned int offset, unsigned int digits)
{
	return offset + digits <= msg->len ? necmon_hex_get(msg->body + offset, digits) : -1;
}

int necmon_msg_arg(const struct necmon_msg *msg, unsigned int offset, unsigned int digits)
{
	const char *code = necmon_wire_cmds[necmon_msg_wire(msg)].code;

	return necmon_msg_field(msg, strlen(code) + offset, digits);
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

bool necmon_msg_starts_with(const struct necmon_msg *msg, const char *head)
{
	for (unsigned int at = 0; head[at]; at++) {
		if (at >= msg->len)
			return false;
		if (head[at] == 'r' ? !isxdigit(msg->body[at]) : toupper(msg->body[at]) != head[at])
			return false;
	}
	return true;
}

enum necmon_wire necmon_msg_wire(const struct necmon_msg *msg)
{
	for (int i = NECMON_WIRE_NONE + 1; msg->type == NECMON_COMMAND && i < NECMON_WIRE_COUNT;
	     i++) {
		if (necmon_msg_starts_with(msg, necmon_wire_cmds[i].code))
			return i;
	}
	return NECMON_WIRE_NONE;
}

enum necmon_wire necmon_msg_family(const struct necmon_msg *msg)
{
	enum necmon_wire wire = necmon_msg_wire(msg);

	return necmon_wire_cmds[wire].family ?: wire;
}

bool necmon_msg_asks_power(const struct necmon_msg *msg)
{
	return necmon_msg_wire(msg) == NECMON_WIRE_POWER_STATUS ||
	       (msg->type == NECMON_GET && necmon_msg_opcode(msg) == NECMON_OP_POWER);
}

bool necmon_msg_is_about_power(const struct necmon_msg *msg)
{
	return necmon_msg_wire(msg) == NECMON_WIRE_POWER_CONTROL || necmon_msg_asks_power(msg);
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

static unsigned int necmon_command_traits(const struct necmon_msg *msg)
{
	enum necmon_wire wire = necmon_msg_wire(msg);
	const struct necmon_wire_cmd *command = &necmon_wire_cmds[wire];

	/* A range of records fills the line with replies for seconds, which not anyone may cause. */
	if (wire == NECMON_WIRE_PLAYLOG_RECORDS &&
	    necmon_msg_arg(msg, 0, 4) != necmon_msg_arg(msg, 4, 4))
		return 0;
	if (command->reads)
		return msg->len == strlen(command->code) + command->args ? NECMON_READS : 0;
	if (wire == NECMON_WIRE_POWER_CONTROL && necmon_msg_arg(msg, 0, 4) != NECMON_POWER_ON)
		return NECMON_SLOW | NECMON_SILENCES;
	return command->slow ? NECMON_SLOW : 0;
}

static bool necmon_opcode_in(int opcode, const u16 *opcodes, size_t count)
{
	while (count--) {
		if (opcode == opcodes[count])
			return true;
	}
	return false;
}

/* Whether @code starts the body; in a reply, also behind a result byte. */
static bool necmon_msg_has_code(const struct necmon_msg *msg, int code)
{
	return necmon_msg_field(msg, 0, NECMON_CODE_DIGITS) == code ||
	       (msg->type == NECMON_COMMAND_REPLY &&
		necmon_msg_field(msg, 2, NECMON_CODE_DIGITS) == code);
}

/* A key's reply names the key too, behind its own code or a result and the request's code. */
static bool necmon_msg_is_digit_key(const struct necmon_msg *msg)
{
	int key = necmon_hex_get((const u8 *)necmon_wire_cmds[NECMON_WIRE_KEY].code,
				 NECMON_CODE_DIGITS);

	for (unsigned int at = 0; at <= 2; at += 2) {
		if ((necmon_msg_field(msg, at, NECMON_CODE_DIGITS) & ~NECMON_REPLY_BIT) == key &&
		    necmon_opcode_in(necmon_msg_field(msg, at + NECMON_CODE_DIGITS, 4), digit_keys,
				     ARRAY_SIZE(digit_keys)))
			return true;
	}
	return false;
}

/* Some replies repeat their request, PIN and all, so the request's code counts in those too. */
static bool necmon_msg_is_secret(const struct necmon_msg *msg)
{
	for (int i = 0; i < NECMON_WIRE_COUNT; i++) {
		const struct necmon_wire_cmd *command = &necmon_wire_cmds[i];
		int code;

		if (!command->secret)
			continue;
		code = necmon_hex_get((const u8 *)command->code, NECMON_CODE_DIGITS);
		if (necmon_msg_has_code(msg, code) ||
		    (command->secret_reply && necmon_msg_has_code(msg, code | NECMON_REPLY_BIT)))
			return true;
	}
	return necmon_msg_is_digit_key(msg);
}

unsigned int necmon_msg_traits(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg);

	if (msg->type == NECMON_GET)
		return NECMON_READS;
	if (msg->type != NECMON_SET) {
		unsigned int traits = necmon_command_traits(msg);

		/* A read has an exact length, with no room for a PIN. */
		if (!(traits & NECMON_READS) && necmon_msg_is_secret(msg))
			traits |= NECMON_SECRET;
		return traits;
	}
	if (necmon_opcode_in(opcode, slow_settings, ARRAY_SIZE(slow_settings)) ||
	    necmon_opcode_in(opcode, slow_actions, ARRAY_SIZE(slow_actions)))
		return NECMON_SLOW;
	return necmon_selector_set_by(msg) < 0 ? 0 : NECMON_SELECTS;
}

bool necmon_msg_cuts_link(const struct necmon_msg *msg)
{
	return msg->type == NECMON_SET &&
	       necmon_opcode_in(necmon_msg_opcode(msg), link_settings, ARRAY_SIZE(link_settings));
}

int necmon_msg_stored_value(const struct necmon_msg *msg)
{
	int opcode = necmon_msg_opcode(msg);
	unsigned int at = NECMON_CODE_DIGITS;

	if (necmon_msg_wire(msg) == NECMON_WIRE_POWER_CONTROL)
		at = strlen(necmon_wire_cmds[NECMON_WIRE_POWER_CONTROL].code);
	else if (msg->type != NECMON_SET || opcode < 0 || necmon_msg_cuts_link(msg) ||
		 necmon_selector_set_by(msg) >= 0 ||
		 necmon_opcode_in(opcode, slow_actions, ARRAY_SIZE(slow_actions)) ||
		 necmon_opcode_in(opcode, quick_actions, ARRAY_SIZE(quick_actions)))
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
