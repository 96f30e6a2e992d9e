/* SPDX-License-Identifier: GPL-2.0 */
/* Counts of what has happened on the line. necsim(1) says what each one counts. */
#ifndef NECSIM_LINE_COUNTER_H
#define NECSIM_LINE_COUNTER_H

/* In the order in which the control command "counters" reports them. */
#define COUNTERS(X)   \
	X(rx_bytes)   \
	X(rx_frames)  \
	X(rx_junk)    \
	X(tx_bytes)   \
	X(tx_lost)    \
	X(replies)    \
	X(nulls)      \
	X(unanswered) \
	X(faults)     \
	X(short_gaps)

#define COUNTER_MEMBER(name) unsigned long long name;

struct counters {
	COUNTERS(COUNTER_MEMBER)
};

extern struct counters counters;

#endif
