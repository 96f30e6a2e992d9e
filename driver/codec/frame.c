// SPDX-License-Identifier: GPL-2.0
/*
 * The check byte can be SOH, ETX or CR, and a body can hold anything, so a frame is delimited by
 * its length field alone.
 */
#include "codec/frame.h"

#define SOH 0x01
#define STX 0x02
#define ETX 0x03
#define CR  0x0d

enum {
	AT_SOH,
	AT_RESERVED,
	AT_DEST,
	AT_SOURCE,
	AT_TYPE,
	AT_LENGTH,
	AT_STX = AT_LENGTH + 2,
	AT_BODY,
};

/* The length field counts STX and ETX. */
#define LENGTH_EXTRA 2

int necmon_hex_get(const u8 *text, unsigned int digits)
{
	int value = 0;

	while (digits--) {
		int digit = hex_to_bin(*text++);

		if (digit < 0)
			return -1;
		value = value << 4 | digit;
	}
	return value;
}

void necmon_hex_put(u8 *text, unsigned int digits, unsigned int value)
{
	for (; digits--; value >>= 4)
		text[digits] = "0123456789ABCDEF"[value & 0xf];
}

u8 necmon_frame_check(const u8 *frame, size_t size)
{
	u8 check = 0;

	for (size_t i = AT_RESERVED; i + 2 < size; i++)
		check ^= frame[i];
	return check;
}

size_t necmon_frame_encode(const struct necmon_msg *msg, u8 *frame)
{
	size_t size = msg->len + NECMON_FRAME_OVERHEAD;

	frame[AT_SOH] = SOH;
	frame[AT_RESERVED] = '0';
	frame[AT_DEST] = msg->dest;
	frame[AT_SOURCE] = msg->source;
	frame[AT_TYPE] = msg->type;
	necmon_hex_put(frame + AT_LENGTH, 2, msg->len + LENGTH_EXTRA);
	frame[AT_STX] = STX;
	memcpy(frame + AT_BODY, msg->body, msg->len);
	frame[size - 3] = ETX;
	frame[size - 2] = necmon_frame_check(frame, size);
	frame[size - 1] = CR;
	return size;
}

static bool necmon_is_address(u8 byte)
{
	return necmon_addr_id(byte) || byte == NECMON_ADDR_ALL ||
	       (byte >= NECMON_ADDR_HOST && byte <= NECMON_ADDR_GROUP(NECMON_GROUP_MAX));
}

/* The size of the frame whose header is at @buf, or 0 if that is no header. */
static size_t necmon_frame_size(const u8 *buf)
{
	int length = necmon_hex_get(buf + AT_LENGTH, 2);

	if (buf[AT_SOH] != SOH || buf[AT_RESERVED] != '0' || buf[AT_STX] != STX ||
	    !necmon_is_address(buf[AT_DEST]) || !necmon_is_address(buf[AT_SOURCE]) ||
	    buf[AT_TYPE] < NECMON_COMMAND || buf[AT_TYPE] > NECMON_SET_REPLY ||
	    length < LENGTH_EXTRA)
		return 0;
	return length - LENGTH_EXTRA + NECMON_FRAME_OVERHEAD;
}

/* Return: the token that @buf starts with. @size is how many bytes it takes to be sure of it. */
static enum necmon_token necmon_parser_classify(const u8 *buf, size_t len, size_t *size)
{
	*size = buf[AT_SOH] == SOH ? AT_BODY : 1;
	if (len < AT_BODY || !necmon_frame_size(buf))
		return NECMON_TOKEN_NOISE;

	*size = necmon_frame_size(buf);
	if (len < *size || buf[*size - 3] != ETX || buf[*size - 1] != CR)
		return NECMON_TOKEN_BAD_LENGTH;
	if (buf[*size - 2] != necmon_frame_check(buf, *size))
		return NECMON_TOKEN_BAD_CHECK;
	return NECMON_TOKEN_FRAME;
}

/* Reports the first token, unless more bytes could change it and we @may_wait for them. */
static bool necmon_parser_emit(struct necmon_parser *parser, bool may_wait)
{
	struct necmon_msg *msg = &parser->msg;
	enum necmon_token token;
	u8 *buf = parser->buf;
	size_t size;

	if (!parser->len)
		return false;
	token = necmon_parser_classify(buf, parser->len, &size);
	if (size > parser->len && may_wait)
		return false;

	if (token != NECMON_TOKEN_NOISE) {
		msg->dest = buf[AT_DEST];
		msg->source = buf[AT_SOURCE];
		msg->type = buf[AT_TYPE];
		msg->len = 0;
	}
	if (token == NECMON_TOKEN_FRAME) {
		msg->len = size - NECMON_FRAME_OVERHEAD;
		memcpy(msg->body, buf + AT_BODY, msg->len);
	} else {
		const u8 *next = memchr(buf + 1, SOH, parser->len - 1);

		size = next ? (size_t)(next - buf) : parser->len;
	}
	parser->len -= size;
	memmove(buf, buf + size, parser->len);
	parser->sink(parser, token, size);
	return true;
}

void necmon_parser_feed(struct necmon_parser *parser, const u8 *bytes, size_t count)
{
	while (count--) {
		parser->buf[parser->len++] = *bytes++;
		while (necmon_parser_emit(parser, true))
			;
	}
}

static bool necmon_parser_holds_frame(const struct necmon_parser *parser)
{
	size_t size;

	for (size_t at = 0; at < parser->len; at++) {
		if (necmon_parser_classify(parser->buf + at, parser->len - at, &size) ==
		    NECMON_TOKEN_FRAME)
			return true;
	}
	return false;
}

void necmon_parser_pause(struct necmon_parser *parser)
{
	while (necmon_parser_emit(parser, !necmon_parser_holds_frame(parser)))
		;
}

void necmon_parser_flush(struct necmon_parser *parser)
{
	while (necmon_parser_emit(parser, false))
		;
}
