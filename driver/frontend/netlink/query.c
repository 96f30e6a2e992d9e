// SPDX-License-Identifier: GPL-2.0
/*
 * The operations that use the line: param-get, param-set, status-get and command.
 *
 * A handler must not wait for the line. genl_rcv() holds a lock around it that the registration of
 * any family waits for, and then all other netlink users wait behind that. So the handler only
 * starts a job, and returns -EINTR, which suppresses the automatic ack. The job sends the reply and
 * the ack.
 */
#include <linux/slab.h>
#include <net/sock.h>

#include "compat.h"
#include "frontend/netlink/family.h"

/* Well above any sensible request; it bounds what a job keeps. */
#define REQUEST_SIZE_MAX 1024

/* A request in progress. It ends before its bus is removed, so it needs no reference to that. */
struct job {
	struct necmon_query query;
	struct list_head node; /* in the bus's netlink_jobs */
	/* A copy, for the ack. It holds a reference to the sender's socket. */
	struct sk_buff *request;
	bool wants_outcomes;
};

static const struct {
	u32 netlink;
	u16 request;
} flag_map[] = {
	{ NECMON_F_REPEATABLE, NECMON_REQ_REPEATABLE }, { NECMON_F_SLOW, NECMON_REQ_SLOW },
	{ NECMON_F_MERGEABLE, NECMON_REQ_MERGEABLE },	{ NECMON_F_RAW, NECMON_REQ_RAW },
	{ NECMON_F_NOTICE, NECMON_REQ_NOTICE },
};

static int necmon_nl_invalid(struct genl_info *info, const char *reason)
{
	info->extack->_msg = reason;
	return -EINVAL;
}

static u32 necmon_nl_u32_or_zero(const struct genl_info *info, int type)
{
	return info->attrs[type] ? nla_get_u32(info->attrs[type]) : 0;
}

static int necmon_nl_parse_set(struct genl_info *info, u8 dest, u16 opcode,
			       struct necmon_query *query)
{
	u32 value = necmon_nl_u32_or_zero(info, NECMON_A_VALUE);

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_VALUE))
		return necmon_nl_invalid(info, "no value is given");
	if (value > U16_MAX) {
		GENL_SET_ERR_MSG(info, "above any display's maximum");
		return -ERANGE;
	}
	necmon_msg_set(&query->msg, dest, opcode, value);
	query->check_max = !(necmon_nl_u32_or_zero(info, NECMON_A_FLAGS) & NECMON_F_UNCHECKED);
	return 0;
}

static int necmon_nl_parse_parameter(struct genl_info *info, u8 dest, struct necmon_query *query)
{
	u16 opcode = necmon_nl_u32_or_zero(info, NECMON_A_OPCODE);
	int err = 0;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_OPCODE))
		return necmon_nl_invalid(info, "no parameter is named");
	if (info->genlhdr->cmd == NECMON_CMD_PARAM_GET)
		necmon_msg_get(&query->msg, dest, opcode);
	else
		err = necmon_nl_parse_set(info, dest, opcode, query);
	if (err)
		return err;

	query->selection = necmon_nl_u32_or_zero(info, NECMON_A_SELECTION);
	if (query->selection && necmon_selector_needed_by(&query->msg) < 0)
		return necmon_nl_invalid(info, "this parameter has no selector");
	if (query->selection && !necmon_addr_id(dest))
		return necmon_nl_invalid(info, "a selection is for a single display");
	return 0;
}

static int necmon_nl_parse_body(struct genl_info *info, u8 dest, struct necmon_query *query)
{
	const struct nlattr *type = info->attrs[NECMON_A_FRAME_TYPE];
	struct necmon_msg *msg = &query->msg;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_BODY))
		return necmon_nl_invalid(info, "no body is given");
	necmon_msg_command(msg, dest, NECMON_WIRE_NONE);
	msg->len = nla_len(info->attrs[NECMON_A_BODY]);
	memcpy(msg->body, nla_data(info->attrs[NECMON_A_BODY]), msg->len);
	if (type)
		msg->type = nla_get_u8(type);
	if (!necmon_msg_is_request(msg))
		return necmon_nl_invalid(info, "a request's frame type is A, C or E");

	if (info->genlhdr->cmd == NECMON_CMD_COMMAND) {
		query->fresh = true;
	} else if (necmon_msg_priority(msg) != NECMON_PRIO_READ) {
		GENL_SET_ERR_MSG(info, "this command is not known to change nothing");
		return -EPERM;
	}
	return 0;
}

/* Fills in all of @query but its callback. An error has its reason in the extended ack. */
static int necmon_netlink_parse(struct genl_info *info, struct necmon_query *query)
{
	u32 id = necmon_nl_u32_or_zero(info, NECMON_A_ID),
	    group = necmon_nl_u32_or_zero(info, NECMON_A_GROUP);
	u32 flags = necmon_nl_u32_or_zero(info, NECMON_A_FLAGS);
	u8 cmd = info->genlhdr->cmd, dest = NECMON_ADDR_ALL;

	if (!!id + !!group + !!info->attrs[NECMON_A_ALL] != 1)
		return necmon_nl_invalid(info, "name one display, one group or all");
	if (id || group)
		dest = id ? NECMON_ADDR_ID(id) : NECMON_ADDR_GROUP(group);

	for (size_t i = 0; i < ARRAY_SIZE(flag_map); i++) {
		if (flags & flag_map[i].netlink)
			query->flags |= flag_map[i].request;
	}
	if (flags & NECMON_F_RAW && flags & (NECMON_F_REPEATABLE | NECMON_F_OPTIONAL))
		return necmon_nl_invalid(info, "a raw frame is never repeated");
	if (flags & NECMON_F_VERIFY && flags & (NECMON_F_NO_VERIFY | NECMON_F_RAW))
		return necmon_nl_invalid(info, "verify goes with neither no-verify nor raw");
	if (flags & (NECMON_F_VERIFY | NECMON_F_NO_VERIFY))
		query->verify = flags & NECMON_F_VERIFY ? NECMON_VERIFY_ALWAYS :
							  NECMON_VERIFY_NEVER;
	query->optional = flags & NECMON_F_OPTIONAL;
	query->fresh = flags & NECMON_F_FRESH;
	query->unexplained = flags & NECMON_F_UNEXPLAINED;

	if (cmd == NECMON_CMD_PARAM_GET || cmd == NECMON_CMD_PARAM_SET)
		return necmon_nl_parse_parameter(info, dest, query);
	return necmon_nl_parse_body(info, dest, query);
}

static const struct {
	int err;
	const char *text;
} reasons[] = {
	{ -EIO, "the display holds another value" },
	{ -ERANGE, "above the display's maximum" },
	{ -EOPNOTSUPP, "the display does not support this" },
	{ -EBUSY, "the display is busy, or does not know this command" },
	{ -EHOSTDOWN, "the display is not switched on" },
	{ -ETIMEDOUT, "the display does not answer" },
	{ -EINPROGRESS, "the frame is stuck in the port, and may still take effect" },
	{ -EBADMSG, "the display's replies are damaged" },
	{ -ENODEV, "no such display" },
	{ -EAGAIN, "too many requests are waiting" },
};

static bool necmon_nl_job_is_orphan(const struct job *job)
{
	return sock_flag(NETLINK_CB(job->request).sk, SOCK_DEAD);
}

static bool necmon_nl_put_reply(struct sk_buff *skb, u8 cmd, const struct necmon_query *query)
{
	const struct necmon_msg *reply = &query->request.reply;
	unsigned int id = necmon_addr_id(query->msg.dest);
	struct necmon_param param;

	if (!id && reply->len)
		id = necmon_addr_id(reply->source);
	if (!id)
		return true;
	if (nla_put_u32(skb, NECMON_A_ID, id))
		return false;
	if (cmd == NECMON_CMD_STATUS_GET || cmd == NECMON_CMD_COMMAND)
		return !nla_put_u8(skb, NECMON_A_FRAME_TYPE, reply->type) &&
		       !nla_put(skb, NECMON_A_BODY, reply->len, reply->body);

	param = necmon_reply_param(reply);
	return !nla_put_u32(skb, NECMON_A_OPCODE, necmon_msg_opcode(&query->msg)) &&
	       !nla_put_u32(skb, NECMON_A_VALUE, param.value) &&
	       !nla_put_u32(skb, NECMON_A_MAXIMUM, param.max) &&
	       !(param.momentary && nla_put_flag(skb, NECMON_A_MOMENTARY));
}

static bool necmon_nl_put_outcomes(struct sk_buff *skb, const struct necmon_query *query)
{
	necmon_for_each_target(id, 0) {
		const struct necmon_outcome *outcome = &query->outcomes[id];
		struct nlattr *nest;

		if (!outcome->addressed)
			continue;
		nest = nla_nest_start(skb, NECMON_A_OUTCOME);
		if (!nest || nla_put_u32(skb, NECMON_A_OUTCOME_ID, id) ||
		    nla_put_u32(skb, NECMON_A_OUTCOME_ERROR, outcome->error) ||
		    (outcome->rewritten && nla_put_flag(skb, NECMON_A_OUTCOME_REWRITTEN)))
			return false;
		nla_nest_end(skb, nest);
	}
	return true;
}

static int necmon_nl_send_reply(const struct job *job)
{
	struct sk_buff *skb = genlmsg_new(job->wants_outcomes ? GENLMSG_DEFAULT_SIZE :
								NECMON_FRAME_MAX + 64,
					  GFP_KERNEL);
	const struct nlmsghdr *request = nlmsg_hdr(job->request);
	u8 cmd = ((const struct genlmsghdr *)nlmsg_data(request))->cmd;
	u32 portid = NETLINK_CB(job->request).portid;
	void *start;

	if (!skb)
		return -ENOMEM;
	start = genlmsg_put(skb, portid, request->nlmsg_seq, &necmon_family, 0, cmd);
	if (!start || nla_put_u32(skb, NECMON_A_BUS, job->query.bus->transport.number) ||
	    !necmon_nl_put_reply(skb, cmd, &job->query) ||
	    (job->wants_outcomes && !necmon_nl_put_outcomes(skb, &job->query))) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, start);
	/* Not -EAGAIN, which would say that the request was never sent. */
	return genlmsg_unicast(sock_net(job->request->sk), skb, portid) ? -ENOBUFS : 0;
}

static void necmon_nl_reply_and_ack(const struct job *job, int err)
{
	struct nlmsghdr *request = nlmsg_hdr(job->request);
	struct netlink_ext_ack extack = {};

	if (!err || (job->wants_outcomes && job->query.has_outcomes && err != -ENODEV))
		err = necmon_nl_send_reply(job);
	for (size_t i = 0; i < ARRAY_SIZE(reasons); i++) {
		if (err == reasons[i].err)
			extack._msg = reasons[i].text;
	}
	if (err == -ENODEV && job->query.bus->transport.stopped)
		extack._msg = "the port is gone";
	if (err || request->nlmsg_flags & NLM_F_ACK)
		netlink_ack(job->request, request, err, &extack);
}

static void necmon_nl_job_free(struct job *job)
{
	necmon_bus_assert_locked(job->query.bus);
	list_del(&job->node);
	sock_put(NETLINK_CB(job->request).sk);
	job->request->sk = NULL;
	consume_skb(job->request);
	kfree(job);
}

static void necmon_nl_job_done(struct necmon_query *query, int err)
{
	struct job *job = container_of(query, struct job, query);

	/* A closed socket's netlink port ID may belong to another socket by now. */
	if (!necmon_nl_job_is_orphan(job))
		necmon_nl_reply_and_ack(job, err);
	necmon_nl_job_free(job);
}

void necmon_netlink_cancel_orphans(void)
{
	struct necmon_bus_dev *bus_dev;
	struct job *job, *next;

	for (unsigned long number = 0; (bus_dev = necmon_bus_dev_get_next(&number)); number++) {
		necmon_bus_lock(&bus_dev->bus);
		necmon_netlink_drop_sockets(bus_dev, false);
		list_for_each_entry_safe(job, next, &bus_dev->netlink_jobs, node) {
			if (necmon_nl_job_is_orphan(job)) {
				necmon_query_cancel(&job->query);
				necmon_nl_job_free(job);
			}
		}
		necmon_bus_run_and_unlock(&bus_dev->bus);
		necmon_bus_dev_put(bus_dev);
	}
}

/* The skb that a request came in may be of any size, so only the message is kept. */
static struct sk_buff *necmon_nl_copy_request(struct sk_buff *skb, const struct nlmsghdr *header)
{
	struct sk_buff *copy = alloc_skb(header->nlmsg_len, GFP_KERNEL_ACCOUNT);

	if (!copy)
		return NULL;
	skb_put_data(copy, header, header->nlmsg_len);
	NETLINK_CB(copy) = NETLINK_CB(skb);
	sock_hold(NETLINK_CB(copy).sk);
	/* The kernel's own socket, which sends the ack; it lives as long as the sender's does. */
	copy->sk = skb->sk;
	return copy;
}

static int necmon_nl_job_start(struct necmon_bus_dev *bus_dev, struct sk_buff *skb,
			       struct genl_info *info, struct job *job)
{
	int err = necmon_netlink_parse(info, &job->query);

	if (err)
		return err;
	if (info->nlhdr->nlmsg_len > REQUEST_SIZE_MAX) {
		GENL_SET_ERR_MSG(info, "the request is too long");
		return -EMSGSIZE;
	}
	job->request = necmon_nl_copy_request(skb, info->nlhdr);
	if (!job->request)
		return -ENOMEM;
	job->query.done = necmon_nl_job_done;
	job->wants_outcomes = info->attrs[NECMON_A_FLAGS] &&
			      nla_get_u32(info->attrs[NECMON_A_FLAGS]) & NECMON_F_OUTCOMES;

	necmon_bus_lock(&bus_dev->bus);
	list_add_tail(&job->node, &bus_dev->netlink_jobs);
	err = necmon_query_start(&bus_dev->bus, &job->query);
	if (err != NECMON_QUERY_PENDING)
		necmon_nl_job_done(&job->query, err);
	necmon_bus_run_and_unlock(&bus_dev->bus);
	return 0;
}

int necmon_netlink_query(struct sk_buff *skb, struct genl_info *info)
{
	u8 cmd = info->genlhdr->cmd;
	bool changes = cmd == NECMON_CMD_PARAM_SET || cmd == NECMON_CMD_COMMAND;
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, changes);
	struct job *job;
	int err = -ENOMEM;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	job = kzalloc_obj(*job, GFP_KERNEL_ACCOUNT);
	if (job) {
		if (!changes && !(necmon_netlink_device_mode(info->attrs, bus_dev) & FMODE_WRITE))
			necmon_query_check_privilege(&job->query);
		err = necmon_nl_job_start(bus_dev, skb, info, job);
	}
	if (err)
		kfree(job);
	necmon_bus_dev_put(bus_dev);
	return err ?: -EINTR;
}
