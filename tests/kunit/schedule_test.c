// SPDX-License-Identifier: GPL-2.0
/* Many requests: which goes first, which share a frame, and the bounds of the queue. */
#include "fixture.h"

#define MERGE (FX_REPEAT | NECMON_REQ_MERGEABLE)

#define GET	     "A0C 0010"
#define GOT	     "0AD 00 0010 00 0064 0050"
#define SET(hex)     "A0E 0010 " #hex
#define WAS_SET(hex) "0AF 00 0010 00 0064 " #hex

/* One client for each priority, each with a display of its own. */
static const char *const requests[NECMON_PRIOS] = { "A0A 0C", "B0C 0010", "C0C 0010", "D0C 0010",
						    "E0C 0010" };
static const char *const replies[NECMON_PRIOS] = {
	"0AB 00 0C",
	"0BD 00 0010 00 0064 0050",
	"0CD 00 0010 00 0064 0050",
	"0DD 00 0010 00 0064 0050",
	"0ED 00 0010 00 0064 0050",
};

static struct job *ask_as(struct kunit *test, enum necmon_priority kind)
{
	struct job *job = fx_job(test, requests[kind], 0);

	job->req.prio = kind;
	KUNIT_ASSERT_EQ(test, fx_submit(test, job), 0);
	return job;
}

/* Answers the next frame. Return: the priority that it came from. */
static enum necmon_priority serve(struct kunit *test)
{
	struct necmon_msg msg;

	fx_next_frame(test, &msg);
	fx_reply(test, replies[msg.dest - 'A']);
	return msg.dest - 'A';
}

/* A byte of noise starts the packet interval, so that the next requests have to queue. */
static void occupy_line(struct kunit *test)
{
	fx_receive_hex(test, "55");
}

static void priorities_go_in_order(struct kunit *test)
{
	occupy_line(test);
	for (int kind = NECMON_PRIOS - 1; kind >= 0; kind--)
		ask_as(test, kind);
	for (int kind = 0; kind < NECMON_PRIOS; kind++)
		KUNIT_EXPECT_EQ(test, (int)serve(test), kind);
}

static void unprivileged_users_get_every_other_read(struct kunit *test)
{
	static const struct {
		const char *request;
		unsigned int flags;
	} reads[] = {
		{ "B0C 0010", NECMON_REQ_UNPRIVILEGED },
		{ "B0C 0012", NECMON_REQ_UNPRIVILEGED },
		{ "B0C 0062", NECMON_REQ_UNPRIVILEGED },
		{ "C0C 0010", NECMON_REQ_UNPRIVILEGED },
		{ "D0C 0010" },
		{ "D0C 0012" },
	};
	static const unsigned int order[] = { 0, 4, 1, 5, 2, 3 };

	occupy_line(test);
	for (size_t i = 0; i < ARRAY_SIZE(reads); i++)
		fx_request(test, reads[i].request, reads[i].flags);
	for (size_t i = 0; i < ARRAY_SIZE(order); i++)
		fx_expect(test, reads[order[i]].request);
}

static void nobody_starves(struct kunit *test)
{
	unsigned int turns[NECMON_PRIOS] = {};

	occupy_line(test);
	for (int kind = 0; kind < NECMON_PRIOS; kind++)
		ask_as(test, kind);
	for (unsigned int i = 0; i < 100; i++) {
		enum necmon_priority kind = serve(test);

		turns[kind]++;
		ask_as(test, kind);
	}
	KUNIT_EXPECT_GE(test, turns[NECMON_PRIO_WRITE], 50);
	for (int kind = 1; kind < NECMON_PRIOS; kind++)
		KUNIT_EXPECT_GE(test, turns[kind], 5);
}

static void polling_takes_a_quarter_of_the_line(struct kunit *test)
{
	const char *request = requests[NECMON_PRIO_POLL];
	s64 period;

	ask_as(test, NECMON_PRIO_POLL);
	fx_expect(test, request);
	fx_expect_silence(test, 100);
	fx_reply(test, replies[NECMON_PRIO_POLL]);
	ask_as(test, NECMON_PRIO_POLL);
	period = 100 + fx_expect(test, request);
	KUNIT_EXPECT_GE(test, period, 4 * 700);
	KUNIT_EXPECT_LE(test, period, 4 * 705);
}

/* A job queues each read a moment after the reply to the last. Return: the polls in 200 frames. */
static unsigned int polls_during_a_job(struct kunit *test, struct job **poll)
{
	struct job *read = ask_as(test, NECMON_PRIO_READ);
	unsigned int polls = 0;

	for (unsigned int i = 0; i < 200; i++) {
		struct necmon_msg msg;

		fx_next_frame(test, &msg);
		fx_expect_silence(test, 70);
		fx_reply(test, replies[msg.dest - 'A']);
		if ((*poll)->err != FX_PENDING) {
			polls++;
			*poll = ask_as(test, NECMON_PRIO_POLL);
		}
		if (read->err != FX_PENDING && i < 199) {
			fx_run_until(test, ktime_add_ms(fx_now(), 5));
			read = ask_as(test, NECMON_PRIO_READ);
		}
	}
	return polls;
}

static void a_polling_round_takes_a_twentieth_from_a_job(struct kunit *test)
{
	struct job *poll = ask_as(test, NECMON_PRIO_POLL);

	for (int interval = 0; interval <= 600; interval += 600) {
		unsigned int polls;

		fx_tune(test, NECMON_INTERVAL_MS, interval);
		polls = polls_during_a_job(test, &poll);
		KUNIT_EXPECT_GE(test, polls, 9);
		KUNIT_EXPECT_LE(test, polls, 11);
	}
}

static void identical_reads_share_a_frame(struct kunit *test)
{
	struct job *jobs[32], *raw;

	for (size_t i = 0; i < ARRAY_SIZE(jobs); i++)
		jobs[i] = fx_request(test, GET, FX_REPEAT);
	raw = fx_request(test, GET, NECMON_REQ_RAW);
	fx_cancel(test, jobs[0]);
	fx_exchange(test, GET, GOT);
	for (size_t i = 1; i < ARRAY_SIZE(jobs); i++)
		fx_expect_value(test, jobs[i], 80);

	KUNIT_EXPECT_EQ(test, raw->err, FX_PENDING);
	fx_exchange(test, GET, GOT);
	fx_expect_silence(test, 10000);
}

static void only_the_last_waiting_write_is_sent(struct kunit *test)
{
	struct job *first, *last;

	occupy_line(test);
	first = fx_request(test, SET(0001), MERGE);
	fx_request(test, "B0A 0C", 0);
	fx_request(test, SET(0002), MERGE);
	last = fx_request(test, SET(0003), MERGE);
	fx_expect(test, SET(0003));
	fx_request(test, SET(0004), MERGE);
	fx_reply(test, WAS_SET(0003));
	KUNIT_EXPECT_EQ(test, first->err, 0);
	KUNIT_EXPECT_EQ(test, last->err, 0);
	fx_exchange(test, "B0A 0C", "0BB 00 0C");
	fx_exchange(test, SET(0004), WAS_SET(0004));
}

static const struct {
	const char *what, *request, *reply;
	unsigned int flags;
} barriers[] = {
	{ "a save", "A0A 0C", "0AB 00 0C" },
	{ "a broadcast", "*0E 0010 0009", WAS_SET(0009) },
	{ "an unmergeable set", SET(0009), WAS_SET(0009) },
	{ "a set with other flags", SET(0009), WAS_SET(0009), NECMON_REQ_MERGEABLE },
};

TEST_TABLE(writes_do_not_merge_across, barriers, what)
{
	occupy_line(test);
	fx_request(test, SET(0001), MERGE);
	fx_request(test, row->request, row->flags);
	fx_request(test, SET(0002), MERGE);
	fx_exchange(test, SET(0001), WAS_SET(0001));
	fx_exchange(test, row->request, row->reply);
	fx_exchange(test, SET(0002), WAS_SET(0002));
}

static void writes_do_not_merge_across_a_write_that_is_being_checked(struct kunit *test)
{
	struct job *check = fx_job(test, "A0C 021A", FX_REPEAT);

	occupy_line(test);
	check->req.prio = NECMON_PRIO_WRITE;
	fx_request(test, SET(0001), MERGE);
	fx_submit(test, check);
	fx_request(test, SET(0002), MERGE);
	fx_exchange(test, SET(0001), WAS_SET(0001));
	fx_expect(test, "A0C 021A");
}

/* Queue a scan of empty IDs, and let it run for a while. */
static void scan(struct kunit *test, unsigned int seconds)
{
	ktime_t end = ktime_add_ms(fx_now(), seconds * 1000);
	struct necmon_msg msg;

	for (unsigned int id = 10; id < 90; id++) {
		struct job *job = fx_job(test, "A0A 01D6", NECMON_REQ_PROBE);

		job->req.msg.dest = 0x40 + id;
		job->req.prio = NECMON_PRIO_SCAN;
		fx_submit(test, job);
	}
	while (fx_run_until(test, end))
		fx_next_frame(test, &msg);
}

static void a_scan_does_not_hold_up_a_read_to_all(struct kunit *test)
{
	scan(test, 5);
	fx_request(test, "*0A 01D6", NECMON_REQ_RAW);
	KUNIT_EXPECT_LT(test, fx_expect(test, "*0A 01D6"), 700);
}

static void a_scan_with_a_long_timeout_does_not_hold_up_a_write(struct kunit *test)
{
	fx_tune(test, NECMON_TIMEOUT_MS, 60000);
	scan(test, 20);
	fx_request(test, "A0A 0C", 0);
	KUNIT_EXPECT_LT(test, fx_expect(test, "A0A 0C"), 700);
}

static void queues_are_bounded(struct kunit *test)
{
	struct job *unprivileged = NULL;

	for (unsigned int i = 0; i < 128; i++)
		unprivileged = fx_request(test, GET, NECMON_REQ_UNPRIVILEGED);
	KUNIT_EXPECT_EQ(test, fx_submit(test, fx_job(test, GET, NECMON_REQ_UNPRIVILEGED)), -EAGAIN);
	for (unsigned int i = 0; i < 128; i++)
		fx_request(test, GET, 0);
	KUNIT_EXPECT_EQ(test, fx_submit(test, fx_job(test, GET, 0)), -EAGAIN);

	for (unsigned int i = 0; i < 256; i++)
		fx_request(test, "A0A 0C", 0);
	KUNIT_EXPECT_EQ(test, fx_submit(test, fx_job(test, "A0A 0C", 0)), -EAGAIN);
	fx_cancel(test, unprivileged);
	KUNIT_EXPECT_EQ(test, fx_submit(test, unprivileged), 0);
}

static void a_merged_value_does_not_take_the_late_reply_to_the_first(struct kunit *test)
{
	const unsigned int flags = FX_REPEAT | NECMON_REQ_MERGEABLE;
	struct job *last;

	fx_request(test, "A0E 0010 0001", flags);
	fx_expect(test, "A0E 0010 0001");
	last = fx_request(test, "A0E 0010 0002", flags);
	fx_expect_silence(test, 2000);
	fx_reply(test, "0AF 00 0010 00 0064 0001");
	KUNIT_EXPECT_EQ(test, last->err, FX_PENDING);
	fx_exchange(test, "A0E 0010 0002", "0AF 00 0010 00 0064 0002");
	fx_expect_value(test, last, 2);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(priorities_go_in_order),
	KUNIT_CASE(unprivileged_users_get_every_other_read),
	KUNIT_CASE(nobody_starves),
	KUNIT_CASE(polling_takes_a_quarter_of_the_line),
	KUNIT_CASE(a_polling_round_takes_a_twentieth_from_a_job),
	KUNIT_CASE(identical_reads_share_a_frame),
	KUNIT_CASE(only_the_last_waiting_write_is_sent),
	TEST_TABLE_CASE(writes_do_not_merge_across),
	KUNIT_CASE(writes_do_not_merge_across_a_write_that_is_being_checked),
	KUNIT_CASE(a_scan_does_not_hold_up_a_read_to_all),
	KUNIT_CASE(a_scan_with_a_long_timeout_does_not_hold_up_a_write),
	KUNIT_CASE(queues_are_bounded),
	KUNIT_CASE(a_merged_value_does_not_take_the_late_reply_to_the_first),
	{},
};

FX_SUITE(schedule, cases);
kunit_test_suite(schedule_suite);
