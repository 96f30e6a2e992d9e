/* SPDX-License-Identifier: GPL-2.0 */
/* What each kind of fault does to a reply: one row for each, beside its handler. */
#ifndef NECSIM_LINE_FAULT_KIND_H
#define NECSIM_LINE_FAULT_KIND_H

#include "codec/frame.h"

struct fault_args {
	u32 ms; /* the delay of a late or duplicate reply, or the pause in a split one */
	u32 size; /* bytes of noise, or those before the cut in a reply; 0 picks at random */
	u32 from; /* the monitor ID that a stray reply comes from; 0 picks one */
	bool has_noise; /* otherwise the noise is random */
	u8 noise[2 * NECMON_FRAME_MAX];
};

/* A reply that is about to be sent, for faults to change. Times are in nanoseconds. */
struct fault_target {
	const struct necmon_msg *request;
	const struct necmon_msg *reply; /* as the display made it */
	const struct fault_args *args; /* of the fault that is being applied */
	int64_t start; /* when it is due; bytes that a handler queues for this time go first */
	u8 frame[NECMON_FRAME_MAX];
	size_t size;
	size_t send_size; /* how much of @frame is sent */
	int64_t delay; /* how long after @start */
	size_t split_at; /* how much is sent before @pause; 0 for all */
	int64_t pause;
	int64_t repeat_after; /* how long after its end a copy follows, or NEVER */
};

enum fault_stage {
	FAULT_OF_REPLY,
	FAULT_DROPS_REQUEST, /* the display never gets it */
	FAULT_UNDOES_WRITE, /* the display replies as if it had obeyed */
};

struct fault_kind {
	const char *name;
	void (*apply)(struct fault_target *target);
	u32 default_ms;
	enum fault_stage stage; /* only those of the reply have something to apply */
};

/* An empty row ends the table. */
extern const struct fault_kind fault_kind_table[];

#endif
