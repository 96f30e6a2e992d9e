/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Frames: SOH '0' destination source type length STX body ETX check CR. docs/protocol.md has the
 * details.
 *
 * The whole codec is pure, with no I/O, locks or allocation. The tools and fuzzers compile it too.
 */
#ifndef NECMON_FRAME_H
#define NECMON_FRAME_H

#include "codec/portable.h"

#define NECMON_BODY_MAX	      253
#define NECMON_FRAME_OVERHEAD 11
#define NECMON_FRAME_MAX      (NECMON_BODY_MAX + NECMON_FRAME_OVERHEAD)

#define NECMON_ID_MAX	 100
#define NECMON_GROUP_MAX 10

/* The size of an array or bitmap that is indexed by monitor ID. */
#define NECMON_IDS (NECMON_ID_MAX + 1)

#define NECMON_ADDR_HOST     '0'
#define NECMON_ADDR_ALL	     '*'
#define NECMON_ADDR_ID(id)   (0x40 + (id))
#define NECMON_ADDR_GROUP(n) ('0' + (n))

/* A reply's type is its request's plus one. */
enum necmon_type {
	NECMON_COMMAND = 'A',
	NECMON_COMMAND_REPLY,
	NECMON_GET,
	NECMON_GET_REPLY,
	NECMON_SET,
	NECMON_SET_REPLY,
};

/* What a frame carries. */
struct necmon_msg {
	u8 dest; /* an address byte */
	u8 source;
	u8 type; /* enum necmon_type */
	u8 len;
	u8 body[NECMON_BODY_MAX]; /* between STX and ETX; not terminated, and not always text */
};

/* Return: the monitor ID of an address byte, 1 to 100; or 0 for the host, a group or all. */
static inline unsigned int necmon_addr_id(u8 addr)
{
	return addr > 0x40 && addr <= NECMON_ADDR_ID(NECMON_ID_MAX) ? addr - 0x40 : 0;
}

/* Return: the number in up to 7 hex digits of either case, or -1 if one is not a hex digit. */
int necmon_hex_get(const u8 *text, unsigned int digits);

/* Writes upper case, and no NUL. */
void necmon_hex_put(u8 *text, unsigned int digits, unsigned int value);

/* Return: the check byte that a whole frame, from SOH to CR, should have. */
u8 necmon_frame_check(const u8 *frame, size_t size);

/* @frame has room for %NECMON_FRAME_MAX bytes. Return: the size of the frame. */
size_t necmon_frame_encode(const struct necmon_msg *msg, u8 *frame);

/**
 * enum necmon_token - what the parser found
 * @NECMON_TOKEN_FRAME: a valid frame
 * @NECMON_TOKEN_NOISE: bytes that belong to no valid frame
 * @NECMON_TOKEN_BAD_CHECK: a whole frame with the wrong check byte
 * @NECMON_TOKEN_BAD_LENGTH: a header whose frame does not end where it says
 *
 * A valid frame may hide inside a bad one, so the bytes of a bad one are searched again, and
 * come back as noise or as frames.
 */
enum necmon_token {
	NECMON_TOKEN_FRAME,
	NECMON_TOKEN_NOISE,
	NECMON_TOKEN_BAD_CHECK,
	NECMON_TOKEN_BAD_LENGTH,
};

/**
 * struct necmon_parser - a streaming frame parser; zero it and set @sink
 * @sink: called with each token and the number of bytes that it took. It must not call the parser.
 * @msg: for a frame, its message; for a bad frame, the addresses and type in its header
 * @len: bytes in @buf
 * @buf: the start of what may become a frame
 */
struct necmon_parser {
	void (*sink)(struct necmon_parser *parser, enum necmon_token token, size_t size);
	struct necmon_msg msg;
	size_t len;
	u8 buf[NECMON_FRAME_MAX];
};

/* The bytes may be cut anywhere. */
void necmon_parser_feed(struct necmon_parser *parser, const u8 *bytes, size_t count);

/*
 * Call this when the line has gone quiet. If a valid frame lies inside an unfinished one, the
 * header of that was false, and it is given up. Any other unfinished frame may still be completed.
 */
void necmon_parser_pause(struct necmon_parser *parser);

/* Gives up on any unfinished frame. */
void necmon_parser_flush(struct necmon_parser *parser);

#endif
