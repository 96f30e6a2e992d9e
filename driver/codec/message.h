/* SPDX-License-Identifier: GPL-2.0 */
/* Bodies: building requests, and telling what they do. Pure. */
#ifndef NECMON_MESSAGE_H
#define NECMON_MESSAGE_H

#include "codec/frame.h"

/* The width of an opcode, and of most commands' codes. */
#define NECMON_CODE_DIGITS 4

/* An opcode is a parameter's page and code: 02-78 is 0x0278. */
#define NECMON_OP_BACKLIGHT   0x0010
#define NECMON_OP_INPUT	      0x0060
#define NECMON_OP_POWER	      0x00d6
#define NECMON_OP_ID	      0x023e
#define NECMON_OP_SENSOR      0x0278
#define NECMON_OP_TEMPERATURE 0x0279

#define NECMON_CMD_SAVE		 "0C"
#define NECMON_CMD_TIMING	 "07"
#define NECMON_CMD_POWER_STATUS	 "01D6"
#define NECMON_CMD_POWER_CONTROL "C203D6"
#define NECMON_CMD_DIAGNOSIS	 "B1"
#define NECMON_CMD_SERIAL	 "C216"
#define NECMON_CMD_MODEL	 "C217"

#define NECMON_POWER_ON	 1
#define NECMON_POWER_OFF 4

/* How many parameters there are that choose what another one refers to. */
#define NECMON_SELECTORS 3

/**
 * necmon_msg_get() - build a request to get a parameter
 * @msg: where to
 * @dest: the address byte
 * @opcode: the parameter
 */
void necmon_msg_get(struct necmon_msg *msg, u8 dest, u16 opcode);

/**
 * necmon_msg_set() - build a request to set a parameter
 * @msg: where to
 * @dest: the address byte
 * @opcode: the parameter
 * @value: its new value
 */
void necmon_msg_set(struct necmon_msg *msg, u8 dest, u16 opcode, u16 value);

/**
 * necmon_msg_command() - build a command
 * @msg: where to
 * @dest: the address byte
 * @body: the body, or its start; %NECMON_BODY_MAX characters at most
 */
void necmon_msg_command(struct necmon_msg *msg, u8 dest, const char *body);

/**
 * necmon_msg_append() - add a number to a body that has room for it
 * @msg: the message
 * @digits: how many hex digits to write
 * @value: the number
 */
void necmon_msg_append(struct necmon_msg *msg, unsigned int digits, unsigned int value);

/**
 * necmon_msg_field() - read a number from a body
 * @msg: the message
 * @offset: where it starts
 * @digits: how many hex digits it has, 7 at most
 *
 * Return: the number, or -1 if the body is too short or holds something else there.
 */
int necmon_msg_field(const struct necmon_msg *msg, unsigned int offset, unsigned int digits);

/**
 * necmon_msg_opcode() - the parameter that a get or set request names
 * @msg: the request
 *
 * Return: the opcode, or -1 for any other message.
 */
int necmon_msg_opcode(const struct necmon_msg *msg);

/**
 * necmon_msg_value() - the value that a set request asks for
 * @msg: the request
 *
 * Return: the value, or -1 if it has none of four digits.
 */
int necmon_msg_value(const struct necmon_msg *msg);

/* Whether a body starts with @head, which is in upper case; 'r' stands for any hex digit. */
bool necmon_msg_starts_with(const struct necmon_msg *msg, const char *head);

/**
 * necmon_msg_is_command() - whether a message is a given command
 * @msg: the message
 * @code: the start of the command's body
 *
 * Return: true if it is, in either letter case.
 */
bool necmon_msg_is_command(const struct necmon_msg *msg, const char *code);

/* Whether a message asks for the power mode, by command or as a parameter. */
bool necmon_msg_asks_power(const struct necmon_msg *msg);

/**
 * necmon_msg_is_about_power() - whether a message asks for the power mode or switches it
 * @msg: the message
 *
 * Return: true if it is.
 */
bool necmon_msg_is_about_power(const struct necmon_msg *msg);

/**
 * necmon_msg_is_request() - whether a message goes from the host to displays
 * @msg: the message
 *
 * Return: true if its addresses and type say so.
 */
bool necmon_msg_is_request(const struct necmon_msg *msg);

/**
 * necmon_msg_equal() - compare two messages
 * @a: one
 * @b: the other
 *
 * Return: true if their frames are the same.
 */
bool necmon_msg_equal(const struct necmon_msg *a, const struct necmon_msg *b);

/**
 * enum necmon_trait - what a message does
 * @NECMON_READS: it is known to change nothing
 * @NECMON_SELECTS: it sets a selector, and changes nothing else
 * @NECMON_SLOW: it leaves the display busy
 * @NECMON_SILENCES: the display may stay silent after it, for good
 * @NECMON_SECRET: it may hold a PIN; the only trait that a reply can have
 */
enum necmon_trait {
	NECMON_READS = BIT(0),
	NECMON_SELECTS = BIT(1),
	NECMON_SLOW = BIT(2),
	NECMON_SILENCES = BIT(3),
	NECMON_SECRET = BIT(4),
};

/**
 * struct necmon_command - the layout of a command and of its reply
 * @code: the start of the request
 * @head: the start of the reply; 'r' stands for a digit of its result byte
 * @args: for a read, how many characters follow @code
 * @digits: how many hex digits follow @head at least; 0 if anything may
 * @traits: a mask of &enum necmon_trait
 */
struct necmon_command {
	const char *code;
	const char *head;
	u8 args;
	u8 digits;
	u8 traits;
};

/* The layout of a command; NULL for an unknown one, and for any other message. */
const struct necmon_command *necmon_command_find(const struct necmon_msg *msg);

/**
 * necmon_msg_traits() - tell what a request does
 * @msg: the request
 *
 * Return: a mask of &enum necmon_trait.
 */
unsigned int necmon_msg_traits(const struct necmon_msg *msg);

/**
 * necmon_msg_stored_value() - the value that a read should find after a write
 * @msg: a set or a power command
 *
 * Return: the value, or -1 for any other message and for a slow action such as a reset.
 */
int necmon_msg_stored_value(const struct necmon_msg *msg);

/**
 * necmon_selector_set_by() - which selector a request sets
 * @msg: the request
 *
 * Return: an index below %NECMON_SELECTORS, or -1.
 */
int necmon_selector_set_by(const struct necmon_msg *msg);

/**
 * necmon_selector_needed_by() - which selector chooses what a request refers to
 * @msg: the request
 *
 * Return: an index below %NECMON_SELECTORS, or -1.
 */
int necmon_selector_needed_by(const struct necmon_msg *msg);

/**
 * necmon_selector_opcode() - the parameter that is a selector
 * @selector: its index
 *
 * Return: the opcode.
 */
u16 necmon_selector_opcode(int selector);

#endif
