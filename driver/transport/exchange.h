/* SPDX-License-Identifier: GPL-2.0 */
/* The one request that has the line: its selector, its frame and its reply. */
#ifndef NECMON_EXCHANGE_H
#define NECMON_EXCHANGE_H

#include "transport/request.h"

struct necmon_bus;

/**
 * enum necmon_phase - how far an exchange is
 * @NECMON_PHASE_IDLE: there is none
 * @NECMON_PHASE_SENDING: the line has yet to take all of a frame
 * @NECMON_PHASE_WAITING: for the reply
 * @NECMON_PHASE_STUCK: the port has taken the frame, and does not send it
 * @NECMON_PHASE_SELECTED: the selector is set, and the packet interval runs
 */
enum necmon_phase {
	NECMON_PHASE_IDLE,
	NECMON_PHASE_SENDING,
	NECMON_PHASE_WAITING,
	NECMON_PHASE_STUCK,
	NECMON_PHASE_SELECTED,
};

/**
 * struct necmon_exchange - an exchange; it works on copies, so that its requests can be cancelled
 * @phase: how far it is
 * @main: the request
 * @select: the set of the selector that goes before it, if any
 * @step: whichever of the two is on the line
 * @timeout_ms: the wait for the reply to @main
 * @deadline: when to give up sending or waiting
 * @stuck_at: when %NECMON_PHASE_STUCK began
 * @error: what the step fails with if nothing better comes by @deadline
 * @has_left: the step is a broadcast, and the port has sent it
 * @size: bytes in @frame
 * @sent: how many of them the line has taken
 * @frame: @step, framed
 */
struct necmon_exchange {
	enum necmon_phase phase;
	struct necmon_request main;
	struct necmon_request select;
	struct necmon_request *step;
	u32 timeout_ms;
	ktime_t deadline;
	ktime_t stuck_at;
	int error;
	bool has_left;
	size_t size;
	size_t sent;
	u8 frame[NECMON_FRAME_MAX];
};

/**
 * necmon_exchange_selector() - build the set that has to go before a request
 * @bus: the bus
 * @req: the request
 * @msg: where to
 *
 * Return: false if there is none.
 */
bool necmon_exchange_selector(const struct necmon_bus *bus, const struct necmon_request *req,
			      struct necmon_msg *msg);

/**
 * necmon_exchange_advance() - begin an exchange, or take it a step further
 * @bus: the bus
 */
void necmon_exchange_advance(struct necmon_bus *bus);

/**
 * necmon_exchange_offer() - show the exchange a valid frame from a display
 * @bus: the bus
 * @reply: the frame
 *
 * Return: true if it was meant for this exchange.
 */
bool necmon_exchange_offer(struct necmon_bus *bus, const struct necmon_msg *reply);

/**
 * necmon_exchange_damaged() - tell the exchange of a damaged frame
 * @bus: the bus
 * @source: the address in its header
 */
void necmon_exchange_damaged(struct necmon_bus *bus, u8 source);

#endif
