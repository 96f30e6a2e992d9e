/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the bus knows of each display, and which reply proves it.
 *
 * A display is online from any frame of its own until it has missed retries + 1 in a row. Apart
 * from that it is in one of these states:
 *
 *           slow write                  power on, or seen to come on
 *   READY --------------> SETTLING     WAKING <------------------------+
 *     ^                     |  |         |  |                          |
 *     +------ proof --------+--|---------+  |                          |
 *     |                        +------------+-- "not on" --> ASLEEP ---+
 *     +------ proof ------- STOPPING ---------- "not on", or 15 s --^
 *                              ^ power off
 *
 * A slow write or a power command enters its state from any other, once it is acknowledged, has
 * been broadcast, or has drawn no readable reply, since it may have been obeyed all the same.
 *
 * SETTLING, WAKING and STOPPING are "busy". Requests wait, the display gets one frame every
 * settle_ms, and NULL uses up no retry. They last 120 s at most.
 *
 * Proof of readiness is the answer to a get or set that a display in standby would not give.
 * Commands, refusals, the power mode, the input and the monitor ID are all served in standby, and
 * some of them during warm-up. The refusals and the last two count once the display has said that
 * it is on; the others never do.
 *
 * A display that is off may answer NULL for good, just like a busy one. So every fifth frame to a
 * busy display asks for its power mode, and "not on" ends the wait. Just after power on that answer
 * may be out of date, and is not believed for a while.
 *
 * Silence is excused for as long as the display has shown that it is there and working: see
 * slow_causes[]. Silence that is not excused ends the wait, but a later NULL resumes it.
 */
#ifndef NECMON_LINK_H
#define NECMON_LINK_H

#include "transport/request.h"

/* How long a display may be busy after a slow operation. */
#define NECMON_BUSY_MS 120000

struct necmon_transport;

enum necmon_link_state {
	NECMON_LINK_READY,
	NECMON_LINK_SETTLING,
	NECMON_LINK_POWERING_ON,
	NECMON_LINK_POWERING_OFF,
	NECMON_LINK_OFF,
};

/**
 * struct necmon_link - a monitor ID, as the bus sees it
 * @state: see above; brought up to date before each use
 * @since: when the last slow operation was
 * @busy_until: until then, requests for it wait and are tried every settle_ms
 * @silence_until: until then, silence means busy
 * @off_until: until then, a display that is waking may still say that it is off
 * @tried_at: the end of its last exchange
 * @doubled_replies: how often a second reply followed the one that was taken
 * @selected: the value of each selector, or 0 if unknown
 * @silences: unanswered frames in a row
 * @power_check_in: failed tries until it is asked for its power mode
 * @online: it has answered, and has not fallen silent since
 * @expected: a display is registered here, online or not
 * @is_on: it has said so, or was taken to be on, since the last slow operation
 * @was_asked_power: its last frame asked for its power mode
 */
struct necmon_link {
	enum necmon_link_state state;
	ktime_t since;
	ktime_t busy_until;
	ktime_t silence_until;
	ktime_t off_until;
	ktime_t tried_at;
	u32 doubled_replies;
	u16 selected[NECMON_SELECTORS];
	u8 silences;
	u8 power_check_in;
	bool online;
	bool expected;
	bool is_on;
	bool was_asked_power;
};

/**
 * necmon_link_expect() - say whether a display is registered under an ID
 * @tp: the bus, locked
 * @id: the ID
 * @expected: whether it is
 *
 * Return: whether it is online.
 */
bool necmon_link_expect(struct necmon_transport *tp, unsigned int id, bool expected);

/* Whether requests for a display have to wait, as of the last kick. */
bool necmon_link_is_busy(const struct necmon_transport *tp, unsigned int id);

/* Note a sign of life; or that no frame can get to the display. */
void necmon_link_alive(struct necmon_transport *tp, unsigned int id);
void necmon_link_unreachable(struct necmon_transport *tp, unsigned int id);

/* Note a frame, for one display or many, that is about to be sent. */
void necmon_link_tx_start(struct necmon_transport *tp, const struct necmon_request *req);

/* Note a frame for a group or all that has left the port. */
void necmon_link_broadcast_sent(struct necmon_transport *tp, const struct necmon_request *req);

/**
 * necmon_link_frame_done() - note how a frame to one display fared
 * @tp: the bus
 * @req: the request, with its reply if @err is 0
 * @err: as for &necmon_request.done
 *
 * Return: true if it failed only because the display is still busy.
 */
bool necmon_link_frame_done(struct necmon_transport *tp, const struct necmon_request *req, int err);

/**
 * necmon_link_may_try() - whether a request can itself find out if its display is still busy
 * @tp: the bus
 * @req: the request
 *
 * Return: true if so; otherwise the bus sends necmon_link_ready_probe() on its behalf.
 */
bool necmon_link_may_try(const struct necmon_transport *tp, const struct necmon_request *req);

/* Whether a busy display's next frame may be a power query, without starving other requests. */
bool necmon_link_is_power_turn(const struct necmon_transport *tp, unsigned int id);

/**
 * necmon_link_ready_probe() - build a harmless request whose answer can end a display's busy state
 * @tp: the bus
 * @id: the display
 * @req: the request that waits for it
 * @msg: where to
 */
void necmon_link_ready_probe(const struct necmon_transport *tp, unsigned int id,
			     const struct necmon_request *req, struct necmon_msg *msg);

#endif
