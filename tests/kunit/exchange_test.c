// SPDX-License-Identifier: GPL-2.0
/* One request at a time: pacing, matching and retries. */
#include "fixture.h"

#define ASK_POWER    "A0A 01D6"
#define GET	     "A0C 0010"
#define GOT_80	     "0AD 00 0010 00 0064 0050"
#define GOT_30	     "0AD 00 0010 00 0064 001E"
#define BAD_CHECK_80 "01303041443132 02 30303030313030303030363430303530 03 FF0D"
#define SELECT(n)    "A0E 0278 000" #n
#define SELECTED(n)  "0AF 00 0278 00 0003 000" #n
#define KEY	     "A0A C210 0017 03"
#define TEMPERATURE  "A0C 0279"
#define DEGREES(hex) "0AD 00 0279 00 FFFF " #hex

static u64 stat(struct kunit *test, enum necmon_stat which)
{
	return ((struct fixture *)test->priv)->transport.stats[which];
}

static void interval_counts_from_the_last_byte(struct kunit *test)
{
	fx_request(test, GET, 0);
	fx_request(test, "A0C 0012", 0);
	KUNIT_EXPECT_EQ(test, fx_expect(test, GET), 0);
	fx_expect_silence(test, 200);
	fx_reply(test, GOT_80);
	fx_expect_silence(test, 500);
	fx_receive_hex(test, "55");
	fx_expect_silence(test, 600);
	KUNIT_EXPECT_LE(test, fx_expect(test, "A0C 0012"), 2);
}

static void interval_zero_waits_for_the_reply_only(struct kunit *test)
{
	fx_tune(test, NECMON_INTERVAL_MS, 0);
	fx_request(test, GET, 0);
	fx_request(test, "A0C 0012", 0);
	fx_exchange(test, GET, GOT_80);
	KUNIT_EXPECT_EQ(test, fx_expect(test, "A0C 0012"), 0);
}

static void endless_noise_delays_a_frame_for_a_while(struct kunit *test)
{
	unsigned int ms = 0;

	fx_receive_hex(test, "55");
	fx_request(test, GET, 0);
	for (; ms < 10000 && !fx_run_until(test, ktime_add_ms(fx_now(), 100)); ms += 100)
		fx_receive_hex(test, "55");
	KUNIT_EXPECT_EQ(test, ms, 1500 + 600);
}

static const struct {
	const char *what, *hex, *msg;
	enum necmon_stat counter;
} other_input[] = {
	{ "noise", "6C6F67696E3A20", NULL, NECMON_STAT_RX_NOISE_BYTES },
	{ "a false header", "01303041444646 02", NULL, NECMON_STAT_RX_BAD_LENGTH },
	{ "half a reply", "01303041443132 02 303030", NULL, NECMON_STAT_RX_BAD_LENGTH },
	{ "a wrong check byte", BAD_CHECK_80, NULL, NECMON_STAT_RX_BAD_CHECK },
	{ "our own echo", NULL, GET, NECMON_STAT_RX_ECHOES },
	{ "another display", NULL, "0BD 00 0010 00 0064 0050", NECMON_STAT_RX_STRAY },
	{ "another display's NULL", NULL, "0BB BE", NECMON_STAT_RX_STRAY },
	{ "another parameter", NULL, "0AD 00 0012 00 0064 0050", NECMON_STAT_RX_STRAY },
	{ "a set's reply", NULL, "0AF 00 0010 00 0064 0050", NECMON_STAT_RX_STRAY },
	{ "a short reply", NULL, "0AD 00 0010 00 0064", NECMON_STAT_RX_MALFORMED },
};

TEST_TABLE(the_reply_is_found_behind, other_input, what)
{
	struct job *job = fx_request(test, GET, FX_REPEAT);

	fx_expect(test, GET);
	if (row->hex)
		fx_receive_hex(test, row->hex);
	else
		fx_reply(test, row->msg);
	fx_reply(test, GOT_30);
	fx_expect_silence(test, 100);
	fx_expect_value(test, job, 30);
	KUNIT_EXPECT_GT(test, stat(test, row->counter), 0);
	fx_expect_silence(test, 10000);
}

static const struct {
	const char *what, *hex, *msg;
	unsigned int flags, frames;
	int err;
} failures[] = {
	{ "damage", BAD_CHECK_80, NULL, FX_REPEAT, 3, -EBADMSG },
	{ "NULL", NULL, FX_NULL, FX_REPEAT, 3, -EBUSY },
	{ "a refusal", NULL, "0AD 01 0010 00 0000 0000", FX_REPEAT, 1, -EOPNOTSUPP },
	{ "silence, once", NULL, NULL, 0, 1, -ETIMEDOUT },
	{ "damage, once", BAD_CHECK_80, NULL, 0, 1, -EBADMSG },
	{ "NULL, once", NULL, FX_NULL, 0, 1, -EBUSY },
	{ "NULL, raw", NULL, FX_NULL, NECMON_REQ_RAW, 1, 0 },
};

TEST_TABLE(tries_and_errors, failures, what)
{
	struct job *job = fx_request(test, GET, row->flags);

	for (unsigned int i = 0; i < row->frames; i++) {
		fx_expect(test, GET);
		if (row->hex)
			fx_receive_hex(test, row->hex);
		if (row->msg)
			fx_reply(test, row->msg);
	}
	fx_expect_silence(test, 10000);
	KUNIT_EXPECT_EQ(test, job->err, row->err);
	KUNIT_EXPECT_EQ(test, stat(test, NECMON_STAT_RETRIES), row->frames - 1);
}

static void a_dead_display_is_reported_in_5_s_then_at_once(struct kunit *test)
{
	struct fixture *fx = test->priv;
	struct job *job, *write;
	s64 ms = 0;

	fx_request(test, GET, 0);
	fx_exchange(test, GET, GOT_80);
	job = fx_request(test, GET, FX_REPEAT);
	ms += fx_expect(test, GET);
	ms += fx_expect(test, GET);
	ms += fx_expect(test, ASK_POWER);
	fx_expect_silence(test, 5000 - ms);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_FALSE(test, fx->online[1]);
	KUNIT_EXPECT_EQ(test, fx_request(test, GET, FX_REPEAT)->err, -ETIMEDOUT);

	write = fx_request(test, "A0A 0C", FX_REPEAT);
	fx_exchange(test, "A0A 0C", "0AB 00 0C");
	KUNIT_EXPECT_EQ(test, write->err, 0);
	KUNIT_EXPECT_TRUE(test, fx->online[1]);
}

static void silence_to_one_request_leaves_a_display_online(struct kunit *test)
{
	struct job *job = fx_request(test, GET, FX_REPEAT);

	fx_expect(test, GET);
	fx_expect(test, GET);
	fx_exchange(test, ASK_POWER, "0AB 02 00 D6 00 0004 0004");
	fx_expect(test, GET);
	fx_expect_silence(test, 10000);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_TRUE(test, ((struct fixture *)test->priv)->online[1]);
}

static void a_late_reply_is_not_another_sensors(struct kunit *test)
{
	struct job *second;

	fx_ask_sensor(test, 1, 0);
	second = fx_ask_sensor(test, 2, 0);
	fx_exchange(test, SELECT(1), SELECTED(1));
	fx_expect(test, TEMPERATURE);
	fx_expect_silence(test, 4400);
	fx_reply(test, DEGREES(0011));
	fx_exchange(test, SELECT(2), SELECTED(2));
	fx_exchange(test, TEMPERATURE, DEGREES(0022));
	fx_expect_value(test, second, 0x22);
	KUNIT_EXPECT_EQ(test, stat(test, NECMON_STAT_RX_LATE), 1);
}

static void a_late_reply_does_not_undo_a_write(struct kunit *test)
{
	struct job *read = fx_request(test, GET, FX_REPEAT);

	fx_request(test, "A0E 0010 001E", 0);
	fx_expect(test, GET);
	fx_exchange(test, "A0E 0010 001E", "0AF 00 0010 00 0064 001E");
	fx_expect_silence(test, 2500);
	fx_reply(test, GOT_80);
	fx_exchange(test, GET, GOT_30);
	fx_expect_value(test, read, 30);
}

static void a_slow_display_stays_one_reply_behind_safely(struct kunit *test)
{
	struct job *after;

	fx_request(test, GET, FX_REPEAT);
	fx_expect(test, GET);
	for (unsigned int i = 0; i < 10; i++) {
		fx_expect(test, GET);
		fx_expect_silence(test, 1000);
		fx_reply(test, GOT_80);
		after = fx_request(test, GET, FX_REPEAT);
	}
	fx_request(test, "A0E 0010 001E", 0);
	fx_exchange(test, "A0E 0010 001E", "0AF 00 0010 00 0064 001E");
	fx_expect_silence(test, 1000);
	fx_reply(test, GOT_80);
	fx_exchange(test, GET, GOT_30);
	fx_expect_value(test, after, 30);
}

static void repeats_do_not_hold_another_sensor_back_for_ever(struct kunit *test)
{
	struct necmon_msg msg = {};
	unsigned int repeats = 0;

	fx_ask_sensor(test, 1, 0);
	fx_exchange(test, SELECT(1), SELECTED(1));
	fx_expect(test, TEMPERATURE);
	fx_expect_silence(test, 1600);
	fx_ask_sensor(test, 2, 0);
	for (; repeats < 10; repeats++) {
		fx_ask_sensor(test, 1, 0);
		fx_next_frame(test, &msg);
		if (msg.body[7] == '2')
			break;
		fx_reply(test, SELECTED(1));
		fx_exchange(test, TEMPERATURE, DEGREES(0011));
	}
	KUNIT_EXPECT_EQ(test, repeats, 3);
}

static void a_raw_selector_does_not_take_another_echo(struct kunit *test)
{
	struct job *job = fx_request(test, SELECT(2), NECMON_REQ_RAW);

	fx_exchange(test, SELECT(2), SELECTED(1));
	fx_reply(test, SELECTED(2));
	fx_expect_value(test, job, 2);
}

static void nothing_comes_between_a_selector_and_its_read(struct kunit *test)
{
	struct job *job = fx_ask_sensor(test, 2, FX_REPEAT);

	fx_expect(test, SELECT(2));
	fx_request(test, "B0A 0C", 0);
	fx_reply(test, SELECTED(1));
	fx_expect_silence(test, 700);
	fx_reply(test, SELECTED(2));
	KUNIT_EXPECT_GT(test, fx_exchange(test, TEMPERATURE, DEGREES(FFCE)), 600);
	fx_expect_value(test, job, 0xffce);
	fx_expect(test, "B0A 0C");
}

static void a_sensor_that_does_not_exist_is_not_read(struct kunit *test)
{
	struct job *job = fx_ask_sensor(test, 4, FX_REPEAT);

	fx_exchange(test, SELECT(4), SELECTED(4));
	fx_expect_silence(test, 10000);
	KUNIT_EXPECT_EQ(test, job->err, -ERANGE);
}

static void a_raw_selection_is_put_back_only_if_changed(struct kunit *test)
{
	fx_request(test, SELECT(3), NECMON_REQ_RAW);
	fx_exchange(test, SELECT(3), SELECTED(3));
	fx_ask_sensor(test, 3, NECMON_REQ_RAW);
	fx_exchange(test, TEMPERATURE, DEGREES(0033));

	fx_ask_sensor(test, 1, 0);
	fx_ask_sensor(test, 3, NECMON_REQ_RAW);
	fx_exchange(test, SELECT(1), SELECTED(1));
	fx_exchange(test, TEMPERATURE, DEGREES(0011));
	fx_exchange(test, SELECT(3), SELECTED(3));
	fx_expect(test, TEMPERATURE);
}

static void a_broadcast_is_done_when_sent_and_holds_the_line(struct kunit *test)
{
	struct job *all = fx_request(test, "*0E 0010 001E", FX_REPEAT);
	struct job *one = fx_request(test, "A0E 0010 0050", 0);

	fx_expect(test, "*0E 0010 001E");
	fx_expect_silence(test, 100);
	KUNIT_EXPECT_EQ(test, all->err, 0);
	fx_reply(test, "0AF 00 0010 00 0064 001E");
	KUNIT_EXPECT_GE(test, fx_expect(test, "A0E 0010 0050"), 1400);
	KUNIT_EXPECT_EQ(test, one->err, FX_PENDING);
}

static void a_raw_broadcast_hears_every_reply(struct kunit *test)
{
	struct job *job = fx_request(test, "*0C 0010", NECMON_REQ_RAW);

	fx_exchange(test, "*0C 0010", GOT_80);
	fx_expect_silence(test, 1000);
	fx_reply(test, "0BD 00 0010 00 0064 0001");
	fx_expect_silence(test, 1000);
	KUNIT_EXPECT_EQ(test, job->extra_replies, 2);
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void a_cancelled_request_keeps_the_line_until_its_reply(struct kunit *test)
{
	struct job *gone = fx_request(test, GET, FX_REPEAT);

	fx_request(test, "A0C 0012", 0);
	fx_expect(test, GET);
	fx_cancel(test, gone);
	fx_expect_silence(test, 1400);
	fx_reply(test, FX_NULL);
	fx_expect(test, "A0C 0012");
	KUNIT_EXPECT_EQ(test, gone->err, FX_PENDING);
}

static const struct {
	const char *what, *earlier, *late_reply, *write;
	unsigned int flags;
} earlier_writes[] = {
	{ "a broadcast", "*0E 0010 001E", "0AF 00 0010 00 0064 001E", "A0E 0010 0050", FX_REPEAT },
	{ "a group", "10A 0C", "0AB 00 0C", "A0A 0C", FX_REPEAT },
	{ "the same key", KEY, "0AB C310 0017", "A0A C210 0017 03", 0 },
	{ "a raw key", KEY, "0AB C310 0017", "A0A C210 0017 03", NECMON_REQ_RAW },
};

TEST_TABLE(a_late_reply_acknowledges_no_other_write, earlier_writes, what)
{
	struct job *job;

	fx_request(test, row->earlier, 0);
	job = fx_request(test, row->write, row->flags);
	fx_expect(test, row->earlier);
	fx_run_until(test, ktime_add_ms(fx_now(), 2500));
	fx_reply(test, row->late_reply);
	KUNIT_EXPECT_EQ(test, job->err, FX_PENDING);
	fx_expect(test, row->write);
}

static void a_late_null_fails_no_write_that_has_one_try(struct kunit *test)
{
	struct job *job;

	fx_request(test, GET, 0);
	fx_expect(test, GET);
	job = fx_request(test, KEY, 0);
	fx_exchange(test, KEY, FX_NULL);
	fx_reply(test, "0AB C310 0017");
	KUNIT_EXPECT_EQ(test, job->err, 0);
}

static void the_reply_behind_a_possibly_late_null_is_still_expected(struct kunit *test)
{
	struct job *first, *second;

	fx_request(test, GET, 0);
	fx_expect(test, GET);
	fx_expect_silence(test, 3500);
	first = fx_request(test, KEY, 0);
	second = fx_request(test, KEY, 0);
	fx_expect(test, KEY);
	fx_reply(test, FX_NULL);
	fx_expect_silence(test, 3000);
	KUNIT_EXPECT_EQ(test, first->err, -EBUSY);
	fx_reply(test, "0AB C310 0017");
	fx_expect(test, KEY);
	KUNIT_EXPECT_EQ(test, second->err, FX_PENDING);
}

static void stopping_ends_all_requests(struct kunit *test)
{
	struct job *sent = fx_request(test, GET, FX_REPEAT),
		   *waiting = fx_request(test, "B0A 0C", 0);
	struct fixture *fx = test->priv;

	fx_expect(test, GET);
	necmon_transport_stop(&fx->transport);
	KUNIT_EXPECT_EQ(test, sent->err, -ENODEV);
	KUNIT_EXPECT_EQ(test, waiting->err, -ENODEV);
	KUNIT_EXPECT_EQ(test, fx_request(test, GET, 0)->err, -ENODEV);
	fx_expect_silence(test, 10000);
}

static void an_idle_bus_has_no_timer(struct kunit *test)
{
	struct fixture *fx = test->priv;

	fx_request(test, GET, 0);
	fx_exchange(test, GET, GOT_80);
	KUNIT_EXPECT_EQ(test, fx->transport.wake_at, KTIME_MAX);
	KUNIT_EXPECT_FALSE(test, hrtimer_is_queued(&fx->transport.timer));
}

static void a_time_that_passes_while_the_bus_runs_still_wakes_it(struct kunit *test)
{
	struct fixture *fx = test->priv;

	fx_receive_hex(test, "55");
	fx_request(test, GET, 0);
	fx_expect_silence(test, 600);
	fx_drift(10);
	fx_tune(test, NECMON_RETRIES, 2);
	KUNIT_EXPECT_LT(test, hrtimer_get_remaining(&fx->transport.timer), 10LL * NSEC_PER_SEC);
}

static void a_sensor_is_selected_again_after_a_suspend(struct kunit *test)
{
	struct job *job = fx_ask_sensor(test, 2, FX_REPEAT);

	fx_exchange(test, SELECT(2), SELECTED(2));
	FX_LOCKED(test, necmon_transport_suspend, true);
	FX_LOCKED(test, necmon_transport_suspend, false);
	fx_exchange(test, SELECT(2), SELECTED(2));
	fx_exchange(test, TEMPERATURE, DEGREES(0032));
	fx_expect_value(test, job, 0x32);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(interval_counts_from_the_last_byte),
	KUNIT_CASE(interval_zero_waits_for_the_reply_only),
	KUNIT_CASE(endless_noise_delays_a_frame_for_a_while),
	TEST_TABLE_CASE(the_reply_is_found_behind),
	TEST_TABLE_CASE(tries_and_errors),
	KUNIT_CASE(a_dead_display_is_reported_in_5_s_then_at_once),
	KUNIT_CASE(silence_to_one_request_leaves_a_display_online),
	KUNIT_CASE(a_late_reply_is_not_another_sensors),
	KUNIT_CASE(a_late_reply_does_not_undo_a_write),
	KUNIT_CASE(a_slow_display_stays_one_reply_behind_safely),
	KUNIT_CASE(repeats_do_not_hold_another_sensor_back_for_ever),
	KUNIT_CASE(a_raw_selector_does_not_take_another_echo),
	KUNIT_CASE(nothing_comes_between_a_selector_and_its_read),
	KUNIT_CASE(a_sensor_that_does_not_exist_is_not_read),
	KUNIT_CASE(a_raw_selection_is_put_back_only_if_changed),
	KUNIT_CASE(a_broadcast_is_done_when_sent_and_holds_the_line),
	KUNIT_CASE(a_raw_broadcast_hears_every_reply),
	KUNIT_CASE(a_cancelled_request_keeps_the_line_until_its_reply),
	TEST_TABLE_CASE(a_late_reply_acknowledges_no_other_write),
	KUNIT_CASE(a_late_null_fails_no_write_that_has_one_try),
	KUNIT_CASE(the_reply_behind_a_possibly_late_null_is_still_expected),
	KUNIT_CASE(stopping_ends_all_requests),
	KUNIT_CASE(an_idle_bus_has_no_timer),
	KUNIT_CASE(a_time_that_passes_while_the_bus_runs_still_wakes_it),
	KUNIT_CASE(a_sensor_is_selected_again_after_a_suspend),
	{},
};

FX_SUITE(exchange, cases);
kunit_test_suite(exchange_suite);
