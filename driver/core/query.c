// SPDX-License-Identifier: GPL-2.0
/* Each step returns the query's result, or NECMON_QUERY_PENDING with the next request prepared. */
#include "core/query.h"

static struct necmon_monitor *monitor_of(struct necmon_query *query)
{
	return necmon_chain_monitor(query->chain, necmon_addr_id(query->msg.dest));
}

static bool is_read(const struct necmon_query *query)
{
	return query->request.class != NECMON_CLASS_WRITE;
}

static bool exceeds(const struct necmon_query *query, u16 maximum)
{
	return necmon_is_above_max(necmon_msg_value(&query->msg), maximum);
}

static bool exceeds_reply(const struct necmon_query *query)
{
	return exceeds(query, necmon_reply_param(&query->request.reply).max);
}

/* With the answer to a get. If that has no true maximum, nor will the reply to the set. */
static bool fails_check(struct necmon_query *query)
{
	query->checked = necmon_param_has_max(necmon_reply_param(&query->request.reply));
	return query->checked && exceeds_reply(query);
}

/* Return: as necmon_cache_get(), for the prepared request. */
static int ask_cache(struct necmon_query *query, struct necmon_monitor *monitor)
{
	struct necmon_request *req = &query->request;

	return necmon_cache_get(&monitor->cache, &req->msg, req->selection,
				query->chain->bus.tunables[NECMON_CACHE_MS], &req->reply);
}

static int prepare_send(struct necmon_query *query)
{
	query->step = NECMON_STEP_SEND;
	query->request.msg = query->msg;
	query->request.selection = query->selection;
	query->request.flags = query->flags;
	return NECMON_QUERY_PENDING;
}

static int after_check(struct necmon_query *query, int err)
{
	bool was_offline = query->request.flags & NECMON_REQ_PROBE;

	if (!err && fails_check(query))
		return -ERANGE;
	/* Some parameters can be set and not read; and a write is always tried. */
	if (!err || err == -EOPNOTSUPP || (err == -ETIMEDOUT && was_offline))
		return prepare_send(query);
	return err;
}

static int prepare_check(struct necmon_query *query, struct necmon_monitor *monitor)
{
	int opcode = necmon_msg_opcode(&query->msg);
	u16 maximum = necmon_monitor_maximum(monitor, opcode);
	struct necmon_request *req = &query->request;

	/* What we remember is good enough to send a value, but not to turn one down. */
	if (maximum && !exceeds(query, maximum))
		return prepare_send(query);

	query->step = NECMON_STEP_CHECK;
	necmon_msg_get(&req->msg, query->msg.dest, opcode);
	req->selection = query->selection;
	req->flags = NECMON_REQ_REPEATABLE;
	if (!monitor->status.online && !necmon_peer_is_busy(&query->chain->bus, monitor->id))
		req->flags = NECMON_REQ_PROBE;
	if (!ask_cache(query, monitor) && !fails_check(query))
		return prepare_send(query);
	return NECMON_QUERY_PENDING;
}

static int prepare_first(struct necmon_query *query, struct necmon_monitor *monitor)
{
	int err;

	if (monitor && query->checked)
		return prepare_check(query, monitor);
	prepare_send(query);
	if (!monitor || !is_read(query) || query->flags & NECMON_REQ_RAW)
		return NECMON_QUERY_PENDING;

	if (!monitor->status.online)
		necmon_survey_probe(monitor);
	err = query->fresh ? -ENOENT : ask_cache(query, monitor);
	if (err == -ENOENT)
		return NECMON_QUERY_PENDING;
	query->chain->bus.stats[NECMON_STAT_CACHE_HITS]++;
	return err;
}

/* A display that is not on answers "unsupported" or NULL, just as for what it lacks. */
static int prepare_explain(struct necmon_query *query, struct necmon_monitor *monitor, int err)
{
	struct necmon_request *req = &query->request;

	if (necmon_msg_is_about_power(&query->msg))
		return err;

	query->step = NECMON_STEP_EXPLAIN;
	query->refusal = err;
	query->generation = monitor->cache.generation;
	query->was_down = necmon_monitor_is_down(monitor);
	necmon_msg_command(&req->msg, query->msg.dest, NECMON_WIRE_POWER_STATUS);
	req->selection = 0;
	req->flags = query->flags & NECMON_REQ_GUEST;
	if (err == -EOPNOTSUPP)
		req->flags |= NECMON_REQ_REPEATABLE;
	return NECMON_QUERY_PENDING;
}

static int after_explain(struct necmon_query *query, struct necmon_monitor *monitor, int err)
{
	int result = query->refusal;

	if (necmon_monitor_is_down(monitor) && (!err || result == -EOPNOTSUPP)) {
		result = -EHOSTDOWN;
	} else if (!err && query->was_down && query->flags & NECMON_REQ_REPEATABLE &&
		   !query->repeated) {
		/* It may have come on between the two questions. */
		query->repeated = true;
		return prepare_first(query, monitor);
	}
	if (!err && result != -EBUSY && is_read(query) &&
	    query->generation == monitor->cache.generation)
		necmon_cache_put(&monitor->cache, &query->msg, query->selection, NULL, result);
	return result;
}

static int next_step(struct necmon_query *query, int err)
{
	struct necmon_monitor *monitor = monitor_of(query);

	if (err == -ENODEV || query->flags & NECMON_REQ_RAW || !necmon_addr_id(query->msg.dest))
		return err;
	if (!monitor)
		return -ENODEV;

	if (query->step == NECMON_STEP_EXPLAIN)
		return after_explain(query, monitor, err);
	if (query->step == NECMON_STEP_CHECK)
		err = after_check(query, err);
	else if (!err && query->checked && exceeds_reply(query))
		err = -ERANGE;
	return err == -EOPNOTSUPP || err == -EBUSY ? prepare_explain(query, monitor, err) : err;
}

static void request_done(struct necmon_request *req, int err)
{
	struct necmon_query *query = container_of(req, struct necmon_query, request);

	err = next_step(query, err);
	if (err == NECMON_QUERY_PENDING)
		necmon_queue_continue(&query->chain->bus, req);
	else
		query->done(query, err);
}

int necmon_query_start(struct necmon_chain *chain, struct necmon_query *query)
{
	struct necmon_request *req = &query->request;
	struct necmon_monitor *monitor;
	int err;

	query->chain = chain;
	monitor = monitor_of(query);
	if (chain->bus.dead ||
	    (!monitor && necmon_addr_id(query->msg.dest) && !(query->flags & NECMON_REQ_RAW)))
		return -ENODEV;

	req->done = request_done;
	req->class = query->background ? NECMON_CLASS_REFRESH : necmon_msg_class(&query->msg);
	err = prepare_first(query, monitor);
	if (err != NECMON_QUERY_PENDING)
		return err;
	return necmon_queue_submit(&chain->bus, req) ?: NECMON_QUERY_PENDING;
}
