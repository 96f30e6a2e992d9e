/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A user's request, with all that goes around it: the cache before a read, the display's maximum
 * before a set, and after a refusal the question whether the display is on.
 */
#ifndef NECMON_QUERY_H
#define NECMON_QUERY_H

#include "core/bus.h"

#define NECMON_QUERY_PENDING 1

/**
 * struct necmon_query - a query; its owner provides the memory, zeroed
 * @msg: what to send
 * @selection: as in &struct necmon_request
 * @flags: a mask of &enum necmon_req_flag. Only a raw query may go to an ID that has no display.
 * @fresh: do not use the cache
 * @background: @msg is a read that nobody waits for
 * @checked: @msg is a set, which is not to be sent if it is above the display's maximum
 * @done: called with the bus locked, unless the query ends at once or is cancelled. The error is
 *	one of &necmon_request.done's, or -EHOSTDOWN.
 * @request: on success, its reply is the answer
 */
struct necmon_query {
	struct necmon_msg msg;
	u16 selection;
	u8 flags;
	bool fresh;
	bool background;
	bool checked;
	void (*done)(struct necmon_query *query, int err);
	struct necmon_request request;

	/* private: */
	struct necmon_bus *bus;
	enum {
		NECMON_STEP_CHECK,
		NECMON_STEP_SEND,
		NECMON_STEP_EXPLAIN
	} step;
	int refusal;
	unsigned int generation;
	bool was_down;
	bool repeated;
};

/**
 * necmon_query_start() - begin a query
 * @bus: the chain, locked
 * @query: the query
 *
 * Return: %NECMON_QUERY_PENDING if its callback will be called; otherwise its result, or -EAGAIN.
 */
int necmon_query_start(struct necmon_bus *bus, struct necmon_query *query);

/**
 * necmon_query_cancel() - abandon a query that is in progress
 * @query: the query, with its chain locked
 */
static inline void necmon_query_cancel(struct necmon_query *query)
{
	necmon_queue_cancel(&query->bus->transport, &query->request);
}

#endif
