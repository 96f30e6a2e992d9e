// SPDX-License-Identifier: GPL-2.0
/* Requests: what they do, and which replies are theirs. Messages are as test_msg() takes them. */
#include "codec/match.h"
#include "support.h"

static void requests_are_built(struct kunit *test)
{
	struct necmon_msg msg;

	necmon_msg_get(&msg, NECMON_ADDR_ID(100), 0x02b4);
	test_expect_msg(test, &msg, test_msg(test, "\2440C 02B4"));
	necmon_msg_set(&msg, NECMON_ADDR_GROUP(10), 0x10b6, 0xabc);
	test_expect_msg(test, &msg, test_msg(test, ":0E 10B6 0ABC"));
	necmon_msg_command(&msg, NECMON_ADDR_ALL, NECMON_WIRE_POWER_CONTROL);
	necmon_msg_append(&msg, 4, NECMON_POWER_OFF);
	test_expect_msg(test, &msg, test_msg(test, "*0A C203D6 0004"));
	necmon_msg_command(&msg, NECMON_ADDR_ID(1), NECMON_WIRE_MODEL);
	test_expect_msg(test, &msg, test_msg(test, "A0A C217"));
}

static void fields_end_with_the_body(struct kunit *test)
{
	struct necmon_msg *msg = test_msg(test, "0AB 12aF G0 34");

	msg->len--;
	KUNIT_EXPECT_EQ(test, necmon_msg_field(msg, 0, 4), 0x12af);
	KUNIT_EXPECT_EQ(test, necmon_msg_field(msg, 4, 2), -1);
	KUNIT_EXPECT_EQ(test, necmon_msg_field(msg, 6, 1), 3);
	KUNIT_EXPECT_EQ(test, necmon_msg_field(msg, 6, 2), -1);
}

static const struct {
	const char *msg;
	bool is_request;
} directions[] = {
	{ "A0A 0C", true },	  { "*0C 0010", true },	 { "10E 0010 0000", true },
	{ "A0B BE", false },	  { "00C 0010", false }, { "ABC 0010", false },
	{ "0AA CA0A 02", false },
};

TEST_TABLE(requests_are_told_from_other_frames, directions, msg)
{
	KUNIT_EXPECT_EQ(test, necmon_msg_is_request(test_msg(test, row->msg)), row->is_request);
}

static const struct {
	const char *request;
	unsigned int traits;
} traits[] = {
	{ "A0C 0010", NECMON_READS },
	{ "A0C 0060", NECMON_READS },
	{ "A0C 0278", NECMON_READS },
	{ "A0A 01D6", NECMON_READS },
	{ "A0A 01d6", NECMON_READS },
	{ "A0A 07", NECMON_READS },
	{ "A0A B1", NECMON_READS },
	{ "A0A C00B 00 20", NECMON_READS },
	{ "A0A C211", NECMON_READS },
	{ "A0A C213 06", NECMON_READS },
	{ "A0A C216", NECMON_READS },
	{ "A0A C217", NECMON_READS },
	{ "A0A C221 00", NECMON_READS },
	{ "A0A C22A 02", NECMON_READS },
	{ "A0A C22C", NECMON_READS },
	{ "A0A CA02 00", NECMON_READS },
	{ "A0A F3 0020", NECMON_READS },
	/* A read with more behind it may be something else. */
	{ "A0A C22A 02 01", 0 },
	{ "A0A 07 0C", 0 },
	{ "A0A 0C", 0 },
	{ "A0A C00E 00 text", 0 },
	{ "A0A C210 0020 03", 0 },
	{ "A0A C210 0008 01", NECMON_SECRET },
	{ "A0A C210 0012 01", NECMON_SECRET },
	{ "0AB C310 0008", NECMON_SECRET },
	{ "0AB 00 C210 0010 00", NECMON_SECRET },
	{ "A0A C215 00 01", 0 },
	{ "A0A CA0B 00", NECMON_READS },
	{ "A0A CA0B 01", 0 },
	{ "A0A CA0B 06", 0 },
	{ "A0A CA0C 02", NECMON_READS },
	{ "A0A CA0C 02 3331", NECMON_SECRET },
	{ "A0A CA15 03 0007 0007", NECMON_READS },
	{ "A0A CA15 03 0001 0064", 0 },
	{ "A0A CA17 02 00", NECMON_SLOW },
	{ "A0A", 0 },
	{ "A0E 0010 0050", 0 },
	{ "A0E 0278 0001", NECMON_SELECTS },
	{ "A0E 027A 0002", NECMON_SELECTS },
	{ "A0E 001E 0001", NECMON_SLOW },
	{ "A0E 0060 0011", NECMON_SLOW },
	{ "A0E 0273 0003", NECMON_SLOW },
	{ "A0E 02CB 0001", NECMON_SLOW },
	{ "A0E 02F8 0001", NECMON_SLOW },
	{ "A0E 1106 0082", NECMON_SLOW },
	{ "A0A C203D6 0001", NECMON_SLOW },
	{ "A0A C203D6 0004", NECMON_SLOW | NECMON_SILENCES },
	{ "A0A C21D 01 01020304", NECMON_SECRET },
	{ "A0A CA0C 01 01 00 3331333233333334", NECMON_SECRET },
	{ "A0A CA1B 01 01020304", NECMON_SECRET },
	{ "A0A ca1b 01 01020304", NECMON_SECRET },
	{ "0AB 00 C21D 01 01020304", NECMON_SECRET },
	{ "0AB CB1B 00 01 01020304", NECMON_SECRET },
};

TEST_TABLE(request_has_traits, traits, request)
{
	KUNIT_EXPECT_EQ(test, necmon_msg_traits(test_msg(test, row->request)), row->traits);
}

/* The opcodes of the selectors that a request sets and needs, or 0. */
static const struct {
	const char *request;
	u16 sets;
	u16 needs;
} selections[] = {
	{ "A0E 0278 0001", 0x0278, 0 }, { "A0C 0278", 0, 0 },	   { "A0C 0279", 0, 0x0278 },
	{ "A0E 027D 0003", 0, 0x0278 }, { "A0C 027B", 0, 0x027a }, { "A0E 027A 0001", 0x027a, 0 },
	{ "A0E 10F1 0002", 0x10f1, 0 }, { "A0C 10F2", 0, 0x10f1 }, { "A0C 0000", 0, 0 },
	{ "A0A 0279", 0, 0 },
};

static u16 opcode_of(int selector)
{
	return selector < 0 ? 0 : necmon_selector_opcode(selector);
}

TEST_TABLE(request_uses_selectors, selections, request)
{
	const struct necmon_msg *msg = test_msg(test, row->request);

	KUNIT_EXPECT_EQ(test, opcode_of(necmon_selector_set_by(msg)), row->sets);
	KUNIT_EXPECT_EQ(test, opcode_of(necmon_selector_needed_by(msg)), row->needs);
}

static const struct {
	const char *request;
	const char *reply;
	enum necmon_match match;
} matches[] = {
	{ "A0C 0010", "0AD 00 0010 00 0064 0032", NECMON_MATCH_OK },
	{ "A0C 008D", "0AD 00 008d 00 0002 000a", NECMON_MATCH_OK },
	{ "A0C 00D6", "0AD 00 00D6 01 0004 0001", NECMON_MATCH_OK },
	{ "A0C 0010", "AAD 00 0010 00 0064 0032", NECMON_MATCH_OK },
	{ "\2440C 0010", "0\244D 00 0010 00 0064 0032", NECMON_MATCH_OK },
	{ "*0C 0010", "0GD 00 0010 00 0064 0032", NECMON_MATCH_OK },
	{ "20E 0010 0050", "0GF 00 0010 00 0064 0050", NECMON_MATCH_OK },
	{ "A0C 00FF", "0AD 01 00FF 00 0000 0000", NECMON_MATCH_REFUSED },
	{ "A0C 00FF", "0AD 01 00FF", NECMON_MATCH_REFUSED },
	{ "A0C 0010", "0AD 00 0010 00 0064 00", NECMON_MATCH_MALFORMED },
	{ "A0C 0010", "0AD 00 0010 00 0064 003G", NECMON_MATCH_MALFORMED },
	/* Another display, another parameter, another type; our own request. */
	{ "A0C 0010", "0BD 00 0010 00 0064 0032", NECMON_MATCH_NONE },
	{ "A0C 0010", "0*D 00 0010 00 0064 0032", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AD 00 0012 00 0064 0032", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AD 00 1010 00 0064 0032", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AD 01 0012 00 0000 0000", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AF 00 0010 00 0064 0032", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AD 00 00", NECMON_MATCH_NONE },
	{ "*0A 0C", "*0A 0C", NECMON_MATCH_NONE },
	{ "*0A 0C", "00B 00 0C", NECMON_MATCH_NONE },
	/* NULL is of type B whatever was asked. */
	{ "A0C 0010", "0AB BE", NECMON_MATCH_NULL },
	{ "A0E 0060 0011", "0AB BE", NECMON_MATCH_NULL },
	{ "A0A C217", "0AB BE", NECMON_MATCH_NULL },
	{ "A0C 0010", "0BB BE", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AD BE", NECMON_MATCH_NONE },
	{ "A0C 0010", "0AB BE 00", NECMON_MATCH_NONE },
	/* Commands. */
	{ "A0A 0C", "0AB 00 0C", NECMON_MATCH_OK },
	{ "A0A 0C", "0AB 01 0C", NECMON_MATCH_REFUSED },
	{ "A0A 07", "0AB 4E 03 12A9 1770", NECMON_MATCH_OK },
	{ "A0A 07", "0AB 4E 03 12A9", NECMON_MATCH_MALFORMED },
	{ "A0A 01D6", "0AB 02 00 D6 00 0004 0001", NECMON_MATCH_OK },
	{ "A0A 01D6", "0AB 02 01 D6 00 0004 0001", NECMON_MATCH_REFUSED },
	{ "A0A 01D6", "0AB 00 C203D6 0001", NECMON_MATCH_NONE },
	{ "A0A C203D6 0001", "0AB 00 C203D6 0001", NECMON_MATCH_OK },
	{ "A0A C203D6 0002", "0AB 01 C203D6 0002", NECMON_MATCH_REFUSED },
	{ "A0A C203D6 0001", "0AB 02 00 D6 00 0004 0001", NECMON_MATCH_NONE },
	{ "A0A B1", "0AB A1 80 B0", NECMON_MATCH_OK },
	{ "A0A B1", "0AB A1", NECMON_MATCH_MALFORMED },
	{ "A0A B1", "0AB A1 80 B", NECMON_MATCH_MALFORMED },
	{ "A0A C217", "0AB C317 50343033", NECMON_MATCH_OK },
	{ "A0A C216", "0AB C316", NECMON_MATCH_OK },
	{ "A0A C216", "0AB C317 50343033", NECMON_MATCH_NONE },
	{ "A0A C00B 00 20", "0AB C10B lobby", NECMON_MATCH_OK },
	{ "A0A C00E 00 lobby", "0AB 00 C00E 00 lobby", NECMON_MATCH_OK },
	{ "A0A C00E 00 lobby", "0AB 01 C00E 00 lobby", NECMON_MATCH_REFUSED },
	{ "A0A C211", "0AB C311 1A 03 01 00 09 1E 00", NECMON_MATCH_OK },
	{ "A0A C215 00 01", "0AB C315 00 00 01", NECMON_MATCH_OK },
	{ "A0A C215 00 01", "0AB C314 00 00 01", NECMON_MATCH_NONE },
	{ "A0A C22C", "0AB C32C 00000007 0001", NECMON_MATCH_OK },
	{ "A0A C22C", "0AB C22C", NECMON_MATCH_REFUSED },
	{ "A0A C22D 00000007 0001", "0AB C22D", NECMON_MATCH_REFUSED },
	{ "A0A C210 0020 03", "0AB C310 0020", NECMON_MATCH_OK },
	{ "A0A C210 0020 03", "0AB 00 C210 0020 00", NECMON_MATCH_OK },
	{ "A0A CA0B 00", "0AB CB0B 00 01", NECMON_MATCH_OK },
	{ "A0A 55", "0AB 66", NECMON_MATCH_OK },
	/* Later generations: a result before the reply's code, and another code. */
	{ "A0A C208", "0AB 00 C308", NECMON_MATCH_OK },
	{ "A0A C209", "0AB 00 C309", NECMON_MATCH_OK },
	{ "A0A C209", "0AB 01 C309", NECMON_MATCH_REFUSED },
	{ "A0A C208", "0AB 00 C309", NECMON_MATCH_NONE },
	{ "A0A CA33 02 00 00 00 00 64 00", "0AB CB32 00", NECMON_MATCH_OK },
	{ "A0A CA33 02 00 00 00 00 64 00", "0AB CB33 00", NECMON_MATCH_OK },
	{ "A0A CA32", "0AB CB33 00", NECMON_MATCH_NONE },
	{ "A0A CA04 02", "0AB CB00 02 00", NECMON_MATCH_OK },
	{ "A0A CA1B 01 01020304", "0AB CB1B 00", NECMON_MATCH_OK },
	/* Another index, with a status before it or not. */
	{ "A0A CA0B 00", "0AB CB0B 02 01", NECMON_MATCH_NONE },
	{ "A0A CA04 02", "0AB CB00 01 00", NECMON_MATCH_NONE },
	{ "A0A CA02 01", "0AB CB02 00 01 1.005AB", NECMON_MATCH_OK },
	{ "A0A CA02 01", "0AB CB02 00 00 1.005AB", NECMON_MATCH_NONE },
	{ "A0A CA02 01", "0AB CB02 01 00", NECMON_MATCH_OK },
	{ "A0A C22A 45", "0AB C32A 00 45 04 C000020A", NECMON_MATCH_OK },
	{ "A0A C22A 45", "0AB C32A 00 02 04 00255C0A0B0C", NECMON_MATCH_NONE },
	{ "A0A C22B 0F 01", "0AB C32B 00 0E", NECMON_MATCH_NONE },
	{ "A0A C23D 01", "0AB C33D 02 01", NECMON_MATCH_NONE },
	{ "A0A C215 00 01", "0AB C315 00 01 01", NECMON_MATCH_NONE },
	{ "A0A C210 0020 03", "0AB C310 0017", NECMON_MATCH_NONE },
	{ "A0A CA15 03 0007 0007", "0AB CB15 03 00 0007 11", NECMON_MATCH_OK },
	{ "A0A CA15 03 0007 0007", "0AB CB15 03 00 0006 11", NECMON_MATCH_NONE },
	{ "A0A CA15 03 0007 0007", "0AB CB15 01 00 0007 11", NECMON_MATCH_NONE },
	{ "A0A CA04 03 11", "0AB CB04 03 00 0F 41", NECMON_MATCH_NONE },
	{ "A0A CA0B 06", "0AB CB0B 02 01", NECMON_MATCH_NONE },
	{ "A0A F3 0020", "0AB E3 0020 text", NECMON_MATCH_OK },
	{ "A0A F3 0020", "0AB E3 0000 text", NECMON_MATCH_NONE },
};

TEST_TABLE(reply_matches_request, matches, reply)
{
	const struct necmon_msg *request = test_msg(test, row->request);

	KUNIT_EXPECT_EQ_MSG(test, necmon_reply_match(request, test_msg(test, row->reply)),
			    row->match, "request %s", row->request);
}

static const struct {
	const char *a;
	const char *b;
	bool equal;
	bool alike;
} pairs[] = {
	{ "A0C 0010", "A0C 0010", true, true },
	{ "A0C 0010", "B0C 0010", false, false },
	{ "A0C 0010", "*0C 0010", false, true },
	{ "A0C 0010", "A0C 0012", false, false },
	{ "A0C 0010", "A0E 0010", false, false },
	{ "A0E 0010 0001", "A0E 0010 0002", false, true },
	{ "A0A C216", "A0A C217", false, false },
	{ "A0A 0C", "A0A 07", false, false },
	{ "A0A 0C", "A0A C215 00 01", false, false },
	{ "A0A C221 00", "A0A C221 01", false, true },
	{ "A0A C215 00 01", "A0A C215 01 00", false, true },
	{ "A0A C215 00 01", "A0A C210 0020 03", false, false },
	{ "A0A C203D6 0001", "A0A C203D7 0001", false, true },
	{ "A0A CA32", "A0A CA33 02 00 00 00 00 64 00", false, true },
	{ "A0A C22A 02", "A0A C22A 45", false, true },
	/* Any reply is taken for a command of unknown form. */
	{ "A0A C216", "A0A 55", false, true },
	{ "A0A C216", "A0A C316", false, true },
};

TEST_TABLE(requests_are_compared, pairs, b)
{
	const struct necmon_msg *a = test_msg(test, row->a), *b = test_msg(test, row->b);

	KUNIT_EXPECT_EQ(test, necmon_msg_equal(a, b), row->equal);
	KUNIT_EXPECT_EQ(test, necmon_replies_alike(a, b), row->alike);
	KUNIT_EXPECT_EQ(test, necmon_replies_alike(b, a), row->alike);
}

/* Rows are found by the start of a body, so only its family's code may start a row's. */
static void each_command_is_found_by_its_code(struct kunit *test)
{
	struct necmon_msg msg;

	for (int i = NECMON_WIRE_NONE; i < NECMON_WIRE_COUNT; i++) {
		necmon_msg_command(&msg, NECMON_ADDR_ID(1), i);
		KUNIT_EXPECT_EQ(test, (int)necmon_msg_wire(&msg), i);
		for (int other = NECMON_WIRE_NONE + 1; other < NECMON_WIRE_COUNT; other++)
			KUNIT_EXPECT_EQ(test,
					necmon_msg_starts_with(&msg, necmon_wire_cmds[other].code),
					other == i || other == necmon_msg_family(&msg));
	}
}

static void each_command_has_the_traits_of_its_row(struct kunit *test)
{
	struct necmon_msg msg;

	for (int i = NECMON_WIRE_NONE; i < NECMON_WIRE_COUNT; i++) {
		const struct necmon_wire_cmd *row = &necmon_wire_cmds[i];
		unsigned int found;

		necmon_msg_command(&msg, NECMON_ADDR_ID(1), i);
		necmon_msg_append(&msg, row->args, 0);
		found = necmon_msg_traits(&msg);
		KUNIT_EXPECT_EQ(test, !!(found & NECMON_READS), row->reads && !row->secret);
		KUNIT_EXPECT_EQ(test, !!(found & NECMON_SLOW), row->slow);
		KUNIT_EXPECT_EQ(test, !!(found & NECMON_SECRET), row->secret);
		if (row->secret)
			KUNIT_EXPECT_GE(test, strlen(row->code), NECMON_CODE_DIGITS);
	}
}

static struct kunit_case message_cases[] = {
	KUNIT_CASE(requests_are_built),
	KUNIT_CASE(each_command_is_found_by_its_code),
	KUNIT_CASE(each_command_has_the_traits_of_its_row),
	KUNIT_CASE(fields_end_with_the_body),
	TEST_TABLE_CASE(requests_are_told_from_other_frames),
	TEST_TABLE_CASE(request_has_traits),
	TEST_TABLE_CASE(request_uses_selectors),
	TEST_TABLE_CASE(reply_matches_request),
	TEST_TABLE_CASE(requests_are_compared),
	{},
};

static struct kunit_suite message_suite = {
	.name = "necmon_message",
	.test_cases = message_cases,
};

kunit_test_suite(message_suite);
