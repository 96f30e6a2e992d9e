// SPDX-License-Identifier: GPL-2.0
/* The bus on a line that takes its bytes slowly or not at all, or keeps them. */
#include "fixture.h"

#define GET    "A0C 0010"
#define GOT_80 "0AD 00 0010 00 0064 0050"

static void a_line_may_take_a_byte_at_a_time(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct job *job;

	rig->room = 1;
	job = rig_ask(test, GET, 0);
	rig_exchange(test, GET, GOT_80);
	rig_expect_value(test, job, 80);
}

static void a_line_that_takes_nothing_wedges_nothing(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct job *job;

	rig->room = 0;
	job = rig_ask(test, "A0A 0C", RIG_REPEAT);
	rig_quiet(test, 5000);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, rig->discards, 3);

	rig->room = NECMON_FRAME_MAX;
	job = rig_ask(test, "A0A 0C", RIG_REPEAT);
	rig_exchange(test, "A0A 0C", "0AB 00 0C");
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void a_broadcast_that_is_stuck_in_the_line_fails(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct job *job;

	rig->backlog = true;
	rig->can_discard = true;
	job = rig_ask(test, "*0A 0C", 0);
	rig_expect(test, "*0A 0C");
	rig_quiet(test, 2000);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, rig->discards, 1);
}

static const struct {
	const char *what, *request;
	int err;
} stuck[] = {
	{ "a write", "A0A 0C", -EINPROGRESS },
	{ "a broadcast", "*0A 0C", -EINPROGRESS },
	{ "a read", GET, -ETIMEDOUT },
};

TEST_TABLE(a_frame_that_cannot_be_taken_back_is_the_last, stuck, what)
{
	struct job *job, *next;
	struct rig *rig = test->priv;

	rig->backlog = true;
	job = rig_ask(test, row->request, RIG_REPEAT);
	next = rig_ask(test, "B0A 0C", RIG_REPEAT);
	rig_expect(test, row->request);
	rig_quiet(test, 5000);
	KUNIT_EXPECT_EQ(test, job->err, row->err);
	KUNIT_EXPECT_EQ(test, next->err, -ETIMEDOUT);
	KUNIT_EXPECT_FALSE(test, hrtimer_is_queued(&rig->bus.timer));

	rig->backlog = false;
	next = rig_ask(test, "B0A 0C", RIG_REPEAT);
	KUNIT_EXPECT_GE(test, rig_exchange(test, "B0A 0C", "0BB 00 0C"), 1500);
	KUNIT_EXPECT_EQ(test, next->err, 0);
}

static void a_frame_that_was_stuck_for_a_moment_is_not_repeated(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct job *job;

	rig->backlog = true;
	job = rig_ask(test, "A0A 0C", RIG_REPEAT);
	rig_expect(test, "A0A 0C");
	rig_quiet(test, 4000);
	rig->backlog = false;
	rig_quiet(test, 1000);
	rig_reply(test, "0AB 00 0C");
	rig_quiet(test, 10000);
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static const struct {
	const char *what, *reply;
} late_failures[] = {
	{ "NULL", RIG_NULL },
	{ "a refusal", "0AB 01 0C" },
};

TEST_TABLE(a_write_that_is_stuck_does_not_fail_by, late_failures, what)
{
	struct rig *rig = test->priv;
	struct job *job;

	rig_tune(test, NECMON_RETRIES, 1);
	job = rig_ask(test, "A0A 0C", RIG_REPEAT);
	rig_expect(test, "A0A 0C");
	rig_expect(test, "A0A 0C");
	rig->backlog = true;
	rig_reply(test, row->reply);
	rig_quiet(test, 5000);
	KUNIT_EXPECT_EQ(test, job->err, -EINPROGRESS);
}

static void a_cancelled_write_that_the_line_has_not_taken_is_not_sent(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig->room = 0;
	rig_cancel(test, rig_ask(test, "A0A 0C", RIG_REPEAT));
	rig->room = NECMON_FRAME_MAX;
	rig_quiet(test, 10000);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_line_may_take_a_byte_at_a_time),
	KUNIT_CASE(a_line_that_takes_nothing_wedges_nothing),
	KUNIT_CASE(a_broadcast_that_is_stuck_in_the_line_fails),
	TEST_TABLE_CASE(a_frame_that_cannot_be_taken_back_is_the_last),
	KUNIT_CASE(a_frame_that_was_stuck_for_a_moment_is_not_repeated),
	TEST_TABLE_CASE(a_write_that_is_stuck_does_not_fail_by),
	KUNIT_CASE(a_cancelled_write_that_the_line_has_not_taken_is_not_sent),
	{},
};

RIG_SUITE(stuck_port, cases);
kunit_test_suite(stuck_port_suite);
