// SPDX-License-Identifier: GPL-2.0
/* For how long a sensor's last reading is served. */
#include "core/bus.h"
#include "core/discovery.h"
#include "core/sensors.h"
#include "support.h"
#include "watchdog/watchdog.h"

#define DISPLAYS 10
#define SENSOR	 1
#define VALUE	 62

static int add(struct necmon_bus *bus, unsigned int id, const struct necmon_status *status)
{
	return 0;
}

static void notify(struct necmon_bus *bus, unsigned int id,
		   const struct necmon_monitor_event *event)
{
}

static void del(struct necmon_bus *bus, unsigned int id)
{
}

static const struct necmon_hotplug_ops ops = { add, notify, del };

/* The bus is suspended and sends nothing, so a read that waits for the line fails. */
static bool is_served(struct necmon_bus *bus, unsigned int id, unsigned int age_s)
{
	struct necmon_reading *reading = &bus->monitors[id]->readings[SENSOR];
	u16 value = 0;

	necmon_bus_lock(bus);
	reading->stamp = ktime_sub_ms(ktime_get_boottime(), age_s * MSEC_PER_SEC);
	reading->value = VALUE;
	necmon_bus_run_and_unlock(bus);
	return !necmon_sensor_read(bus, id, SENSOR, &value) && value == VALUE;
}

/* On ten displays the limits are 280 s, and 580 s while a refresh waits. */
static void a_reading_lasts_longer_while_its_refresh_waits(struct kunit *test)
{
	struct necmon_bus *bus = kunit_kzalloc(test, sizeof(*bus), GFP_KERNEL);
	struct necmon_watchdog watchdog = {};
	DECLARE_BITMAP(no_ids, NECMON_IDS) = {};

	KUNIT_ASSERT_NOT_NULL(test, bus);
	bus->transport.tunables[NECMON_CACHE_MS] = 1;
	necmon_bus_init(bus, &ops, no_ids);
	necmon_watchdog_init(&watchdog, bus);
	necmon_bus_suspend(bus, true);
	necmon_bus_lock(bus);
	for (unsigned int id = 1; id <= DISPLAYS; id++) {
		necmon_link_alive(&bus->transport, id);
		if (necmon_monitor_add(bus, id))
			necmon_monitor_identified(bus->monitors[id]);
	}
	necmon_bus_run_and_unlock(bus);
	flush_work(&bus->hotplug.work);

	KUNIT_EXPECT_EQ(test, bus->monitor_count, DISPLAYS);
	if (bus->monitor_count == DISPLAYS) {
		KUNIT_EXPECT_FALSE(test, is_served(bus, 1, 281));
		KUNIT_EXPECT_TRUE(test, is_served(bus, 2, 250));
		KUNIT_EXPECT_TRUE(test, is_served(bus, 2, 550));
		KUNIT_EXPECT_FALSE(test, is_served(bus, 2, 581));
	}
	necmon_bus_stop(bus);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_reading_lasts_longer_while_its_refresh_waits),
	{},
};

static struct kunit_suite sensors_suite = {
	.name = "necmon_sensors",
	.test_cases = cases,
};

kunit_test_suite(sensors_suite);
