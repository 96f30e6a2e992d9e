/* SPDX-License-Identifier: GPL-2.0 */
/* What each kind of fault does to a reply: one row for each, beside its handler. */
#ifndef NECSIM_LINE_FAULT_KIND_H
#define NECSIM_LINE_FAULT_KIND_H

#include "codec/frame.h"

/**
 * struct fault_args - the details of a fault
 * @ms: the delay of a late or duplicate reply, or the pause in a split one
 * @size: bytes of noise, or before the cut in a truncated or split reply; 0 picks at random
 * @from: the monitor ID that a stray reply comes from; 0 picks one
 * @has_noise: @noise holds the bytes of noise, which are otherwise random
 * @noise: see @has_noise
 */
struct fault_args {
	u32 ms;
	u32 size;
	u32 from;
	bool has_noise;
	u8 noise[2 * NECMON_FRAME_MAX];
};

/**
 * struct fault_target - a reply that is about to be sent, for faults to change. Times are in ns.
 * @request: the request that it answers
 * @reply: the reply as the display made it
 * @args: the details of the fault that is being applied
 * @start: when it is due. A handler may queue other bytes for this time, and they go first.
 * @frame: the encoded reply
 * @size: bytes in @frame
 * @send_size: how many of them are sent
 * @delay: how long after @start they are sent
 * @split_at: how many are sent before @pause; 0 for all
 * @pause: how long the rest is held back
 * @repeat_after: how long after its end a copy follows, or %NEVER
 */
struct fault_target {
	const struct necmon_msg *request;
	const struct necmon_msg *reply;
	const struct fault_args *args;
	int64_t start;
	u8 frame[NECMON_FRAME_MAX];
	size_t size;
	size_t send_size;
	int64_t delay;
	size_t split_at;
	int64_t pause;
	int64_t repeat_after;
};

struct fault_kind {
	const char *name;
	void (*apply)(struct fault_target *target);
	u32 default_ms;
	bool drops_request; /* the display never gets the request, so there is nothing to apply */
};

/* An empty row ends the table. */
extern const struct fault_kind fault_kind_table[];

#endif
