/* SPDX-License-Identifier: GPL-2.0 */
/* Message bodies: building requests, and telling what they do. */
#ifndef NECMON_MESSAGE_H
#define NECMON_MESSAGE_H

#include "codec/frame.h"
#include "codec/wire.h"

/* The width of an opcode, and of most commands' codes. */
#define NECMON_CODE_DIGITS 4

/* The bit by which the code of most replies differs from their command's: C211 draws C311. */
#define NECMON_REPLY_BIT 0x0100

/* An opcode is a parameter's page and code: 02-78 is 0x0278. */
#define NECMON_OP_BACKLIGHT   0x0010
#define NECMON_OP_INPUT	      0x0060
#define NECMON_OP_POWER	      0x00d6
#define NECMON_OP_ID	      0x023e
#define NECMON_OP_SENSOR      0x0278
#define NECMON_OP_TEMPERATURE 0x0279
#define NECMON_OP_GROUPS      0x107f

#define NECMON_POWER_ON	 1
#define NECMON_POWER_OFF 4

/* A selector is a parameter that chooses what another refers to, such as which sensor is read. */
#define NECMON_SELECTORS 3

/**
 * enum necmon_trait - what a message does
 * @NECMON_READS: it is known to change nothing
 * @NECMON_SELECTS: it sets a selector, and changes nothing else
 * @NECMON_SLOW: it leaves the display busy
 * @NECMON_SILENCES: it may switch the display off, and a display that is off may never reply
 * @NECMON_SECRET: it may hold a PIN, so it is never traced; the only trait that a reply can have
 */
enum necmon_trait {
	NECMON_READS = BIT(0),
	NECMON_SELECTS = BIT(1),
	NECMON_SLOW = BIT(2),
	NECMON_SILENCES = BIT(3),
	NECMON_SECRET = BIT(4),
};

/* These start a request from the host to the address byte @dest. */
void necmon_msg_get(struct necmon_msg *msg, u8 dest, u16 opcode);
void necmon_msg_set(struct necmon_msg *msg, u8 dest, u16 opcode, u16 value);
void necmon_msg_command(struct necmon_msg *msg, u8 dest, enum necmon_wire command);

/* Appends a number in hex. The caller sees to it that the body has room. */
void necmon_msg_append(struct necmon_msg *msg, unsigned int digits, unsigned int value);

/* Return: the hex number of up to 7 digits at @offset in the body, or -1 if there is none. */
int necmon_msg_field(const struct necmon_msg *msg, unsigned int offset, unsigned int digits);

/* As necmon_msg_field(), but @offset counts from the end of a command's code. */
int necmon_msg_arg(const struct necmon_msg *msg, unsigned int offset, unsigned int digits);

/* Return: the parameter of a get or set request, or -1 for any other message. */
int necmon_msg_opcode(const struct necmon_msg *msg);

/* Return: the value that a set request asks for, or -1 if it lacks one of four digits. */
int necmon_msg_value(const struct necmon_msg *msg);

/* Return: which command a request is; %NECMON_WIRE_NONE for any other message. */
enum necmon_wire necmon_msg_wire(const struct necmon_msg *msg);

/* Return: the same, but for a subcommand its family. */
enum necmon_wire necmon_msg_family(const struct necmon_msg *msg);

/* Ignores the body's letter case. @head is in upper case, with 'r' for any hex digit. */
bool necmon_msg_starts_with(const struct necmon_msg *msg, const char *head);

/* Whether it asks for the power mode, either by command or as parameter 00-D6. */
bool necmon_msg_asks_power(const struct necmon_msg *msg);

/* Whether it asks for the power mode or switches it. */
bool necmon_msg_is_about_power(const struct necmon_msg *msg);

/* Whether its addresses and type are those of a frame from the host to displays. */
bool necmon_msg_is_request(const struct necmon_msg *msg);

bool necmon_msg_equal(const struct necmon_msg *a, const struct necmon_msg *b);

/* Return: a mask of &enum necmon_trait. */
unsigned int necmon_msg_traits(const struct necmon_msg *msg);

/*
 * Return: the value that a read should find after this set or power command. It is -1 for any other
 * message, and for a set that a read cannot check: an action, a selector, or one that cuts the link.
 */
int necmon_msg_stored_value(const struct necmon_msg *msg);

/* Whether it is a set after which the display may no longer answer at its address. */
bool necmon_msg_cuts_link(const struct necmon_msg *msg);

/* Return: the index of the selector that a request sets, or -1. */
int necmon_selector_set_by(const struct necmon_msg *msg);

/* Return: the index of the selector that chooses what a request refers to, or -1. */
int necmon_selector_needed_by(const struct necmon_msg *msg);

u16 necmon_selector_opcode(int selector);

#endif
