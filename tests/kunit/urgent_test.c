// SPDX-License-Identifier: GPL-2.0
/* The urgent request, which carries the watchdog's keep-alives: what may delay it, and how long. */
#include "fixture.h"

#define PING	  "A0E 119E 0001"
#define PINGED	  "0AF 00 119E 00 0002 0001"
#define GET	  "B0C 0010"
#define GOT	  "0BD 00 0010 00 0064 0050"
#define SET	  "A0E 0010 0050"
#define HDMI	  "B0E 0060 0011"
#define BROADCAST "*0E 0010 001E"

static void ping(struct kunit *test)
{
	fx_urgent(test, PING, true, false);
}

static int outcome(struct kunit *test)
{
	return ((struct fixture *)test->priv)->urgent_err;
}

static void start_writes(struct kunit *test)
{
	for (unsigned int i = 0; i < 20; i++)
		fx_request(test, SET, FX_REPEAT);
	fx_expect(test, SET);
}

static void start_broadcasts(struct kunit *test)
{
	for (unsigned int i = 0; i < 3; i++)
		fx_request(test, BROADCAST, FX_REPEAT);
	fx_expect(test, BROADCAST);
}

/* Each probe has an ID of its own, from 6 on, and gets no reply. */
static void queue_probes(struct kunit *test, unsigned int count, enum necmon_priority prio)
{
	for (unsigned int i = 0; i < count; i++) {
		struct job *job = fx_job(test, "F0A 01D6", NECMON_REQ_PROBE);

		job->req.msg.dest += i;
		job->req.prio = prio;
		KUNIT_ASSERT_EQ(test, fx_submit(test, job), 0);
	}
}

static void start_scan(struct kunit *test)
{
	queue_probes(test, 10, NECMON_PRIO_SCAN);
	fx_expect(test, "F0A 01D6");
}

static void make_it_busy(struct kunit *test)
{
	fx_request(test, "A0A C203D6 0001", FX_REPEAT);
	fx_exchange(test, "A0A C203D6 0001", "0AB 00 C203D6 0001");
	fx_request(test, SET, FX_REPEAT);
}

static void make_all_busy(struct kunit *test)
{
	fx_request(test, "*0A C203D6 0001", FX_REPEAT);
	fx_expect(test, "*0A C203D6 0001");
	fx_request(test, GET, FX_REPEAT);
}

static void take_it_offline(struct kunit *test)
{
	fx_request(test, "A0A 01D6", FX_REPEAT);
	for (unsigned int i = 0; i < 3; i++)
		fx_expect(test, "A0A 01D6");
	fx_expect_silence(test, 1600);
	KUNIT_ASSERT_FALSE(test, ((struct fixture *)test->priv)->online[1]);
}

static void fill_the_late_replies(struct kunit *test)
{
	struct necmon_msg msg;

	fx_tune(test, NECMON_TIMEOUT_MS, 60000);
	queue_probes(test, NECMON_LATE_REPLIES_MAX + 1, NECMON_PRIO_READ);
	for (unsigned int i = 0; i < NECMON_LATE_REPLIES_MAX; i++)
		fx_next_frame(test, &msg);
	fx_expect_silence(test, 5000);
}

static const struct {
	const char *what;
	void (*before)(struct kunit *test);
} loads[] = {
	{ "a queue of writes", start_writes },
	{ "broadcasts", start_broadcasts },
	{ "a scan", start_scan },
	{ "its display is busy", make_it_busy },
	{ "all are busy", make_all_busy },
	{ "its display is offline", take_it_offline },
	{ "a full table of late replies", fill_the_late_replies },
};

TEST_TABLE(it_is_the_next_frame, loads, what)
{
	row->before(test);
	ping(test);
	KUNIT_EXPECT_LE(test, fx_exchange(test, PING, PINGED), 1600);
	KUNIT_EXPECT_EQ(test, outcome(test), 0);
	KUNIT_EXPECT_TRUE(test, ((struct fixture *)test->priv)->online[1]);
}

static void it_keeps_the_packet_interval(struct kunit *test)
{
	fx_request(test, GET, FX_REPEAT);
	fx_exchange(test, GET, GOT);
	ping(test);
	KUNIT_EXPECT_GT(test, fx_expect(test, PING), 600);
}

static void noise_does_not_delay_it(struct kunit *test)
{
	fx_request(test, GET, FX_REPEAT);
	fx_exchange(test, GET, GOT);
	ping(test);
	for (unsigned int i = 0; i < 5; i++) {
		fx_expect_silence(test, 100);
		fx_receive_hex(test, "55");
	}
	KUNIT_EXPECT_LE(test, fx_expect(test, PING), 110);
}

static void a_stray_frame_restarts_its_interval(struct kunit *test)
{
	fx_request(test, GET, FX_REPEAT);
	fx_exchange(test, GET, GOT);
	ping(test);
	fx_expect_silence(test, 500);
	fx_reply(test, GOT);
	KUNIT_EXPECT_GT(test, fx_expect(test, PING), 600);
}

static void it_goes_between_a_selector_and_its_read(struct kunit *test)
{
	struct job *job = fx_ask_sensor(test, 2, FX_REPEAT);

	fx_request(test, "A0E 0278 0003", NECMON_REQ_RAW);
	fx_exchange(test, "A0E 0278 0002", "0AF 00 0278 00 0003 0002");
	ping(test);
	fx_exchange(test, PING, PINGED);
	fx_exchange(test, "A0C 0279", "0AD 00 0279 00 FFFF 0032");
	fx_expect_value(test, job, 0x32);
}

static const struct {
	const char *what;
	u32 interval_ms, timeout_ms;
} tunings[] = {
	{ "the defaults", 600, 1500 },
	{ "no interval", 0, 1500 },
	{ "a long interval", 5000, 200 },
	{ "a long timeout", 600, 20000 },
};

/* Each reply comes at the last moment, so that the whole interval has to follow it. */
TEST_TABLE(the_worst_delay_is_reached_and_not_exceeded, tunings, what)
{
	s64 worst = necmon_urgent_worst_delay_ms(row->interval_ms, row->timeout_ms), ms;
	ktime_t due;

	fx_tune(test, NECMON_INTERVAL_MS, row->interval_ms);
	fx_tune(test, NECMON_TIMEOUT_MS, row->timeout_ms);
	fx_request(test, HDMI, FX_REPEAT);
	fx_expect(test, HDMI);
	due = fx_now();
	ping(test);
	fx_expect_silence(test, 3 * row->timeout_ms);
	fx_reply(test, "0BF 00 0060 00 0011 0011");
	fx_expect(test, PING);
	fx_urgent(test, PING, false, false);
	fx_expect_silence(test, row->timeout_ms);
	fx_reply(test, FX_NULL);
	fx_expect(test, PING);
	ms = ktime_ms_delta(fx_now(), due);
	KUNIT_EXPECT_LE(test, ms, worst);
	KUNIT_EXPECT_GE(test, ms, worst - 400);
}

static void a_flood_of_them_leaves_every_other_turn(struct kunit *test)
{
	for (unsigned int i = 0; i < 3; i++) {
		ping(test);
		fx_expect(test, PING);
		fx_request(test, GET, FX_REPEAT);
		ping(test);
		fx_reply(test, PINGED);
		fx_exchange(test, GET, GOT);
	}
}

static void its_retry_does_not_yield(struct kunit *test)
{
	ping(test);
	fx_expect(test, PING);
	fx_request(test, GET, FX_REPEAT);
	fx_urgent(test, PING, false, false);
	fx_expect(test, PING);
	KUNIT_EXPECT_EQ(test, outcome(test), -ETIMEDOUT);
}

static void its_timeouts_take_no_display_offline(struct kunit *test)
{
	for (unsigned int i = 0; i < 10; i++) {
		ping(test);
		fx_expect(test, PING);
	}
	KUNIT_EXPECT_TRUE(test, ((struct fixture *)test->priv)->online[1]);
}

static void its_late_null_fails_no_write_that_has_one_try(struct kunit *test)
{
	struct job *save;

	ping(test);
	fx_expect(test, PING);
	save = fx_request(test, "A0A 0C", 0);
	fx_exchange(test, "A0A 0C", FX_NULL);
	fx_reply(test, "0AB 00 0C");
	KUNIT_EXPECT_EQ(test, save->err, 0);
}

static void at_the_end_it_cuts_a_wait_short_and_has_the_line_to_itself(struct kunit *test)
{
	fx_request(test, HDMI, FX_REPEAT);
	fx_request(test, SET, FX_REPEAT);
	fx_expect(test, HDMI);
	fx_urgent(test, PING, true, true);
	KUNIT_EXPECT_LE(test, fx_expect(test, PING), 700);
	fx_expect_silence(test, 700);
	KUNIT_EXPECT_EQ(test, outcome(test), -ETIMEDOUT);
	fx_expect_silence(test, 10000);
}

static struct kunit_case cases[] = {
	TEST_TABLE_CASE(it_is_the_next_frame),
	KUNIT_CASE(it_keeps_the_packet_interval),
	KUNIT_CASE(noise_does_not_delay_it),
	KUNIT_CASE(a_stray_frame_restarts_its_interval),
	KUNIT_CASE(it_goes_between_a_selector_and_its_read),
	TEST_TABLE_CASE(the_worst_delay_is_reached_and_not_exceeded),
	KUNIT_CASE(a_flood_of_them_leaves_every_other_turn),
	KUNIT_CASE(its_retry_does_not_yield),
	KUNIT_CASE(its_timeouts_take_no_display_offline),
	KUNIT_CASE(its_late_null_fails_no_write_that_has_one_try),
	KUNIT_CASE(at_the_end_it_cuts_a_wait_short_and_has_the_line_to_itself),
	{},
};

FX_SUITE(urgent, cases);
kunit_test_suite(urgent_suite);
