// SPDX-License-Identifier: GPL-2.0
/* Changes that come faster than the front ends can be told of them. */
#include "core/bus.h"
#include "support.h"

#define ID    1
#define BURST (NECMON_NEWS_MAX + 3)

struct listener {
	struct necmon_chain chain;
	struct necmon_news told[BURST];
	unsigned int count;
};

static int publish(struct necmon_chain *chain, unsigned int id, const struct necmon_status *status)
{
	return 0;
}

static void announce(struct necmon_chain *chain, unsigned int id, const struct necmon_news *news)
{
	struct listener *listener = container_of(chain, struct listener, chain);

	if (news->event != NECMON_NEWS_ADDED && listener->count < BURST)
		listener->told[listener->count++] = *news;
}

static void retract(struct necmon_chain *chain, unsigned int id)
{
}

static const struct necmon_publisher_ops ops = { publish, announce, retract };
/* Nothing here queues a request. */
static const struct necmon_line_ops line = { .clock = ktime_get };

/* The publisher needs the lock, so it sees all that was done under it at once. */
static void unlock_and_listen(struct necmon_chain *chain)
{
	necmon_bus_unlock(&chain->bus);
	flush_work(&chain->publisher.work);
}

static void the_oldest_are_dropped_and_counted(struct kunit *test)
{
	struct listener *listener = kunit_kzalloc(test, sizeof(*listener), GFP_KERNEL);
	DECLARE_BITMAP(no_ids, NECMON_IDS) = {};
	struct necmon_monitor *monitor;
	struct necmon_chain *chain;

	KUNIT_ASSERT_NOT_NULL(test, listener);
	chain = &listener->chain;
	chain->bus.line = &line;
	necmon_chain_init(chain, &ops, no_ids);

	necmon_bus_lock(&chain->bus);
	necmon_peer_alive(&chain->bus, ID);
	monitor = necmon_chain_enlist(chain, ID);
	if (monitor)
		necmon_chain_identified(monitor);
	unlock_and_listen(chain);

	necmon_bus_lock(&chain->bus);
	for (char serial[] = "a"; monitor && serial[0] < 'a' + BURST; serial[0]++)
		necmon_monitor_see_identity(monitor, "P402", serial);
	unlock_and_listen(chain);
	necmon_chain_stop(chain);

	KUNIT_EXPECT_EQ(test, chain->bus.stats[NECMON_STAT_LOST_EVENTS], 3);
	KUNIT_ASSERT_EQ(test, listener->count, 8);
	for (unsigned int i = 0; i < listener->count; i++) {
		KUNIT_EXPECT_EQ(test, listener->told[i].event, NECMON_EVENT_IDENTITY);
		KUNIT_EXPECT_EQ(test, listener->told[i].status.serial[0], 'd' + i);
	}
}

static struct kunit_case events_cases[] = {
	KUNIT_CASE(the_oldest_are_dropped_and_counted),
	{},
};

static struct kunit_suite events_suite = {
	.name = "necmon_events",
	.test_cases = events_cases,
};

kunit_test_suite(events_suite);
