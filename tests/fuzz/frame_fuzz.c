// SPDX-License-Identifier: GPL-2.0
/* The streaming parser. The input's first byte chooses the cuts, and the rest is the stream. */
#include "codec/frame.h"
#include "fuzz.h"

/*
 * One pass over a stream.
 * @parser: first, so that the sink can cast it to this struct
 * @at: how much of @stream the tokens have used up
 * @digest: of the tokens so far
 * @may_skip: the parser was told of pauses, so it may give up on a frame that holds another
 */
struct run {
	struct necmon_parser parser;
	const u8 *stream;
	size_t size;
	size_t at;
	uint64_t digest;
	bool may_skip;
};

static bool is_address(u8 byte)
{
	return byte == 0x2a || (byte >= 0x30 && byte <= 0x3a) || (byte >= 0x41 && byte <= 0xa4);
}

/* The layout, stated a second time. Return: the size of the valid frame at @at, or 0. */
static size_t frame_at(const u8 *at, size_t room)
{
	size_t length;
	u8 check = 0;

	if (room < 11 || at[0] != 0x01 || at[1] != '0' || !is_address(at[2]) ||
	    !is_address(at[3]) || at[4] < 'A' || at[4] > 'F' || !isxdigit(at[5]) ||
	    !isxdigit(at[6]) || at[7] != 0x02)
		return 0;
	length = strtoul((char[]){ (char)at[5], (char)at[6], '\0' }, NULL, 16);
	if (length < 2 || room < length + 9 || at[length + 6] != 0x03 || at[length + 8] != 0x0d)
		return 0;
	for (size_t i = 1; i <= length + 7; i++)
		check ^= at[i];
	return check ? 0 : length + 9;
}

static void assert_no_frame(const struct run *run, size_t count, size_t end)
{
	for (size_t at = run->at; at < run->at + count; at++)
		assert(!frame_at(run->stream + at, end - at));
}

static void check_token(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	struct run *run = (struct run *)parser;
	const struct necmon_msg *msg = &parser->msg;
	const u8 *bytes = run->stream + run->at;

	assert(size && size <= run->size - run->at);
	if (token != NECMON_TOKEN_NOISE)
		assert(msg->dest == bytes[2] && msg->source == bytes[3] && msg->type == bytes[4]);
	if (token == NECMON_TOKEN_FRAME) {
		assert(frame_at(bytes, size) == size);
		assert(msg->len == size - 11 && !memcmp(msg->body, bytes + 8, msg->len));
	} else if (!run->may_skip) {
		assert_no_frame(run, size, run->size);
	}
	run->at += size;
	run->digest = run->digest * 2003 + size * 4 + token;
}

/* Return: the digest of the stream's tokens when it comes in pieces of @piece bytes. */
static uint64_t parse(const u8 *stream, size_t size, size_t piece, bool pause)
{
	struct run run = { { .sink = check_token }, stream, size, .may_skip = pause };

	for (size_t fed = 0; fed < size;) {
		size_t count = size - fed < piece ? size - fed : piece;

		necmon_parser_feed(&run.parser, stream + fed, count);
		fed += count;
		if (pause) {
			necmon_parser_pause(&run.parser);
			assert_no_frame(&run, fed - run.at, fed);
		}
		assert(run.at + run.parser.len == fed);
	}
	necmon_parser_flush(&run.parser);
	assert(run.at == size && !run.parser.len);
	return run.digest;
}

/* Whatever a body holds, whole frames included, it comes back as it was sent. */
static void check_round_trip(u8 choice, const u8 *body, size_t size)
{
	struct necmon_msg msg = {
		.dest = NECMON_ADDR_HOST,
		.source = NECMON_ADDR_ID(1 + choice % NECMON_ID_MAX),
		.type = NECMON_COMMAND + choice % 6,
		.len = size < NECMON_BODY_MAX ? size : NECMON_BODY_MAX,
	};
	u8 frame[NECMON_FRAME_MAX];
	struct run run = { { .sink = check_token }, frame, .at = 0 };

	memcpy(msg.body, body, msg.len);
	run.size = necmon_frame_encode(&msg, frame);
	necmon_parser_feed(&run.parser, frame, run.size);
	assert(run.at == run.size && !memcmp(&run.parser.msg, &msg, sizeof(msg)));
}

static void fuzz(const uint8_t *data, size_t size)
{
	size_t piece;

	if (!size--)
		return;
	piece = 1 + *data++;
	assert(parse(data, size, piece, false) == parse(data, size, size, false));
	parse(data, size, piece, true);
	check_round_trip(piece, data, size);
}
