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

#define RESUME_JIFFIES HZ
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
 * @interrupted_at: since when, in jiffies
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
	unsigned long interrupted_at;
};

static unsigned int necmon_cache_generation(const struct necmon_query *query)
{
	struct necmon_monitor *monitor = query->bus->monitors[necmon_addr_id(query->msg.dest)];

	return monitor ? monitor->cache.generation : 0;
}

static void necmon_waiter_wake(struct necmon_query *query, int err)
{
	struct waiter *waiter = container_of(query, struct waiter, query);

	waiter->err = err;
	waiter->generation = necmon_cache_generation(query);
	complete(&waiter->done);
}

static void necmon_waiter_discard(struct waiter *waiter)
{
	necmon_query_cancel(&waiter->query);
	list_del(&waiter->node);
	kfree(waiter);
}

static void necmon_sync_expire(struct work_struct *work)
{
	struct necmon_bus *bus = container_of(work, struct necmon_bus, interrupted_expiry.work);
	struct waiter *waiter, *next;

	necmon_transport_lock(&bus->transport);
	list_for_each_entry_safe(waiter, next, &bus->interrupted, node) {
		long left = waiter->interrupted_at + RESUME_JIFFIES - jiffies;

		if (left > 0 && !bus->transport.stopped) {
			queue_delayed_work(system_freezable_wq, &bus->interrupted_expiry, left);
			break;
		}
		necmon_waiter_discard(waiter);
	}
	necmon_transport_run_and_unlock(&bus->transport);
}

static void necmon_waiter_keep(struct necmon_bus *bus, struct waiter *waiter)
{
	waiter->interrupted_at = jiffies;
	list_add_tail(&waiter->node, &bus->interrupted);
	queue_delayed_work(system_freezable_wq, &bus->interrupted_expiry, RESUME_JIFFIES);
}

/* A result is no good once something else has been written to the display. */
static bool necmon_waiter_can_resume(const struct waiter *parked, const struct necmon_query *query)
{
	return necmon_msg_equal(&parked->query.msg, &query->msg) &&
	       parked->query.selection == query->selection &&
	       (parked->err == NECMON_QUERY_PENDING ||
		parked->generation == necmon_cache_generation(&parked->query));
}

/* Return: the calling task's parked waiter, if that is for the same query; or NULL. */
static struct waiter *necmon_waiter_resume(struct necmon_bus *bus, const struct necmon_query *query)
{
	struct waiter *waiter;

	list_for_each_entry(waiter, &bus->interrupted, node) {
		if (waiter->task != task_pid_nr(current))
			continue;
		if (!necmon_waiter_can_resume(waiter, query)) {
			necmon_waiter_discard(waiter);
			return NULL;
		}
		list_del(&waiter->node);
		necmon_queue_pause(&bus->transport, &waiter->query.request, false);
		return waiter;
	}
	return NULL;
}

/* Return: @waiter, or the one that replaces it. */
static struct waiter *necmon_waiter_start(struct necmon_bus *bus, struct waiter *waiter)
{
	struct waiter *parked;
	int err;

	necmon_transport_lock(&bus->transport);
	parked = necmon_waiter_resume(bus, &waiter->query);
	if (parked) {
		kfree(waiter);
		waiter = parked;
	} else {
		init_completion(&waiter->done);
		waiter->task = task_pid_nr(current);
		waiter->started = jiffies;
		waiter->query.done = necmon_waiter_wake;
		waiter->err = NECMON_QUERY_PENDING;
		err = necmon_query_start(bus, &waiter->query);
		if (err != NECMON_QUERY_PENDING)
			necmon_waiter_wake(&waiter->query, err);
	}
	necmon_transport_run_and_unlock(&bus->transport);
	return waiter;
}

/* Entered and left with the bus locked. Return: true if the query has ended after all. */
static bool necmon_waiter_pause(struct necmon_bus *bus, struct waiter *waiter)
{
	struct necmon_request *req = &waiter->query.request;

	necmon_queue_pause(&bus->transport, req, true);
	if (necmon_request_write_in_flight(req) && !waiter->had_grace) {
		waiter->had_grace = true;
		necmon_transport_run_and_unlock(&bus->transport);
		wait_for_completion_killable_timeout(&waiter->done, REPLY_GRACE_JIFFIES);
		necmon_transport_lock(&bus->transport);
	}
	return waiter->err != NECMON_QUERY_PENDING;
}

/* It takes @waiter over. */
static int necmon_waiter_run(struct necmon_bus *bus, struct waiter *waiter, long wait,
			     struct necmon_msg *reply)
{
	int err;

	waiter = necmon_waiter_start(bus, waiter);
	if (wait != MAX_SCHEDULE_TIMEOUT)
		wait = max_t(long, waiter->started + wait - jiffies, 0);
	wait = wait_for_completion_interruptible_timeout(&waiter->done, wait);

	necmon_transport_lock(&bus->transport);
	if (wait > 0 || necmon_waiter_pause(bus, waiter)) {
		err = waiter->err;
		if (!err && reply)
			*reply = waiter->query.request.reply;
	} else if (wait < 0 && !fatal_signal_pending(current)) {
		err = -ERESTARTSYS;
		necmon_waiter_keep(bus, waiter);
		waiter = NULL;
	} else {
		err = wait ? -ERESTARTSYS : -EBUSY;
		necmon_query_cancel(&waiter->query);
	}
	necmon_transport_run_and_unlock(&bus->transport);
	kfree(waiter);
	return err;
}

int necmon_sync_read(struct necmon_bus *bus, struct necmon_msg *msg, u16 selection, long wait)
{
	struct waiter *waiter = kzalloc_obj(*waiter, GFP_KERNEL);

	if (!waiter)
		return -ENOMEM;
	waiter->query.msg = *msg;
	waiter->query.selection = selection;
	waiter->query.flags = NECMON_REQ_REPEATABLE;
	if (!ns_capable_noaudit(&init_user_ns, CAP_NET_ADMIN))
		waiter->query.flags |= NECMON_REQ_UNPRIVILEGED;
	return necmon_waiter_run(bus, waiter, wait, msg);
}

int necmon_sync_write(struct necmon_bus *bus, u8 dest, const struct necmon_control *control,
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
	return necmon_waiter_run(bus, waiter, wait, NULL);
}

int necmon_sync_status(struct necmon_bus *bus, unsigned int id, struct necmon_status *status)
{
	struct necmon_monitor *monitor;

	necmon_transport_lock(&bus->transport);
	monitor = necmon_bus_monitor(bus, id);
	if (monitor)
		*status = monitor->status;
	necmon_transport_run_and_unlock(&bus->transport);
	return monitor ? 0 : -ENODEV;
}

void necmon_sync_init(struct necmon_bus *bus)
{
	INIT_LIST_HEAD(&bus->interrupted);
	INIT_DELAYED_WORK(&bus->interrupted_expiry, necmon_sync_expire);
}

void necmon_sync_stop(struct necmon_bus *bus)
{
	cancel_delayed_work_sync(&bus->interrupted_expiry);
	necmon_sync_expire(&bus->interrupted_expiry.work);
}
