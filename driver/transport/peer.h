/* SPDX-License-Identifier: GPL-2.0 */
/* What the bus knows of each display: whether it answers, is busy, and what it has selected. */
#ifndef NECMON_PEER_H
#define NECMON_PEER_H

#include "transport/request.h"

/* How long a display may be busy after a slow operation. */
#define NECMON_BUSY_MS 120000

struct necmon_bus;

/**
 * struct necmon_peer - a monitor ID, as the bus sees it
 * @busy_until: until then, requests for it wait and are tried every settle_ms
 * @silence_until: until then, silence means busy
 * @null_until: until then, NULL means busy
 * @tried_at: the end of its last exchange
 * @passed_seq: reads below this place have been put off by a slow write, or 0
 * @selected: the value of each selector, or 0 if unknown
 * @silences: unanswered frames in a row
 * @online: it has answered, and has not fallen silent since
 * @expected: a display is registered here, online or not
 * @switched_off: the last slow operation was to switch it off
 */
struct necmon_peer {
	ktime_t busy_until;
	ktime_t silence_until;
	ktime_t null_until;
	ktime_t tried_at;
	u64 passed_seq;
	u16 selected[NECMON_SELECTORS];
	u8 silences;
	bool online;
	bool expected;
	bool switched_off;
};

/**
 * necmon_peer_expect() - say whether a display is registered under an ID
 * @bus: the bus, locked
 * @id: the ID
 * @expected: whether it is
 *
 * Return: whether it is online.
 */
bool necmon_peer_expect(struct necmon_bus *bus, unsigned int id, bool expected);

/**
 * necmon_peer_is_busy() - whether requests for a display have to wait
 * @bus: the bus, locked
 * @id: the display
 *
 * Return: true if so, as of the last kick.
 */
bool necmon_peer_is_busy(const struct necmon_bus *bus, unsigned int id);

/**
 * necmon_peer_alive() - note a sign of life
 * @bus: the bus
 * @id: the display
 */
void necmon_peer_alive(struct necmon_bus *bus, unsigned int id);

/**
 * necmon_peer_sending() - note a frame that is about to be sent
 * @bus: the bus
 * @req: the request, for one display or many
 */
void necmon_peer_sending(struct necmon_bus *bus, const struct necmon_request *req);

/**
 * necmon_peer_outcome() - note how a frame to one display fared
 * @bus: the bus
 * @req: the request, with its reply if @err is 0
 * @err: as for &necmon_request.done
 *
 * Return: true if it failed only because the display is still busy.
 */
bool necmon_peer_outcome(struct necmon_bus *bus, const struct necmon_request *req, int err);

/**
 * necmon_peer_may_try() - whether a request can itself find out if its display is still busy
 * @req: the request
 *
 * Return: true if so; otherwise it waits for necmon_peer_knock() to be answered.
 */
bool necmon_peer_may_try(const struct necmon_request *req);

/**
 * necmon_peer_knock() - build a harmless request that a display answers once it is ready
 * @bus: the bus
 * @id: the display
 * @msg: where to
 */
void necmon_peer_knock(const struct necmon_bus *bus, unsigned int id, struct necmon_msg *msg);

#endif
