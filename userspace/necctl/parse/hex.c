// SPDX-License-Identifier: GPL-2.0
#include "parse/hex.h"

#define SEPARATORS " \t\r\n,;:-\"'[]{}()"

#define SOH	    0x01
#define ETX	    0x03
#define CR	    0x0d
#define AT_LENGTH   5
#define HEADER_SIZE 7
#define TAIL_SIZE   2

/**
 * struct bytes - a frame that is not checked yet
 * @size: how much of @data is used
 * @data: the bytes
 */
struct bytes {
	size_t size;
	u8 data[NECMON_FRAME_MAX];
};

/* A shell turns an unquoted \x into x. */
static const char *const prefixes[] = { "0x", "\\x", "x", "$", "%", "&h", "#" };

static const char *skip_prefix(const char *at)
{
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		if (text_behind(at, prefixes[i]))
			return at + strlen(prefixes[i]);
	}
	return at;
}

static int read_bytes(const char *at, struct bytes *bytes, struct text *why)
{
	while (*(at += strspn(at, SEPARATORS))) {
		const char *start = at, *digits = skip_prefix(at);
		size_t count, width;

		/* The 0 of a following 0x is no digit. */
		for (at = digits; isxdigit((u8)*at); at++) {
			if ((at - digits) % 2 == 0 && text_behind(at, "0x"))
				break;
		}
		count = at - digits;
		width = count == 1 ? 1 : 2;
		if (!count)
			return text_reject(why,
					   "'%.12s' is not hex; write bytes as 01 30 41, in quotes",
					   start);
		if (count % width)
			return text_reject(why, "'%.*s' has an odd number of hex digits",
					   (int)(at - start), start);
		for (; digits < at; digits += width) {
			if (bytes->size == sizeof(bytes->data))
				return text_reject(why, "a frame has at most %d bytes",
						   NECMON_FRAME_MAX);
			bytes->data[bytes->size++] = necmon_hex_get((const u8 *)digits, width);
		}
		at += tolower((u8)*at) == 'h';
	}
	return 0;
}

static int check_outline(const struct bytes *bytes, struct text *why)
{
	const u8 *data = bytes->data;
	int length = bytes->size < HEADER_SIZE ? -1 : necmon_hex_get(data + AT_LENGTH, 2);
	size_t end = HEADER_SIZE + length;
	u8 check;

	if (data[0] != SOH || length < 2)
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

/**
 * struct matcher - a parser that keeps a frame which is all of its input
 * @parser: the driver's parser
 * @size: that of the input
 * @whole: it was one valid frame
 */
struct matcher {
	struct necmon_parser parser;
	size_t size;
	bool whole;
};

static void take_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct matcher *matcher = (struct matcher *)parser;

	matcher->whole = token == NECMON_TOKEN_FRAME && size == matcher->size;
}

int hex_parse(const char *word, struct necmon_msg *msg, struct text *why)
{
	struct matcher matcher = { .parser.sink = take_token };
	struct bytes bytes = {};

	if (read_bytes(word, &bytes, why) || check_outline(&bytes, why))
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

struct text hex_spell(const struct necmon_msg *msg)
{
	u8 frame[NECMON_FRAME_MAX];
	size_t size = necmon_frame_encode(msg, frame);
	struct text text = {};

	for (size_t i = 0; i < size; i++)
		text_join(&text, " ", "%02X", frame[i]);
	return text;
}
