/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An exchange: the one request in flight, from its first byte to its reply or timeout. A request
 * with a selection is two steps, the set of the selector and then the request itself.
 *
 *           +------------------- SELECTED <---------------+ selector set
 *           v                                             |
 *   IDLE -> SENDING -- port has taken the frame --> WAITING -- reply or timeout --> IDLE
 *           |                                        |  ^
 *           |          timeout, frame still in port  v  |  frame has left
 *           |                                        STUCK -- frame flushed, or reply --> IDLE
 *           +-- port takes nothing, or a write is cancelled --> IDLE
 *
 * Auto ID and auto tiling are answered with a receipt, and end with a notice; see codec/notice.h.
 * The manuals do not say what a frame does to a chain that is being numbered. So the phase NOTICE
 * lasts from the receipt until the notice, or for 30 s, and only urgent frames go out meanwhile: a
 * keep-alive that is held back would restart this computer.
 *
 * Two kinds of frame are out of band: they come from no queue, and leave the phase as they found it.
 * An urgent frame starts from IDLE, SELECTED or NOTICE. The answer to a notice of type A starts from
 * IDLE, also if nobody waited for that notice, and draws no reply.
 */
#ifndef NECMON_EXCHANGE_H
#define NECMON_EXCHANGE_H

#include "transport/request.h"

struct necmon_transport;

enum necmon_phase {
	NECMON_PHASE_IDLE,
	NECMON_PHASE_SENDING,
	NECMON_PHASE_WAITING,
	NECMON_PHASE_STUCK,
	NECMON_PHASE_SELECTED, /* waiting out the packet interval between the two steps */
	NECMON_PHASE_NOTICE,
};

/* It works on copies, so that the requests in flight can be cancelled and freed at any time. */
struct necmon_exchange {
	enum necmon_phase phase;
	struct necmon_request main;
	struct necmon_request select;
	struct necmon_request urgent;
	struct necmon_request answer;
	struct necmon_request *step; /* whichever of those four is in flight */
	enum necmon_phase resume_phase; /* after an out-of-band frame */
	u32 timeout_ms; /* for the reply to main */
	ktime_t deadline; /* when to give up sending or waiting */
	ktime_t stuck_at;
	int error; /* the step's result if nothing better arrives by the deadline */
	bool broadcast_sent; /* the step is a broadcast, and has left the port */
	size_t size; /* of the frame */
	size_t sent; /* how much of it the port has taken */
	u8 frame[NECMON_FRAME_MAX];
};

/**
 * struct necmon_notice_wait - the wait for a notice
 * @awaited: the command in flight, until its notice has come; otherwise %NECMON_WIRE_NONE
 * @until: when to give up
 * @notice: the last one received
 * @notice_at: when that was
 * @answer_due: @notice has yet to be answered
 * @was_answering: no request has been sent since the last answer
 */
struct necmon_notice_wait {
	enum necmon_wire awaited;
	ktime_t until;
	struct necmon_msg notice;
	ktime_t notice_at;
	bool answer_due;
	bool was_answering;
};

/* Begins an exchange, or takes it one phase further. */
void necmon_exchange_advance(struct necmon_transport *tp);

/*
 * For when the exchange is held up for an unknown time, in which the display may lose its selection
 * or be swapped. A read that depends on the selection loses a try, and its reply goes unused.
 */
void necmon_exchange_drop_selection(struct necmon_transport *tp);

/* Return: true if @reply, a valid frame from a display, was meant for this exchange. */
bool necmon_exchange_rx(struct necmon_transport *tp, const struct necmon_msg *reply);

/* A frame with a bad length or check byte has arrived, with @source in its header. */
void necmon_exchange_rx_damaged(struct necmon_transport *tp, u8 source);

/* Return: true if @msg, a valid frame from any address, is a notice. */
bool necmon_exchange_rx_notice(struct necmon_transport *tp, const struct necmon_msg *msg);

#endif
