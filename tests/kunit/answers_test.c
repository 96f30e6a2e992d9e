// SPDX-License-Identifier: GPL-2.0
/* When a raw read of all displays may free the line before its timeout. */
#include "fixture.h"

#define ASK	  "*0C 023E"
#define FROM_1	  "0AD 00 023E 00 0064 0001"
#define FROM_2	  "0BD 00 023E 00 0064 0002"
#define FROM_3	  "0CD 00 023E 00 0064 0003"
#define REFUSED_2 "0BD 01 023E 00 0000 0000"

/* Sends @text, and has each of @replies arrive. Return: whether it ended with the last of them. */
static bool ends_early(struct kunit *test, const char *text, const char *const *replies)
{
	struct job *job = fx_request(test, text, NECMON_REQ_RAW);
	bool ended;

	fx_expect(test, text);
	for (; *replies; replies++) {
		fx_expect_silence(test, 50);
		KUNIT_EXPECT_EQ(test, job->err, FX_PENDING);
		fx_reply(test, *replies);
	}
	ended = job->err != FX_PENDING;
	if (!ended) {
		fx_expect_silence(test, 1300);
		KUNIT_EXPECT_EQ(test, job->err, FX_PENDING);
		fx_expect_silence(test, 250);
	}
	KUNIT_EXPECT_EQ(test, job->err, 0);
	return ended;
}

static bool both_answer_and_it_ends_early(struct kunit *test)
{
	static const char *const replies[] = { FROM_2, FROM_1, NULL };

	return ends_early(test, ASK, replies);
}

/* Displays 1 and 2 have monitors, and have answered one read. */
static void begin(struct kunit *test, bool declared)
{
	((struct fixture *)test->priv)->transport.ids_declared = declared;
	FX_LOCKED(test, necmon_pacing_set_interval, 0);
	FX_LOCKED(test, necmon_link_set_has_monitor, 1, true);
	FX_LOCKED(test, necmon_link_set_has_monitor, 2, true);
	KUNIT_EXPECT_FALSE(test, both_answer_and_it_ends_early(test));
}

static void the_last_answer_frees_the_line_even_for_the_same_parameter(struct kunit *test)
{
	static const char *const replies[] = { FROM_1, REFUSED_2, NULL };

	begin(test, true);
	KUNIT_EXPECT_TRUE(test, both_answer_and_it_ends_early(test));
	KUNIT_EXPECT_TRUE(test, ends_early(test, ASK, replies));
	fx_request(test, "A0C 023E", 0);
	KUNIT_EXPECT_EQ(test, fx_expect(test, "A0C 023E"), 0);
}

static void not_unless_the_ids_are_declared(struct kunit *test)
{
	begin(test, false);
	fx_expect_silence(test, 5000);
	KUNIT_EXPECT_FALSE(test, both_answer_and_it_ends_early(test));
}

static const struct {
	const char *what;
	const char *request;
	const char *replies[4];
} waits[] = {
	{ "one is silent", ASK, { FROM_1 } },
	{ "one answers twice", ASK, { FROM_1, FROM_1, FROM_2 } },
	{ "NULL", ASK, { FX_NULL, FROM_2 } },
	{ "a malformed reply", ASK, { "0AD 00 023E 00", FROM_2 } },
	{ "a reply to something else", ASK, { "0AD 00 0010 00 0064 0001", FROM_1, FROM_2 } },
	{ "an undeclared display", ASK, { FROM_3, FROM_1, FROM_2 } },
	{ "a group", "10C 023E", { FROM_1, FROM_2 } },
	{ "a write", "*0E 0010 0001", { "0AF 00 0010 00 0064 0001", "0BF 00 0010 00 0064 0001" } },
	{ "the play log", "*0A CA1503 0001 0002", { "0AB CB1503 00", "0BB CB1503 00" } },
};

TEST_TABLE(it_waits_out_its_timeout, waits, what)
{
	begin(test, true);
	KUNIT_EXPECT_FALSE(test, ends_early(test, row->request, row->replies));
}

static void an_undeclared_display_that_answers_last_is_always_waited_for(struct kunit *test)
{
	static const char *const replies[] = { FROM_1, FROM_2, FROM_3, NULL };

	begin(test, true);
	FX_LOCKED(test, necmon_link_set_has_monitor, 3, false);
	for (int i = 0; i < 3; i++) {
		KUNIT_EXPECT_FALSE(test, ends_early(test, ASK, replies));
		fx_expect_silence(test, 5000);
	}
}

static void hear_a_stray_reply(struct kunit *test)
{
	fx_reply(test, FROM_2);
}

static void hear_noise(struct kunit *test)
{
	fx_receive_hex(test, "55");
}

static void ask_an_undeclared_display(struct kunit *test)
{
	fx_request(test, "C0C 023E", NECMON_REQ_RAW);
	fx_exchange(test, "C0C 023E", FROM_3);
}

static const struct {
	const char *what;
	void (*happen)(struct kunit *test);
} surprises[] = {
	{ "a stray reply", hear_a_stray_reply },
	{ "noise", hear_noise },
	{ "an undeclared display", ask_an_undeclared_display },
};

TEST_TABLE(the_ids_have_to_be_proved_again, surprises, what)
{
	begin(test, true);
	row->happen(test);
	KUNIT_EXPECT_FALSE(test, both_answer_and_it_ends_early(test));
	KUNIT_EXPECT_TRUE(test, both_answer_and_it_ends_early(test));
}

static void it_waits_while_another_frame_is_arriving(struct kunit *test)
{
	struct job *job;

	begin(test, true);
	job = fx_request(test, ASK, NECMON_REQ_RAW);
	fx_exchange(test, ASK, FROM_1);
	fx_reply(test, FROM_2);
	fx_receive_hex(test, "01 30 30 43");
	fx_expect_silence(test, 1400);
	KUNIT_EXPECT_EQ(test, job->err, FX_PENDING);
}

/* The answer may be the missing one, and then its own is still to come. */
static void it_waits_while_a_reply_is_missing_but_not_for_ever(struct kunit *test)
{
	static const char *const replies[] = { FROM_1, NULL };

	begin(test, true);
	KUNIT_EXPECT_FALSE(test, ends_early(test, ASK, replies));
	KUNIT_EXPECT_FALSE(test, both_answer_and_it_ends_early(test));
	KUNIT_EXPECT_FALSE(test, both_answer_and_it_ends_early(test));
	KUNIT_EXPECT_TRUE(test, both_answer_and_it_ends_early(test));
	fx_request(test, "B0C 023E", 0);
	KUNIT_EXPECT_GE(test, fx_expect(test, "B0C 023E"), 3000);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(the_last_answer_frees_the_line_even_for_the_same_parameter),
	KUNIT_CASE(not_unless_the_ids_are_declared),
	TEST_TABLE_CASE(it_waits_out_its_timeout),
	KUNIT_CASE(an_undeclared_display_that_answers_last_is_always_waited_for),
	TEST_TABLE_CASE(the_ids_have_to_be_proved_again),
	KUNIT_CASE(it_waits_while_another_frame_is_arriving),
	KUNIT_CASE(it_waits_while_a_reply_is_missing_but_not_for_ever),
	{},
};

FX_SUITE(answers, cases);
kunit_test_suite(answers_suite);
