// SPDX-License-Identifier: GPL-2.0
/* Requests to a display that is busy after a slow operation. */
#include "fixture.h"

#define POWER(n)    "A0A C203D6 000" #n
#define POWERED(n)  "0AB 00 C203D6 000" #n
#define HDMI	    "A0E 0060 0011"
#define IS_HDMI	    "0AF 00 0060 00 0011 0011"
#define READY_PROBE "A0C 0060"
#define READY	    "0AD 00 0060 00 0011 0003"
#define GET	    "A0C 0010"
#define GOT	    "0AD 00 0010 00 0064 0050"
#define ASK_POWER   "A0A 01D6"

static void switch_on(struct kunit *test)
{
	fx_request(test, POWER(1), FX_REPEAT);
	fx_exchange(test, POWER(1), POWERED(1));
}

static void switch_off(struct kunit *test)
{
	fx_request(test, POWER(4), FX_REPEAT);
	fx_exchange(test, POWER(4), POWERED(4));
}

/* Answer every frame with @reply, or not at all, until @job ends. Return: how long that took. */
static s64 reply_until_done(struct kunit *test, const struct job *job, const char *reply)
{
	ktime_t start = fx_now();
	struct necmon_msg msg;

	while (job->err == FX_PENDING && ktime_ms_delta(fx_now(), start) < 600000) {
		if (!fx_run_until(test, ktime_add_ms(fx_now(), 100)))
			continue;
		fx_next_frame(test, &msg);
		if (reply)
			fx_reply(test, reply);
	}
	return ktime_ms_delta(fx_now(), start);
}

static void a_slow_operation_gets_a_longer_timeout(struct kunit *test)
{
	struct job *job = fx_request(test, HDMI, FX_REPEAT);

	fx_expect(test, HDMI);
	fx_expect_silence(test, 4400);
	fx_reply(test, IS_HDMI);
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void requests_wait_in_order_while_others_are_served(struct kunit *test)
{
	struct job *input, *save;

	switch_on(test);
	input = fx_request(test, HDMI, FX_REPEAT);
	save = fx_request(test, "A0A 0C", 0);
	KUNIT_EXPECT_EQ(test, fx_expect(test, GET), 1000);
	fx_request(test, "B0A 0C", 0);
	fx_exchange(test, "B0A 0C", "0BB 00 0C");
	fx_expect(test, GET);
	fx_exchange(test, GET, FX_NULL);
	for (unsigned int i = 1; i < 25; i++)
		KUNIT_EXPECT_EQ(test, fx_exchange(test, i % 5 == 2 ? ASK_POWER : GET, FX_NULL),
				1000);
	fx_exchange(test, GET, GOT);
	fx_exchange(test, HDMI, IS_HDMI);
	KUNIT_EXPECT_EQ(test, input->err, 0);
	fx_exchange(test, READY_PROBE, READY);
	fx_exchange(test, "A0A 0C", "0AB 00 0C");
	KUNIT_EXPECT_EQ(test, save->err, 0);
}

static const struct {
	const char *what;
	void (*before)(struct kunit *test);
	const char *request, *reply;
	int err, seconds;
} endings[] = {
	{ "on, then NULL", switch_on, GET, FX_NULL, -EBUSY, 120 },
	{ "on, then silence", switch_on, GET, NULL, -ETIMEDOUT, 120 },
	{ "on, then NULL to a command", switch_on, "A0A 0C", FX_NULL, -EBUSY, 120 },
	{ "off, then NULL", switch_off, GET, FX_NULL, -EBUSY, 15 },
	{ "off, then silence", switch_off, GET, NULL, -ETIMEDOUT, 15 },
	{ "off, then NULL to on", switch_off, POWER(1), FX_NULL, -EBUSY, 120 },
};

TEST_TABLE(the_wait_for_a_busy_display_ends, endings, what)
{
	struct job *job;
	s64 ms;

	row->before(test);
	job = fx_request(test, row->request, FX_REPEAT);
	ms = reply_until_done(test, job, row->reply);
	KUNIT_EXPECT_EQ(test, job->err, row->err);
	KUNIT_EXPECT_GE(test, ms, row->seconds * 1000);
	KUNIT_EXPECT_LE(test, ms, row->seconds * 1000 + 8000);
}

static void an_unknown_command_does_not_pass_for_busy(struct kunit *test)
{
	struct job *job;

	switch_on(test);
	job = fx_request(test, "A0A CA02 00", FX_REPEAT);
	fx_exchange(test, GET, GOT);
	KUNIT_EXPECT_LT(test, reply_until_done(test, job, FX_NULL), 3000);
	KUNIT_EXPECT_EQ(test, job->err, -EBUSY);
}

static void a_broadcast_waits_until_none_is_busy(struct kunit *test)
{
	switch_on(test);
	fx_request(test, "*0E 0010 001E", FX_REPEAT);
	fx_request(test, "B0E 0060 0011", FX_REPEAT);
	fx_exchange(test, GET, FX_NULL);
	fx_exchange(test, GET, GOT);
	fx_expect(test, "*0E 0010 001E");
	fx_expect(test, "B0E 0060 0011");
}

static const struct {
	const char *what, *request, *reply;
} standby_answers[] = {
	{ "the power mode", ASK_POWER, "0AB 02 00 D6 00 0004 0001" },
	{ "the same as a parameter", "A0C 00D6", "0AD 00 00D6 00 0004 0001" },
	{ "off, from a power-on delay", ASK_POWER, "0AB 02 00 D6 00 0004 0004" },
	{ "the model", "A0A C217", "0AB C317 50343032" },
	{ "the input", READY_PROBE, READY },
	{ "the monitor ID", "A0C 023E", "0AD 00 023E 00 0064 0001" },
	{ "a refusal", "A0C 0012", "0AD 01 0012 00 0000 0000" },
};

TEST_TABLE(what_is_served_in_standby_proves_no_readiness, standby_answers, what)
{
	struct necmon_msg msg;

	switch_on(test);
	fx_request(test, row->request, NECMON_REQ_RAW);
	fx_exchange(test, row->request, row->reply);
	fx_request(test, "*0E 0010 001E", FX_REPEAT);
	fx_next_frame(test, &msg);
	KUNIT_EXPECT_EQ(test, (char)msg.dest, 'A');
}

static void a_slow_broadcast_leaves_all_busy(struct kunit *test)
{
	struct job *job;

	fx_request(test, "*0A C203D6 0001", FX_REPEAT);
	fx_expect(test, "*0A C203D6 0001");
	job = fx_request(test, "D0C 0010", FX_REPEAT);
	for (unsigned int i = 0; i < 10; i++)
		fx_exchange(test, i % 5 == 1 ? "D0A 01D6" : "D0C 0010", "0DB BE");
	fx_exchange(test, "D0C 0010", "0DD 00 0010 00 0064 0050");
	fx_expect_value(test, job, 80);
}

static void one_read_goes_between_slow_writes(struct kunit *test)
{
	struct job *read;

	fx_request(test, HDMI, FX_REPEAT);
	read = fx_request(test, GET, FX_REPEAT);
	fx_request(test, "A0C 0012", FX_REPEAT);
	for (unsigned int i = 0; i < 2; i++)
		fx_request(test, HDMI, FX_REPEAT);
	fx_exchange(test, HDMI, IS_HDMI);
	fx_exchange(test, READY_PROBE, READY);
	fx_exchange(test, HDMI, IS_HDMI);
	fx_exchange(test, READY_PROBE, FX_NULL);
	fx_exchange(test, READY_PROBE, READY);
	fx_exchange(test, GET, GOT);
	fx_expect_value(test, read, 80);
	fx_expect(test, HDMI);
}

static void a_read_that_always_draws_null_does_not_hold_a_slow_write(struct kunit *test)
{
	fx_request(test, HDMI, FX_REPEAT);
	fx_request(test, GET, FX_REPEAT);
	fx_request(test, HDMI, FX_REPEAT);
	fx_request(test, HDMI, FX_REPEAT);
	fx_request(test, POWER(4), FX_REPEAT);
	fx_exchange(test, HDMI, IS_HDMI);
	fx_exchange(test, READY_PROBE, READY);
	fx_exchange(test, HDMI, IS_HDMI);
	fx_exchange(test, READY_PROBE, READY);
	fx_exchange(test, GET, FX_NULL);
	fx_exchange(test, HDMI, IS_HDMI);
	fx_expect(test, POWER(4));
}

static void a_few_slow_writes_do_not_wait_for_a_poll(struct kunit *test)
{
	struct job *poll = fx_job(test, "A0A B1", FX_REPEAT);

	for (unsigned int i = 0; i < 4; i++)
		fx_request(test, HDMI, FX_REPEAT);
	poll->req.prio = NECMON_PRIO_POLL;
	fx_submit(test, poll);
	for (unsigned int i = 0; i < 3; i++) {
		fx_exchange(test, HDMI, IS_HDMI);
		fx_exchange(test, READY_PROBE, READY);
	}
	fx_expect(test, HDMI);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_slow_operation_gets_a_longer_timeout),
	KUNIT_CASE(requests_wait_in_order_while_others_are_served),
	TEST_TABLE_CASE(the_wait_for_a_busy_display_ends),
	KUNIT_CASE(an_unknown_command_does_not_pass_for_busy),
	KUNIT_CASE(a_broadcast_waits_until_none_is_busy),
	TEST_TABLE_CASE(what_is_served_in_standby_proves_no_readiness),
	KUNIT_CASE(a_slow_broadcast_leaves_all_busy),
	KUNIT_CASE(one_read_goes_between_slow_writes),
	KUNIT_CASE(a_read_that_always_draws_null_does_not_hold_a_slow_write),
	KUNIT_CASE(a_few_slow_writes_do_not_wait_for_a_poll),
	{},
};

FX_SUITE(busy, cases);
kunit_test_suite(busy_suite);
