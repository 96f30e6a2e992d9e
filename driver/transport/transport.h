/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A bus: one line, and everybody who wants it. It knows nothing of ttys or devices.
 *
 * One mutex guards a bus, its requests and the model above it. Nobody sleeps for the line with it
 * held. Whoever changes something only marks the bus; the work is done by necmon_transport_run_and_unlock(), so
 * callbacks may call back in without recursion. docs/architecture.md has the lock order.
 */
#ifndef NECMON_TRANSPORT_H
#define NECMON_TRANSPORT_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/printk.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "transport/exchange.h"
#include "transport/late_reply.h"
#include "transport/link.h"
#include "transport/queue.h"
#include "transport/readback.h"
#include "transport/schedule.h"
#include "transport/stats.h"
#include "transport/tunables.h"

/**
 * struct necmon_backend_ops - what carries a bus's bytes; never called after necmon_transport_stop()
 * @write: take as many bytes as there is room for, without waiting, and return how many
 * @tx_pending: whether bytes that were taken are still unsent
 * @tx_flush: forget such bytes, or return false if the port cannot. Alone of these, it is called
 *	with the bus unlocked.
 * @clock: the monotonic time
 */
struct necmon_backend_ops {
	size_t (*write)(struct necmon_transport *tp, const u8 *bytes, size_t count);
	bool (*tx_pending)(struct necmon_transport *tp);
	bool (*tx_flush)(struct necmon_transport *tp);
	ktime_t (*clock)(void);
};

/**
 * struct necmon_observer - told of all traffic, whoever caused it, with the bus locked
 * @sending: a request to one display is about to go out, or a broadcast has gone
 * @answered: a request to one display has succeeded; its owner hears of it afterwards
 * @stray: a display has sent a frame that nobody waits for
 * @online: a display has begun or ceased to answer
 *
 * They may queue requests, but not cancel any.
 */
struct necmon_observer {
	void (*sending)(struct necmon_transport *tp, const struct necmon_request *req);
	void (*answered)(struct necmon_transport *tp, const struct necmon_request *req);
	void (*stray)(struct necmon_transport *tp, const struct necmon_msg *msg);
	void (*online)(struct necmon_transport *tp, unsigned int id, bool online);
};

/**
 * struct necmon_relay - a program that carries the line's bytes further, as over a network
 * @on: there is one, so bytes have not left until it says so
 * @written: how many bytes the line has taken, modulo 2^32
 * @done: how many of them it has delivered or dropped
 * @error: why it dropped the last ones, as a positive errno; or 0
 */
struct necmon_relay {
	bool on;
	u32 written;
	u32 done;
	u32 error;
};

/**
 * struct necmon_transport - a bus
 * @lock: guards all that follows
 * @backend: the way out
 * @backend_data: for @backend's own use
 * @observer: the layer above
 * @number: names the bus in traces
 * @tunables: by &enum necmon_tunable; call necmon_transport_mark_dirty() after a change
 * @stats: by &enum necmon_stat
 * @stopped: the line is gone
 * @suspended: the system is suspending, and the line must not be touched
 * @flush_needed: the line holds the rest of a failed frame, and has to discard it
 * @flushed: it has done so
 * @dirty: something has changed since the bus last ran
 * @now: the time, as of the last kick
 * @wake_at: when the bus has to run again, or %KTIME_MAX
 * @last_rx: when the last byte came
 * @tx_end: when our last byte has left, or will have
 * @last_answered_at: when @answered got its reply
 * @answered: the last request to one display that got a reply
 * @relay: call necmon_transport_mark_dirty() after a change
 * @timer: queues @work at @wake_at
 * @work: runs the bus
 * @parser: of what is received
 * @parser_idle: @parser has been told of the pause since the last byte
 * @queue: the requests
 * @schedule: their turns
 * @exchange: the one on the line
 * @late_replies: replies that may still come
 * @links: by monitor ID; entry 0 holds only what was last selected on all displays at once
 */
struct necmon_transport {
	struct mutex lock; /* see above */
	const struct necmon_backend_ops *backend;
	void *backend_data;
	const struct necmon_observer *observer;
	unsigned int number;
	u32 tunables[NECMON_TUNABLES];
	u64 stats[NECMON_STATS];
	bool stopped;
	bool suspended;
	bool flush_needed;
	bool flushed;
	bool dirty;
	ktime_t now;
	ktime_t wake_at;
	ktime_t last_rx;
	ktime_t tx_end;
	ktime_t last_answered_at;
	struct necmon_msg answered;
	struct necmon_relay relay;
	struct hrtimer timer;
	struct work_struct work;
	struct necmon_parser parser;
	bool parser_idle;
	struct necmon_queue queue;
	struct necmon_schedule schedule;
	struct necmon_exchange exchange;
	struct necmon_late_reply late_replies[NECMON_LATE_REPLIES_MAX];
	struct necmon_link links[NECMON_ID_MAX + 1];
};

/* This layer knows no devices, so it spells the prefix that dev_warn() would give. */
#define necmon_transport_warn(tp, format, ...) \
	pr_warn_ratelimited("necmon necmon%u: " format, (tp)->number, ##__VA_ARGS__)

/**
 * necmon_transport_init() - set up a bus
 * @tp: zeroed, but for its line, number and tunables
 * @observer: the layer above
 */
void necmon_transport_init(struct necmon_transport *tp, const struct necmon_observer *observer);

/**
 * necmon_transport_stop() - end all requests, present and future, with -ENODEV and let go of the line
 * @tp: the bus, unlocked; it may have been stopped before
 *
 * Before the bus is freed, this must be called after the last necmon_transport_wake().
 */
void necmon_transport_stop(struct necmon_transport *tp);

/**
 * necmon_transport_lock() - lock a bus
 * @tp: the bus
 */
static inline void necmon_transport_lock(struct necmon_transport *tp)
{
	mutex_lock(&tp->lock);
}

/**
 * necmon_transport_run_and_unlock() - do all that has become possible, call the callbacks, and unlock
 * @tp: the bus
 */
void necmon_transport_run_and_unlock(struct necmon_transport *tp);

/**
 * necmon_transport_mark_dirty() - read the clock, and have the bus run before it is unlocked
 * @tp: the bus, locked
 */
void necmon_transport_mark_dirty(struct necmon_transport *tp);

/**
 * necmon_bus_due() - whether a time has come; for the bus's own parts, while it runs
 * @tp: the bus
 * @time: the time
 *
 * Return: true if so; otherwise the bus runs again by then.
 */
static inline bool necmon_bus_due(struct necmon_transport *tp, ktime_t time)
{
	if (tp->now >= time)
		return true;
	tp->wake_at = min(tp->wake_at, time);
	return false;
}

/**
 * necmon_transport_rx() - hand over bytes from the line
 * @tp: the bus, locked
 * @bytes: the bytes, cut anywhere
 * @count: how many
 */
void necmon_transport_rx(struct necmon_transport *tp, const u8 *bytes, size_t count);

/**
 * necmon_transport_wake() - say that the line has room again; from any context
 * @tp: the bus
 */
void necmon_transport_wake(struct necmon_transport *tp);

#endif
