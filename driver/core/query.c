// SPDX-License-Identifier: GPL-2.0
/* Each step returns the query's result, or NECMON_QUERY_PENDING with the next request prepared. */
#include "core/query.h"

#include <linux/capability.h>
#include <linux/slab.h>

static struct necmon_monitor *necmon_query_monitor(struct necmon_query *query)
{
	return necmon_bus_monitor(query->bus, necmon_addr_id(query->msg.dest));
}

static bool necmon_query_is_read(const struct necmon_query *query)
{
	return query->request.prio != NECMON_PRIO_WRITE;
}

/* Whether the reply to the check, a get, shows that the value is too high. */
static bool necmon_query_fails_check(const struct necmon_query *query)
{
	struct necmon_param param = necmon_reply_param(&query->request.reply);

	return necmon_param_has_max(param) && necmon_query_is_too_high(query, 0, param.max);
}

/* Return: as necmon_cache_get(), for the prepared request. */
static int necmon_query_from_cache(struct necmon_query *query, struct necmon_monitor *monitor)
{
	struct necmon_request *req = &query->request;

	return necmon_cache_get(&monitor->cache, &req->msg, req->selection,
				query->bus->transport.tunables[NECMON_CACHE_MS], &req->reply);
}

static int necmon_query_after_check(struct necmon_query *query, int err)
{
	bool was_offline = query->request.flags & NECMON_REQ_PROBE;

	if (!err && necmon_query_fails_check(query))
		return -ERANGE;
	/* If the get gave no usable maximum, neither will the reply to the set. */
	if (!err)
		query->check_max = necmon_param_has_max(necmon_reply_param(&query->request.reply));
	/*
	 * Send it anyway if the parameter cannot be read, or if the display was already offline: it
	 * may answer a write.
	 */
	if (!err || err == -EOPNOTSUPP || (err == -ETIMEDOUT && was_offline))
		return necmon_confirm_send(query);
	return err;
}

static int necmon_query_prepare_check(struct necmon_query *query, struct necmon_monitor *monitor)
{
	int opcode = necmon_msg_opcode(&query->msg);
	u16 maximum = necmon_maxima_get(&monitor->maxima, opcode);
	struct necmon_request *req = &query->request;

	/* A remembered maximum is enough to accept a value, but not to reject one. */
	if (maximum && !necmon_query_is_too_high(query, 0, maximum))
		return necmon_confirm_send(query);

	query->step = NECMON_STEP_CHECK;
	necmon_msg_get(&req->msg, query->msg.dest, opcode);
	req->selection = query->selection;
	req->flags = NECMON_REQ_REPEATABLE;
	if (!monitor->status.online && !necmon_link_is_busy(&query->bus->transport, monitor->id))
		req->flags = NECMON_REQ_PROBE;
	/* Likewise, a cached reply saves the get only if it lets the value pass. */
	if (necmon_query_from_cache(query, monitor) != 0 || necmon_query_fails_check(query))
		return NECMON_QUERY_PENDING;
	return necmon_query_after_check(query, 0);
}

static enum necmon_support_level necmon_query_support(const struct necmon_query *query,
						      const struct necmon_monitor *monitor)
{
	return necmon_support_lookup(&monitor->support, monitor->status.model, &query->msg);
}

static int necmon_query_prepare_first(struct necmon_query *query, struct necmon_monitor *monitor)
{
	int err;

	query->was_ready = false;
	query->confirm = (struct necmon_confirm){};
	if (monitor && query->optional &&
	    necmon_query_support(query, monitor) == NECMON_UNSUPPORTED)
		return -EOPNOTSUPP;
	if (monitor && query->check_max)
		return necmon_query_prepare_check(query, monitor);
	necmon_confirm_send(query);
	if (!monitor || !necmon_query_is_read(query) || query->flags & NECMON_REQ_RAW)
		return NECMON_QUERY_PENDING;

	if (!monitor->status.online)
		necmon_poll_probe(monitor);
	err = query->fresh ? -ENOENT : necmon_query_from_cache(query, monitor);
	if (err == -ENOENT)
		return NECMON_QUERY_PENDING;
	query->bus->transport.stats[NECMON_STAT_CACHE_HITS]++;
	return err;
}

/*
 * A display that is not on refuses, or sends NULL, just as for what it does not support; or it is
 * silent, just as if it had gone. Its power mode tells these apart.
 */
static int necmon_query_prepare_explain(struct necmon_query *query, struct necmon_monitor *monitor,
					int err)
{
	struct necmon_request *req = &query->request;

	if (query->unexplained || (necmon_msg_is_about_power(&query->msg) && !query->group))
		return err;
	if (err == -ETIMEDOUT && (!monitor->status.online || necmon_msg_cuts_link(&query->msg) ||
				  query->bus->transport.relay.error))
		return err;

	query->step = NECMON_STEP_EXPLAIN;
	query->error = err;
	query->generation = monitor->cache.generation;
	query->was_down = necmon_monitor_is_down(monitor);
	necmon_msg_command(&req->msg, query->msg.dest, NECMON_WIRE_POWER_STATUS);
	req->selection = 0;
	req->flags = query->flags & (NECMON_REQ_UNPRIVILEGED | NECMON_REQ_UNCOUNTED);
	if (err == -EOPNOTSUPP)
		req->flags |= NECMON_REQ_REPEATABLE;
	return NECMON_QUERY_PENDING;
}

static int necmon_query_prepare_ready(struct necmon_query *query)
{
	struct necmon_request *req = &query->request;

	query->step = NECMON_STEP_READY;
	necmon_msg_get(&req->msg, query->msg.dest, NECMON_OP_BACKLIGHT);
	req->flags = (query->flags & NECMON_REQ_UNPRIVILEGED) | NECMON_REQ_REPEATABLE;
	return NECMON_QUERY_PENDING;
}

/* The display is on and ready now, but may have been busy when it sent NULL. */
static int necmon_query_prepare_last_try(struct necmon_query *query, struct necmon_monitor *monitor)
{
	if (!(query->flags & NECMON_REQ_REPEATABLE))
		return necmon_query_support(query, monitor) == NECMON_SUPPORTED ? -EBUSY :
										  -EOPNOTSUPP;
	necmon_confirm_send(query);
	query->request.flags &= ~NECMON_REQ_REPEATABLE;
	return NECMON_QUERY_PENDING;
}

static int necmon_query_after_ready(struct necmon_query *query, struct necmon_monitor *monitor,
				    int err)
{
	query->was_ready = err != -EBUSY;
	if (err == -EBUSY || err == -EOPNOTSUPP)
		return necmon_query_prepare_explain(query, monitor, -EBUSY);
	return err ?: necmon_query_prepare_last_try(query, monitor);
}

static int necmon_query_after_optional_null(struct necmon_query *query,
					    struct necmon_monitor *monitor)
{
	if (!query->was_ready)
		return necmon_query_prepare_ready(query);
	necmon_support_got_null(&monitor->support, &query->msg);
	return -EOPNOTSUPP;
}

static int necmon_query_after_explain(struct necmon_query *query, struct necmon_monitor *monitor,
				      int err)
{
	int result = query->error;

	if (necmon_monitor_is_down(monitor) && (!err || result == -EOPNOTSUPP)) {
		result = -EHOSTDOWN;
	} else if (!err && query->was_down && query->flags & NECMON_REQ_REPEATABLE &&
		   !query->repeated) {
		/* It was off and is now on. It may have come on after refusing, so try again. */
		query->repeated = true;
		return necmon_query_prepare_first(query, monitor);
	} else if (!err && query->was_ready && result == -EBUSY) {
		/* Some picture modes have no backlight to read. */
		return necmon_query_prepare_last_try(query, monitor);
	} else if (result == -EOPNOTSUPP && query->confirm.acknowledged && err &&
		   err != -EOPNOTSUPP && err != -EBUSY) {
		/* A refused read-back must not pass for an unreadable parameter: it may be off. */
		return err;
	}
	if (!err && result != -EBUSY && query->error != -ETIMEDOUT && necmon_query_is_read(query) &&
	    query->generation == monitor->cache.generation)
		necmon_cache_put(&monitor->cache, &query->msg, query->selection, NULL, result);
	return result;
}

static int necmon_query_next_step(struct necmon_query *query, int err)
{
	struct necmon_monitor *monitor = necmon_query_monitor(query);

	if (err == -ENODEV || err == -EINPROGRESS || query->flags & NECMON_REQ_RAW ||
	    !necmon_addr_id(query->msg.dest))
		return err;
	if (!monitor)
		return -ENODEV;

	if (query->step == NECMON_STEP_EXPLAIN)
		return necmon_query_after_explain(query, monitor, err);
	if (query->step == NECMON_STEP_READY)
		return necmon_query_after_ready(query, monitor, err);
	if (query->step == NECMON_STEP_CHECK)
		err = necmon_query_after_check(query, err);
	else if (query->step != NECMON_STEP_SEND || necmon_confirm_applies(query))
		err = necmon_confirm_next(query, monitor, err);
	else if (query->optional && err == -EBUSY)
		return necmon_query_after_optional_null(query, monitor);
	else if (!err &&
		 necmon_query_is_too_high(query, 0, necmon_reply_param(&query->request.reply).max))
		err = -ERANGE;
	return err == -EOPNOTSUPP || err == -EBUSY || err == -ETIMEDOUT ?
		       necmon_query_prepare_explain(query, monitor, err) :
		       err;
}

/*
 * An action leaves nothing to read, so one that is safe to repeat is sent to each display, for its
 * acknowledgment. Any other cannot be confirmed.
 */
static bool necmon_query_has_followers(const struct necmon_query *query)
{
	if (necmon_addr_id(query->msg.dest) || !(query->flags & NECMON_REQ_VERIFIED))
		return false;
	return necmon_msg_stored_value(&query->msg) >= 0 ||
	       (query->flags & NECMON_REQ_REPEATABLE && !necmon_msg_cuts_link(&query->msg));
}

/*
 * Return: the error of the lowest ID, unless a frame may still leave. A broadcast that has reached
 * no known display is not confirmed either.
 */
static int necmon_broadcast_result(const struct necmon_query *broadcast)
{
	bool addressed = false;
	int err = 0;

	necmon_for_each_target(id, 0) {
		if (!err || broadcast->outcomes[id].error == EINPROGRESS)
			err = -broadcast->outcomes[id].error;
		addressed |= broadcast->outcomes[id].addressed;
	}
	return addressed ? err : -ENODEV;
}

static void necmon_follower_done(struct necmon_query *query, int err)
{
	struct necmon_query *broadcast = query->broadcast;
	bool was_removed = err == -ENODEV && !query->bus->transport.stopped;

	if (err != NECMON_NOT_IN_GROUP && !was_removed)
		broadcast->outcomes[necmon_addr_id(query->msg.dest)] =
			(struct necmon_outcome){ -err, true, query->rewritten };
	list_del(&query->node);
	kfree(query);
	if (list_empty(&broadcast->followers))
		broadcast->done(broadcast, necmon_broadcast_result(broadcast));
}

static void necmon_query_request_done(struct necmon_request *req, int err);

static void necmon_follower_start(struct necmon_query *broadcast, unsigned int id)
{
	struct necmon_query *query = kzalloc_obj(*query, GFP_KERNEL);
	u8 dest = broadcast->msg.dest;

	if (!query) {
		broadcast->outcomes[id] = (struct necmon_outcome){ ENOMEM, true };
		return;
	}
	query->msg = broadcast->msg;
	query->msg.dest = NECMON_ADDR_ID(id);
	query->flags = broadcast->flags | NECMON_REQ_UNCOUNTED;
	query->check_max = broadcast->check_max;
	query->done = necmon_follower_done;
	query->bus = broadcast->bus;
	query->broadcast = broadcast;
	query->group = dest == NECMON_ADDR_ALL ? 0 : dest - NECMON_ADDR_GROUP(1) + 1;
	query->request.done = necmon_query_request_done;
	query->request.prio = NECMON_PRIO_WRITE;
	list_add_tail(&query->node, &broadcast->followers);
	necmon_confirm_after_broadcast(query, broadcast->request.sent_value);
	necmon_queue_follow(&query->bus->transport, &query->request, &broadcast->request);
}

static void necmon_query_request_done(struct necmon_request *req, int err)
{
	struct necmon_query *query = container_of(req, struct necmon_query, request);

	err = necmon_query_next_step(query, err);
	if (err == -EOPNOTSUPP && query->confirm.acknowledged)
		err = necmon_confirm_unreadable(query);
	if (!err && necmon_query_has_followers(query)) {
		query->has_outcomes = true;
		necmon_for_each_target(id, 0) {
			if (necmon_bus_monitor(query->bus, id))
				necmon_follower_start(query, id);
		}
		if (list_empty(&query->followers))
			query->done(query, necmon_broadcast_result(query));
	} else if (err == NECMON_QUERY_PENDING) {
		necmon_queue_continue(&query->bus->transport, req);
	} else {
		query->done(query, err);
	}
}

void necmon_query_cancel(struct necmon_query *query)
{
	struct necmon_query *follower, *next;

	necmon_queue_cancel(&query->bus->transport, &query->request);
	list_for_each_entry_safe(follower, next, &query->followers, node) {
		necmon_queue_cancel(&query->bus->transport, &follower->request);
		list_del(&follower->node);
		kfree(follower);
	}
}

void necmon_query_pause(struct necmon_query *query, bool paused)
{
	struct necmon_query *follower;

	necmon_queue_pause(&query->bus->transport, &query->request, paused);
	list_for_each_entry(follower, &query->followers, node)
		necmon_queue_pause(&query->bus->transport, &follower->request, paused);
}

void necmon_query_check_privilege(struct necmon_query *query)
{
	if (!ns_capable_noaudit(&init_user_ns, CAP_NET_ADMIN))
		query->flags |= NECMON_REQ_UNPRIVILEGED;
}

static bool necmon_query_verifies(const struct necmon_query *query)
{
	if (necmon_query_is_read(query) || query->flags & NECMON_REQ_RAW)
		return false;
	if (query->verify == NECMON_VERIFY_AS_BUS)
		return query->bus->transport.tunables[NECMON_VERIFY];
	return query->verify == NECMON_VERIFY_ALWAYS;
}

int necmon_query_start(struct necmon_bus *bus, struct necmon_query *query)
{
	struct necmon_request *req = &query->request;
	struct necmon_monitor *monitor;
	int err;

	necmon_bus_assert_locked(bus);
	query->bus = bus;
	INIT_LIST_HEAD(&query->followers);
	monitor = necmon_query_monitor(query);
	if (bus->transport.stopped ||
	    (!monitor && necmon_addr_id(query->msg.dest) && !(query->flags & NECMON_REQ_RAW)))
		return -ENODEV;

	req->done = necmon_query_request_done;
	req->prio = query->background ? NECMON_PRIO_REFRESH : necmon_msg_priority(&query->msg);
	if (necmon_query_verifies(query))
		query->flags |= NECMON_REQ_VERIFIED;
	err = necmon_query_prepare_first(query, monitor);
	if (err != NECMON_QUERY_PENDING)
		return err;
	return necmon_queue_submit(&bus->transport, req) ?: NECMON_QUERY_PENDING;
}
