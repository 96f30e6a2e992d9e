/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a display holds for auto ID and auto tile matrix. Their commands concern other displays
 * too, so they only leave a job here, which line/chain.c carries out.
 */
#ifndef NECSIM_DISPLAY_CHAIN_STATE_H
#define NECSIM_DISPLAY_CHAIN_STATE_H

#include "display/blob.h"

enum job {
	JOB_NONE,
	JOB_AUTO_ID, /* this and the next end with a notice */
	JOB_AUTO_TILE,
	JOB_TILES_OFF,
	JOB_SEARCH, /* this and the next are the steps of the polled auto ID */
	JOB_APPLY,
	JOB_RESET,
};

/* The form of a completion notice. */
enum notice {
	NOTICE_MANUAL, /* type A, addressed like a request to the display */
	NOTICE_PLAIN, /* type A, addressed like any frame from a display */
	NOTICE_SDK, /* type B */
	NOTICE_NONE,
};

/* What the polled auto ID assigns, and what a reset takes back. */
enum scope {
	SCOPE_IDS,
	SCOPE_IPS,
	SCOPE_BOTH,
};

enum phase {
	PHASE_IDLE,
	PHASE_SEARCHING,
	PHASE_FOUND,
	PHASE_ASSIGNING,
	PHASE_DONE,
};

/* The bytes of the polled auto ID's plan. */
enum {
	PLAN_SCOPE,
	PLAN_NETWORK, /* three octets */
	PLAN_ONE = PLAN_NETWORK + 3,
	PLAN_BASE,
	PLAN_SIZE,
};

#define IP_SIZE 4

struct chain_state {
	enum job job;
	int64_t due;
	u32 notice, notice_delay, notice_answers;
	u8 columns, rows;

	struct blob plan;
	u32 reset_scope;
	enum phase phase;
	bool failed; /* the plan could not be applied */
	u8 found;

	/* What it had before it was last given a new one, or zeros. */
	u8 old_id, old_ip[IP_SIZE];
};

#endif
