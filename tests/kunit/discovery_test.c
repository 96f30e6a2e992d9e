// SPDX-License-Identifier: GPL-2.0
/* The order of a scan's frames, when it asks all displays and when it need not. */
#include "core/bus.h"
#include "support.h"
#include "watchdog/watchdog.h"

#define ASK_ALL "*0C 023E"
#define IS_ON	"B 02 00 D6 00 0004 0001"

struct site {
	struct necmon_bus bus;
	struct necmon_watchdog watchdog;
};

static void del(struct necmon_bus *bus, unsigned int id)
{
}

/* No display gets as far as having a device. */
static const struct necmon_hotplug_ops ops = { .del = del };

/* The bus has no port: it stays suspended. */
static int init(struct kunit *test)
{
	struct site *site = kunit_kzalloc(test, sizeof(*site), GFP_KERNEL);
	DECLARE_BITMAP(no_ids, NECMON_IDS) = {};

	if (!site)
		return -ENOMEM;
	necmon_bus_init(&site->bus, &ops, no_ids);
	necmon_watchdog_init(&site->watchdog, &site->bus);
	necmon_bus_suspend(&site->bus, true);
	test->priv = &site->bus;
	return 0;
}

static void stop(struct kunit *test)
{
	if (test->priv)
		necmon_bus_stop(test->priv);
}

static void scan(struct kunit *test, const char *list)
{
	struct necmon_bus *bus = test->priv;
	DECLARE_BITMAP(ids, NECMON_IDS);

	KUNIT_ASSERT_EQ(test, necmon_ids_parse(list, ids), 0);
	necmon_bus_lock(bus);
	necmon_discovery_scan(bus, ids);
	necmon_bus_run_and_unlock(bus);
}

/* The scan's next frame has to be @request. It draws @reply, or nothing if that is NULL. */
static void exchange(struct kunit *test, const char *request, const char *reply)
{
	struct necmon_request *sent = kunit_kzalloc(test, sizeof(*sent), GFP_KERNEL);
	struct necmon_bus *bus = test->priv;
	struct necmon_request *probe = &bus->discovery.probe;

	KUNIT_ASSERT_NOT_NULL(test, sent);
	KUNIT_ASSERT_TRUE(test, necmon_request_pending(probe));
	if (reply)
		sent->reply = *test_msg(test, reply);
	necmon_bus_lock(bus);
	sent->msg = necmon_queue_dispatch(&bus->transport, probe)->msg;
	if (reply && necmon_request_id(sent))
		necmon_link_alive(&bus->transport, necmon_request_id(sent));
	else if (reply)
		probe->extra_reply(probe, &sent->reply);
	necmon_queue_complete(&bus->transport, sent,
			      reply || !necmon_request_id(sent) ? 0 : -ETIMEDOUT, 0);
	necmon_bus_run_and_unlock(bus);
	test_expect_msg(test, &sent->msg, test_msg(test, request));
}

static void expect_end(struct kunit *test, unsigned int monitors)
{
	struct necmon_bus *bus = test->priv;

	KUNIT_EXPECT_FALSE(test, necmon_request_pending(&bus->discovery.probe));
	KUNIT_EXPECT_EQ(test, bus->monitor_count, monitors);
}

static const struct {
	const char *what;
	const char *reply;
} from_4[] = {
	{ "its ID", "0DD 00 023E 00 0064 0004" },
	{ "a refusal", "0DD 01 023E 00 0000 0000" },
	{ "NULL", "0DB BE" },
};

TEST_TABLE(a_display_that_answers_all_is_probed_next, from_4, what)
{
	scan(test, "1-4");
	exchange(test, "A0A 01D6", NULL);
	exchange(test, ASK_ALL, row->reply);
	exchange(test, "D0A 01D6", "0D" IS_ON);
	exchange(test, "B0A 01D6", NULL);
	exchange(test, "C0A 01D6", "0C" IS_ON);
	expect_end(test, 2);
}

/* Replies that collide may pass for one from a third ID. */
static void an_answer_to_all_adds_no_monitor(struct kunit *test)
{
	scan(test, "1-4");
	exchange(test, "A0A 01D6", NULL);
	exchange(test, ASK_ALL, from_4[0].reply);
	exchange(test, "D0A 01D6", NULL);
	exchange(test, "B0A 01D6", NULL);
	exchange(test, "C0A 01D6", NULL);
	expect_end(test, 0);
}

static void each_scan_asks_once_and_keeps_to_its_list(struct kunit *test)
{
	for (int i = 0; i < 2; i++) {
		scan(test, "1-3,5-6");
		exchange(test, "A0A 01D6", NULL);
		exchange(test, ASK_ALL, i ? from_4[0].reply : NULL);
		exchange(test, "B0A 01D6", NULL);
		exchange(test, "C0A 01D6", NULL);
		exchange(test, "E0A 01D6", NULL);
		exchange(test, "F0A 01D6", NULL);
		expect_end(test, 0);
	}
}

static void a_late_answer_counts_too(struct kunit *test)
{
	struct necmon_bus *bus = test->priv;
	struct necmon_msg *late = test_msg(test, from_4[0].reply);

	scan(test, "1-4");
	exchange(test, "A0A 01D6", NULL);
	exchange(test, ASK_ALL, NULL);
	necmon_bus_lock(bus);
	necmon_discovery_stray(bus, late);
	necmon_bus_run_and_unlock(bus);
	exchange(test, "B0A 01D6", NULL);
	exchange(test, "D0A 01D6", NULL);
}

static void all_are_not_asked_in_a_short_scan_or_once_one_is_found(struct kunit *test)
{
	scan(test, "1-3");
	exchange(test, "A0A 01D6", NULL);
	exchange(test, "B0A 01D6", NULL);
	scan(test, "1-100");
	exchange(test, "C0A 01D6", "0C" IS_ON);
	exchange(test, "A0A 01D6", NULL);
	exchange(test, "B0A 01D6", NULL);
}

static struct kunit_case cases[] = {
	TEST_TABLE_CASE(a_display_that_answers_all_is_probed_next),
	KUNIT_CASE(an_answer_to_all_adds_no_monitor),
	KUNIT_CASE(each_scan_asks_once_and_keeps_to_its_list),
	KUNIT_CASE(a_late_answer_counts_too),
	KUNIT_CASE(all_are_not_asked_in_a_short_scan_or_once_one_is_found),
	{},
};

static struct kunit_suite discovery_suite = {
	.name = "necmon_discovery",
	.init = init,
	.exit = stop,
	.test_cases = cases,
};

kunit_test_suite(discovery_suite);
