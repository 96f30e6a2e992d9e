// SPDX-License-Identifier: GPL-2.0
/*
 * A signal ends a wait, and the kernel or the program then often makes the same call again. If that
 * began a new query, a timer signal would repeat a write and starve a read. So the query is parked
 * for a moment: it keeps its place and sends nothing more, until its task comes back for it.
 */
#include "core/sync.h"

#include <linux/capability.h>
#include <linux/completion.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "compat.h"
#include "core/query.h"

#define PARKED_JIFFIES HZ
/* A write whose frame is on the line cannot be taken back, so it gets this long to be answered. */
#define REPLY_GRACE_JIFFIES HZ

/**
 * struct waiter - a query, and the task that waits for it
 * @query: the query
 * @done: completed with @err
 * @err: the result, or %NECMON_QUERY_PENDING
 * @generation: that of the display's cache when the result came
 * @task: the waiting task
 * @started: when its first call began, in jiffies
 * @had_grace: a signal has been put off for its sake
 * @node: in the chain's list, while it is parked
 * @parked: since when, in jiffies
 */
struct waiter {
	struct necmon_query query;
	struct completion done;
	int err;
	unsigned int generation;
	pid_t task;
	unsigned long started;
	bool had_grace;
	struct list_head node;
	unsigned long parked;
};

static unsigned int cache_generation(const struct necmon_query *query)
{
	struct necmon_monitor *monitor = query->chain->monitors[necmon_addr_id(query->msg.dest)];

	return monitor ? monitor->cache.generation : 0;
}

static void wake(struct necmon_query *query, int err)
{
	struct waiter *waiter = container_of(query, struct waiter, query);

	waiter->err = err;
	waiter->generation = cache_generation(query);
	complete(&waiter->done);
}

static void discard_parked(struct waiter *waiter)
{
	necmon_query_cancel(&waiter->query);
	list_del(&waiter->node);
	kfree(waiter);
}

static void expire_parked(struct work_struct *work)
{
	struct necmon_chain *chain = container_of(work, struct necmon_chain, parked_expiry.work);
	struct waiter *waiter, *next;

	necmon_bus_lock(&chain->bus);
	list_for_each_entry_safe(waiter, next, &chain->parked, node) {
		long left = waiter->parked + PARKED_JIFFIES - jiffies;

		if (left > 0 && !chain->bus.dead) {
			queue_delayed_work(system_freezable_wq, &chain->parked_expiry, left);
			break;
		}
		discard_parked(waiter);
	}
	necmon_bus_unlock(&chain->bus);
}

static void park(struct necmon_chain *chain, struct waiter *waiter)
{
	waiter->parked = jiffies;
	list_add_tail(&waiter->node, &chain->parked);
	queue_delayed_work(system_freezable_wq, &chain->parked_expiry, PARKED_JIFFIES);
}

/* A result is no good once something else has been written to the display. */
static bool can_resume(const struct waiter *parked, const struct necmon_query *query)
{
	return necmon_msg_equal(&parked->query.msg, &query->msg) &&
	       parked->query.selection == query->selection &&
	       (parked->err == NECMON_QUERY_PENDING ||
		parked->generation == cache_generation(&parked->query));
}

/* Return: the calling task's parked waiter, if that is for the same query; or NULL. */
static struct waiter *unpark(struct necmon_chain *chain, const struct necmon_query *query)
{
	struct waiter *waiter;

	list_for_each_entry(waiter, &chain->parked, node) {
		if (waiter->task != task_pid_nr(current))
			continue;
		if (!can_resume(waiter, query)) {
			discard_parked(waiter);
			return NULL;
		}
		list_del(&waiter->node);
		necmon_queue_pause(&chain->bus, &waiter->query.request, false);
		return waiter;
	}
	return NULL;
}

/* Return: @waiter, or the one that replaces it. */
static struct waiter *start(struct necmon_chain *chain, struct waiter *waiter)
{
	struct waiter *parked;
	int err;

	necmon_bus_lock(&chain->bus);
	parked = unpark(chain, &waiter->query);
	if (parked) {
		kfree(waiter);
		waiter = parked;
	} else {
		init_completion(&waiter->done);
		waiter->task = task_pid_nr(current);
		waiter->started = jiffies;
		waiter->query.done = wake;
		waiter->err = NECMON_QUERY_PENDING;
		err = necmon_query_start(chain, &waiter->query);
		if (err != NECMON_QUERY_PENDING)
			wake(&waiter->query, err);
	}
	necmon_bus_unlock(&chain->bus);
	return waiter;
}

/* Entered and left with the bus locked. Return: true if the query has ended after all. */
static bool hold_back(struct necmon_chain *chain, struct waiter *waiter)
{
	struct necmon_request *req = &waiter->query.request;

	necmon_queue_pause(&chain->bus, req, true);
	if (necmon_request_is_being_written(req) && !waiter->had_grace) {
		waiter->had_grace = true;
		necmon_bus_unlock(&chain->bus);
		wait_for_completion_killable_timeout(&waiter->done, REPLY_GRACE_JIFFIES);
		necmon_bus_lock(&chain->bus);
	}
	return waiter->err != NECMON_QUERY_PENDING;
}

/* It takes @waiter over. */
static int run(struct necmon_chain *chain, struct waiter *waiter, long wait,
	       struct necmon_msg *reply)
{
	int err;

	waiter = start(chain, waiter);
	if (wait != MAX_SCHEDULE_TIMEOUT)
		wait = max_t(long, waiter->started + wait - jiffies, 0);
	wait = wait_for_completion_interruptible_timeout(&waiter->done, wait);

	necmon_bus_lock(&chain->bus);
	if (wait > 0 || hold_back(chain, waiter)) {
		err = waiter->err;
		if (!err && reply)
			*reply = waiter->query.request.reply;
	} else if (wait < 0 && !fatal_signal_pending(current)) {
		err = -ERESTARTSYS;
		park(chain, waiter);
		waiter = NULL;
	} else {
		err = wait ? -ERESTARTSYS : -EBUSY;
		necmon_query_cancel(&waiter->query);
	}
	necmon_bus_unlock(&chain->bus);
	kfree(waiter);
	return err;
}

int necmon_read(struct necmon_chain *chain, struct necmon_msg *msg, u16 selection, long wait)
{
	struct waiter *waiter = kzalloc_obj(*waiter, GFP_KERNEL);

	if (!waiter)
		return -ENOMEM;
	waiter->query.msg = *msg;
	waiter->query.selection = selection;
	waiter->query.flags = NECMON_REQ_REPEATABLE;
	if (!ns_capable_noaudit(&init_user_ns, CAP_NET_ADMIN))
		waiter->query.flags |= NECMON_REQ_GUEST;
	return run(chain, waiter, wait, msg);
}

int necmon_write(struct necmon_chain *chain, u8 dest, const struct necmon_control *control,
		 u16 value, long wait)
{
	struct waiter *waiter = kzalloc_obj(*waiter, GFP_KERNEL);
	struct necmon_query *query;

	if (!waiter)
		return -ENOMEM;
	query = &waiter->query;
	necmon_control_write_msg(control, dest, value, &query->msg);
	query->flags = NECMON_REQ_REPEATABLE;
	if (control->kind == NECMON_KIND_RANGE)
		query->flags |= NECMON_REQ_MERGEABLE;
	query->checked = query->msg.type == NECMON_SET && control->kind != NECMON_KIND_SWITCH;
	return run(chain, waiter, wait, NULL);
}

int necmon_status(struct necmon_chain *chain, unsigned int id, struct necmon_status *status)
{
	struct necmon_monitor *monitor;

	necmon_bus_lock(&chain->bus);
	monitor = necmon_chain_monitor(chain, id);
	if (monitor)
		*status = monitor->status;
	necmon_bus_unlock(&chain->bus);
	return monitor ? 0 : -ENODEV;
}

void necmon_access_init(struct necmon_chain *chain)
{
	INIT_LIST_HEAD(&chain->parked);
	INIT_DELAYED_WORK(&chain->parked_expiry, expire_parked);
}

void necmon_access_stop(struct necmon_chain *chain)
{
	cancel_delayed_work_sync(&chain->parked_expiry);
	expire_parked(&chain->parked_expiry.work);
}
