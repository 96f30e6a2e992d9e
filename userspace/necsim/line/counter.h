/* SPDX-License-Identifier: GPL-2.0 */
/* Counts of what has happened on the line. necsim(1) says what each one counts. */
#ifndef NECSIM_LINE_COUNTER_H
#define NECSIM_LINE_COUNTER_H

struct counters {
	unsigned long long rx_bytes, rx_frames, rx_junk;
	unsigned long long tx_bytes, tx_lost;
	unsigned long long replies, nulls, unanswered;
	unsigned long long faults, short_gaps;
};

extern struct counters counters;

#endif
