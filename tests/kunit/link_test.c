// SPDX-License-Identifier: GPL-2.0
/* The states of a link, judged by whole jobs against fake displays. */
#include "fake_display.h"

#define DISPLAYS 5

#define ON(to)	   to "0A C203D6 0001"
#define OFF(to)	   to "0A C203D6 0004"
#define HDMI(to)   to "0E 0060 0011"
#define LEVEL(to)  to "0E 0010 001E"
#define POWER	   "A0A 01D6"
#define CONTRAST   "A0C 0012"
#define LATENCY_MS 40

static struct fake_display displays[DISPLAYS + 1];
static unsigned int writes_sent;

static int link_init(struct kunit *test)
{
	for (unsigned int id = 1; id <= DISPLAYS; id++)
		displays[id] = (struct fake_display){ .power = FAKE_ON, .null_ms = 1500 };
	writes_sent = 0;
	return fx_init(test);
}

/* Group A, whose address is '1', has display 2 alone. */
static void step(struct kunit *test)
{
	struct necmon_msg msg;

	if (!fx_step(test, 100, &msg))
		return;
	writes_sent += msg.type == 'E' || msg.body[0] == 'C';
	for (unsigned int id = 1; id <= DISPLAYS; id++) {
		if (msg.dest == 0x40 + id || msg.dest == '*' || (msg.dest == '1' && id == 2))
			fake_respond(test, &displays[id], id, &msg, LATENCY_MS);
	}
}

/* Return: how long it took, in ms. */
static s64 finish(struct kunit *test, const struct job *job)
{
	ktime_t start = fx_now();

	while (job->err == FX_PENDING && ktime_ms_delta(fx_now(), start) < 600000)
		step(test);
	return ktime_ms_delta(fx_now(), start);
}

static s64 run(struct kunit *test, const char *text, int err)
{
	struct job *job = fx_request(test, text, FX_REPEAT);
	s64 ms = finish(test, job);

	KUNIT_EXPECT_EQ_MSG(test, job->err, err, "%s", text);
	return ms;
}

static const struct {
	const char *what;
	enum fake_standby standby;
	bool known;
	const char *broadcast;
	int read_err, seconds;
} off_displays[] = {
	{ "NULL", FAKE_SAYS_NULL, false, HDMI("*"), -EBUSY, 10 },
	{ "NULL, known to be off", FAKE_SAYS_NULL, true, HDMI("*"), -EBUSY, 10 },
	{ "refusals", FAKE_REFUSES, false, HDMI("*"), -EOPNOTSUPP, 10 },
	{ "silence, known to be off", FAKE_SILENT, true, HDMI("*"), -ETIMEDOUT, 10 },
	{ "silence", FAKE_SILENT, false, HDMI("*"), -ETIMEDOUT, 25 },
	{ "NULL, and not in the group", FAKE_SAYS_NULL, true, ON("1"), -EBUSY, 25 },
};

static void switch_off_then_broadcast(struct kunit *test, typeof(&off_displays[0]) row)
{
	displays[1].standby = row->standby;
	if (row->known) {
		run(test, OFF("A"), 0);
		for (unsigned int i = 0; i < 200; i++)
			step(test);
	}
	displays[1].power = FAKE_OFF;
	run(test, row->broadcast, 0);
}

TEST_TABLE(a_display_that_is_off_holds_up_no_broadcast, off_displays, what)
{
	switch_off_then_broadcast(test, row);
	KUNIT_EXPECT_LT(test, run(test, ON("*"), 0), row->seconds * 1000);
	KUNIT_EXPECT_EQ(test, displays[1].power, FAKE_ON);
}

TEST_TABLE(a_display_that_is_off_holds_up_no_read, off_displays, what)
{
	switch_off_then_broadcast(test, row);
	KUNIT_EXPECT_LT(test, run(test, CONTRAST, row->read_err), row->seconds * 1000);
}

static const struct {
	const char *what, *power_on;
} power_ons[] = {
	{ "by its ID", ON("A") },
	{ "with all", ON("*") },
	{ "by remote control", NULL },
};

TEST_TABLE(a_broadcast_waits_for_a_display_that_tells_only_its_power, power_ons, what)
{
	displays[1] =
		(struct fake_display){ .power = FAKE_OFF, .null_ms = 30000, .tells_power = true };
	run(test, POWER, 0);
	if (row->power_on) {
		run(test, row->power_on, 0);
	} else {
		displays[1].power = FAKE_ON;
		displays[1].slow_at = fx_now();
	}
	KUNIT_EXPECT_LT(test, run(test, POWER, 0), 3000);
	KUNIT_EXPECT_LT(test, run(test, LEVEL("*"), 0), 35000);
	KUNIT_EXPECT_EQ(test, displays[1].level, 30);
}

static const struct {
	const char *what, *write, *other_write;
} runs[] = {
	{ "power", ON("A"), ON("A") },	      { "on and off", ON("A"), OFF("A") },
	{ "input", HDMI("A"), HDMI("A") },    { "input to all", HDMI("*"), HDMI("*") },
	{ "power to all", ON("*"), ON("*") },
};

TEST_TABLE(a_steady_run_of_slow_writes_starves_nobody, runs, what)
{
	struct job *writes[] = { fx_request(test, row->write, FX_REPEAT),
				 fx_request(test, row->other_write, FX_REPEAT) };
	struct job *read = fx_request(test, CONTRAST, FX_REPEAT);
	struct job *poll = fx_job(test, "A0A B1", FX_REPEAT);
	unsigned int read_after = 0, written = 0;

	poll->req.prio = NECMON_PRIO_POLL;
	fx_submit(test, poll);
	while ((read->err == FX_PENDING || poll->err == FX_PENDING) && written < 100) {
		step(test);
		for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
			if (writes[i]->err == FX_PENDING)
				continue;
			KUNIT_ASSERT_EQ(test, writes[i]->err, 0);
			written++;
			read_after += read->err == FX_PENDING;
			fx_submit(test, writes[i]);
		}
	}
	KUNIT_EXPECT_LE(test, read_after, 2);
	KUNIT_EXPECT_LT(test, written, 30);
}

static const struct {
	const char *what, *request;
	unsigned int flags, ms;
} power_requests[] = {
	{ "a raw query", POWER, NECMON_REQ_RAW, 4000 },
	{ "a query", POWER, FX_REPEAT, 4000 },
	{ "a query with one try", POWER, 0, 4000 },
	{ "power on", ON("A"), FX_REPEAT, 2000 },
	{ "a raw power on", ON("A"), NECMON_REQ_RAW, 2000 },
};

TEST_TABLE(reads_of_a_display_that_is_off_do_not_block_power, power_requests, what)
{
	struct job *reads[] = { fx_job(test, CONTRAST, FX_REPEAT),
				fx_job(test, "A0C 0062", FX_REPEAT) };
	struct job *job;
	ktime_t until;

	displays[1].standby = FAKE_SAYS_NULL;
	run(test, OFF("A"), 0);
	for (until = ktime_add_ms(fx_now(), 3000); fx_now() < until; step(test)) {
		for (size_t i = 0; i < ARRAY_SIZE(reads); i++) {
			if (reads[i]->err != FX_PENDING)
				fx_submit(test, reads[i]);
		}
	}
	job = fx_request(test, row->request, row->flags);
	KUNIT_EXPECT_LT(test, finish(test, job), row->ms);
	KUNIT_EXPECT_EQ(test, job->err, 0);
	KUNIT_EXPECT_NE(test, job->req.reply.len, 2);
	KUNIT_EXPECT_LE(test, writes_sent, 2);
}

static void steady_power_queries_starve_no_read(struct kunit *test)
{
	struct job *query = fx_job(test, POWER, NECMON_REQ_RAW), *read;
	ktime_t start = fx_now();

	displays[1].null_ms = 10000;
	displays[1].tells_power = true;
	run(test, ON("A"), 0);
	read = fx_request(test, CONTRAST, FX_REPEAT);
	while (read->err == FX_PENDING) {
		if (query->err != FX_PENDING)
			fx_submit(test, query);
		step(test);
	}
	KUNIT_EXPECT_EQ(test, read->err, 0);
	KUNIT_EXPECT_LT(test, ktime_ms_delta(fx_now(), start), 15000);
}

static struct kunit_case cases[] = {
	TEST_TABLE_CASE(a_display_that_is_off_holds_up_no_broadcast),
	TEST_TABLE_CASE(a_display_that_is_off_holds_up_no_read),
	TEST_TABLE_CASE(a_broadcast_waits_for_a_display_that_tells_only_its_power),
	TEST_TABLE_CASE(a_steady_run_of_slow_writes_starves_nobody),
	TEST_TABLE_CASE(reads_of_a_display_that_is_off_do_not_block_power),
	KUNIT_CASE(steady_power_queries_starve_no_read),
	{},
};

static struct kunit_suite link_suite = {
	.name = "necmon_link",
	.init = link_init,
	.exit = fx_exit,
	.test_cases = cases,
};

kunit_test_suite(link_suite);
