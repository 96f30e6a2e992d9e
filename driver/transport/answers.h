/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Counting the answers to a raw read of all displays, so that it need not hold the line until its
 * timeout. It may end with the last answer only if no other can follow:
 *
 * - A user has declared the bus's IDs, and the display of each monitor has answered once. NULL does
 *   not count, since it may be meant for an earlier frame.
 * - No reply to an earlier frame is missing, which could have passed for one of these.
 * - The list has proved complete, for users may declare only the displays that they care for. The
 *   proof is such a read that has waited out its timeout, and has drawn those answers and no other
 *   byte. It holds until the monitors change, or anything unexpected arrives.
 */
#ifndef NECMON_ANSWERS_H
#define NECMON_ANSWERS_H

#include <linux/bitmap.h>

#include "codec/match.h"
#include "transport/request.h"

struct necmon_transport;

/**
 * struct necmon_answers - the count
 * @awaited: the displays that have yet to answer
 * @counting: the frame in flight is such a read, and has drawn nothing unexpected
 * @may_be_late: a reply to an earlier frame was missing when it was sent
 * @ids_proven: the list of monitors has proved complete
 */
struct necmon_answers {
	DECLARE_BITMAP(awaited, NECMON_IDS);
	bool counting;
	bool may_be_late;
	bool ids_proven;
};

/* The exchange calls these before and after each frame, and for each reply to a broadcast. */
void necmon_answers_tx_start(struct necmon_transport *tp, const struct necmon_request *req);
void necmon_answers_frame_done(struct necmon_transport *tp);
void necmon_answers_rx(struct necmon_transport *tp, unsigned int id, enum necmon_match match);

/* Ends the count, and has the list of monitors proved anew. */
void necmon_answers_reset(struct necmon_transport *tp);

/* Whether the frame in flight has drawn one answer from each declared display, and nothing else. */
bool necmon_answers_are_complete(const struct necmon_transport *tp);

/* Whether, besides, no other can follow. */
bool necmon_answers_are_final(const struct necmon_transport *tp);

#endif
