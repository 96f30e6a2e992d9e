/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The link to each monitor ID: whether its display is online, and whether it is busy.
 *
 * A display is online from any frame that it sends until retries + 1 frames in a row have timed
 * out; raw and optional requests do not count. The last of them must be a power query, since a
 * display that is off may ignore all else. Independently of that, it is in one of these states:
 *
 *     event, in any state            busy state            how it ends
 *     slow write ------------------> SETTLING ------+
 *     power on, or seen to come on > POWERING_ON ---+----> proves ready, or 120 s ---> READY
 *     power off -------------------> POWERING_OFF --+----> says it is not on --------> OFF
 *
 * POWERING_OFF also ends after 15 s: in OFF, unless the display has said that it is on. A write
 * counts as an event when it is acknowledged, when it has been broadcast, and also when it gets no
 * readable reply, since the display may have obeyed it all the same.
 *
 * While a display is busy, its requests wait, it gets one frame every settle_ms, and a NULL reply
 * uses up no retry. Nor does a timeout, for as long as slow_causes[] in link.c says. After that a
 * timeout ends the wait, though a later NULL resumes it.
 *
 * A display proves ready by answering a get or set. Commands and the power mode prove nothing,
 * since they are answered in standby and during warm-up. The input, the monitor ID and refusals are
 * answered in standby too, so they count only if the display is known to be on.
 *
 * A display that is off may answer NULL for ever, just like a busy one. So a busy display is asked
 * for its power mode after four failed frames, or sooner. Just after power on, the answer "off" may
 * be out of date, and is ignored for a while.
 */
#ifndef NECMON_LINK_H
#define NECMON_LINK_H

#include "transport/request.h"

/* How long a display may be busy after a slow operation. */
#define NECMON_BUSY_MS 120000

#define NECMON_PROBE_TIMEOUT_MS	   600U
#define NECMON_SLOW_TIMEOUT_FACTOR 3

struct necmon_transport;

enum necmon_link_state {
	NECMON_LINK_READY,
	NECMON_LINK_SETTLING,
	NECMON_LINK_POWERING_ON,
	NECMON_LINK_POWERING_OFF,
	NECMON_LINK_OFF,
};

/**
 * struct necmon_link - what the transport knows of one monitor ID
 * @state: updated only when a frame ends, so use necmon_link_is_busy() to test for busy
 * @since: when the last slow operation was
 * @busy_until: until then, requests to it wait, and it is tried every settle_ms
 * @silence_until: until then, a timeout means "still busy"
 * @off_until: until then, a display that is powering on may still say that it is off
 * @tried_at: when its last exchange ended
 * @doubled_replies: how often a second reply followed the one that was accepted
 * @selected: the value of each selector, or 0 if unknown
 * @silences: timeouts in a row
 * @power_check_in: how many more tries may fail before it is asked for its power mode
 * @online: see above
 * @has_monitor: the core has a monitor for this ID, online or not
 * @is_on: since the last slow operation it has said that it is on, or can be assumed to be
 * @was_asked_power: the last frame to it asked for its power mode
 * @was_commanded: its last slow operation was acknowledged or broadcast, and not just inferred
 * @unsent: the last request to it that timed out had not left the port
 * @told_off: it was answering until "off" was sent, and has been silent since
 * @garbled: its last frame drew only bytes that are no frames
 * @no_interval: the model that it last told needs no packet interval; see struct necmon_pacing_state
 * @identified: there is no reason to think that it has been replaced since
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
	bool has_monitor;
	bool is_on;
	bool was_asked_power;
	bool was_commanded;
	bool unsent;
	bool told_off;
	bool garbled;
	bool no_interval;
	bool identified;
};

/* A broadcast of power on makes a display busy even if it is offline, if it has a monitor. */
void necmon_link_set_has_monitor(struct necmon_transport *tp, unsigned int id, bool has_monitor);

/* As of @tp->now. */
bool necmon_link_is_busy(const struct necmon_transport *tp, unsigned int id);

/* The rest is for the transport itself. */

/* The display has sent a frame, so it is online. */
void necmon_link_alive(struct necmon_transport *tp, unsigned int id);

/* The port is stuck, so the display is offline, and is not waited for even if it was busy. */
void necmon_link_unreachable(struct necmon_transport *tp, unsigned int id);

/* Whether one more timeout would take the display of @req offline, if it were a power query's. */
bool necmon_link_is_almost_offline(const struct necmon_transport *tp,
				   const struct necmon_request *req);

/* Return: how long to wait for the reply to the next try of @req. */
u32 necmon_link_timeout_ms(const struct necmon_transport *tp, const struct necmon_request *req);

/* Builds the set of a selector that has to precede @req. Return: false if none is needed. */
bool necmon_link_selector_msg(const struct necmon_transport *tp, const struct necmon_request *req,
			      struct necmon_msg *msg);

/* The exchange calls these before each frame, and after a broadcast has left the port. */
void necmon_link_tx_start(struct necmon_transport *tp, const struct necmon_request *req);
void necmon_link_broadcast_sent(struct necmon_transport *tp, const struct necmon_request *req);

/*
 * It calls this after each frame to one display, with @err as for &necmon_request.done.
 * Return: true if the frame failed only because the display is still busy.
 */
bool necmon_link_frame_done(struct necmon_transport *tp, const struct necmon_request *req, int err);

/* Whether @req itself may be sent to a busy display. If not, a ready probe is sent for it. */
bool necmon_link_may_try(const struct necmon_transport *tp, const struct necmon_request *req);

/* Builds a ready probe: a harmless read whose reply ends the busy state, or shows it online. */
void necmon_link_ready_probe(const struct necmon_transport *tp, unsigned int id,
			     const struct necmon_request *req, struct necmon_msg *msg);

/* Whether a busy display's next frame may be a power query, without starving other requests. */
bool necmon_link_is_power_turn(const struct necmon_transport *tp, unsigned int id);

/*
 * Pacing: how long the line has to be quiet before a frame.
 *
 * Under fixed pacing that is what the user has set. Under automatic pacing it is what the displays'
 * manuals ask for. They do not say whether frames for other displays count, so the slowest display
 * sets the pace for all. A display whose model is not known counts as slow, and so does whatever
 * may be at an ID that has no monitor or is offline, though only for the frames to that ID.
 *
 * The tunable interval_ms always holds the bus's interval in force. Only these functions change it.
 */

struct necmon_pacing_state {
	bool is_auto;
	u32 fixed_ms; /* the interval under fixed pacing */
	bool was_to_unknown; /* the last frame went to a display whose model was not certain */
};

/* Takes the fixed interval from the tunable. */
void necmon_pacing_init(struct necmon_transport *tp);

void necmon_pacing_set_auto(struct necmon_transport *tp, bool is_auto);

/* This makes the pacing fixed. */
void necmon_pacing_set_interval(struct necmon_transport *tp, u32 interval_ms);

/* The display has told its model, whose manual may ask for @no_interval. */
void necmon_pacing_set_model(struct necmon_transport *tp, unsigned int id, bool no_interval);

/* The display may have been replaced. While it is online, it is slow until it tells its model. */
void necmon_pacing_invalidate_model(struct necmon_transport *tp, unsigned int id);

/* The rest is for the transport itself. */

/* Return: the packet interval before a frame of @req. */
u32 necmon_pacing_interval_ms(const struct necmon_transport *tp, const struct necmon_request *req);

/* The exchange calls this before each frame. */
void necmon_pacing_tx_start(struct necmon_transport *tp, const struct necmon_request *req);

/* Return: from when on a busy display may get a frame for @req. */
ktime_t necmon_pacing_settled_at(const struct necmon_transport *tp, unsigned int id,
				 const struct necmon_request *req);

/* Return: from when on @req may be tried again, if it has drawn NULL; otherwise 0. */
ktime_t necmon_pacing_retry_at(const struct necmon_transport *tp, const struct necmon_request *req);

#endif
