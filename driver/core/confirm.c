// SPDX-License-Identifier: GPL-2.0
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
#include "core/controls.h"
#include "core/models.h"
#include "core/query.h"

/* How long a write may take to show, in times settle_ms. The manuals give 10 s and 15 s. */
#define SETTLES_PLAIN 1
#define SETTLES_SLOW  10
#define SETTLES_POWER 15

#define INPUT_HDMI_ALIAS 0x04
#define INPUT_HDMI	 0x11

/* The parameters whose values are inputs, on the models that have INPUT_HDMI_ALIAS. */
static const u16 inputs[] = { NECMON_OP_INPUT, 0x0273, 0x102e, 0x102f, 0x1030, 0x1031, 0x1032 };

static bool necmon_is_power(const struct necmon_query *query)
{
	return necmon_msg_is_about_power(&query->msg);
}

static bool necmon_is_slow(const struct necmon_query *query)
{
	return query->flags & NECMON_REQ_SLOW || necmon_msg_traits(&query->msg) & NECMON_SLOW;
}

/* Even without verifying, a read tells whether a write that drew nothing has to be repeated. */
bool necmon_confirm_applies(const struct necmon_query *query)
{
	return query->flags & (NECMON_REQ_VERIFIED | NECMON_REQ_REPEATABLE) &&
	       !(query->flags & NECMON_REQ_RAW) && necmon_addr_id(query->msg.dest) &&
	       necmon_msg_stored_value(&query->msg) >= 0;
}

/* Later models have a second DVI input at the alias, and inputs above HDMI. */
static bool necmon_has_hdmi_alias(const struct necmon_monitor *monitor, u16 highest_input)
{
	unsigned int generation = necmon_model_find(monitor->status.model).generation;

	return generation ? generation == NECMON_GEN_EARLY : highest_input <= INPUT_HDMI;
}

static bool necmon_holds(const struct necmon_query *query, const struct necmon_monitor *monitor,
			 struct necmon_param read)
{
	int opcode = necmon_msg_opcode(&query->msg), wanted = query->confirm.wanted;

	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++) {
		if (opcode == inputs[i] && wanted == INPUT_HDMI_ALIAS && read.value == INPUT_HDMI)
			return necmon_has_hdmi_alias(monitor, read.max);
	}
	return necmon_value_canonical(opcode, read.value) == necmon_value_canonical(opcode, wanted);
}

/* Some displays mark even a setting as momentary, so that counts only for what we do not know. */
static bool necmon_is_action(const struct necmon_query *query, struct necmon_param reply)
{
	return reply.momentary && !necmon_is_power(query) &&
	       !necmon_control_by_opcode(necmon_msg_opcode(&query->msg));
}

static int necmon_confirm_succeed(struct necmon_query *query, struct necmon_param last)
{
	const struct necmon_msg *msg = &query->msg;
	struct necmon_msg *reply = &query->request.reply;

	*reply = (struct necmon_msg){ NECMON_ADDR_HOST, msg->dest, msg->type + 1 };
	necmon_msg_append(reply, 2, 0);
	memcpy(reply->body + reply->len, msg->body, msg->len - 4);
	reply->len += msg->len - 4;
	if (msg->type == NECMON_SET) {
		necmon_msg_append(reply, 2, last.momentary);
		necmon_msg_append(reply, 4, last.max);
	}
	necmon_msg_append(reply, 4, query->confirm.wanted);
	return 0;
}

int necmon_confirm_unreadable(struct necmon_query *query)
{
	return query->confirm.differed ? -EIO : necmon_confirm_succeed(query, query->confirm.echo);
}

int necmon_confirm_send(struct necmon_query *query)
{
	struct necmon_request *req = &query->request;

	query->step = NECMON_STEP_SEND;
	req->msg = query->msg;
	req->selection = query->selection;
	req->flags = query->flags;
	if (necmon_confirm_applies(query))
		req->flags |= NECMON_REQ_OWN_RETRY;
	return NECMON_QUERY_PENDING;
}

static int necmon_confirm_send_again(struct necmon_query *query)
{
	query->bus->transport.stats[NECMON_STAT_RETRIES]++;
	query->rewritten = true;
	return necmon_confirm_send(query);
}

static bool necmon_was_refused(const struct necmon_confirm *confirm)
{
	return confirm->write_err == -EOPNOTSUPP || confirm->write_err == -EBUSY;
}

static int necmon_confirm_read(struct necmon_query *query, ktime_t not_before)
{
	struct necmon_request *req = &query->request;

	query->step = NECMON_STEP_READ_BACK;
	req->selection = query->selection ?: query->confirm.selection;
	req->not_before = not_before;
	req->flags = (query->flags & NECMON_REQ_UNCOUNTED) | NECMON_REQ_READ_BACK;
	if (query->confirm.write_err != -EBUSY)
		req->flags |= NECMON_REQ_REPEATABLE;
	if (!necmon_is_power(query)) {
		necmon_msg_get(&req->msg, query->msg.dest, necmon_msg_opcode(&query->msg));
		return NECMON_QUERY_PENDING;
	}
	/* A display that is off may ignore all but the power command, so that alternates with this. */
	req->flags |= NECMON_REQ_OWN_RETRY;
	necmon_msg_command(&req->msg, query->msg.dest, NECMON_WIRE_POWER_STATUS);
	return NECMON_QUERY_PENDING;
}

/* Return: by when a write that was sent at @sent_at has to show. */
static ktime_t necmon_confirm_due(const struct necmon_query *query, ktime_t sent_at)
{
	u32 settles = necmon_is_slow(query) ? SETTLES_SLOW : SETTLES_PLAIN;

	if (necmon_is_power(query))
		settles = SETTLES_POWER;
	return ktime_add_ms(sent_at, settles * query->bus->transport.tunables[NECMON_SETTLE_MS]);
}

static bool necmon_confirm_may_resend(const struct necmon_query *query)
{
	const struct necmon_confirm *confirm = &query->confirm;

	return confirm->after_broadcast ||
	       (query->flags & NECMON_REQ_REPEATABLE && !confirm->acknowledged &&
		confirm->losses <= query->bus->transport.tunables[NECMON_RETRIES]);
}

/* A reply that names another value may be the late one to an earlier write. */
static bool necmon_is_acknowledgment(const struct necmon_query *query,
				     const struct necmon_monitor *monitor)
{
	const struct necmon_msg *reply = &query->request.reply;
	struct necmon_param echo = necmon_reply_param(reply);

	if (necmon_is_power(query))
		return necmon_reply_power_echo(reply) == query->confirm.wanted;
	return necmon_holds(query, monitor, echo) || necmon_is_action(query, echo);
}

static int necmon_confirm_after_send(struct necmon_query *query,
				     const struct necmon_monitor *monitor, int err)
{
	const struct necmon_transport *tp = &query->bus->transport;
	struct necmon_confirm *confirm = &query->confirm;
	const struct necmon_request *req = &query->request;
	int selector = necmon_selector_needed_by(&query->msg);

	if (err == -ERANGE)
		return err;
	confirm->selection = selector < 0 ? 0 : tp->links[monitor->id].selected[selector];
	confirm->began_at = confirm->began_at && !confirm->after_broadcast ? confirm->began_at :
									     tp->now;
	confirm->written_at = tp->now;
	confirm->wanted = req->sent_value;
	confirm->write_err = err;
	confirm->after_broadcast = false;
	confirm->differed = false;
	confirm->acknowledged = !err && necmon_is_acknowledgment(query, monitor);
	if (!confirm->acknowledged) {
		confirm->losses += !req->busy_since ||
				   tp->now >= ktime_add_ms(confirm->began_at, NECMON_BUSY_MS);
		/* A frame that has not left the port cannot have been obeyed. */
		if (err == -ETIMEDOUT && tp->links[monitor->id].unsent)
			return necmon_confirm_may_resend(query) ? necmon_confirm_send_again(query) :
								  err;
		return necmon_confirm_read(query, 0);
	}

	confirm->echo = necmon_reply_param(&req->reply);
	if (necmon_is_power(query))
		return 0;
	if (query->flags & NECMON_REQ_VERIFIED && !necmon_is_action(query, confirm->echo))
		return necmon_confirm_read(query, 0);
	return necmon_query_is_too_high(query, confirm->wanted, confirm->echo.max) ? -ERANGE : 0;
}

static int necmon_confirm_differs(struct necmon_query *query, struct necmon_param read)
{
	struct necmon_confirm *confirm = &query->confirm;
	/* Broadcasts merge unchecked. If only the later value was too high, this one is sent now. */
	int sent = confirm->after_broadcast ? 0 : confirm->wanted;

	if (necmon_param_has_max(read) && necmon_query_is_too_high(query, sent, read.max))
		return -ERANGE;
	if (necmon_confirm_may_resend(query))
		return necmon_confirm_send_again(query);
	if (confirm->differed)
		return -EIO;
	confirm->differed = true;
	return necmon_confirm_read(query, necmon_confirm_due(query, confirm->written_at));
}

/* The read has drawn nothing, or only damaged replies. */
static int necmon_confirm_unanswered(struct necmon_query *query,
				     const struct necmon_monitor *monitor, int err)
{
	const struct necmon_transport *tp = &query->bus->transport;
	const struct necmon_confirm *confirm = &query->confirm;
	bool may_be_working = necmon_is_slow(query) &&
			      tp->now < necmon_confirm_due(query, confirm->began_at);
	bool is_power = necmon_is_power(query);

	/* The acknowledgment may have been a late one, with the write's repeat still in the port. */
	if (err == -ETIMEDOUT && tp->links[monitor->id].unsent)
		return confirm->acknowledged ? -EINPROGRESS : err;
	/* Many displays are silent while off. The monitor knows whether this one answered before. */
	if (is_power && confirm->wanted == NECMON_POWER_OFF && !monitor->status.online &&
	    necmon_monitor_power(monitor) == NECMON_POWER_OFF)
		return necmon_confirm_succeed(query, confirm->echo);
	/* A repeat would make a display that is busy with this very write start over. */
	if ((is_power || (confirm->after_broadcast && !monitor->status.online)) &&
	    !(may_be_working && query->request.busy_since) && necmon_confirm_may_resend(query))
		return necmon_confirm_send_again(query);
	if (!may_be_working)
		return err;
	return necmon_confirm_read(query, ktime_add_ms(tp->now, tp->tunables[NECMON_SETTLE_MS]));
}

/* A display that is off cannot tell its groups, so what it last said has to do. */
static int necmon_confirm_check_group(struct necmon_query *query,
				      const struct necmon_monitor *monitor)
{
	if (monitor->groups != NECMON_UNKNOWN)
		return monitor->groups & BIT(query->group - 1) ? 0 : NECMON_NOT_IN_GROUP;
	/* It must not start over as a write. */
	query->repeated = true;
	return query->confirm.groups_err;
}

static int necmon_confirm_after_read(struct necmon_query *query,
				     const struct necmon_monitor *monitor, int err)
{
	struct necmon_param read = necmon_reply_param(&query->request.reply);
	struct necmon_confirm *confirm = &query->confirm;
	int outsider;

	/* The read of an action shows nothing, so one that was only broadcast must not be repeated. */
	if (!err && necmon_is_action(query, read) && !confirm->acknowledged)
		return confirm->after_broadcast ? necmon_confirm_succeed(query, read) :
		       confirm->write_err	?:
						  -EBADMSG;
	if (!err && (necmon_holds(query, monitor, read) || necmon_is_action(query, read)))
		return necmon_confirm_succeed(query, read);
	if (necmon_was_refused(confirm))
		return confirm->write_err;
	outsider = confirm->groups_err ? necmon_confirm_check_group(query, monitor) : 0;
	if (outsider)
		return outsider;
	if (!err)
		return necmon_confirm_differs(query, read);
	if (err == -ETIMEDOUT || err == -EBADMSG)
		return necmon_confirm_unanswered(query, monitor, err);
	/* What cannot be read can still be acknowledged. */
	if (query->flags & NECMON_REQ_REPEATABLE && necmon_confirm_may_resend(query))
		return necmon_confirm_send_again(query);
	return confirm->write_err ?: err;
}

static int necmon_confirm_member(struct necmon_query *query)
{
	if (necmon_confirm_applies(query))
		return necmon_confirm_read(query, 0);
	return necmon_confirm_send(query);
}

static int necmon_confirm_after_groups(struct necmon_query *query,
				       const struct necmon_monitor *monitor, int err)
{
	query->confirm.groups_err = err;
	/* If it holds the value, it does not matter whether it is in the group. */
	if (err && necmon_confirm_applies(query))
		return necmon_confirm_read(query, 0);
	return necmon_confirm_check_group(query, monitor) ?: necmon_confirm_member(query);
}

int necmon_confirm_after_broadcast(struct necmon_query *query, int sent_value)
{
	struct necmon_confirm *confirm = &query->confirm;
	struct necmon_request *req = &query->request;

	confirm->began_at = query->bus->transport.now;
	confirm->written_at = confirm->began_at;
	confirm->wanted = sent_value;
	confirm->after_broadcast = true;
	if (!query->group)
		return necmon_confirm_member(query);
	query->step = NECMON_STEP_GROUPS;
	necmon_msg_get(&req->msg, query->msg.dest, NECMON_OP_GROUPS);
	req->flags = NECMON_REQ_UNCOUNTED | NECMON_REQ_READ_BACK | NECMON_REQ_REPEATABLE;
	return NECMON_QUERY_PENDING;
}

int necmon_confirm_next(struct necmon_query *query, const struct necmon_monitor *monitor, int err)
{
	if (query->step == NECMON_STEP_GROUPS)
		return necmon_confirm_after_groups(query, monitor, err);
	if (query->step == NECMON_STEP_SEND)
		return necmon_confirm_after_send(query, monitor, err);
	return necmon_confirm_after_read(query, monitor, err);
}
