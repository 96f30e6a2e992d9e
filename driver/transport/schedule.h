/* SPDX-License-Identifier: GPL-2.0 */
/* Whose turn it is. */
#ifndef NECMON_SCHEDULE_H
#define NECMON_SCHEDULE_H

#include "transport/request.h"

struct necmon_bus;

/* In order of priority: the classes, and a lane for users' requests to displays that are busy. */
enum necmon_lane {
	NECMON_LANE_WRITE,
	NECMON_LANE_READ,
	NECMON_LANE_BUSY,
	NECMON_LANE_SCAN,
	NECMON_LANE_POLL,
	NECMON_LANE_REFRESH,
	NECMON_LANES,
};

/**
 * struct necmon_schedule - what keeps the turns fair
 * @lane: the lane of the present exchange
 * @passed: how often each lane was ready and not chosen since its last turn
 * @was_prompt: polling's last turn went to a request with %NECMON_REQ_PROMPT
 * @was_jump: the last turn of the reads went to a power query that passed older ones
 * @was_try: the present exchange is with a display that was busy
 * @was_new_slow: the present exchange is the first of a slow write
 * @started_at: when the present exchange began
 * @wanted_at: since when something has been ready and waited for the packet interval, or 0
 * @poll_at: when polling may use the line again
 * @delayed_seq: writes below this place have waited for another lane once, and do not again
 * @knock: the bus's own request to a busy display
 * @scratch: a frame that is being considered
 */
struct necmon_schedule {
	enum necmon_lane lane;
	unsigned int passed[NECMON_LANES];
	bool was_prompt;
	bool was_jump;
	bool was_try;
	bool was_new_slow;
	ktime_t started_at;
	ktime_t wanted_at;
	ktime_t poll_at;
	u64 delayed_seq;
	struct necmon_request knock;
	struct necmon_msg scratch;
};

/**
 * necmon_schedule_may_send() - whether the packet interval has passed
 * @bus: the bus, which has something to send
 *
 * Return: true if so; otherwise the bus is woken when it has.
 */
bool necmon_schedule_may_send(struct necmon_bus *bus);

/**
 * necmon_schedule_next() - choose what to send now
 * @bus: the bus, with no exchange going on
 *
 * Return: the request, or NULL; then the bus is woken when time alone would change that.
 */
struct necmon_request *necmon_schedule_next(struct necmon_bus *bus);

/**
 * necmon_schedule_done() - account for the exchange, or selector pair, that has ended
 * @bus: the bus
 */
void necmon_schedule_done(struct necmon_bus *bus);

#endif
