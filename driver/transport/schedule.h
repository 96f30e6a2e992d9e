/* SPDX-License-Identifier: GPL-2.0 */
/* Whose turn it is. */
#ifndef NECMON_SCHEDULE_H
#define NECMON_SCHEDULE_H

#include "transport/request.h"

struct necmon_transport;

/* In order of priority: the classes, and a lane for users' requests to displays that are busy. */
enum necmon_sched_class {
	NECMON_SCHED_WRITE,
	NECMON_SCHED_READ,
	NECMON_SCHED_BUSY,
	NECMON_SCHED_SCAN,
	NECMON_SCHED_POLL,
	NECMON_SCHED_REFRESH,
	NECMON_SCHED_CLASSES,
};

/**
 * struct necmon_schedule - what keeps the turns fair
 * @class: the lane of the present exchange
 * @skips: how often each lane was ready and not chosen since its last turn
 * @was_expedited: polling's last turn went to a request with %NECMON_REQ_EXPEDITED
 * @was_overtaking: the last turn of the reads went to a power query that passed older ones
 * @was_busy: the present exchange is with a display that was busy
 * @was_new_slow: the present exchange is the first of a slow write
 * @started_at: when the present exchange began
 * @wanted_at: since when something has been ready and waited for the packet interval, or 0
 * @poll_at: when polling may use the line again
 * @delayed_seq: writes below this place have waited for another lane once, and do not again
 * @ready_probe: the bus's own request to a busy display
 * @scratch: a frame that is being considered
 */
struct necmon_schedule {
	enum necmon_sched_class class;
	unsigned int skips[NECMON_SCHED_CLASSES];
	bool was_expedited;
	bool was_overtaking;
	bool was_busy;
	bool was_new_slow;
	ktime_t started_at;
	ktime_t wanted_at;
	ktime_t poll_at;
	u64 delayed_seq;
	struct necmon_request ready_probe;
	struct necmon_msg scratch;
};

/**
 * necmon_schedule_may_send() - whether the packet interval has passed
 * @tp: the bus, which has something to send
 *
 * Return: true if so; otherwise the bus is woken when it has.
 */
bool necmon_schedule_may_send(struct necmon_transport *tp);

/**
 * necmon_schedule_next() - choose what to send now
 * @tp: the bus, with no exchange going on
 *
 * Return: the request, or NULL; then the bus is woken when time alone would change that.
 */
struct necmon_request *necmon_schedule_next(struct necmon_transport *tp);

/**
 * necmon_schedule_done() - account for the exchange, or selector pair, that has ended
 * @tp: the bus
 */
void necmon_schedule_done(struct necmon_transport *tp);

#endif
