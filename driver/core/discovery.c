// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

/* Time for whoever attached us to declare the IDs, before any probe is sent. */
#define START_DELAY_MS 200

/* Return: false if there is nothing to probe. */
static bool prepare_next(struct necmon_discovery *discovery)
{
	unsigned int id = find_first_bit(discovery->to_scan, NECMON_IDS);

	discovery->probe.class = NECMON_CLASS_SCAN;
	if (id == NECMON_IDS && discovery->sweep_at) {
		id = find_next_bit(discovery->sought, NECMON_IDS, discovery->sweep_at);
		discovery->sweep_at = id < NECMON_IDS ? id + 1 : 0;
		discovery->probe.class = NECMON_CLASS_POLL;
	}
	if (id == NECMON_IDS)
		return false;
	necmon_msg_command(&discovery->probe.msg, NECMON_ADDR_ID(id), NECMON_WIRE_POWER_STATUS);
	return true;
}

static void resume(struct necmon_chain *chain)
{
	struct necmon_discovery *discovery = &chain->discovery;

	if (!necmon_request_pending(&discovery->probe) && prepare_next(discovery))
		necmon_queue_append(&chain->bus, &discovery->probe);
}

static void found(struct necmon_chain *chain, unsigned int id, const struct necmon_request *answer)
{
	struct necmon_monitor *monitor = chain->monitors[id] ?: necmon_chain_enlist(chain, id);

	if (!monitor)
		return;
	if (answer)
		necmon_monitor_see_answer(monitor, answer);
	necmon_survey_rescan(monitor);
}

static void probed(struct necmon_request *req, int err)
{
	struct necmon_chain *chain = container_of(req, struct necmon_chain, discovery.probe);
	struct necmon_discovery *discovery = &chain->discovery;
	unsigned int id = necmon_request_id(req);
	bool was_sweep = req->class == NECMON_CLASS_POLL;

	if (chain->bus.dead)
		return;
	__clear_bit(id, discovery->to_scan);
	if (err == -ETIMEDOUT && !chain->monitors[id]) {
		__set_bit(id, discovery->probed);
		if (!discovery->declared)
			__set_bit(id, discovery->sought);
	} else if (err == -ETIMEDOUT) {
		/* One short probe is too little to call it gone. */
		if (chain->monitors[id]->status.online)
			necmon_survey_rescan(chain->monitors[id]);
	} else if (err != -ENODEV) {
		found(chain, id, err ? NULL : req);
	}

	if (!prepare_next(discovery))
		return;
	/* One probe for each display's round, or a long chain would draw a sweep out for hours. */
	if (was_sweep && ++discovery->run < chain->monitor_count) {
		necmon_queue_continue(&chain->bus, req);
	} else {
		discovery->run = 0;
		necmon_queue_append(&chain->bus, req);
	}
}

void necmon_discovery_stray(struct necmon_chain *chain, const struct necmon_msg *msg)
{
	unsigned int id = necmon_addr_id(msg->source);

	if (msg->type == NECMON_COMMAND_REPLY && test_bit(id, chain->discovery.probed))
		found(chain, id, NULL);
}

void necmon_discovery_scan(struct necmon_chain *chain, const unsigned long *ids)
{
	struct necmon_discovery *discovery = &chain->discovery;
	struct necmon_request *probe = &discovery->probe;

	bitmap_copy(discovery->to_scan, ids, NECMON_IDS);
	if (probe->class != NECMON_CLASS_SCAN || !test_bit(necmon_request_id(probe), ids))
		necmon_queue_cancel(&chain->bus, probe);
	resume(chain);
}

void necmon_discovery_sweep(struct necmon_chain *chain, bool on)
{
	struct necmon_discovery *discovery = &chain->discovery;

	if (on) {
		discovery->sweep_at = discovery->sweep_at ?: 1;
		if (!delayed_work_pending(&discovery->start))
			resume(chain);
		return;
	}
	discovery->sweep_at = 0;
	if (discovery->probe.class == NECMON_CLASS_POLL)
		necmon_queue_cancel(&chain->bus, &discovery->probe);
}

void necmon_discovery_seek(struct necmon_chain *chain, unsigned int id, bool seek)
{
	__assign_bit(id, chain->discovery.probed, seek);
	__assign_bit(id, chain->discovery.sought, seek);
	__clear_bit(id, chain->discovery.to_scan);
}

static void start_work(struct work_struct *work)
{
	struct necmon_chain *chain = container_of(work, struct necmon_chain, discovery.start.work);

	necmon_bus_lock(&chain->bus);
	resume(chain);
	necmon_bus_unlock(&chain->bus);
}

void necmon_discovery_start(struct necmon_chain *chain)
{
	queue_delayed_work(system_freezable_wq, &chain->discovery.start,
			   msecs_to_jiffies(START_DELAY_MS));
}

void necmon_discovery_init(struct necmon_chain *chain, const unsigned long *ids)
{
	struct necmon_discovery *discovery = &chain->discovery;

	bitmap_copy(discovery->to_scan, ids, NECMON_IDS);
	discovery->probe.flags = NECMON_REQ_PROBE;
	discovery->probe.done = probed;
	INIT_DELAYED_WORK(&discovery->start, start_work);
}
