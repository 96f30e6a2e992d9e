/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The transport: it queues requests, and sends them one at a time over a bus's serial line. It
 * knows nothing of ttys or devices.
 *
 * Locking: the bus lock guards the transport, its requests and the core above it, and nobody waits
 * for the line while holding it. Code that changes something only marks the transport dirty. The
 * work and the callbacks follow in necmon_transport_run_and_unlock(), so a callback may queue a
 * request without recursion. docs/design.md has the lock order.
 */
#ifndef NECMON_TRANSPORT_H
#define NECMON_TRANSPORT_H

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/printk.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "transport/answers.h"
#include "transport/exchange.h"
#include "transport/late_reply.h"
#include "transport/link.h"
#include "transport/queue.h"
#include "transport/schedule.h"
#include "transport/stats.h"
#include "transport/tunables.h"

/**
 * struct necmon_backend_ops - how to send; never called after necmon_transport_stop()
 * @write: take as many bytes as there is room for, without waiting, and return how many
 * @tx_pending: whether any bytes that were taken are still unsent
 * @tx_flush: drop the unsent bytes, or return false if the port cannot. Unlike the others, it is
 *	called without the bus lock.
 * @keep_open: optional; from now on the port must not close by itself, but only by a detach
 */
struct necmon_backend_ops {
	size_t (*write)(void *data, const u8 *bytes, size_t count);
	bool (*tx_pending)(void *data);
	bool (*tx_flush)(void *data);
	void (*keep_open)(void *data);
};

/**
 * struct necmon_observer - how the core learns of all traffic, whoever caused it
 * @sending: a request to one display is about to go out, or a broadcast has left the port;
 *	one that never leaves has changed nothing
 * @answered: a request to one display has succeeded; called before the request's own callback
 * @stray: a display has sent a frame that no request in flight was waiting for
 * @online: a display has gone online or offline
 * @urgent_done: the urgent request has had its try; @sending and @answered do not report that
 * @renumbered: displays may have changed their IDs, and may now be at any from 1 to @count
 *
 * They run with the bus lock held. They may queue requests, but must not cancel any.
 */
struct necmon_observer {
	void (*sending)(struct necmon_transport *tp, const struct necmon_request *req);
	void (*answered)(struct necmon_transport *tp, const struct necmon_request *req);
	void (*stray)(struct necmon_transport *tp, const struct necmon_msg *msg);
	void (*online)(struct necmon_transport *tp, unsigned int id, bool online);
	void (*urgent_done)(struct necmon_transport *tp, const struct necmon_request *req, int err);
	void (*renumbered)(struct necmon_transport *tp, unsigned int count);
};

/**
 * struct necmon_relay - a program that forwards a pty's bytes, as necctl does to a display on a LAN
 * @on: the bus has a relay, so bytes count as sent only once it has reported them
 * @written: how many bytes the back end has taken, modulo 2^32
 * @done: how many of those the relay has delivered or dropped
 * @error: why it dropped the last ones, as a positive errno; or 0
 */
struct necmon_relay {
	bool on;
	u32 written;
	u32 done;
	u32 error;
};

struct necmon_transport {
	struct mutex lock; /* the bus lock; it guards all that follows */
	const struct necmon_backend_ops *backend_ops;
	void *backend_data;
	const struct necmon_observer *observer;
	ktime_t (*clock)(void); /* ktime_get(), except in tests */
	ktime_t clock_step; /* its resolution */
	unsigned int number; /* the N of necmonN */
	u32 tunables[NECMON_TUNABLES];
	u64 stats[NECMON_STATS];
	struct necmon_relay relay;
	struct necmon_pacing_state pacing;
	bool ids_declared; /* a user has listed all displays */

	bool stopped; /* for good: the port is gone */
	bool suspended; /* the system is going to sleep, so the port must not be touched */
	bool dirty; /* something has changed since the last run */
	ktime_t now; /* read from the clock whenever it is marked dirty */
	ktime_t wake_at; /* when it has to run again, or KTIME_MAX */
	struct hrtimer timer; /* queues the work at wake_at */
	struct work_struct work;

	ktime_t tx_end; /* when our last byte left the port, or is expected to */
	bool flush_needed; /* the port holds bytes of a failed frame; the work flushes them */
	bool flushed; /* that flush succeeded */

	ktime_t last_rx;
	ktime_t last_frame_rx; /* the same, but only for whole, valid frames */
	struct necmon_parser parser;
	u64 noise_before; /* the count of noise bytes when the present frame was sent */
	bool parser_idle; /* the parser has been told of the pause since last_rx */
	/* The last request to one display that got a reply, to notice a second reply to it. */
	struct necmon_msg last_answered;
	ktime_t last_answer_at;

	struct necmon_queue queue;
	struct necmon_urgent urgent;
	struct necmon_notice_wait notice_wait;
	struct necmon_schedule schedule;
	struct necmon_exchange exchange;
	struct necmon_answers answers;
	struct necmon_late_reply late_replies[NECMON_LATE_REPLIES_MAX];
	/* By monitor ID. Entry 0 only holds what was last selected on all displays at once. */
	struct necmon_link links[NECMON_IDS];
};

/* This layer has no struct device, so it prints the prefix that dev_warn() would. */
#define necmon_transport_warn(tp, format, ...) \
	pr_warn_ratelimited("necmon necmon%u: " format, (tp)->number, ##__VA_ARGS__)

/* Call this after any change that may let a request go on. It also updates @tp->now. */
static inline void necmon_transport_mark_dirty(struct necmon_transport *tp)
{
	lockdep_assert_held(&tp->lock);
	tp->dirty = true;
	tp->now = tp->clock();
}

static inline bool necmon_tx_pending(struct necmon_transport *tp)
{
	return tp->backend_ops->tx_pending(tp->backend_data) ||
	       (tp->relay.on && tp->relay.done != tp->relay.written);
}

/* Sets the timer for @time, unless it is due sooner. Each run starts with no time set. */
static inline void necmon_wake_by(struct necmon_transport *tp, ktime_t time)
{
	lockdep_assert_held(&tp->lock);
	tp->wake_at = min(tp->wake_at, time);
}

/*
 * Return: true if @time is in the future, and then the transport will run again by that time. Every
 * function with "defer" in its name works like this: true means "not yet, and the timer is set".
 */
static inline bool necmon_defer_until(struct necmon_transport *tp, ktime_t time)
{
	if (tp->now >= time)
		return false;
	necmon_wake_by(tp, time);
	return true;
}

/* @tp is zeroed, except for its back end, number, tunables and pacing.is_auto. */
void necmon_transport_init(struct necmon_transport *tp, const struct necmon_observer *observer);

/*
 * Ends all requests, present and future, with -ENODEV. It takes the bus lock, and may be called
 * more than once. Before @tp is freed, it must be called after the last necmon_transport_wake().
 */
void necmon_transport_stop(struct necmon_transport *tp);

static inline void necmon_transport_lock(struct necmon_transport *tp)
{
	mutex_lock(&tp->lock);
}

/* If it is dirty, this first sends what can be sent and calls the callbacks that are due. */
void necmon_transport_run_and_unlock(struct necmon_transport *tp);

/* The bytes may be cut anywhere. */
void necmon_transport_rx(struct necmon_transport *tp, const u8 *bytes, size_t count);

/* While it is suspended, the transport keeps off the port. */
void necmon_transport_suspend(struct necmon_transport *tp, bool suspended);

/* Queues a run of the transport. It may be called from any context. */
void necmon_transport_wake(struct necmon_transport *tp);

#endif
