// SPDX-License-Identifier: GPL-2.0
/* Events that come faster than the hotplug work can deliver them. */
#include "core/bus.h"
#include "core/registry.h"
#include "support.h"

#define ID    1
#define BURST (NECMON_EVENTS_MAX + 3)

struct listener {
	struct necmon_bus bus;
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

static void the_oldest_are_dropped_and_counted(struct kunit *test)
{
	struct listener *listener = kunit_kzalloc(test, sizeof(*listener), GFP_KERNEL);
	DECLARE_BITMAP(no_ids, NECMON_IDS) = {};
	struct necmon_monitor *monitor;
	struct necmon_bus *bus;

	KUNIT_ASSERT_NOT_NULL(test, listener);
	bus = &listener->bus;
	necmon_bus_init(bus, &ops, no_ids);

	necmon_bus_lock(bus);
	necmon_link_alive(&bus->transport, ID);
	monitor = necmon_registry_add(bus, ID);
	if (monitor)
		necmon_registry_confirm(monitor);
	unlock_and_listen(bus);

	necmon_bus_lock(bus);
	for (char serial[] = "a"; monitor && serial[0] < 'a' + BURST; serial[0]++)
		necmon_monitor_set_identity(monitor, "P402", serial);
	unlock_and_listen(bus);
	necmon_bus_stop(bus);

	KUNIT_EXPECT_EQ(test, bus->transport.stats[NECMON_STAT_LOST_EVENTS], 3);
	KUNIT_ASSERT_EQ(test, listener->count, 8);
	for (unsigned int i = 0; i < listener->count; i++) {
		KUNIT_EXPECT_EQ(test, listener->events[i].type, NECMON_EVENT_IDENTITY);
		KUNIT_EXPECT_EQ(test, listener->events[i].status.serial[0], 'd' + i);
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
