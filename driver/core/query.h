/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A query: a read or write, with the requests that go around it. It is a user's, or the refresh of
 * a sensor.
 *
 *   start --> cache hit? --------------------------------------------------------> done
 *     |
 *     +-----> CHECK: get the maximum --> SEND: the user's message ---------------> done
 *     ^       (a set, if that is not       |  refused, NULL or silence
 *     |       known to be within it)       +--> EXPLAIN: get the power mode -----> done
 *     |                                           |
 *     +-- once, if the display has just come on --+
 *
 * After NULL to an optional command comes READY, a get. If that is answered, SEND follows once more,
 * and a second NULL means that the display lacks the command. Otherwise EXPLAIN follows.
 *
 * The steps of confirm.c follow the SEND of a write. A verified broadcast is followed by a query of
 * its own for each display, which begins with those steps; it ends when they all have.
 */
#ifndef NECMON_QUERY_H
#define NECMON_QUERY_H

#include "core/bus.h"
#include "core/monitor.h"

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

#define NECMON_QUERY_PENDING 1

enum necmon_verify {
	NECMON_VERIFY_AS_BUS,
	NECMON_VERIFY_ALWAYS,
	NECMON_VERIFY_NEVER,
};

/* What a verified broadcast has come to on one display, if it was @addressed. */
struct necmon_outcome {
	u8 error; /* a positive errno, or 0 */
	bool addressed : 1;
	bool rewritten : 1; /* it missed the broadcast */
};

/**
 * struct necmon_query - a query; its owner provides the memory, zeroed
 * @msg: what to send
 * @selection: as in &struct necmon_request
 * @flags: a mask of &enum necmon_req_flag. Only a raw query may go to an ID that has no monitor.
 * @fresh: do not use the cache
 * @unexplained: return a refusal or NULL as it is, without asking whether the display is on
 * @optional: @msg is a command that the model may lack, which is then -EOPNOTSUPP and not -EBUSY
 * @background: @msg is a read that nobody waits for, so it gets the lowest priority
 * @check_max: @msg is a set, which fails with -ERANGE if it is above the display's maximum. It is
 *	cleared if the display turns out to report none.
 * @verify: whether a write is confirmed
 * @done: called with the bus lock held, unless the query ends at once or is cancelled. @err is as
 *	for &necmon_request.done, -EHOSTDOWN if the display refused because it is not on, or -EIO if
 *	it holds another value. After a broadcast it is that of the lowest ID that failed.
 * @request: on success, it holds the reply
 * @outcomes: after a verified broadcast, by monitor ID
 * @has_outcomes: it was one
 */
struct necmon_query {
	struct necmon_msg msg;
	u16 selection;
	u16 flags;
	bool fresh;
	bool unexplained;
	bool optional;
	bool background;
	bool check_max;
	enum necmon_verify verify;
	void (*done)(struct necmon_query *query, int err);
	struct necmon_request request;
	struct necmon_outcome outcomes[NECMON_IDS];
	bool has_outcomes;

	/* private: */
	struct necmon_bus *bus;
	enum {
		NECMON_STEP_CHECK,
		NECMON_STEP_SEND,
		NECMON_STEP_GROUPS,
		NECMON_STEP_READ_BACK,
		NECMON_STEP_READY,
		NECMON_STEP_EXPLAIN
	} step;
	int error; /* of the refusal or NULL that is being explained */
	unsigned int generation; /* of the cache, when that error came */
	bool was_down; /* the monitor was not on at that time */
	bool repeated; /* the query has started over, which it does only once */
	bool was_ready; /* the display has answered the get that followed a NULL, or refused it */
	struct necmon_confirm confirm;
	bool rewritten; /* the write was sent again */
	struct list_head followers; /* of a broadcast: the queries for its displays */
	struct necmon_query *broadcast; /* of one of those */
	struct list_head node; /* in its followers */
	unsigned int group; /* that it went to, from 1; or 0 */
};

/* Return: %NECMON_QUERY_PENDING if its callback will follow; otherwise its result, or -EAGAIN. */
int necmon_query_start(struct necmon_bus *bus, struct necmon_query *query);

/* For a read: unless the calling task has CAP_NET_ADMIN, marks it as that of an unprivileged user. */
void necmon_query_check_privilege(struct necmon_query *query);

/* The callback will not be called. It does nothing to a query that has ended. */
void necmon_query_cancel(struct necmon_query *query);

/* As necmon_queue_pause(). */
void necmon_query_pause(struct necmon_query *query, bool paused);

/* Whether it is a write that the display may have obeyed already. */
static inline bool necmon_query_has_written(const struct necmon_query *query)
{
	return necmon_request_write_in_flight(&query->request) || query->confirm.began_at ||
	       query->has_outcomes;
}

/* Whether the maximum is checked, and the query's value or the one @sent in its place is above it. */
static inline bool necmon_query_is_too_high(const struct necmon_query *query, int sent, u16 maximum)
{
	return query->check_max &&
	       necmon_is_above_max(max(necmon_msg_value(&query->msg), sent), maximum);
}

/* The rest is shared by query.c and confirm.c. */

/* A result besides 0 and an errno: the display is not in the group that was addressed. */
#define NECMON_NOT_IN_GROUP 2

/* Whether @query is a write that the steps in confirm.c apply to. */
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
