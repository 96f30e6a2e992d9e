/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Controls that are commands with a value, which are those whose catalog row has a form: converting
 * the value between text and bytes, and building and decoding their messages. No I/O.
 */
#ifndef NECCTL_COMMAND_H
#define NECCTL_COMMAND_H

#include "controls/control.h"

#define PAYLOAD_MAX 40

/* A value: bytes that go over the line as hex pairs. @bytes is zero from @len on. */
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
bool payload_decode(const struct necmon_msg *msg, unsigned int offset, unsigned int limit,
		    struct payload *payload);

/*
 * A record is a value of several numbers, which users write as in "columns 3 rows 2". Its fields
 * are in the order of the line, and end with one whose @count is 0.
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

/*
 * What a command's value is like. It has a @record; or @parse, @format and @takes; or else the values
 * of its row, as a parameter does.
 * @size: how many bytes a reply has at least, unless it is a record
 * @is_open: more may follow, and belong to the value
 * @parse: gets a zeroed payload. It returns false for a wrong value, and may say why.
 * @format: returns an empty text if the bytes make no sense
 * @takes: the valid values, in words
 * @read, @write: if set, these do the work of command_read() and command_write()
 */
struct command_form {
	u8 size;
	bool is_open;
	const struct record_field *record;
	bool (*parse)(const char *word, struct payload *value, const char **why);
	const char *(*format)(const struct payload *value);
	const char *takes;
	int (*read)(const struct monitor *monitor, const struct control *control,
		    struct payload *value);
	int (*write)(const struct monitor *monitor, const struct control *control,
		     const struct payload *value);
};

/* No value, and a value of one byte. */
extern const struct command_form form_empty, form_byte;

/* Returns 0, or -EINVAL with the cause and the valid values in @why. */
int command_parse(const struct control *control, const char *word, struct payload *payload,
		  const char **why);

/* Values that mean the same give the same text, so it can be compared. It never shows a PIN. */
const char *command_format(const struct control *control, const struct payload *payload);

/* The valid values, of any control. */
const char *command_describe(const struct control *control);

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
