// SPDX-License-Identifier: GPL-2.0
/* Describing buses and displays: on request, in dumps and in notifications. */
#include <linux/slab.h>

#include "compat.h"
#include "frontend/netlink/netlink.h"

/* Whom a message is for, and what it is. */
struct header {
	u32 portid;
	u32 seq;
	int flags;
	u8 cmd;
};

static struct header reply_header(const struct genl_info *info)
{
	return (struct header){ info->snd_portid, info->snd_seq, 0, info->genlhdr->cmd };
}

static struct header dump_header(const struct netlink_callback *cb, u8 cmd)
{
	return (struct header){ NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq, NLM_F_MULTI, cmd };
}

static int put_ids(struct sk_buff *skb, int type, const unsigned long *ids)
{
	char text[NECMON_IDS_SIZE];

	snprintf(text, sizeof(text), "%*pbl", NECMON_IDS, ids);
	return nla_put_string(skb, type, text);
}

static int put_if_any(struct sk_buff *skb, int type, u32 value)
{
	return value ? nla_put_u32(skb, type, value) : 0;
}

static int put_bus(struct sk_buff *skb, struct necmon_port *port)
{
	struct necmon_chain *chain = &port->chain;
	DECLARE_BITMAP(pending, NECMON_IDS);
	bool full;

	necmon_bus_lock(&chain->bus);
	necmon_chain_pending(chain, pending);
	full = nla_put_string(skb, NECMON_A_TTY, port->tty_name) ||
	       nla_put_u32(skb, NECMON_A_TTY_DEVICE, new_encode_dev(port->tty_devt)) ||
	       put_ids(skb, NECMON_A_SCAN, chain->discovery.to_scan) ||
	       put_ids(skb, NECMON_A_PENDING, pending) ||
	       (port->address[0] && nla_put_string(skb, NECMON_A_ADDRESS, port->address)) ||
	       put_if_any(skb, NECMON_A_RELAY_ERROR, chain->bus.relay.error);
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++)
		full = full || nla_put_u32(skb, necmon_tunable_attrs[i], chain->bus.tunables[i]);
	necmon_bus_unlock(&chain->bus);
	return full ? -EMSGSIZE : 0;
}

static int put_if_known(struct sk_buff *skb, int type, int value)
{
	return value < 0 ? 0 : nla_put_u32(skb, type, value);
}

static int put_monitor(struct sk_buff *skb, unsigned int id, const struct necmon_news *news)
{
	const struct necmon_status *status = &news->status;
	char *text;
	int err;

	if (nla_put_u32(skb, NECMON_A_ID, id) ||
	    nla_put_string(skb, NECMON_A_MODEL, status->model) ||
	    nla_put_string(skb, NECMON_A_SERIAL, status->serial) ||
	    nla_put_u8(skb, NECMON_A_ONLINE, status->online) ||
	    put_if_known(skb, NECMON_A_POWER, status->power) ||
	    put_if_known(skb, NECMON_A_INPUT, status->input) ||
	    put_if_known(skb, NECMON_A_SENSORS, status->sensors) ||
	    put_if_any(skb, NECMON_A_DOUBLED_REPLIES, status->doubled_replies) ||
	    put_if_known(skb, NECMON_A_EVENT, news->event))
		return -EMSGSIZE;
	if (!status->diagnosed)
		return 0;

	text = necmon_status_diagnosis(status);
	if (!text)
		return -ENOMEM;
	err = nla_put_string(skb, NECMON_A_DIAGNOSIS, text);
	kfree(text);
	return err;
}

/* Add a message about a port or, given @news, about one of its displays. */
static int describe(struct sk_buff *skb, struct header header, struct necmon_port *port,
		    unsigned int id, const struct necmon_news *news)
{
	void *start = genlmsg_put(skb, header.portid, header.seq, &necmon_family, header.flags,
				  header.cmd);
	int err;

	if (!start)
		return -EMSGSIZE;
	err = nla_put_u32(skb, NECMON_A_BUS, port->chain.bus.number);
	if (!err)
		err = news ? put_monitor(skb, id, news) : put_bus(skb, port);
	if (err)
		genlmsg_cancel(skb, start);
	else
		genlmsg_end(skb, start);
	return err;
}

/* Return: the message, or NULL. */
static struct sk_buff *description(struct header header, struct necmon_port *port, unsigned int id,
				   const struct necmon_news *news)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);

	if (skb && describe(skb, header, port, id, news)) {
		nlmsg_free(skb);
		return NULL;
	}
	return skb;
}

void necmon_netlink_notify_monitor(struct necmon_port *port, unsigned int id, u8 cmd,
				   const struct necmon_news *news)
{
	struct sk_buff *skb = description((struct header){ .cmd = cmd }, port, id, news);

	if (skb)
		genlmsg_multicast(&necmon_family, skb, 0, 0, GFP_KERNEL);
	else
		genl_set_err(&necmon_family, &init_net, 0, 0, -ENOBUFS);
}

void necmon_netlink_notify_bus(struct necmon_port *port, u8 cmd)
{
	necmon_netlink_notify_monitor(port, 0, cmd, NULL);
}

/* A display is listed once its files exist. */
static bool look_up(struct necmon_port *port, unsigned int id, struct necmon_news *news)
{
	struct necmon_chain *chain = &port->chain;
	bool listed;

	necmon_bus_lock(&chain->bus);
	listed = chain->monitors[id] && !test_bit(id, chain->publisher.arriving);
	if (listed) {
		*news = (struct necmon_news){ NECMON_NEWS_QUIET, chain->monitors[id]->status };
		news->status.doubled_replies = chain->bus.peers[id].doubled_replies;
	}
	necmon_bus_unlock(&chain->bus);
	return listed;
}

static int reply(struct genl_info *info, struct necmon_port *port, unsigned int id,
		 const struct necmon_news *news)
{
	struct sk_buff *skb = description(reply_header(info), port, id, news);

	return skb ? genlmsg_reply(skb, info) : -ENOMEM;
}

int necmon_netlink_bus_get(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_port *port = necmon_netlink_port(skb, info, false);
	int err;

	if (IS_ERR(port))
		return PTR_ERR(port);
	err = reply(info, port, 0, NULL);
	necmon_port_put(port);
	return err;
}

int necmon_netlink_monitor_get(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_port *port;
	struct necmon_news news;
	unsigned int id;
	int err = -ENODEV;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_ID)) {
		GENL_SET_ERR_MSG(info, "no display is named");
		return -EINVAL;
	}
	port = necmon_netlink_port(skb, info, false);
	if (IS_ERR(port))
		return PTR_ERR(port);
	id = nla_get_u32(info->attrs[NECMON_A_ID]);
	if (look_up(port, id, &news))
		err = reply(info, port, id, &news);
	else
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[NECMON_A_ID], "no such display");
	necmon_port_put(port);
	return err;
}

/* cb->args[1] is the last ID that has been dumped. */
static int dump_monitors(struct sk_buff *skb, struct netlink_callback *cb, struct necmon_port *port)
{
	const struct nlattr *only = genl_info_dump(cb)->attrs[NECMON_A_ID];
	struct necmon_news news;

	for (; cb->args[1] < NECMON_ID_MAX; cb->args[1]++) {
		unsigned int id = cb->args[1] + 1;
		int err;

		if ((only && nla_get_u32(only) != id) || !look_up(port, id, &news))
			continue;
		err = describe(skb, dump_header(cb, NECMON_CMD_MONITOR_GET), port, id, &news);
		if (err)
			return err;
	}
	cb->args[1] = 0;
	return 0;
}

static int dump_bus(struct sk_buff *skb, struct netlink_callback *cb, struct necmon_port *port)
{
	return describe(skb, dump_header(cb, NECMON_CMD_BUS_GET), port, 0, NULL);
}

/* cb->args[0] is the number of the port to go on with. */
static int dump(struct sk_buff *skb, struct netlink_callback *cb,
		int (*dump_port)(struct sk_buff *skb, struct netlink_callback *cb,
				 struct necmon_port *port))
{
	const struct nlattr *only = genl_info_dump(cb)->attrs[NECMON_A_BUS];
	unsigned long number = cb->args[0];
	struct necmon_port *port;
	int err = 0;

	while (!err && (port = necmon_port_get_next(&number))) {
		if (number != cb->args[0])
			cb->args[1] = 0;
		if (!only || nla_get_u32(only) == number)
			err = dump_port(skb, cb, port);
		necmon_port_put(port);
		cb->args[0] = err ? number : ++number;
	}
	return skb->len ? skb->len : err;
}

int necmon_netlink_bus_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	return dump(skb, cb, dump_bus);
}

int necmon_netlink_monitor_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	return dump(skb, cb, dump_monitors);
}
