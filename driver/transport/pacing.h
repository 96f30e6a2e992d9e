/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Pacing: how long the line has to be quiet before a frame.
 *
 * Under fixed pacing that is what the user has set. Under automatic pacing it is what the displays'
 * manuals ask for. They do not say whether frames for other displays count, so the slowest display
 * sets the pace for all. A display whose model is not known counts as slow, and so does whatever
 * may be at an ID that has no monitor or is offline, though only for the frames to that ID.
 *
 * The tunable interval_ms always holds the bus's interval in force. Only this part changes it.
 */
#ifndef NECMON_PACING_H
#define NECMON_PACING_H

#include "transport/request.h"

struct necmon_transport;

struct necmon_pace {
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
void necmon_pacing_doubt_model(struct necmon_transport *tp, unsigned int id);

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
