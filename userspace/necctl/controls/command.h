/* SPDX-License-Identifier: GPL-2.0 */
/* The value of a command: bytes that go over the line as hex pairs. */
#ifndef NECCTL_COMMAND_H
#define NECCTL_COMMAND_H

#include "base/text.h"
#include "controls/control.h"

#define PAYLOAD_MAX 40

/* @bytes is zero from @len on. */
struct payload {
	u8 len;
	u8 bytes[PAYLOAD_MAX];
};

/* The caller sees to it that there is room. */
static inline void payload_add(struct payload *payload, u8 byte)
{
	payload->bytes[payload->len++] = byte;
}

/* Takes the body from @offset on, up to @limit bytes. False if that is not hex pairs. */
static inline bool payload_decode(const struct necmon_msg *msg, unsigned int offset,
				  unsigned int limit, struct payload *payload)
{
	*payload = (struct payload){};
	for (; offset < msg->len && payload->len < limit; offset += 2) {
		int byte = necmon_msg_field(msg, offset, 2);

		if (byte < 0)
			return false;
		payload_add(payload, byte);
	}
	return true;
}

/* Values that are several numbers, written as keys and words: "columns 3 rows 2". No I/O. */

/*
 * A field of a record, in the order of the line. A record ends with a field whose @count is 0.
 * @key: NULL for a byte that always is @initial
 * @count: how many bytes it has. Those that a word leaves out are @initial.
 * @names: its values; or NULL for the numbers from @min to @max
 * @like: the control whose named values it has too, or NULL
 * @required: it cannot be left out, nor can any of its bytes
 * @dotted: its bytes are joined by '.' and not by ','
 */
struct record_field {
	const char *key;
	u8 count;
	const struct necmon_name *names;
	const char *like;
	u8 min;
	u8 max;
	u8 initial;
	bool required;
	bool dotted;
};

extern const struct record_field record_id_plan[], record_key_locks[], record_pip_layout[],
	record_tile_layout[], record_tile_size[];

unsigned int record_size(const struct record_field *record);

/* As in command.h. */
bool record_parse(const struct record_field *record, const char *line, struct payload *payload,
		  const char **why);
const char *record_format(const struct record_field *record, const struct payload *payload);

/* As "columns 1..10 [bezel_comp off|on]". */
const char *record_describe(const struct record_field *record);

/*
 * Controls that are commands with a value, which are those whose catalog row has a form: converting
 * the value between text and bytes, and building and decoding their messages. No I/O.
 *
 * The parser of a form gets a zeroed payload. It returns false for a wrong value, and may then say
 * in @why what is wrong. A formatter returns an empty text if the bytes make no sense.
 */

#define PIN_DIGITS 4

/* Returns 0, or -EINVAL with the cause and the valid values in @why. */
int command_parse(const struct control *control, const char *word, struct payload *payload,
		  const char **why);

/* Values that mean the same give the same text, so it can be compared. It never shows a PIN. */
const char *command_format(const struct control *control, const struct payload *payload);

/* The valid values, of any control. */
const char *command_describe(const struct control *control);

/* For a control that NEEDS_PIN. @pin holds the values of the digits. */
void command_add_pin(const struct control *control, const u8 pin[PIN_DIGITS],
		     struct payload *payload);

struct necmon_msg command_read_request(const struct control *control);
struct necmon_msg command_write_request(const struct control *control,
					const struct payload *payload);

/* For the reply to a read. Returns 0, -EOPNOTSUPP for a refusal, or -EBADMSG. */
int command_decode_reply(const struct control *control, const struct necmon_msg *reply,
			 struct payload *payload);

/* Returns the slot or input that a request for @control, or the reply to its read, is about. */
unsigned int command_selection(const struct control *control, const struct necmon_msg *msg);

/* False if @request is no write of @control. */
bool command_decode_write(const struct control *control, const struct necmon_msg *request,
			  struct payload *payload);

#endif
