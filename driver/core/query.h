/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A query: a read or write, with the requests that go around it. It is a user's, or the refresh of
 * a sensor.
 *
 *   start --> cache hit? --------------------------------------------------------> done
 *     |
 *     +-----> CHECK: get the maximum --> SEND: the user's message ---------------> done
 *     ^       (a set, if that is not       |  refused, or NULL
 *     |       known to be within it)       +--> EXPLAIN: get the power mode -----> done
 *     |                                           |  (if that is in doubt)
 *     +-- once, if the display has just come on --+
 *
 * After NULL to an optional command comes READY, a get. If that is answered, SEND follows once more,
 * and a second NULL means that the display lacks the command. Otherwise EXPLAIN follows.
 */
#ifndef NECMON_QUERY_H
#define NECMON_QUERY_H

#include "core/state.h"

#define NECMON_QUERY_PENDING 1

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
 * @done: called with the bus lock held, unless the query ends at once or is cancelled. @err is as
 *	for &necmon_request.done, or -EHOSTDOWN if the display refused because it is not on.
 * @request: on success, it holds the reply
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
	void (*done)(struct necmon_query *query, int err);
	struct necmon_request request;

	/* private: */
	struct necmon_bus *bus;
	enum {
		NECMON_STEP_CHECK,
		NECMON_STEP_SEND,
		NECMON_STEP_READY,
		NECMON_STEP_EXPLAIN
	} step;
	int error; /* of the refusal or NULL that is being explained */
	unsigned int generation; /* of the cache, when that error came */
	bool was_down; /* the monitor was not on at that time */
	bool repeated; /* the query has started over, which it does only once */
	bool was_ready; /* the display has answered the get that followed a NULL, or refused it */
};

/* Return: %NECMON_QUERY_PENDING if its callback will follow; otherwise its result, or -EAGAIN. */
int necmon_query_start(struct necmon_bus *bus, struct necmon_query *query);

static inline void necmon_query_cancel(struct necmon_query *query)
{
	necmon_queue_cancel(&query->bus->transport, &query->request);
}

#endif
