/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A bus: one line, and everybody who wants it. It knows nothing of ttys or devices.
 *
 * One mutex guards a bus, its requests and the model above it. Nobody sleeps for the line with it
 * held. Whoever changes something only marks the bus; the work is done by necmon_bus_unlock(), so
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
 * struct necmon_line_ops - what carries a bus's bytes; never called after necmon_bus_stop()
 * @write: take as many bytes as there is room for, without waiting, and return how many
 * @backlog: whether bytes that were taken are still unsent
 * @discard: forget such bytes, or return false if the port cannot. Alone of these, it is called
 *	with the bus unlocked.
 * @clock: the monotonic time
 */
struct necmon_line_ops {
	size_t (*write)(struct necmon_bus *bus, const u8 *bytes, size_t count);
	bool (*backlog)(struct necmon_bus *bus);
	bool (*discard)(struct necmon_bus *bus);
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
	void (*sending)(struct necmon_bus *bus, const struct necmon_request *req);
	void (*answered)(struct necmon_bus *bus, const struct necmon_request *req);
	void (*stray)(struct necmon_bus *bus, const struct necmon_msg *msg);
	void (*online)(struct necmon_bus *bus, unsigned int id, bool online);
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
 * struct necmon_bus - a bus
 * @lock: guards all that follows
 * @line: the way out
 * @line_data: for @line's own use
 * @observer: the layer above
 * @number: names the bus in traces
 * @tunables: by &enum necmon_tunable; call necmon_bus_kick() after a change
 * @stats: by &enum necmon_stat
 * @dead: the line is gone
 * @paused: the system is suspending, and the line must not be touched
 * @stalled: the line holds the rest of a failed frame, and has to discard it
 * @discarded: it has done so
 * @kicked: something has changed since the bus last ran
 * @now: the time, as of the last kick
 * @wake_at: when the bus has to run again, or %KTIME_MAX
 * @heard_at: when the last byte came
 * @spoke_at: when our last byte has left, or will have
 * @answered_at: when @answered got its reply
 * @answered: the last request to one display that got a reply
 * @relay: call necmon_bus_kick() after a change
 * @timer: queues @work at @wake_at
 * @work: runs the bus
 * @parser: of what is received
 * @parser_idle: @parser has been told of the pause since the last byte
 * @queue: the requests
 * @schedule: their turns
 * @exchange: the one on the line
 * @overdue: replies that may still come
 * @peers: by monitor ID; entry 0 holds only what was last selected on all displays at once
 */
struct necmon_bus {
	struct mutex lock; /* see above */
	const struct necmon_line_ops *line;
	void *line_data;
	const struct necmon_observer *observer;
	unsigned int number;
	u32 tunables[NECMON_TUNABLES];
	u64 stats[NECMON_STATS];
	bool dead;
	bool paused;
	bool stalled;
	bool discarded;
	bool kicked;
	ktime_t now;
	ktime_t wake_at;
	ktime_t heard_at;
	ktime_t spoke_at;
	ktime_t answered_at;
	struct necmon_msg answered;
	struct necmon_relay relay;
	struct hrtimer timer;
	struct work_struct work;
	struct necmon_parser parser;
	bool parser_idle;
	struct necmon_queue queue;
	struct necmon_schedule schedule;
	struct necmon_exchange exchange;
	struct necmon_overdue overdue[NECMON_OVERDUE_MAX];
	struct necmon_peer peers[NECMON_ID_MAX + 1];
};

/* This layer knows no devices, so it spells the prefix that dev_warn() would give. */
#define necmon_bus_warn(bus, format, ...) \
	pr_warn_ratelimited("necmon necmon%u: " format, (bus)->number, ##__VA_ARGS__)

/**
 * necmon_bus_init() - set up a bus
 * @bus: zeroed, but for its line, number and tunables
 * @observer: the layer above
 */
void necmon_bus_init(struct necmon_bus *bus, const struct necmon_observer *observer);

/**
 * necmon_bus_stop() - end all requests, present and future, with -ENODEV and let go of the line
 * @bus: the bus, unlocked; it may have been stopped before
 *
 * Before the bus is freed, this must be called after the last necmon_bus_wake().
 */
void necmon_bus_stop(struct necmon_bus *bus);

/**
 * necmon_bus_lock() - lock a bus
 * @bus: the bus
 */
static inline void necmon_bus_lock(struct necmon_bus *bus)
{
	mutex_lock(&bus->lock);
}

/**
 * necmon_bus_unlock() - do all that has become possible, call the callbacks, and unlock
 * @bus: the bus
 */
void necmon_bus_unlock(struct necmon_bus *bus);

/**
 * necmon_bus_kick() - read the clock, and have the bus run before it is unlocked
 * @bus: the bus, locked
 */
void necmon_bus_kick(struct necmon_bus *bus);

/**
 * necmon_bus_due() - whether a time has come; for the bus's own parts, while it runs
 * @bus: the bus
 * @time: the time
 *
 * Return: true if so; otherwise the bus runs again by then.
 */
static inline bool necmon_bus_due(struct necmon_bus *bus, ktime_t time)
{
	if (bus->now >= time)
		return true;
	bus->wake_at = min(bus->wake_at, time);
	return false;
}

/**
 * necmon_bus_receive() - hand over bytes from the line
 * @bus: the bus, locked
 * @bytes: the bytes, cut anywhere
 * @count: how many
 */
void necmon_bus_receive(struct necmon_bus *bus, const u8 *bytes, size_t count);

/**
 * necmon_bus_wake() - say that the line has room again; from any context
 * @bus: the bus
 */
void necmon_bus_wake(struct necmon_bus *bus);

#endif
