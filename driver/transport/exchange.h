/* SPDX-License-Identifier: GPL-2.0 */
/* The one request that has the line: its selector, its frame and its reply. */
#ifndef NECMON_EXCHANGE_H
#define NECMON_EXCHANGE_H

#include "transport/request.h"

struct necmon_transport;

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
 * @broadcast_sent: the step is a broadcast, and the port has sent it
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
	bool broadcast_sent;
	size_t size;
	size_t sent;
	u8 frame[NECMON_FRAME_MAX];
};

/**
 * necmon_exchange_selector() - build the set that has to go before a request
 * @tp: the bus
 * @req: the request
 * @msg: where to
 *
 * Return: false if there is none.
 */
bool necmon_exchange_selector(const struct necmon_transport *tp, const struct necmon_request *req,
			      struct necmon_msg *msg);

/**
 * necmon_exchange_advance() - begin an exchange, or take it a step further
 * @tp: the bus
 */
void necmon_exchange_advance(struct necmon_transport *tp);

/**
 * necmon_exchange_rx() - show the exchange a valid frame from a display
 * @tp: the bus
 * @reply: the frame
 *
 * Return: true if it was meant for this exchange.
 */
bool necmon_exchange_rx(struct necmon_transport *tp, const struct necmon_msg *reply);

/**
 * necmon_exchange_rx_damaged() - tell the exchange of a damaged frame
 * @tp: the bus
 * @source: the address in its header
 */
void necmon_exchange_rx_damaged(struct necmon_transport *tp, u8 source);

#endif
