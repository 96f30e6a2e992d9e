// SPDX-License-Identifier: GPL-2.0
/* Events that come faster than they can be delivered, and how a replaced display is noticed. */
#include "core/bus.h"
#include "core/discovery.h"
#include "support.h"
#include "watchdog/watchdog.h"

#define ID    1
#define BURST (NECMON_EVENTS_MAX + 3)

struct listener {
	struct necmon_bus bus;
	struct necmon_watchdog watchdog;
	struct necmon_monitor_event events[BURST];
	unsigned int count;
};

static int add(struct necmon_bus *bus, unsigned int id, const struct necmon_status *status)
{
	return 0;
}

static void notify(struct necmon_bus *bus, unsigned int id,
		   const struct necmon_monitor_event *event)
{
	struct listener *listener = container_of(bus, struct listener, bus);

	if (event->type != NECMON_EVENT_ADDED && listener->count < BURST)
		listener->events[listener->count++] = *event;
}

static void del(struct necmon_bus *bus, unsigned int id)
{
}

static const struct necmon_hotplug_ops ops = { add, notify, del };

/* The hotplug work needs the lock, so it sees all that was done under it at once. */
static void unlock_and_listen(struct necmon_bus *bus)
{
	necmon_bus_run_and_unlock(bus);
	flush_work(&bus->hotplug.work);
}

/* The bus has one display, and no port: it stays suspended. */
static struct listener *listen(struct kunit *test)
{
	struct listener *listener = kunit_kzalloc(test, sizeof(*listener), GFP_KERNEL);
	DECLARE_BITMAP(no_ids, NECMON_IDS) = {};
	struct necmon_bus *bus;

	KUNIT_ASSERT_NOT_NULL(test, listener);
	bus = &listener->bus;
	necmon_bus_init(bus, &ops, no_ids);
	necmon_watchdog_init(&listener->watchdog, bus);
	necmon_bus_suspend(bus, true);

	necmon_bus_lock(bus);
	necmon_link_alive(&bus->transport, ID);
	if (necmon_monitor_add(bus, ID))
		necmon_monitor_identified(bus->monitors[ID]);
	unlock_and_listen(bus);
	KUNIT_ASSERT_NOT_NULL(test, bus->monitors[ID]);
	return listener;
}

static void the_oldest_are_dropped_and_counted(struct kunit *test)
{
	struct listener *listener = listen(test);
	struct necmon_bus *bus = &listener->bus;

	necmon_bus_lock(bus);
	for (char serial[] = "a"; serial[0] < 'a' + BURST; serial[0]++)
		necmon_monitor_set_identity(bus->monitors[ID], "P402", serial);
	unlock_and_listen(bus);
	necmon_bus_stop(bus);

	KUNIT_EXPECT_EQ(test, bus->transport.stats[NECMON_STAT_LOST_EVENTS], 3);
	KUNIT_ASSERT_EQ(test, listener->count, 8);
	for (unsigned int i = 0; i < listener->count; i++) {
		KUNIT_EXPECT_EQ(test, listener->events[i].type, NECMON_EVENT_IDENTITY);
		KUNIT_EXPECT_EQ(test, listener->events[i].status.serial[0], 'd' + i);
	}
}

/* Ends the monitor's present read with @reply, or with a timeout if that is empty. */
static void answer(struct kunit *test, struct necmon_bus *bus, const char *request,
		   const char *reply)
{
	struct necmon_request *sent = kunit_kzalloc(test, sizeof(*sent), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, sent);
	if (*reply)
		sent->reply = *test_msg(test, reply);
	necmon_bus_lock(bus);
	sent->msg = necmon_queue_dispatch(&bus->transport, &bus->monitors[ID]->poll.request)->msg;
	necmon_queue_complete(&bus->transport, sent, *reply ? 0 : -ETIMEDOUT, 0);
	unlock_and_listen(bus);
	test_expect_msg(test, &sent->msg, test_msg(test, request));
}

static const struct {
	const char *what, *reply, *model;
} replacements[] = {
	{ "it tells its model", "0AB C317 4E", "N" },
	{ "it does not", "", "" },
};

TEST_TABLE(a_display_never_gets_the_model_of_the_one_before, replacements, what)
{
	struct listener *listener = listen(test);
	struct necmon_bus *bus = &listener->bus;

	necmon_bus_lock(bus);
	necmon_monitor_set_identity(bus->monitors[ID], "O", "1");
	necmon_poll_rescan(bus->monitors[ID], true);
	unlock_and_listen(bus);
	listener->count = 0;

	answer(test, bus, "A0A C217", "0AB C317 4F");
	answer(test, bus, "A0A C216", "0AB C316 32");
	answer(test, bus, "A0A C217", row->reply);
	answer(test, bus, "A0A C216", "0AB C316 32");
	necmon_bus_stop(bus);

	KUNIT_ASSERT_EQ(test, listener->count, 1);
	KUNIT_EXPECT_STREQ(test, listener->events[0].status.model, row->model);
	KUNIT_EXPECT_STREQ(test, listener->events[0].status.serial, "2");
}

/* Return: whether a polling round asks for the model, which follows the power mode. */
static bool round_asks_for_model(struct kunit *test, struct necmon_bus *bus)
{
	const struct necmon_msg *model = test_msg(test, "A0A C217");
	struct necmon_monitor *monitor = bus->monitors[ID];
	bool asks;

	necmon_bus_lock(bus);
	necmon_poll_begin_round(monitor);
	unlock_and_listen(bus);
	answer(test, bus, "A0A 01D6", "0AB 02 00 D6 00 0004 0001");
	necmon_bus_lock(bus);
	asks = necmon_msg_equal(&monitor->poll.request.msg, model);
	necmon_poll_cancel_round(monitor);
	unlock_and_listen(bus);
	return asks;
}

static void an_identity_that_keeps_failing_is_still_read_now_and_then(struct kunit *test)
{
	struct necmon_bus *bus = &listen(test)->bus;
	struct necmon_poll *poll = &bus->monitors[ID]->poll;

	necmon_bus_lock(bus);
	necmon_poll_rescan(bus->monitors[ID], true);
	poll->failures = 100;
	unlock_and_listen(bus);
	answer(test, bus, "A0A C217", "");
	answer(test, bus, "A0A C216", "");

	KUNIT_EXPECT_FALSE(test, round_asks_for_model(test, bus));
	poll->failed_at = ktime_sub_ms(poll->failed_at, 600000);
	KUNIT_EXPECT_TRUE(test, round_asks_for_model(test, bus));
	necmon_bus_stop(bus);
}

static struct kunit_case events_cases[] = {
	KUNIT_CASE(the_oldest_are_dropped_and_counted),
	TEST_TABLE_CASE(a_display_never_gets_the_model_of_the_one_before),
	KUNIT_CASE(an_identity_that_keeps_failing_is_still_read_now_and_then),
	{},
};

static struct kunit_suite events_suite = {
	.name = "necmon_events",
	.test_cases = events_cases,
};

kunit_test_suite(events_suite);
