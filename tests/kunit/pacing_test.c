// SPDX-License-Identifier: GPL-2.0
/* Automatic pacing: when the packet interval is left out, and which waits take its place. */
#include "core/models.h"
#include "fixture.h"

#define GET_1 "A0C 0010"
#define GOT_1 "0AD 00 0010 00 0064 0050"
#define GET_2 "B0C 0010"
#define GOT_2 "0BD 00 0010 00 0064 0050"

/* Displays 1 and 2 are of a model that needs no interval. */
static void begin(struct kunit *test)
{
	FX_LOCKED(test, necmon_pacing_set_auto, true);
	for (unsigned int id = 1; id <= 2; id++) {
		FX_LOCKED(test, necmon_link_set_has_monitor, id, true);
		FX_LOCKED(test, necmon_pacing_set_model, id, true);
	}
}

/* Return: how long a read of display 1 waited. */
static s64 read_1(struct kunit *test)
{
	fx_request(test, GET_1, FX_REPEAT);
	return fx_exchange(test, GET_1, GOT_1);
}

static void only_whole_names_count(struct kunit *test)
{
	static const char *const fast[] = { "X651UHD", "V554-T", "C551", "M751", "PN-LC862" };
	static const char *const slow[] = { "P402", "M461", "M551", "V551",  "V554Q",
					    "V55",  "v554", "",	    "ME432", "C751Q" };

	for (size_t i = 0; i < ARRAY_SIZE(fast); i++)
		KUNIT_EXPECT_TRUE(test, necmon_model_find(fast[i]).no_interval);
	for (size_t i = 0; i < ARRAY_SIZE(slow); i++)
		KUNIT_EXPECT_FALSE(test, necmon_model_find(slow[i]).no_interval);
}

static void the_slowest_display_sets_the_pace(struct kunit *test)
{
	begin(test);
	read_1(test);
	KUNIT_EXPECT_EQ(test, read_1(test), 0);
	FX_LOCKED(test, necmon_link_set_has_monitor, 3, true);
	KUNIT_EXPECT_EQ(test, read_1(test), 601);
	FX_LOCKED(test, necmon_pacing_set_model, 3, false);
	KUNIT_EXPECT_EQ(test, read_1(test), 601);
	FX_LOCKED(test, necmon_link_set_has_monitor, 3, false);
	KUNIT_EXPECT_EQ(test, read_1(test), 0);
	FX_LOCKED(test, necmon_pacing_invalidate_model, 2);
	KUNIT_EXPECT_EQ(test, read_1(test), 601);
}

static void a_frame_to_an_unknown_id_has_the_interval_on_both_sides(struct kunit *test)
{
	begin(test);
	read_1(test);
	fx_request(test, "J0C 0010", NECMON_REQ_RAW);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, "J0C 0010", "0JD 00 0010 00 0064 0050"), 601);
	KUNIT_EXPECT_EQ(test, read_1(test), 601);
	KUNIT_EXPECT_EQ(test, read_1(test), 0);
}

static void a_ready_probe_to_an_unknown_id_has_the_interval_too(struct kunit *test)
{
	begin(test);
	FX_LOCKED(test, necmon_link_set_has_monitor, 2, false);
	fx_request(test, "B0E 0060 0003", NECMON_REQ_RAW);
	fx_exchange(test, "B0E 0060 0003", "0BF 00 0060 00 0011 0003");
	fx_request(test, "*0A 0C", 0);
	read_1(test);
	fx_expect_silence(test, 300);
	read_1(test);
	KUNIT_EXPECT_EQ(test, fx_expect(test, "B0C 0060"), 601);
}

static void a_late_reply_does_not_show_that_the_repeat_has_left(struct kunit *test)
{
	fx_request(test, GET_1, FX_REPEAT);
	fx_request(test, GET_2, FX_REPEAT);
	fx_expect(test, GET_1);
	fx_exchange(test, GET_1, GOT_1);
	/* The 15 bytes of the repeat take 16 ms. */
	KUNIT_EXPECT_GE(test, fx_expect(test, GET_2), 16 + 601);
}

static void an_offline_display_slows_only_its_own_frames_until_it_is_back(struct kunit *test)
{
	begin(test);
	FX_LOCKED(test, necmon_link_unreachable, 2);
	read_1(test);
	KUNIT_EXPECT_EQ(test, read_1(test), 0);
	fx_request(test, GET_2, NECMON_REQ_PROBE);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, GET_2, GOT_2), 601);
	read_1(test);
	KUNIT_EXPECT_EQ(test, read_1(test), 601);
	FX_LOCKED(test, necmon_pacing_set_model, 2, true);
	KUNIT_EXPECT_EQ(test, read_1(test), 0);
}

/* Return: how long display 1 is left alone after this slow write. */
static s64 wait_after(struct kunit *test, const char *write, const char *reply)
{
	fx_request(test, write, FX_REPEAT);
	fx_exchange(test, write, reply);
	fx_request(test, GET_1, FX_REPEAT);
	fx_request(test, GET_2, FX_REPEAT);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, GET_2, GOT_2), 0);
	return fx_exchange(test, GET_1, GOT_1);
}

static void a_slow_write_is_followed_by_the_wait_in_the_manual(struct kunit *test)
{
	begin(test);
	KUNIT_EXPECT_EQ(test, wait_after(test, "A0E 0060 0011", "0AF 00 0060 00 0086 0011"), 10000);
	KUNIT_EXPECT_EQ(test, wait_after(test, "A0A C203D6 0001", "0AB 00 C203D6 0001"), 15000);
	FX_LOCKED(test, necmon_pacing_set_interval, 0);
	KUNIT_EXPECT_EQ(test, wait_after(test, "A0E 0060 0011", "0AF 00 0060 00 0086 0011"), 1000);
}

static void a_raw_client_is_not_made_to_wait_that_long(struct kunit *test)
{
	begin(test);
	fx_request(test, "A0E 0060 0011", FX_REPEAT);
	fx_exchange(test, "A0E 0060 0011", "0AF 00 0060 00 0086 0011");
	fx_request(test, GET_1, NECMON_REQ_RAW);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, GET_1, GOT_1), 1000);
}

static void tries_after_null_are_spread_out(struct kunit *test)
{
	struct job *job;

	begin(test);
	job = fx_request(test, GET_1, FX_REPEAT);
	fx_exchange(test, GET_1, FX_NULL);
	fx_request(test, GET_2, FX_REPEAT);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, GET_2, GOT_2), 0);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, GET_1, FX_NULL), 600);
	KUNIT_EXPECT_EQ(test, fx_exchange(test, GET_1, GOT_1), 600);
	fx_expect_value(test, job, 80);
}

static void a_coarse_clock_adds_its_step_to_the_waits_in_the_manuals(struct kunit *test)
{
	struct fixture *fx = test->priv;

	fx->transport.clock_step = ms_to_ktime(10);
	read_1(test);
	KUNIT_EXPECT_EQ(test, read_1(test), 611);

	begin(test);
	read_1(test);
	KUNIT_EXPECT_EQ(test, read_1(test), 0);
	KUNIT_EXPECT_EQ(test, wait_after(test, "A0E 0060 0011", "0AF 00 0060 00 0086 0011"), 10010);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(only_whole_names_count),
	KUNIT_CASE(the_slowest_display_sets_the_pace),
	KUNIT_CASE(a_frame_to_an_unknown_id_has_the_interval_on_both_sides),
	KUNIT_CASE(a_ready_probe_to_an_unknown_id_has_the_interval_too),
	KUNIT_CASE(a_late_reply_does_not_show_that_the_repeat_has_left),
	KUNIT_CASE(an_offline_display_slows_only_its_own_frames_until_it_is_back),
	KUNIT_CASE(a_slow_write_is_followed_by_the_wait_in_the_manual),
	KUNIT_CASE(a_raw_client_is_not_made_to_wait_that_long),
	KUNIT_CASE(tries_after_null_are_spread_out),
	KUNIT_CASE(a_coarse_clock_adds_its_step_to_the_waits_in_the_manuals),
	{},
};

FX_SUITE(pacing, cases);
kunit_test_suite(pacing_suite);
