// SPDX-License-Identifier: GPL-2.0
/* A port that takes its bytes slowly or not at all, or does not send them. */
#include "fixture.h"

#define GET    "A0C 0010"
#define GOT_80 "0AD 00 0010 00 0064 0050"

static void a_line_may_take_a_byte_at_a_time(struct kunit *test)
{
	struct fixture *fx = test->priv;
	struct job *job;

	fx->room = 1;
	job = fx_request(test, GET, 0);
	fx_exchange(test, GET, GOT_80);
	fx_expect_value(test, job, 80);
}

static void a_line_that_takes_nothing_blocks_no_later_request(struct kunit *test)
{
	struct fixture *fx = test->priv;
	struct job *job;

	fx->room = 0;
	job = fx_request(test, "A0A 0C", FX_REPEAT);
	fx_expect_silence(test, 5000);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, fx->flushes, 3);

	fx->room = NECMON_FRAME_MAX;
	job = fx_request(test, "A0A 0C", FX_REPEAT);
	fx_exchange(test, "A0A 0C", "0AB 00 0C");
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void a_broadcast_that_is_stuck_in_the_line_fails(struct kunit *test)
{
	struct fixture *fx = test->priv;
	struct job *job;

	fx->tx_pending = true;
	fx->can_flush = true;
	job = fx_request(test, "*0A 0C", 0);
	fx_expect(test, "*0A 0C");
	fx_expect_silence(test, 2000);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, fx->flushes, 1);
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
	struct fixture *fx = test->priv;

	fx->tx_pending = true;
	job = fx_request(test, row->request, FX_REPEAT);
	next = fx_request(test, "B0A 0C", FX_REPEAT);
	fx_expect(test, row->request);
	fx_expect_silence(test, 5000);
	KUNIT_EXPECT_EQ(test, job->err, row->err);
	KUNIT_EXPECT_EQ(test, next->err, -ETIMEDOUT);
	KUNIT_EXPECT_FALSE(test, hrtimer_is_queued(&fx->transport.timer));

	fx->tx_pending = false;
	next = fx_request(test, "B0A 0C", FX_REPEAT);
	KUNIT_EXPECT_GE(test, fx_exchange(test, "B0A 0C", "0BB 00 0C"), 1500);
	KUNIT_EXPECT_EQ(test, next->err, 0);
}

TEST_TABLE(a_removal_does_not_hide_that_a_write_may_still_go_out, stuck, what)
{
	struct fixture *fx = test->priv;
	struct job *job, *next;

	fx->tx_pending = true;
	job = fx_request(test, row->request, FX_REPEAT);
	fx_expect(test, row->request);
	next = fx_request(test, "A0A 0C", FX_REPEAT);
	necmon_transport_stop(&fx->transport);
	KUNIT_EXPECT_EQ(test, job->err, row->err == -EINPROGRESS ? -EINPROGRESS : -ENODEV);
	KUNIT_EXPECT_EQ(test, next->err, -ENODEV);
}

static void a_frame_that_was_stuck_for_a_moment_is_not_repeated(struct kunit *test)
{
	struct fixture *fx = test->priv;
	struct job *job;

	fx->tx_pending = true;
	job = fx_request(test, "A0A 0C", FX_REPEAT);
	fx_expect(test, "A0A 0C");
	fx_expect_silence(test, 4000);
	fx->tx_pending = false;
	fx_expect_silence(test, 1000);
	fx_reply(test, "0AB 00 0C");
	fx_expect_silence(test, 10000);
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static const struct {
	const char *what, *reply;
} late_failures[] = {
	{ "NULL", FX_NULL },
	{ "a refusal", "0AB 01 0C" },
};

TEST_TABLE(a_write_that_is_stuck_does_not_fail_by, late_failures, what)
{
	struct fixture *fx = test->priv;
	struct job *job;

	fx_tune(test, NECMON_RETRIES, 1);
	job = fx_request(test, "A0A 0C", FX_REPEAT);
	fx_expect(test, "A0A 0C");
	fx_expect(test, "A0A 0C");
	fx->tx_pending = true;
	fx_reply(test, row->reply);
	fx_expect_silence(test, 5000);
	KUNIT_EXPECT_EQ(test, job->err, -EINPROGRESS);
}

static void a_late_null_lets_no_frame_follow_a_read_that_is_stuck(struct kunit *test)
{
	struct fixture *fx = test->priv;

	fx->tx_pending = true;
	fx_request(test, GET, 0);
	fx_request(test, "B0C 0010", 0);
	fx_expect(test, GET);
	fx_reply(test, FX_NULL);
	fx_expect_silence(test, 10000);
}

static const struct {
	const char *what, *request;
} raw_writes[] = {
	{ "to a display", "A0A 0C" },
	{ "to all", "*0A 0C" },
};

TEST_TABLE(a_raw_frame_that_never_left_has_no_reply, raw_writes, what)
{
	struct fixture *fx = test->priv;
	struct job *job;

	fx->tx_pending = true;
	fx->can_flush = true;
	job = fx_request(test, row->request, NECMON_REQ_RAW);
	fx_expect(test, row->request);
	fx_reply(test, FX_NULL);
	fx_expect_silence(test, 10000);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
}

static void a_sensor_is_selected_again_if_its_read_was_stuck(struct kunit *test)
{
	struct job *job = fx_ask_sensor(test, 2, FX_REPEAT);
	struct fixture *fx = test->priv;

	fx_exchange(test, "A0E 0278 0002", "0AF 00 0278 00 0003 0002");
	fx_expect(test, "A0C 0279");
	fx->tx_pending = true;
	fx_expect_silence(test, 3000);
	fx->tx_pending = false;
	fx_reply(test, "0AD 00 0279 00 FFFF 0011");
	fx_exchange(test, "A0E 0278 0002", "0AF 00 0278 00 0003 0002");
	fx_exchange(test, "A0C 0279", "0AD 00 0279 00 FFFF 0022");
	fx_expect_value(test, job, 0x22);
}

static void a_cancelled_write_that_the_line_has_not_taken_is_not_sent(struct kunit *test)
{
	struct fixture *fx = test->priv;

	fx->room = 0;
	fx_cancel(test, fx_request(test, "A0A 0C", FX_REPEAT));
	fx->room = NECMON_FRAME_MAX;
	fx_expect_silence(test, 10000);
}

static void a_cancelled_value_is_not_sent_for_a_write_that_was_merged_into_it(struct kunit *test)
{
	unsigned int flags = FX_REPEAT | NECMON_REQ_MERGEABLE;
	struct fixture *fx = test->priv;
	struct job *later;

	fx_request(test, GET, 0);
	fx_request(test, "A0E 0010 0001", flags);
	later = fx_request(test, "A0E 0010 0002", flags);
	fx_exchange(test, GET, GOT_80);
	fx->room = 0;
	fx_expect_silence(test, 1000);
	fx_cancel(test, later);
	fx->room = NECMON_FRAME_MAX;
	fx_expect(test, "A0E 0010 0001");
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_line_may_take_a_byte_at_a_time),
	KUNIT_CASE(a_line_that_takes_nothing_blocks_no_later_request),
	KUNIT_CASE(a_broadcast_that_is_stuck_in_the_line_fails),
	TEST_TABLE_CASE(a_frame_that_cannot_be_taken_back_is_the_last),
	TEST_TABLE_CASE(a_removal_does_not_hide_that_a_write_may_still_go_out),
	KUNIT_CASE(a_frame_that_was_stuck_for_a_moment_is_not_repeated),
	TEST_TABLE_CASE(a_write_that_is_stuck_does_not_fail_by),
	KUNIT_CASE(a_late_null_lets_no_frame_follow_a_read_that_is_stuck),
	TEST_TABLE_CASE(a_raw_frame_that_never_left_has_no_reply),
	KUNIT_CASE(a_sensor_is_selected_again_if_its_read_was_stuck),
	KUNIT_CASE(a_cancelled_write_that_the_line_has_not_taken_is_not_sent),
	KUNIT_CASE(a_cancelled_value_is_not_sent_for_a_write_that_was_merged_into_it),
	{},
};

FX_SUITE(stuck_port, cases);
kunit_test_suite(stuck_port_suite);
