// SPDX-License-Identifier: GPL-2.0
/* The bus after a slow operation. */
#include "fixture.h"

#define POWER(n)   "A0A C203D6 000" #n
#define POWERED(n) "0AB 00 C203D6 000" #n
#define HDMI	   "A0E 0060 0011"
#define IS_HDMI	   "0AF 00 0060 00 0011 0011"
#define KNOCK	   "A0C 0060"
#define READY	   "0AD 00 0060 00 0011 0003"
#define GET	   "A0C 0010"
#define GOT	   "0AD 00 0010 00 0064 0050"
#define ASK_POWER  "A0A 01D6"

static void switch_on(struct kunit *test)
{
	rig_ask(test, POWER(1), RIG_REPEAT);
	rig_exchange(test, POWER(1), POWERED(1));
}

static void switch_off(struct kunit *test)
{
	rig_ask(test, POWER(4), RIG_REPEAT);
	rig_exchange(test, POWER(4), POWERED(4));
}

/* Answer every frame with @reply, or not at all, until @job ends. Return: how long that took. */
static s64 stonewall(struct kunit *test, const struct job *job, const char *reply)
{
	ktime_t start = rig_now();
	struct necmon_msg msg;

	while (job->err == RIG_PENDING && ktime_ms_delta(rig_now(), start) < 600000) {
		if (!rig_run_until(test, ktime_add_ms(rig_now(), 100)))
			continue;
		rig_take(test, &msg);
		if (reply)
			rig_reply(test, reply);
	}
	return ktime_ms_delta(rig_now(), start);
}

static void a_slow_operation_gets_a_longer_timeout(struct kunit *test)
{
	struct job *job = rig_ask(test, HDMI, RIG_REPEAT);

	rig_expect(test, HDMI);
	rig_quiet(test, 4400);
	rig_reply(test, IS_HDMI);
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void requests_wait_in_order_while_others_are_served(struct kunit *test)
{
	struct job *input, *save;

	switch_on(test);
	input = rig_ask(test, HDMI, RIG_REPEAT);
	save = rig_ask(test, "A0A 0C", 0);
	KUNIT_EXPECT_EQ(test, rig_expect(test, GET), 1000);
	rig_ask(test, "B0A 0C", 0);
	rig_exchange(test, "B0A 0C", "0BB 00 0C");
	rig_expect(test, GET);
	rig_exchange(test, GET, RIG_NULL);
	for (unsigned int i = 1; i < 25; i++)
		KUNIT_EXPECT_EQ(test, rig_exchange(test, i % 5 == 2 ? ASK_POWER : GET, RIG_NULL),
				1000);
	rig_exchange(test, GET, GOT);
	rig_exchange(test, HDMI, IS_HDMI);
	KUNIT_EXPECT_EQ(test, input->err, 0);
	rig_exchange(test, KNOCK, READY);
	rig_exchange(test, "A0A 0C", "0AB 00 0C");
	KUNIT_EXPECT_EQ(test, save->err, 0);
}

static const struct {
	const char *what;
	void (*before)(struct kunit *test);
	const char *request, *reply;
	int err, seconds;
} endings[] = {
	{ "on, then NULL", switch_on, GET, RIG_NULL, -EBUSY, 120 },
	{ "on, then silence", switch_on, GET, NULL, -ETIMEDOUT, 120 },
	{ "on, then NULL to a command", switch_on, "A0A 0C", RIG_NULL, -EBUSY, 120 },
	{ "off, then NULL", switch_off, GET, RIG_NULL, -EBUSY, 15 },
	{ "off, then silence", switch_off, GET, NULL, -ETIMEDOUT, 15 },
	{ "off, then NULL to on", switch_off, POWER(1), RIG_NULL, -EBUSY, 120 },
};

TEST_TABLE(patience_ends, endings, what)
{
	struct job *job;
	s64 ms;

	row->before(test);
	job = rig_ask(test, row->request, RIG_REPEAT);
	ms = stonewall(test, job, row->reply);
	KUNIT_EXPECT_EQ(test, job->err, row->err);
	KUNIT_EXPECT_GE(test, ms, row->seconds * 1000);
	KUNIT_EXPECT_LE(test, ms, row->seconds * 1000 + 8000);
}

static void an_unknown_command_does_not_pass_for_busy(struct kunit *test)
{
	struct job *job;

	switch_on(test);
	job = rig_ask(test, "A0A CA02 00", RIG_REPEAT);
	rig_exchange(test, GET, GOT);
	KUNIT_EXPECT_LT(test, stonewall(test, job, RIG_NULL), 3000);
	KUNIT_EXPECT_EQ(test, job->err, -EBUSY);
}

static void power_on_may_be_obeyed_without_a_word(struct kunit *test)
{
	struct job *job = rig_ask(test, POWER(1), RIG_REPEAT);

	rig_expect(test, POWER(1));
	for (unsigned int i = 0; i < 20; i++)
		rig_exchange(test, ASK_POWER, RIG_NULL);
	rig_exchange(test, ASK_POWER, "0AB 02 00 D6 00 0004 0001");
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void a_broadcast_waits_until_none_is_busy(struct kunit *test)
{
	switch_on(test);
	rig_ask(test, "*0E 0010 001E", RIG_REPEAT);
	rig_ask(test, "B0E 0060 0011", RIG_REPEAT);
	rig_exchange(test, GET, RIG_NULL);
	rig_exchange(test, GET, GOT);
	rig_expect(test, "*0E 0010 001E");
	rig_expect(test, "B0E 0060 0011");
}

static const struct {
	const char *what, *request, *reply;
} standby_answers[] = {
	{ "the power mode", ASK_POWER, "0AB 02 00 D6 00 0004 0001" },
	{ "the same as a parameter", "A0C 00D6", "0AD 00 00D6 00 0004 0001" },
	{ "off, from a power-on delay", ASK_POWER, "0AB 02 00 D6 00 0004 0004" },
	{ "the model", "A0A C217", "0AB C317 50343032" },
	{ "the input", KNOCK, READY },
	{ "the monitor ID", "A0C 023E", "0AD 00 023E 00 0064 0001" },
	{ "a refusal", "A0C 0012", "0AD 01 0012 00 0000 0000" },
};

TEST_TABLE(what_is_served_in_standby_proves_no_readiness, standby_answers, what)
{
	struct necmon_msg msg;

	switch_on(test);
	rig_ask(test, row->request, NECMON_REQ_RAW);
	rig_exchange(test, row->request, row->reply);
	rig_ask(test, "*0E 0010 001E", RIG_REPEAT);
	rig_take(test, &msg);
	KUNIT_EXPECT_EQ(test, (char)msg.dest, 'A');
}

static void a_slow_broadcast_leaves_all_busy(struct kunit *test)
{
	struct job *job;

	rig_ask(test, "*0A C203D6 0001", RIG_REPEAT);
	rig_expect(test, "*0A C203D6 0001");
	job = rig_ask(test, "D0C 0010", RIG_REPEAT);
	for (unsigned int i = 0; i < 10; i++)
		rig_exchange(test, i % 5 == 1 ? "D0A 01D6" : "D0C 0010", "0DB BE");
	rig_exchange(test, "D0C 0010", "0DD 00 0010 00 0064 0050");
	rig_expect_value(test, job, 80);
}

static void one_read_goes_between_slow_writes(struct kunit *test)
{
	struct job *read;

	rig_ask(test, HDMI, RIG_REPEAT);
	read = rig_ask(test, GET, RIG_REPEAT);
	rig_ask(test, "A0C 0012", RIG_REPEAT);
	rig_ask(test, HDMI, RIG_REPEAT);
	rig_exchange(test, HDMI, IS_HDMI);
	rig_exchange(test, KNOCK, RIG_NULL);
	rig_exchange(test, KNOCK, READY);
	rig_exchange(test, GET, GOT);
	rig_expect_value(test, read, 80);
	rig_expect(test, HDMI);
}

static void a_read_that_always_draws_null_does_not_hold_a_slow_write(struct kunit *test)
{
	rig_ask(test, HDMI, RIG_REPEAT);
	rig_ask(test, GET, RIG_REPEAT);
	rig_ask(test, HDMI, RIG_REPEAT);
	rig_ask(test, POWER(4), RIG_REPEAT);
	rig_exchange(test, HDMI, IS_HDMI);
	rig_exchange(test, KNOCK, READY);
	rig_exchange(test, GET, RIG_NULL);
	rig_exchange(test, HDMI, IS_HDMI);
	rig_expect(test, POWER(4));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_slow_operation_gets_a_longer_timeout),
	KUNIT_CASE(requests_wait_in_order_while_others_are_served),
	TEST_TABLE_CASE(patience_ends),
	KUNIT_CASE(an_unknown_command_does_not_pass_for_busy),
	KUNIT_CASE(power_on_may_be_obeyed_without_a_word),
	KUNIT_CASE(a_broadcast_waits_until_none_is_busy),
	TEST_TABLE_CASE(what_is_served_in_standby_proves_no_readiness),
	KUNIT_CASE(a_slow_broadcast_leaves_all_busy),
	KUNIT_CASE(one_read_goes_between_slow_writes),
	KUNIT_CASE(a_read_that_always_draws_null_does_not_hold_a_slow_write),
	{},
};

RIG_SUITE(busy, cases);
kunit_test_suite(busy_suite);
