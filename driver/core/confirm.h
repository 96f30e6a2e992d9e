/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Confirming a write. The reply to a set only repeats the request, so the display is asked what it
 * holds, and that decides:
 *
 *                       +------ another value, and the write may have been lost ------+
 *                       v                                                             |
 *   to one display --> SEND -- whatever it drew --> READ_BACK ------------------------+
 *                                                    ^  |  |-- the value --> success
 *   after a broadcast to all ------------------------+  |  +-- another, twice --> -EIO
 *   after one to a group --> GROUPS -- a member -----+--+ after a pause
 *
 * The acknowledgment is enough for a power command, where it is more than an echo, and for a write
 * that leaves nothing to read. All steps keep the write's place in the queue, so no later write to
 * that display comes between them.
 */
#ifndef NECMON_CONFIRM_H
#define NECMON_CONFIRM_H

#include "core/monitor.h"

struct necmon_query;

/**
 * struct necmon_confirm - how far the confirmation of a write has got; zeroed at its start
 * @began_at: when the write's first frame ended
 * @written_at: when its last frame did
 * @echo: the acknowledgment of a set
 * @wanted: the value to look for: the write's own, or that of a later write that went in its place
 * @selection: what was selected when it went out, if that is known; a reader may select another
 * @write_err: what the last frame of the write drew
 * @losses: how often the write went unacknowledged, not counting while the display was busy
 * @acknowledged: the last frame of the write was
 * @differed: since that frame, the display has been read as holding another value
 * @after_broadcast: so far the write was only broadcast
 * @groups_err: why the display did not tell whether it is in the group, or 0
 */
struct necmon_confirm {
	ktime_t began_at;
	ktime_t written_at;
	struct necmon_param echo;
	int wanted;
	u16 selection;
	int write_err;
	unsigned int losses;
	bool acknowledged;
	bool differed;
	bool after_broadcast;
	int groups_err;
};

/* A result besides 0 and an errno: the display is not in the group that was addressed. */
#define NECMON_NOT_IN_GROUP 2

/* Whether @query is a write that the steps above apply to. */
bool necmon_confirm_applies(const struct necmon_query *query);

/*
 * These prepare the query's next request and return %NECMON_QUERY_PENDING, or else return its
 * result. On success its request holds the reply that the write should have had.
 */
int necmon_confirm_send(struct necmon_query *query);
int necmon_confirm_after_broadcast(struct necmon_query *query, int sent_value);
int necmon_confirm_next(struct necmon_query *query, const struct necmon_monitor *monitor, int err);

/* The display is on, and has acknowledged a write to a parameter that it now refuses to read. */
int necmon_confirm_unreadable(struct necmon_query *query);

#endif
