// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

/* These are entered and left with the bus locked, but unlock it meanwhile. */

static void retract(struct necmon_chain *chain, unsigned int id)
{
	struct necmon_publisher *publisher = &chain->publisher;

	necmon_bus_unlock(&chain->bus);
	publisher->ops->retract(chain, id);
	necmon_bus_lock(&chain->bus);
	clear_bit(id, publisher->leaving);
	wake_up_all(&publisher->settled);
}

static void announce(struct necmon_chain *chain, unsigned int id, const struct necmon_news *news)
{
	necmon_bus_unlock(&chain->bus);
	chain->publisher.ops->announce(chain, id, news);
	necmon_bus_lock(&chain->bus);
}

static void publish(struct necmon_chain *chain, unsigned int id, struct necmon_news *news)
{
	struct necmon_publisher *publisher = &chain->publisher;
	int err;

	chain->monitors[id]->stage = NECMON_STAGE_PUBLISHED;
	news->event = NECMON_NEWS_ADDED;
	news->status = chain->monitors[id]->status;
	necmon_bus_unlock(&chain->bus);
	err = publisher->ops->publish(chain, id, &news->status);
	necmon_bus_lock(&chain->bus);

	/* Otherwise it was removed meanwhile, and any display with this ID is another. */
	if (!test_bit(id, publisher->leaving)) {
		clear_bit(id, publisher->arriving);
		if (err) {
			necmon_chain_forget(chain, id);
			necmon_discovery_seek(chain, id, true);
		}
	}
	if (!err)
		announce(chain, id, news);
	wake_up_all(&publisher->settled);
}

/* Return: false if there was nothing to tell. */
static bool tell(struct necmon_chain *chain, unsigned int id)
{
	struct necmon_monitor *monitor = chain->monitors[id];
	struct necmon_news news;

	if (test_bit(id, chain->publisher.leaving))
		retract(chain, id);
	else if (monitor && monitor->stage == NECMON_STAGE_READY)
		publish(chain, id, &news);
	else if (monitor && necmon_monitor_take_news(monitor, &news))
		announce(chain, id, &news);
	else
		return false;
	return true;
}

static void publisher_work(struct work_struct *work)
{
	struct necmon_chain *chain = container_of(work, struct necmon_chain, publisher.work);

	necmon_bus_lock(&chain->bus);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		while (tell(chain, id))
			;
	}
	necmon_bus_unlock(&chain->bus);
}

void necmon_publisher_init(struct necmon_chain *chain, const struct necmon_publisher_ops *ops)
{
	chain->publisher.ops = ops;
	init_waitqueue_head(&chain->publisher.settled);
	INIT_WORK(&chain->publisher.work, publisher_work);
}

void necmon_publisher_wake(struct necmon_chain *chain)
{
	if (!chain->bus.dead)
		queue_work(system_freezable_wq, &chain->publisher.work);
}

/* Not flush_work(): the queue may be frozen. */
void necmon_publisher_finish(struct necmon_chain *chain)
{
	wake_up_all(&chain->publisher.settled);
	cancel_work_sync(&chain->publisher.work);
	publisher_work(&chain->publisher.work);
}

static bool is_settled(const struct necmon_publisher *publisher, const unsigned long *ids)
{
	return !bitmap_intersects(ids, publisher->arriving, NECMON_IDS) &&
	       !bitmap_intersects(ids, publisher->leaving, NECMON_IDS);
}

int necmon_publisher_wait(struct necmon_chain *chain, const unsigned long *ids)
{
	struct necmon_publisher *publisher = &chain->publisher;

	if (wait_event_interruptible(publisher->settled,
				     READ_ONCE(chain->bus.dead) || is_settled(publisher, ids)))
		return -ERESTARTSYS;
	return READ_ONCE(chain->bus.dead) ? -ENODEV : 0;
}
