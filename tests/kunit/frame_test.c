// SPDX-License-Identifier: GPL-2.0
/* The encoder and the parser, on frames written out by the rules of the protocol. */
#include "support.h"

#define NULL_1	     "01 30 30 41 42 30 34 02 42 45 03 01 0D "
#define NULL_13	     "01 30 30 4D 42 30 34 02 42 45 03 0D 0D "
#define GET_VOLUME   "01 30 41 30 43 30 36 02 30 30 36 32 03 01 0D "
#define VOLUME_START "01 30 30 41 44 31 32 02 30 30 30 30 36 32 "
#define VOLUME_72    VOLUME_START "30 30 30 30 36 34 30 30 34 38 03 0D 0D "
#define FALSE_HEADER "01 30 30 41 44 46 46 02 "

/**
 * struct recorder - a parser that writes down its tokens
 * @parser: the parser
 * @tokens: a letter for each: Frame, noise, bad Check or bad Length. Noise that follows anything
 *	but a frame gets none, since it may be reported in any number of pieces.
 * @count: letters in @tokens
 * @used: the bytes that they used up
 */
struct recorder {
	struct necmon_parser parser;
	char tokens[16];
	size_t count;
	size_t used;
};

static void record(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	static const char letters[] = {
		[NECMON_TOKEN_FRAME] = 'F',
		[NECMON_TOKEN_NOISE] = 'n',
		[NECMON_TOKEN_BAD_CHECK] = 'C',
		[NECMON_TOKEN_BAD_LENGTH] = 'L',
	};
	struct recorder *recorder = container_of(parser, struct recorder, parser);

	recorder->used += size;
	if (token == NECMON_TOKEN_NOISE && recorder->count &&
	    recorder->tokens[recorder->count - 1] != 'F')
		return;
	if (recorder->count + 1 < sizeof(recorder->tokens))
		recorder->tokens[recorder->count++] = letters[token];
}

static const struct {
	const char *name;
	const char *msg;
	const char *frame;
} frames[] = {
	{ "backlight 100", "A0E 0010 0064",
	  "01 30 41 30 45 30 41 02 30 30 31 30 30 30 36 34 03 77 0D" },
	{ "backlight 80", "A0E 0010 0050",
	  "01 30 41 30 45 30 41 02 30 30 31 30 30 30 35 30 03 70 0D" },
	{ "check byte NUL", "A0E 0062 001A",
	  "01 30 41 30 45 30 41 02 30 30 36 32 30 30 31 41 03 00 0D" },
	{ "check byte SOH", "0AB BE", NULL_1 },
	{ "check byte STX", "A0A 07", "01 30 41 30 41 30 34 02 30 37 03 02 0D" },
	{ "check byte ETX", "A0C 0060", "01 30 41 30 43 30 36 02 30 30 36 30 03 03 0D" },
	{ "check byte CR", "0AD 00 0062 00 0064 0048", VOLUME_72 },
	{ "display 13", "0MB BE", NULL_13 },
	{ "display 63", "0\177B BE", "01 30 30 7F 42 30 34 02 42 45 03 3F 0D" },
	{ "display 64", "0\200B BE", "01 30 30 80 42 30 34 02 42 45 03 C0 0D" },
	{ "display 100", "\2440A 0C", "01 30 A4 30 41 30 34 02 30 43 03 93 0D" },
	{ "all displays", "*0A 0C", "01 30 2A 30 41 30 34 02 30 43 03 1D 0D" },
	{ "group J", ":0A 0C", "01 30 3A 30 41 30 34 02 30 43 03 0D 0D" },
	{ "empty body", "A0A", "01 30 41 30 41 30 32 02 03 03 0D" },
	{ "framing bytes in the body", "0AB \001\002\003\r",
	  "01 30 30 41 42 30 36 02 01 02 03 0D 03 09 0D" },
};

TEST_TABLE(frame_is_encoded, frames, name)
{
	const struct necmon_msg *msg = test_msg(test, row->msg);
	u8 frame[NECMON_FRAME_MAX];
	size_t size;
	const u8 *expected = test_bytes(test, row->frame, &size);

	KUNIT_ASSERT_EQ(test, necmon_frame_encode(msg, frame), size);
	KUNIT_EXPECT_MEMEQ(test, frame, expected, size);
	KUNIT_EXPECT_EQ(test, necmon_frame_check(expected, size), expected[size - 2]);

	/* The other suites rely on this one. */
	KUNIT_ASSERT_EQ(test, test_frame(msg, frame), size);
	KUNIT_EXPECT_MEMEQ(test, frame, expected, size);
}

TEST_TABLE(frame_is_parsed_across_a_pause_at_any_byte, frames, name)
{
	const struct necmon_msg *expected = test_msg(test, row->msg);
	size_t size;
	const u8 *frame = test_bytes(test, row->frame, &size);

	for (size_t cut = 0; cut < size; cut++) {
		struct recorder recorder = { .parser.sink = record };

		necmon_parser_feed(&recorder.parser, frame, cut);
		necmon_parser_pause(&recorder.parser);
		KUNIT_EXPECT_EQ(test, recorder.used, 0);
		necmon_parser_feed(&recorder.parser, frame + cut, size - cut);
		KUNIT_EXPECT_STREQ(test, &recorder.tokens[0], "F");
		KUNIT_EXPECT_EQ(test, recorder.used, size);
		test_expect_msg(test, &recorder.parser.msg, expected);
	}
}

/* The tokens so far: when the stream has been fed, then after a pause, then after a flush. */
static const struct {
	const char *name;
	const char *stream;
	const char *tokens[3];
} streams[] = {
	{ "two frames", NULL_13 VOLUME_72, { "FF", "FF", "FF" } },
	{ "our own request first", GET_VOLUME VOLUME_72, { "FF", "FF", "FF" } },
	{ "a login prompt first", "6C 6F 67 69 6E 3A 20 " VOLUME_72, { "nF", "nF", "nF" } },
	{ "SOH first", "01 01 " VOLUME_72, { "nF", "nF", "nF" } },
	{ "SOH last", VOLUME_72 "01", { "F", "F", "Fn" } },
	{ "half a frame", VOLUME_START, { "", "", "L" } },
	{ "half a frame, then a long one", VOLUME_START VOLUME_72, { "LF", "LF", "LF" } },
	{ "a header, then a short frame", "01 30 30 41 44 31 32 02 " NULL_1, { "", "LF", "LF" } },
	{ "a false header", FALSE_HEADER VOLUME_72, { "", "LF", "LF" } },
	{ "two false headers", FALSE_HEADER FALSE_HEADER NULL_1 NULL_13, { "", "LLFF", "LLFF" } },
	{ "a frame between unfinished ones",
	  FALSE_HEADER NULL_1 VOLUME_START,
	  { "", "LF", "LFL" } },
	{ "a wrong check byte", "01 30 30 41 42 30 34 02 42 45 03 02 0D", { "C", "C", "C" } },
	{ "a wrong check byte that is SOH",
	  "01 30 30 42 42 30 34 02 42 45 03 01 0D " VOLUME_72,
	  { "CF", "CF", "CF" } },
	{ "no ETX", "01 30 30 41 42 30 34 02 42 45 04 06 0D", { "L", "L", "L" } },
	{ "LF for CR", "01 30 30 4D 42 30 34 02 42 45 03 0D 0A", { "L", "L", "L" } },
	{ "a lower-case length",
	  "01 30 41 30 45 30 61 02 30 30 31 30 30 30 36 34 03 57 0D",
	  { "F", "F", "F" } },
	/* Each of these has the right check byte. */
	{ "reserved byte 1", "01 31 30 41 42 30 34 02 42 45 03 00 0D", { "n", "n", "n" } },
	{ "display 0", "01 30 30 40 42 30 34 02 42 45 03 00 0D", { "n", "n", "n" } },
	{ "display 101", "01 30 30 A5 42 30 34 02 42 45 03 E5 0D", { "n", "n", "n" } },
	{ "group K", "01 30 3B 30 41 30 34 02 30 43 03 0C 0D", { "n", "n", "n" } },
	{ "type G", "01 30 30 41 47 30 34 02 42 45 03 04 0D", { "n", "n", "n" } },
	{ "length 0G", "01 30 30 41 42 30 47 02 42 45 03 72 0D", { "n", "n", "n" } },
	{ "length 01", "01 30 30 41 42 30 31 02 00 0D", { "n", "n", "n" } },
	{ "no STX", "01 30 30 41 42 30 34 00 42 45 03 03 0D", { "n", "n", "n" } },
};

TEST_TABLE(stream_is_taken_apart, streams, name)
{
	struct recorder recorder = { .parser.sink = record };
	const char *tokens = recorder.tokens;
	size_t size;
	const u8 *stream = test_bytes(test, row->stream, &size);

	necmon_parser_feed(&recorder.parser, stream, size);
	KUNIT_EXPECT_STREQ(test, tokens, row->tokens[0]);
	necmon_parser_pause(&recorder.parser);
	KUNIT_EXPECT_STREQ(test, tokens, row->tokens[1]);
	necmon_parser_flush(&recorder.parser);
	KUNIT_EXPECT_STREQ(test, tokens, row->tokens[2]);
	KUNIT_EXPECT_EQ(test, recorder.used, size);
}

static void bad_frame_shows_its_header_and_no_body(struct kunit *test)
{
	struct recorder recorder = { .parser.sink = record };
	size_t size;
	u8 *stream = test_bytes(test, NULL_13 VOLUME_72, &size);

	stream[size - 4] = '9';
	necmon_parser_feed(&recorder.parser, stream, size);
	KUNIT_EXPECT_STREQ(test, &recorder.tokens[0], "FC");
	test_expect_msg(test, &recorder.parser.msg, test_msg(test, "0AD"));
}

static void address_gives_monitor_id(struct kunit *test)
{
	static const u8 ids[][2] = {
		{ 0x2a, 0 },  { 0x30, 0 },  { 0x3a, 0 },   { 0x40, 0 }, { 0x41, 1 },
		{ 0x7f, 63 }, { 0x80, 64 }, { 0xa4, 100 }, { 0xa5, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ids); i++)
		KUNIT_EXPECT_EQ(test, necmon_addr_id(ids[i][0]), ids[i][1]);
}

static struct kunit_case frame_cases[] = {
	TEST_TABLE_CASE(frame_is_encoded),
	TEST_TABLE_CASE(frame_is_parsed_across_a_pause_at_any_byte),
	TEST_TABLE_CASE(stream_is_taken_apart),
	KUNIT_CASE(bad_frame_shows_its_header_and_no_body),
	KUNIT_CASE(address_gives_monitor_id),
	{},
};

static struct kunit_suite frame_suite = {
	.name = "necmon_frame",
	.test_cases = frame_cases,
};

kunit_test_suite(frame_suite);
