/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver asks a display of its own accord: who it is, what it has, and what changed. */
#ifndef NECMON_POLL_H
#define NECMON_POLL_H

#include "codec/reply.h"
#include "transport/request.h"

struct necmon_monitor;

/* In the order in which they are asked. */
enum necmon_question {
	NECMON_POLL_POWER = BIT(0),
	NECMON_POLL_MODEL = BIT(1),
	NECMON_POLL_SERIAL = BIT(2),
	NECMON_POLL_SENSORS = BIT(3),
	NECMON_POLL_BACKLIGHT = BIT(4),
	NECMON_POLL_INPUT = BIT(5),
	NECMON_POLL_DIAGNOSIS = BIT(6),
};

/**
 * struct necmon_poll - a display's background work
 * @request: the question that the bus has
 * @asking: which that is
 * @todo: the questions that follow
 * @missing: those that are asked only once, and have no answer yet
 * @misses: how often one of @missing has failed
 * @urgent: this is part of discovery, not of polling
 * @rescanning: a scan waits for the display's identity
 * @routine: this is a polling round and nothing more, so it may wait its turn
 * @next_probe: when a read may next have an offline display probed
 * @model: the model name, until the serial number is in too
 */
struct necmon_poll {
	struct necmon_request request;
	unsigned int asking;
	unsigned int todo;
	unsigned int missing;
	unsigned int misses;
	bool urgent;
	bool rescanning;
	bool routine;
	ktime_t next_probe;
	char model[NECMON_TEXT_SIZE];
};

/* All of these want the bus locked. */

/**
 * necmon_poll_request() - have questions asked
 * @monitor: the display
 * @questions: a mask of &enum necmon_question
 */
void necmon_poll_request(struct necmon_monitor *monitor, unsigned int questions);

/**
 * necmon_poll_identify() - get to know a display that is new, or may have been replaced
 * @monitor: the display
 */
void necmon_poll_identify(struct necmon_monitor *monitor);

/* The same on behalf of a scan, which is not over until the display has answered or failed to. */
void necmon_poll_rescan(struct necmon_monitor *monitor);

/**
 * necmon_poll_retry() - ask again what a display would not say; it has just come on
 * @monitor: the display
 */
void necmon_poll_retry(struct necmon_monitor *monitor);

/**
 * necmon_poll_probe() - see whether a display is back or on again, unless that was done lately
 * @monitor: the display
 */
void necmon_poll_probe(struct necmon_monitor *monitor);

/**
 * necmon_poll_begin_round() - begin a polling round, unless the last one is still going on
 * @monitor: the display
 */
void necmon_poll_begin_round(struct necmon_monitor *monitor);

/**
 * necmon_poll_cancel_round() - abandon a polling round
 * @monitor: the display
 */
void necmon_poll_cancel_round(struct necmon_monitor *monitor);

#endif
