// SPDX-License-Identifier: GPL-2.0
/* What replies say. */
#include "codec/reply.h"
#include "support.h"

static const struct {
	const char *reply;
	struct necmon_param param;
} params[] = {
	{ "0AD 00 0010 00 0064 0032", { .value = 50, .max = 100 } },
	{ "0AF 00 001E 01 0001 0001", { .value = 1, .max = 1, .momentary = true } },
	{ "0AD 00 0279 00 FFFF FFCE", { .value = 0xffce, .max = 0xffff } },
	{ "0AB 02 00 D6 00 0004 0003", { .value = 3, .max = 4 } },
};

TEST_TABLE(parameter_is_decoded, params, reply)
{
	struct necmon_param param = necmon_reply_param(test_msg(test, row->reply));

	KUNIT_EXPECT_EQ(test, param.value, row->param.value);
	KUNIT_EXPECT_EQ(test, param.max, row->param.max);
	KUNIT_EXPECT_EQ(test, param.momentary, row->param.momentary);
}

static void temperature_is_signed_half_degrees(struct kunit *test)
{
	static const int temperatures[][2] = {
		{ 0x00fa, 125000 }, { 0x0032, 25000 },	{ 0x0001, 500 },    { 0x0000, 0 },
		{ 0xffff, -500 },   { 0xffce, -25000 }, { 0xff92, -55000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(temperatures); i++)
		KUNIT_EXPECT_EQ(test, necmon_millidegrees(temperatures[i][0]), temperatures[i][1]);
}

static const struct {
	const char *name;
	const char *reply;
	const char *text;
} texts[] = {
	{ "hex pairs", "0AB C317 50 34 30 33", "P403" },
	{ "lower-case hex", "0AB C316 33 5a 4e", "3ZN" },
	{ "not hex pairs", "0AB C317 X461UNV", "X461UNV" },
	{ "an odd number of digits", "0AB C316 12345", "12345" },
	{ "NUL padding", "0AB C317 50 34 30 32 00 00 00 00", "P402" },
	{ "leftovers behind a NUL", "0AB C317 50 34 00 58 58", "P4" },
	{ "padding in front", "0AB C316 00 20 00 31 32 20 20", "12" },
	{ "a newline", "0AB C317 50 0A 41 3D 31 0D 0A", "P A=1" },
	{ "quotes", "0AB C317 22 50 27 5C", "\"P'\\" },
	{ "an escape sequence", "0AB C317 1B 5B 32 4A", "?[2J" },
	{ "bytes above 7E", "0AB C317 7E 7F 50 80 A0 E9 FF", "~?P????" },
	{ "nothing", "0AB C316", "" },
	{ "only padding", "0AB C316 20 20 00 00", "" },
};

TEST_TABLE(text_is_cleaned, texts, name)
{
	char text[NECMON_TEXT_SIZE];

	necmon_reply_text(test_msg(test, row->reply), text);
	KUNIT_EXPECT_STREQ(test, &text[0], row->text);
}

static void long_text_is_cut(struct kunit *test)
{
	struct necmon_msg *reply = test_msg(test, "0AB C317");
	char text[NECMON_TEXT_SIZE];

	memset(reply->body + 4, '4', 248);
	reply->len = 252;
	necmon_reply_text(reply, text);
	KUNIT_EXPECT_EQ(test, strlen(text), 64);
	KUNIT_EXPECT_EQ(test, strspn(text, "D"), 64);
}

static void diagnosis_knows_its_codes(struct kunit *test)
{
	struct necmon_diagnosis diagnosis;

	memset(&diagnosis, 0xff, sizeof(diagnosis));
	necmon_reply_diagnosis(test_msg(test, "0AB A1 00 81 FF"), &diagnosis);
	for (unsigned int code = 0; code <= 0xff; code++)
		KUNIT_EXPECT_EQ(test, necmon_diagnosis_has(&diagnosis, code),
				code == 0x81 || code == 0xff);
}

/* A full reply holds 125 codes. These have every name, and the longest numbers. */
static void longest_diagnosis_is_not_cut(struct kunit *test)
{
	char *text = kunit_kzalloc(test, NECMON_DIAGNOSIS_SIZE, GFP_KERNEL);
	struct necmon_msg *reply = test_msg(test, "0AB A1");
	struct necmon_diagnosis diagnosis;

	KUNIT_ASSERT_NOT_NULL(test, text);
	for (unsigned int code = 0x70; code < 0x70 + 125; code++)
		reply->len += sprintf(reply->body + reply->len, "%02X", code);
	necmon_reply_diagnosis(reply, &diagnosis);
	necmon_diagnosis_format(&diagnosis, text, NECMON_DIAGNOSIS_SIZE);
	KUNIT_EXPECT_STREQ(test, strrchr(text, ' '), " 236");
}

static struct kunit_case reply_cases[] = {
	TEST_TABLE_CASE(parameter_is_decoded),
	KUNIT_CASE(temperature_is_signed_half_degrees),
	TEST_TABLE_CASE(text_is_cleaned),
	KUNIT_CASE(long_text_is_cut),
	KUNIT_CASE(diagnosis_knows_its_codes),
	KUNIT_CASE(longest_diagnosis_is_not_cut),
	{},
};

static struct kunit_suite reply_suite = {
	.name = "necmon_reply",
	.test_cases = reply_cases,
};

kunit_test_suite(reply_suite);
