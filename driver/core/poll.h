/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The reads that the driver sends to a display by itself: its identity and what it has, once; and
 * in each polling round, whatever may change. A monitor has one such read queued at a time.
 */
#ifndef NECMON_POLL_H
#define NECMON_POLL_H

#include "codec/reply.h"
#include "transport/request.h"

struct necmon_monitor;

/* The masks have a bit for each item that can be read; see poll.c. */
struct necmon_poll {
	struct necmon_request request;
	unsigned int reading; /* the item of that request */
	unsigned int todo; /* the items that follow */
	unsigned int missing; /* items that are read only once, and are still unknown */
	unsigned int failures; /* how often the read of a missing item has failed */
	ktime_t failed_at; /* when it last did */
	bool rescanning; /* a scan is waiting for the identity */
	bool routine; /* the reads are just a polling round, and have its priority */
	ktime_t recheck_at; /* from then on, a round reads the identity too */
	ktime_t next_probe; /* necmon_poll_probe() does nothing until then */
	char model[NECMON_TEXT_SIZE]; /* held back until the serial number is known too */
	char serial[NECMON_TEXT_SIZE]; /* a new one that is yet to be confirmed */
};

/* Reads everything from a display that is new, or that was offline and may have been replaced. */
void necmon_poll_identify(struct necmon_monitor *monitor);

/*
 * The same for a scan, which is not over until the display has answered or failed to. If a known
 * display has @answered the probe, only its identity is read, unless that turns out to be new.
 */
void necmon_poll_rescan(struct necmon_monitor *monitor, bool answered);

/* The display has just come on: reads again what it would not tell in standby. */
void necmon_poll_retry(struct necmon_monitor *monitor);

/* Reads the power mode of a display that is offline or off, at most once in 5 s. */
void necmon_poll_probe(struct necmon_monitor *monitor);

/* Reads what an acknowledged or broadcast request may have changed, for a timely event. */
void necmon_poll_after_write(struct necmon_monitor *monitor, const struct necmon_request *req);

/* Identifies the display again if the reply to @req names another model or serial number. */
void necmon_poll_check_identity(struct necmon_monitor *monitor, const struct necmon_request *req);

/* Does nothing if the last round is still going on. */
void necmon_poll_begin_round(struct necmon_monitor *monitor);
void necmon_poll_cancel_round(struct necmon_monitor *monitor);

#endif
