// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

#include <linux/slab.h>

static struct necmon_chain *to_chain(struct necmon_bus *bus)
{
	return container_of(bus, struct necmon_chain, bus);
}

static void observe_sending(struct necmon_bus *bus, const struct necmon_request *req)
{
	unsigned int target = necmon_request_id(req);

	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
		if (to_chain(bus)->monitors[id])
			necmon_monitor_see_request(to_chain(bus)->monitors[id], req);
	}
}

static void observe_answer(struct necmon_bus *bus, const struct necmon_request *req)
{
	struct necmon_monitor *monitor = to_chain(bus)->monitors[necmon_request_id(req)];

	if (monitor)
		necmon_monitor_see_answer(monitor, req);
}

static void observe_stray(struct necmon_bus *bus, const struct necmon_msg *msg)
{
	if (!to_chain(bus)->monitors[necmon_addr_id(msg->source)])
		necmon_discovery_stray(to_chain(bus), msg);
}

static void observe_online(struct necmon_bus *bus, unsigned int id, bool online)
{
	if (to_chain(bus)->monitors[id])
		necmon_monitor_see_online(to_chain(bus)->monitors[id], online);
}

static const struct necmon_observer observer = {
	.sending = observe_sending,
	.answered = observe_answer,
	.stray = observe_stray,
	.online = observe_online,
};

static void call_on_each(struct necmon_chain *chain, void (*call)(struct necmon_monitor *))
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (chain->monitors[id])
			call(chain->monitors[id]);
	}
}

struct necmon_monitor *necmon_chain_enlist(struct necmon_chain *chain, unsigned int id)
{
	struct necmon_monitor *monitor = necmon_monitor_new(chain, id);

	necmon_discovery_seek(chain, id, !monitor);
	if (!monitor)
		return NULL;
	monitor->status.online = necmon_peer_expect(&chain->bus, id, true);
	monitor->wanted = monitor->status.online;
	chain->monitors[id] = monitor;
	chain->monitor_count++;
	set_bit(id, chain->publisher.arriving);
	return monitor;
}

bool necmon_chain_identified(struct necmon_monitor *monitor)
{
	struct necmon_chain *chain = monitor->chain;
	unsigned int id = monitor->id;

	if (!monitor->wanted) {
		necmon_chain_forget(chain, id);
		necmon_discovery_seek(chain, id, !chain->discovery.declared);
		return false;
	}
	monitor->stage = NECMON_STAGE_READY;
	necmon_publisher_wake(chain);
	return true;
}

void necmon_chain_forget(struct necmon_chain *chain, unsigned int id)
{
	struct necmon_monitor *monitor = chain->monitors[id];

	necmon_queue_cancel(&chain->bus, &monitor->survey.request);
	necmon_queue_abort(&chain->bus, id);
	necmon_peer_expect(&chain->bus, id, false);
	if (monitor->stage == NECMON_STAGE_PUBLISHED) {
		set_bit(id, chain->publisher.leaving);
		necmon_publisher_wake(chain);
	}
	clear_bit(id, chain->publisher.arriving);
	wake_up_all(&chain->publisher.settled);
	chain->monitors[id] = NULL;
	chain->monitor_count--;
	kfree(monitor);
}

int necmon_chain_add(struct necmon_chain *chain, const unsigned long *ids)
{
	unsigned int id;
	int err = 0;

	if (chain->bus.dead)
		return -ENODEV;
	for_each_set_bit(id, ids, NECMON_IDS) {
		if (!chain->monitors[id] && necmon_chain_enlist(chain, id))
			necmon_survey_identify(chain->monitors[id]);
		if (chain->monitors[id])
			chain->monitors[id]->wanted = true;
		else
			err = -ENOMEM;
	}
	return err;
}

void necmon_chain_remove(struct necmon_chain *chain, const unsigned long *ids)
{
	unsigned int id;

	for_each_set_bit(id, ids, NECMON_IDS) {
		necmon_discovery_seek(chain, id, false);
		if (chain->monitors[id])
			necmon_chain_forget(chain, id);
		else
			necmon_queue_abort(&chain->bus, id);
	}
}

int necmon_chain_declare(struct necmon_chain *chain, const unsigned long *ids)
{
	DECLARE_BITMAP(others, NECMON_IDS);

	bitmap_complement(others, ids, NECMON_IDS);
	__clear_bit(0, others);
	necmon_chain_remove(chain, others);
	chain->discovery.declared = true;
	return necmon_chain_add(chain, ids);
}

void necmon_chain_pending(struct necmon_chain *chain, unsigned long *ids)
{
	bitmap_copy(ids, chain->publisher.arriving, NECMON_IDS);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (chain->monitors[id] && chain->monitors[id]->survey.rescanning)
			__set_bit(id, ids);
	}
}

static void schedule_poll(struct necmon_chain *chain)
{
	u32 poll_ms = chain->bus.tunables[NECMON_POLL_MS];
	s64 left = chain->polled_at + msecs_to_jiffies(poll_ms) - get_jiffies_64();

	if (poll_ms && !chain->bus.dead)
		mod_delayed_work(system_freezable_wq, &chain->poll, max_t(s64, left, 0));
	else
		cancel_delayed_work(&chain->poll);
}

static void poll_work(struct work_struct *work)
{
	struct necmon_chain *chain = container_of(work, struct necmon_chain, poll.work);

	necmon_bus_lock(&chain->bus);
	if (chain->bus.tunables[NECMON_POLL_MS]) {
		chain->polled_at = get_jiffies_64();
		call_on_each(chain, necmon_survey_poll);
		necmon_discovery_sweep(chain, true);
		schedule_poll(chain);
	}
	necmon_bus_unlock(&chain->bus);
}

void necmon_chain_tune(struct necmon_chain *chain, enum necmon_tunable tunable, u32 value)
{
	WRITE_ONCE(chain->bus.tunables[tunable], value);
	necmon_bus_kick(&chain->bus);
	if (tunable != NECMON_POLL_MS)
		return;
	schedule_poll(chain);
	if (!value) {
		call_on_each(chain, necmon_survey_stop_polling);
		necmon_discovery_sweep(chain, false);
	}
}

void necmon_chain_pause(struct necmon_chain *chain, bool paused)
{
	necmon_bus_lock(&chain->bus);
	chain->bus.paused = paused;
	call_on_each(chain, necmon_monitor_drop_values);
	necmon_bus_kick(&chain->bus);
	necmon_bus_unlock(&chain->bus);
}

void necmon_chain_init(struct necmon_chain *chain, const struct necmon_publisher_ops *ops,
		       const unsigned long *scan)
{
	necmon_bus_init(&chain->bus, &observer);
	necmon_discovery_init(chain, scan);
	necmon_publisher_init(chain, ops);
	INIT_DELAYED_WORK(&chain->poll, poll_work);
	chain->polled_at = get_jiffies_64();
}

void necmon_chain_start(struct necmon_chain *chain)
{
	necmon_bus_lock(&chain->bus);
	necmon_discovery_start(chain);
	schedule_poll(chain);
	necmon_bus_unlock(&chain->bus);
}

static void forget(struct necmon_monitor *monitor)
{
	necmon_chain_forget(monitor->chain, monitor->id);
}

void necmon_chain_stop(struct necmon_chain *chain)
{
	necmon_bus_stop(&chain->bus);
	cancel_delayed_work_sync(&chain->discovery.start);
	cancel_delayed_work_sync(&chain->poll);

	necmon_bus_lock(&chain->bus);
	call_on_each(chain, forget);
	necmon_bus_unlock(&chain->bus);
	necmon_publisher_finish(chain);
}
