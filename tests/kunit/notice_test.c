// SPDX-License-Identifier: GPL-2.0
/* Holding the line for the notice that ends auto ID or auto tiling, and answering it. */
#include "codec/notice.h"
#include "fixture.h"

#define START	"A0A CA0A 01"
#define RECEIPT "0AB CB0A 01 00"
#define NOTICE	"0AA CA0A 02 00 04"
#define ANSWER	"A0B CB0A 02 00"
#define TILE	"A0A CA03 01 03 02 01 0F 00"
#define GET	"B0C 0010"
#define PING	"A0E 119E 0001"

static unsigned int renumbered(struct kunit *test)
{
	return ((struct fixture *)test->priv)->renumbered;
}

/* Return: the request, with the line held for it and a read waiting behind it. */
static struct job *start_auto_id(struct kunit *test, unsigned int flags)
{
	struct job *job = fx_request(test, START, flags);

	fx_request(test, GET, FX_REPEAT);
	fx_exchange(test, START, RECEIPT);
	fx_expect_silence(test, 10000);
	return job;
}

static const struct {
	const char *notice;
	const char *request;
	const char *receipt;
	const char *answer;
	unsigned int count;
	bool failed;
} forms[] = {
	{ NOTICE, START, RECEIPT, ANSWER, 4 },
	{ "A0A CA0A 02 00 04", START, RECEIPT, "0AB CB0A 02 00", 4 },
	{ "0GA ca0a 02 01 00", START, RECEIPT, "G0B CB0A 02 00", NECMON_ID_MAX, true },
	{ "0AB CA0A 02 04", START, RECEIPT, NULL, 4 },
	{ "0AB CA0A 02 01", START, RECEIPT, NULL, NECMON_ID_MAX },
	{ "A0A CA03 02 00", TILE, "0AB CB03 01 00", "0AB CB03 02 00", 6 },
	{ "0AB CB03 02 01", TILE, "0AB CB03 01 00", NULL, 6, true },
};

TEST_TABLE(each_form_ends_the_hold, forms, notice)
{
	struct job *job = fx_request(test, row->request, NECMON_REQ_NOTICE);

	fx_request(test, GET, FX_REPEAT);
	fx_exchange(test, row->request, row->receipt);
	fx_expect_silence(test, 29000);
	KUNIT_EXPECT_EQ(test, job->err, FX_PENDING);
	fx_reply(test, row->notice);
	KUNIT_ASSERT_EQ(test, job->err, 0);
	test_expect_msg(test, &job->req.reply, test_msg(test, row->notice));
	KUNIT_EXPECT_EQ(test, necmon_notice_reports_failure(&job->req.reply), row->failed);
	if (row->answer) {
		KUNIT_EXPECT_GT(test, fx_expect(test, row->answer), 600);
		/* As on a line that echoes. */
		fx_reply(test, row->answer);
	}
	KUNIT_EXPECT_LE(test, fx_expect(test, GET), 700);
	KUNIT_EXPECT_EQ(test, renumbered(test), row->count);
}

static void a_notice_that_never_stops_starves_nobody(struct kunit *test)
{
	struct job *job = fx_request(test, GET, FX_REPEAT);
	ktime_t until = ktime_add_ms(fx_now(), 10000);
	struct necmon_msg msg;

	fx_reply(test, NOTICE);
	while (job->err == FX_PENDING && fx_now() < until) {
		if (!fx_step(test, 500, &msg))
			fx_reply(test, NOTICE);
		else if (msg.type == NECMON_GET)
			fx_reply(test, "0BD 00 0010 00 0064 0050");
	}
	fx_expect_value(test, job, 80);
}

static void it_is_held_for_a_caller_that_only_wants_the_receipt(struct kunit *test)
{
	struct job *job = start_auto_id(test, 0);

	KUNIT_ASSERT_EQ(test, job->err, 0);
	test_expect_msg(test, &job->req.reply, test_msg(test, RECEIPT));
	fx_reply(test, NOTICE);
	fx_expect(test, ANSWER);
}

static void it_is_held_for_a_caller_that_has_left(struct kunit *test)
{
	fx_cancel(test, start_auto_id(test, NECMON_REQ_NOTICE));
	fx_expect_silence(test, 10000);
	fx_reply(test, NOTICE);
	fx_expect(test, ANSWER);
	KUNIT_EXPECT_EQ(test, renumbered(test), 4);
}

static void a_raw_client_gets_both_frames(struct kunit *test)
{
	struct job *job = start_auto_id(test, NECMON_REQ_RAW | NECMON_REQ_NOTICE);

	KUNIT_EXPECT_EQ(test, job->extra_replies, 1);
	fx_reply(test, NOTICE);
	KUNIT_ASSERT_EQ(test, job->err, 0);
	test_expect_msg(test, &job->req.reply, test_msg(test, NOTICE));
}

static void the_hold_ends_without_a_notice(struct kunit *test)
{
	struct job *job = start_auto_id(test, NECMON_REQ_NOTICE);

	fx_reply(test, "0AB CB03 02 00");
	fx_expect_silence(test, 19900);
	KUNIT_EXPECT_LE(test, fx_expect(test, GET), 200);
	KUNIT_EXPECT_EQ(test, job->err, -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, renumbered(test), NECMON_ID_MAX);
}

static void a_lost_receipt_loses_nothing(struct kunit *test)
{
	struct job *job = fx_request(test, START, NECMON_REQ_NOTICE);

	fx_request(test, GET, FX_REPEAT);
	fx_expect(test, START);
	fx_expect_silence(test, 10000);
	fx_reply(test, NOTICE);
	KUNIT_EXPECT_EQ(test, job->err, 0);
	fx_expect(test, ANSWER);
}

static const struct {
	const char *reply;
	int err;
} refusals[] = { { FX_NULL, -EBUSY }, { "0AB CB0A 01 01", 0 } };

TEST_TABLE(a_refusal_holds_nothing, refusals, reply)
{
	struct job *job = fx_request(test, START, NECMON_REQ_NOTICE);

	fx_request(test, GET, FX_REPEAT);
	fx_exchange(test, START, row->reply);
	KUNIT_EXPECT_EQ(test, job->err, row->err);
	KUNIT_EXPECT_LE(test, fx_expect(test, GET), 700);
	KUNIT_EXPECT_EQ(test, renumbered(test), 0);
}

static void a_keep_alive_is_not_held_back(struct kunit *test)
{
	struct job *job = start_auto_id(test, NECMON_REQ_NOTICE);

	fx_urgent(test, PING, true, false);
	fx_expect(test, PING);
	fx_reply(test, NOTICE);
	fx_reply(test, "0AF 00 119E 00 0002 0001");
	KUNIT_EXPECT_EQ(test, job->err, 0);
	fx_expect(test, ANSWER);
	fx_expect(test, GET);
}

static void an_unexpected_notice_is_answered_and_its_repeats_scan_once(struct kunit *test)
{
	for (unsigned int i = 0; i < 3; i++) {
		fx_reply(test, NOTICE);
		fx_expect(test, ANSWER);
		fx_expect_silence(test, 20000);
	}
	KUNIT_EXPECT_EQ(test, renumbered(test), 4);
}

static struct kunit_case cases[] = {
	TEST_TABLE_CASE(each_form_ends_the_hold),
	KUNIT_CASE(a_notice_that_never_stops_starves_nobody),
	KUNIT_CASE(it_is_held_for_a_caller_that_only_wants_the_receipt),
	KUNIT_CASE(it_is_held_for_a_caller_that_has_left),
	KUNIT_CASE(a_raw_client_gets_both_frames),
	KUNIT_CASE(the_hold_ends_without_a_notice),
	KUNIT_CASE(a_lost_receipt_loses_nothing),
	TEST_TABLE_CASE(a_refusal_holds_nothing),
	KUNIT_CASE(a_keep_alive_is_not_held_back),
	KUNIT_CASE(an_unexpected_notice_is_answered_and_its_repeats_scan_once),
	{},
};

FX_SUITE(notice, cases);
kunit_test_suite(notice_suite);
