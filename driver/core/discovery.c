// SPDX-License-Identifier: GPL-2.0
#include "core/discovery.h"

#include "core/registry.h"

/* Time for whoever attached us to declare the IDs, before any probe is sent. */
#define START_DELAY_MS 200

/* Return: false if there is nothing to probe. */
static bool necmon_discovery_prepare(struct necmon_discovery *discovery)
{
	unsigned int id = find_first_bit(discovery->to_scan, NECMON_IDS);

	discovery->probe.prio = NECMON_PRIO_SCAN;
	if (id == NECMON_IDS && discovery->sweep_at) {
		id = find_next_bit(discovery->vacant, NECMON_IDS, discovery->sweep_at);
		discovery->sweep_at = id < NECMON_IDS ? id + 1 : 0;
		discovery->probe.prio = NECMON_PRIO_POLL;
	}
	if (id == NECMON_IDS)
		return false;
	necmon_msg_command(&discovery->probe.msg, NECMON_ADDR_ID(id), NECMON_WIRE_POWER_STATUS);
	return true;
}

static void necmon_discovery_resume(struct necmon_bus *bus)
{
	struct necmon_discovery *discovery = &bus->discovery;

	if (!necmon_request_pending(&discovery->probe) && necmon_discovery_prepare(discovery))
		necmon_queue_append(&bus->transport, &discovery->probe);
}

static void necmon_discovery_found(struct necmon_bus *bus, unsigned int id,
				   const struct necmon_request *answer)
{
	struct necmon_monitor *monitor = bus->monitors[id] ?: necmon_registry_add(bus, id);

	if (!monitor)
		return;
	if (answer)
		necmon_monitor_observe_reply(monitor, answer);
	necmon_poll_rescan(monitor, answer);
}

static void necmon_discovery_probe_done(struct necmon_request *req, int err)
{
	struct necmon_bus *bus = container_of(req, struct necmon_bus, discovery.probe);
	struct necmon_discovery *discovery = &bus->discovery;
	unsigned int id = necmon_request_id(req);
	bool was_sweep = req->prio == NECMON_PRIO_POLL;

	if (bus->transport.stopped)
		return;
	__clear_bit(id, discovery->to_scan);
	if (err == -ETIMEDOUT && !bus->monitors[id]) {
		__set_bit(id, discovery->probed);
		if (!discovery->declared)
			__set_bit(id, discovery->vacant);
	} else if (err == -ETIMEDOUT) {
		/* A probe's timeout is too short to conclude that a known display is gone. */
		if (bus->monitors[id]->status.online)
			necmon_poll_rescan(bus->monitors[id], false);
	} else if (err != -ENODEV) {
		necmon_discovery_found(bus, id, err ? NULL : req);
	}

	if (!necmon_discovery_prepare(discovery))
		return;
	/*
	 * After each probe the sweep would go to the end of the queue, behind every monitor's poll.
	 * On a long daisy chain it would then take hours. So it keeps its place for as many probes
	 * as there are monitors.
	 */
	if (was_sweep && ++discovery->run < bus->monitor_count) {
		necmon_queue_continue(&bus->transport, req);
	} else {
		discovery->run = 0;
		necmon_queue_append(&bus->transport, req);
	}
}

void necmon_discovery_stray(struct necmon_bus *bus, const struct necmon_msg *msg)
{
	unsigned int id = necmon_addr_id(msg->source);

	if (msg->type == NECMON_COMMAND_REPLY && test_bit(id, bus->discovery.probed))
		necmon_discovery_found(bus, id, NULL);
}

void necmon_discovery_scan(struct necmon_bus *bus, const unsigned long *ids)
{
	struct necmon_discovery *discovery = &bus->discovery;
	struct necmon_request *probe = &discovery->probe;

	necmon_bus_assert_locked(bus);
	bitmap_copy(discovery->to_scan, ids, NECMON_IDS);
	if (probe->prio != NECMON_PRIO_SCAN || !test_bit(necmon_request_id(probe), ids))
		necmon_queue_cancel(&bus->transport, probe);
	necmon_discovery_resume(bus);
}

void necmon_discovery_renumbered(struct necmon_bus *bus, unsigned int count)
{
	necmon_bus_assert_locked(bus);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct necmon_monitor *monitor = bus->monitors[id];

		if (monitor) {
			necmon_monitor_drop_values(monitor);
			necmon_poll_rescan(monitor, false);
		} else if (id <= count) {
			__set_bit(id, bus->discovery.to_scan);
		}
	}
	necmon_discovery_resume(bus);
}

void necmon_discovery_begin_sweep(struct necmon_bus *bus)
{
	struct necmon_discovery *discovery = &bus->discovery;

	necmon_bus_assert_locked(bus);
	discovery->sweep_at = discovery->sweep_at ?: 1;
	if (!delayed_work_pending(&discovery->start))
		necmon_discovery_resume(bus);
}

void necmon_discovery_cancel_sweep(struct necmon_bus *bus)
{
	necmon_bus_assert_locked(bus);
	bus->discovery.sweep_at = 0;
	if (bus->discovery.probe.prio == NECMON_PRIO_POLL)
		necmon_queue_cancel(&bus->transport, &bus->discovery.probe);
}

static void necmon_discovery_start_work(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, discovery.start.work);

	necmon_bus_lock(bus);
	necmon_discovery_resume(bus);
	necmon_bus_run_and_unlock(bus);
}

void necmon_discovery_start(struct necmon_bus *bus)
{
	queue_delayed_work(system_freezable_wq, &bus->discovery.start,
			   msecs_to_jiffies(START_DELAY_MS));
}

void necmon_discovery_init(struct necmon_bus *bus, const unsigned long *scan_ids)
{
	struct necmon_discovery *discovery = &bus->discovery;

	bitmap_copy(discovery->to_scan, scan_ids, NECMON_IDS);
	discovery->probe.flags = NECMON_REQ_PROBE;
	discovery->probe.done = necmon_discovery_probe_done;
	INIT_DELAYED_WORK(&discovery->start, necmon_discovery_start_work);
}
