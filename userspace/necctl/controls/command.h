/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Controls that are commands with a value, which are those whose catalog row has a form: converting
 * the value between text and bytes, and building and decoding their messages. No I/O.
 *
 * The parser of a form gets a zeroed payload. It returns false for a wrong value, and may then say
 * in @why what is wrong. A formatter returns an empty text if the bytes make no sense.
 */
#ifndef NECMON_LIB_COMMAND_H
#define NECMON_LIB_COMMAND_H

#include "controls/control.h"
#include "controls/payload.h"

#define PIN_DIGITS 4

/* Returns 0, or -EINVAL with the cause and the valid values in @why. */
int command_parse(const struct control *control, const char *word, struct payload *payload,
		  struct text *why);

/* Values that mean the same give the same text, so it can be compared. It never shows a PIN. */
struct text command_format(const struct control *control, const struct payload *payload);

/* The valid values, of any control. */
struct text command_describe(const struct control *control);

/* For a control that NEEDS_PIN. @pin holds the values of the digits. */
void command_add_pin(const struct control *control, const u8 pin[PIN_DIGITS],
		     struct payload *payload);

struct necmon_msg command_read_request(const struct control *control);
struct necmon_msg command_write_request(const struct control *control,
					const struct payload *payload);

/* Returns the status in the reply to @request, where 0 is success; or -1 if it has none. */
int command_status(const struct necmon_msg *request, const struct necmon_msg *reply);

/* For the reply to a read. Returns 0, -EOPNOTSUPP for a refusal, or -EBADMSG. */
int command_decode_reply(const struct control *control, const struct necmon_msg *reply,
			 struct payload *payload);

/* Returns the slot or input that a request for @control, or the reply to its read, is about. */
unsigned int command_selection(const struct control *control, const struct necmon_msg *msg);

/* False if @request is no write of @control. */
bool command_decode_write(const struct control *control, const struct necmon_msg *request,
			  struct payload *payload);

#endif
