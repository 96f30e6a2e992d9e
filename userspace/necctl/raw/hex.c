// SPDX-License-Identifier: GPL-2.0
#include "raw/hex.h"
#include "raw/notation.h"

#define SOH	    0x01
#define ETX	    0x03
#define CR	    0x0d
#define AT_LENGTH   5
#define HEADER_SIZE 7
#define TAIL_SIZE   2

/* Returns where the header says that the check byte is, or 0 if there is no header. */
static size_t find_end(const struct bytes *bytes)
{
	int length = bytes->size < HEADER_SIZE ? -1 : necmon_hex_get(bytes->data + AT_LENGTH, 2);

	return bytes->data[0] != SOH || length < 2 ? 0 : HEADER_SIZE + length;
}

static int check_framing(const struct bytes *bytes, struct text *why)
{
	const u8 *data = bytes->data;
	size_t end = find_end(bytes);
	u8 check;

	if (!end)
		return text_reject(why,
				   "a frame starts with a header such as 01 30 41 30 45 30 41");
	if (bytes->size < end || bytes->size > end + TAIL_SIZE || data[end - 1] != ETX)
		return text_reject(
			why,
			"the header's length makes a frame of %zu bytes, with 03 third from the end; this has %zu",
			end + TAIL_SIZE, bytes->size);
	check = necmon_frame_check(data, end + TAIL_SIZE);
	if (bytes->size > end && data[end] != check)
		return text_reject(why, "the check byte is %02X, but should be %02X", data[end],
				   check);
	if (bytes->size < end + TAIL_SIZE || data[end + 1] != CR)
		return text_reject(why, "the frame should end with 03 %02X 0D", check);
	return 0;
}

/* Runs the driver's parser on @size bytes. @whole is set if they are exactly one valid frame. */
struct matcher {
	struct necmon_parser parser;
	size_t size;
	bool whole;
};

static void on_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct matcher *matcher = (struct matcher *)parser;

	matcher->whole = token == NECMON_TOKEN_FRAME && size == matcher->size;
}

static int check_frame(struct bytes bytes, bool *lacks_cr, struct necmon_msg *msg, struct text *why)
{
	struct matcher matcher = { .parser.sink = on_token };
	size_t end = find_end(&bytes);

	/* A log may have taken the CR for the end of its line. */
	if (lacks_cr) {
		*lacks_cr = end && bytes.size == end + 1 && bytes.size < sizeof(bytes.data);
		if (*lacks_cr)
			bytes.data[bytes.size++] = CR;
	}
	if (check_framing(&bytes, why))
		return -EINVAL;
	matcher.size = bytes.size;
	necmon_parser_feed(&matcher.parser, bytes.data, bytes.size);
	if (!matcher.whole)
		return text_reject(
			why,
			"the header should be 01 30, two addresses, a type from 41 to 46, the length and 02");
	*msg = matcher.parser.msg;
	return 0;
}

/* Tries each notation. The error is that of the first one that finds a header, or else of hex. */
int hex_parse(const char *word, bool *lacks_cr, struct necmon_msg *msg, struct text *why)
{
	bool has_header = false;

	for (int notation = 0; notation < NOTATIONS; notation++) {
		struct bytes bytes;
		struct text cause;

		if (!notation_parse(word, notation, &bytes, &cause) &&
		    !check_frame(bytes, lacks_cr, msg, &cause))
			return 0;
		if (notation == NOTATION_HEX || (!has_header && find_end(&bytes)))
			*why = cause;
		has_header = has_header || find_end(&bytes);
	}
	return -EINVAL;
}

struct text hex_format(const struct necmon_msg *msg)
{
	u8 frame[NECMON_FRAME_MAX];
	size_t size = necmon_frame_encode(msg, frame);
	struct text text = {};

	for (size_t i = 0; i < size; i++)
		text_join(&text, " ", "%02X", frame[i]);
	return text;
}
