// SPDX-License-Identifier: GPL-2.0
/*
 * A signal ends a wait, and then the kernel or the program often makes the same call again. If that
 * began a new query, a timer signal would repeat a write and starve a read. So an interrupted query
 * is kept for a second. It holds its place in the queue and sends nothing, until its task calls
 * again and resumes it.
 */
#include "core/sync.h"

#include <linux/completion.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "compat.h"
#include "core/query.h"

#define RESUME_JIFFIES HZ
/* A write that was sent cannot be taken back, so after a signal it gets this long to succeed. */
#define REPLY_GRACE_JIFFIES HZ

struct waiter {
	struct necmon_query query;
	struct completion done;
	int err; /* the result, or NECMON_QUERY_PENDING */
	unsigned int generation; /* of the monitor's cache, when the result came */
	pid_t task;
	unsigned long started; /* when the first call began, in jiffies */
	bool had_grace; /* REPLY_GRACE_JIFFIES is granted only once */
	struct list_head node; /* in the bus's list of interrupted waits */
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

	necmon_bus_lock(bus);
	list_for_each_entry_safe(waiter, next, &bus->interrupted, node) {
		long left = waiter->interrupted_at + RESUME_JIFFIES - jiffies;

		if (left > 0 && !bus->transport.stopped) {
			queue_delayed_work(system_freezable_wq, &bus->interrupted_expiry, left);
			break;
		}
		necmon_waiter_discard(waiter);
	}
	necmon_bus_run_and_unlock(bus);
}

static void necmon_waiter_keep(struct necmon_bus *bus, struct waiter *waiter)
{
	necmon_bus_assert_locked(bus);
	waiter->interrupted_at = jiffies;
	list_add_tail(&waiter->node, &bus->interrupted);
	queue_delayed_work(system_freezable_wq, &bus->interrupted_expiry, RESUME_JIFFIES);
}

/* A result that came in meanwhile is out of date if the display has been written to since. */
static bool necmon_waiter_can_resume(const struct waiter *kept, const struct necmon_query *query)
{
	return necmon_msg_equal(&kept->query.msg, &query->msg) &&
	       kept->query.selection == query->selection &&
	       (kept->err == NECMON_QUERY_PENDING ||
		kept->generation == necmon_cache_generation(&kept->query));
}

/* Return: the calling task's interrupted waiter, if that is for the same query; or NULL. */
static struct waiter *necmon_waiter_resume(struct necmon_bus *bus, const struct necmon_query *query)
{
	struct waiter *waiter;

	necmon_bus_assert_locked(bus);
	list_for_each_entry(waiter, &bus->interrupted, node) {
		if (waiter->task != task_pid_nr(current))
			continue;
		if (!necmon_waiter_can_resume(waiter, query)) {
			necmon_waiter_discard(waiter);
			return NULL;
		}
		list_del(&waiter->node);
		necmon_query_pause(&waiter->query, false);
		return waiter;
	}
	return NULL;
}

/* Return: @waiter; or an interrupted one that is resumed instead, and then @waiter is freed. */
static struct waiter *necmon_waiter_start(struct necmon_bus *bus, struct waiter *waiter)
{
	struct waiter *kept;
	int err;

	necmon_bus_lock(bus);
	kept = necmon_waiter_resume(bus, &waiter->query);
	if (kept) {
		kfree(waiter);
		waiter = kept;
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
	necmon_bus_run_and_unlock(bus);
	return waiter;
}

/* It may drop the bus lock for a while. Return: true if the query has ended after all. */
static bool necmon_waiter_pause(struct necmon_bus *bus, struct waiter *waiter)
{
	necmon_query_pause(&waiter->query, true);
	if (necmon_query_has_written(&waiter->query) && !waiter->had_grace) {
		waiter->had_grace = true;
		necmon_bus_run_and_unlock(bus);
		wait_for_completion_killable_timeout(&waiter->done, REPLY_GRACE_JIFFIES);
		necmon_bus_lock(bus);
	}
	return waiter->err != NECMON_QUERY_PENDING;
}

/* Frees @waiter, unless a signal comes, and then it is kept for resuming. */
static int necmon_waiter_run(struct necmon_bus *bus, struct waiter *waiter, long wait,
			     struct necmon_msg *reply)
{
	int err;

	waiter = necmon_waiter_start(bus, waiter);
	if (wait != MAX_SCHEDULE_TIMEOUT)
		wait = max_t(long, waiter->started + wait - jiffies, 0);
	wait = wait_for_completion_interruptible_timeout(&waiter->done, wait);

	necmon_bus_lock(bus);
	if (wait > 0 || necmon_waiter_pause(bus, waiter)) {
		err = waiter->err;
		if (!err && reply)
			*reply = waiter->query.request.reply;
	} else if (wait < 0 && !fatal_signal_pending(current)) {
		err = -ERESTARTSYS;
		necmon_waiter_keep(bus, waiter);
		waiter = NULL;
	} else {
		err = wait ? -ERESTARTSYS :
			     necmon_queue_early_error(&bus->transport, &waiter->query.request,
						      -EBUSY);
		necmon_query_cancel(&waiter->query);
	}
	necmon_bus_run_and_unlock(bus);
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
	necmon_query_check_privilege(&waiter->query);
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
	if (!control->write || necmon_wire_cmds[control->write].repeatable)
		query->flags = NECMON_REQ_REPEATABLE;
	if (control->kind == NECMON_KIND_RANGE)
		query->flags |= NECMON_REQ_MERGEABLE;
	query->check_max = query->msg.type == NECMON_SET && control->kind != NECMON_KIND_SWITCH;
	return necmon_waiter_run(bus, waiter, wait, NULL);
}

int necmon_sync_status(struct necmon_bus *bus, unsigned int id, struct necmon_status *status)
{
	struct necmon_monitor *monitor;

	necmon_bus_lock(bus);
	monitor = necmon_bus_monitor(bus, id);
	if (monitor)
		*status = monitor->status;
	necmon_bus_run_and_unlock(bus);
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
