// SPDX-License-Identifier: GPL-2.0
/* Describing buses and monitors: in replies to bus-get and monitor-get, dumps and notifications. */
#include <linux/slab.h>

#include "compat.h"
#include "core/watchdog_ops.h"
#include "frontend/netlink/family.h"
#include "frontend/netlink/netlink.h"

/* Whom a message is for, and what it is. */
struct header {
	u32 portid;
	u32 seq;
	int flags;
	u8 cmd;
};

static struct header necmon_nl_reply_header(const struct genl_info *info)
{
	return (struct header){ info->snd_portid, info->snd_seq, 0, info->genlhdr->cmd };
}

static struct header necmon_nl_dump_header(const struct netlink_callback *cb, u8 cmd)
{
	return (struct header){ NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq, NLM_F_MULTI, cmd };
}

static int necmon_nl_put_ids(struct sk_buff *skb, int type, const unsigned long *ids)
{
	char text[NECMON_IDS_SIZE];

	snprintf(text, sizeof(text), "%*pbl", NECMON_IDS, ids);
	return nla_put_string(skb, type, text);
}

static int necmon_nl_put_nonzero(struct sk_buff *skb, int type, u32 value)
{
	return value ? nla_put_u32(skb, type, value) : 0;
}

static int necmon_nl_put_bus(struct sk_buff *skb, struct necmon_bus_dev *bus_dev)
{
	struct necmon_bus *bus = &bus_dev->bus;
	DECLARE_BITMAP(pending, NECMON_IDS);
	DECLARE_BITMAP(busy, NECMON_IDS);
	DECLARE_BITMAP(garbled, NECMON_IDS) = {};
	bool full;

	necmon_bus_lock(bus);
	necmon_bus_pending(bus, pending);
	necmon_bus_busy(bus, busy);
	necmon_for_each_target(id, 0)
		__assign_bit(id, garbled, bus->transport.links[id].garbled);
	full = nla_put_string(skb, NECMON_A_TTY, necmon_tty_name(bus_dev)) ||
	       (!bus_dev->tty_devt && nla_put_string(skb, NECMON_A_SERDEV, bus_dev->port_name)) ||
	       (bus->watchdog.id && nla_put_u32(skb, NECMON_A_WATCHDOG_ID, bus->watchdog.id)) ||
	       (necmon_watchdog_is_armed(bus) && nla_put_flag(skb, NECMON_A_WATCHDOG_ARMED)) ||
	       (necmon_watchdog_has_no_way_out(&bus->watchdog) &&
		nla_put_flag(skb, NECMON_A_WATCHDOG_NOWAYOUT)) ||
	       nla_put_u32(skb, NECMON_A_TTY_DEVICE, new_encode_dev(bus_dev->tty_devt)) ||
	       necmon_nl_put_ids(skb, NECMON_A_SCAN, bus->discovery.to_scan) ||
	       necmon_nl_put_ids(skb, NECMON_A_PENDING, pending) ||
	       (!bitmap_empty(busy, NECMON_IDS) && necmon_nl_put_ids(skb, NECMON_A_BUSY, busy)) ||
	       (!bitmap_empty(garbled, NECMON_IDS) &&
		necmon_nl_put_ids(skb, NECMON_A_GARBLED, garbled)) ||
	       (bus_dev->address[0] && nla_put_string(skb, NECMON_A_ADDRESS, bus_dev->address)) ||
	       necmon_nl_put_nonzero(skb, NECMON_A_RELAY_ERROR, bus->transport.relay.error) ||
	       nla_put_u32(skb, NECMON_A_PACING,
			   bus->transport.pace.is_auto ? NECMON_PACING_AUTO : NECMON_PACING_FIXED);
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++)
		full = full ||
		       nla_put_u32(skb, necmon_tunable_attrs[i], bus->transport.tunables[i]);
	necmon_bus_run_and_unlock(bus);
	return full ? -EMSGSIZE : 0;
}

static int necmon_nl_put_if_known(struct sk_buff *skb, int type, int value)
{
	return value < 0 ? 0 : nla_put_u32(skb, type, value);
}

static int necmon_nl_put_monitor(struct sk_buff *skb, unsigned int id,
				 const struct necmon_monitor_event *event)
{
	const struct necmon_status *status = &event->status;
	char *text;
	int err;

	if (nla_put_u32(skb, NECMON_A_ID, id) ||
	    nla_put_string(skb, NECMON_A_MODEL, status->model) ||
	    nla_put_string(skb, NECMON_A_SERIAL, status->serial) ||
	    nla_put_u8(skb, NECMON_A_ONLINE, status->online))
		return -EMSGSIZE;
	for (unsigned int i = 0; i < NECMON_POLLED_COUNT; i++) {
		if (necmon_nl_put_if_known(skb, necmon_polled_attrs[i], status->polled[i]))
			return -EMSGSIZE;
	}
	if (necmon_nl_put_if_known(skb, NECMON_A_SENSORS, status->sensors) ||
	    necmon_nl_put_nonzero(skb, NECMON_A_DOUBLED_REPLIES, status->doubled_replies) ||
	    necmon_nl_put_nonzero(skb, NECMON_A_POWER_TOLD, status->power_told) ||
	    necmon_nl_put_if_known(skb, NECMON_A_EVENT, event->type))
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

/* Adds a message about the bus or, if there is an @event, about its monitor @id. */
static int necmon_nl_fill(struct sk_buff *skb, struct header header, struct necmon_bus_dev *bus_dev,
			  unsigned int id, const struct necmon_monitor_event *event)
{
	void *start = genlmsg_put(skb, header.portid, header.seq, &necmon_family, header.flags,
				  header.cmd);
	int err;

	if (!start)
		return -EMSGSIZE;
	err = nla_put_u32(skb, NECMON_A_BUS, bus_dev->bus.transport.number);
	if (!err)
		err = event ? necmon_nl_put_monitor(skb, id, event) :
			      necmon_nl_put_bus(skb, bus_dev);
	if (err)
		genlmsg_cancel(skb, start);
	else
		genlmsg_end(skb, start);
	return err;
}

static struct sk_buff *necmon_nl_new_message(struct header header, struct necmon_bus_dev *bus_dev,
					     unsigned int id,
					     const struct necmon_monitor_event *event)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);

	if (skb && necmon_nl_fill(skb, header, bus_dev, id, event)) {
		nlmsg_free(skb);
		return NULL;
	}
	return skb;
}

static void necmon_nl_notify(struct necmon_bus_dev *bus_dev, unsigned int id, u8 cmd,
			     const struct necmon_monitor_event *event)
{
	struct sk_buff *skb = necmon_nl_new_message((struct header){ .cmd = cmd }, bus_dev, id,
						    event);

	if (skb)
		genlmsg_multicast(&necmon_family, skb, 0, 0, GFP_KERNEL);
	else
		genl_set_err(&necmon_family, &init_net, 0, 0, -ENOBUFS);
}

static void necmon_nl_bus_added(struct necmon_bus_dev *bus_dev)
{
	necmon_nl_notify(bus_dev, 0, NECMON_CMD_BUS_ADD_NTF, NULL);
}

static void necmon_nl_bus_removed(struct necmon_bus_dev *bus_dev)
{
	necmon_bus_lock(&bus_dev->bus);
	necmon_netlink_drop_locks(bus_dev);
	necmon_bus_run_and_unlock(&bus_dev->bus);
	necmon_nl_notify(bus_dev, 0, NECMON_CMD_BUS_DEL_NTF, NULL);
}

static void necmon_nl_monitor_event(struct necmon_monitor_dev *monitor_dev,
				    const struct necmon_monitor_event *event)
{
	u8 cmd = event->type == NECMON_EVENT_ADDED ? NECMON_CMD_MONITOR_ADD_NTF :
						     NECMON_CMD_MONITOR_CHANGE_NTF;

	if (event->type != NECMON_EVENT_NONE)
		necmon_nl_notify(necmon_bus_dev_of(monitor_dev->bus), monitor_dev->id, cmd, event);
}

static void necmon_nl_monitor_removed(struct necmon_monitor_dev *monitor_dev)
{
	struct necmon_monitor_event last = { NECMON_EVENT_NONE, monitor_dev->status };

	necmon_nl_notify(necmon_bus_dev_of(monitor_dev->bus), monitor_dev->id,
			 NECMON_CMD_MONITOR_DEL_NTF, &last);
}

const struct necmon_listener necmon_netlink_listener = {
	.bus_added = necmon_nl_bus_added,
	.bus_removed = necmon_nl_bus_removed,
	.monitor_event = necmon_nl_monitor_event,
	.monitor_removed = necmon_nl_monitor_removed,
};

/* Return: false if there is no such monitor, or its sysfs files do not exist yet. */
static bool necmon_nl_get_status(struct necmon_bus_dev *bus_dev, unsigned int id,
				 struct necmon_monitor_event *event)
{
	struct necmon_bus *bus = &bus_dev->bus;
	bool listed;

	necmon_bus_lock(bus);
	listed = bus->monitors[id] && !test_bit(id, bus->hotplug.adding);
	if (listed) {
		*event = (struct necmon_monitor_event){ NECMON_EVENT_NONE,
							bus->monitors[id]->status };
		event->status.doubled_replies = bus->transport.links[id].doubled_replies;
	}
	necmon_bus_run_and_unlock(bus);
	return listed;
}

static int necmon_nl_reply(struct genl_info *info, struct necmon_bus_dev *bus_dev, unsigned int id,
			   const struct necmon_monitor_event *event)
{
	struct sk_buff *skb = necmon_nl_new_message(necmon_nl_reply_header(info), bus_dev, id,
						    event);

	return skb ? genlmsg_reply(skb, info) : -ENOMEM;
}

int necmon_netlink_bus_get(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, false);
	int err;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	err = necmon_nl_reply(info, bus_dev, 0, NULL);
	necmon_bus_dev_put(bus_dev);
	return err;
}

int necmon_netlink_monitor_get(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev;
	struct necmon_monitor_event event;
	unsigned int id;
	int err = -ENODEV;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_ID)) {
		GENL_SET_ERR_MSG(info, "no display is named");
		return -EINVAL;
	}
	bus_dev = necmon_netlink_get_bus(skb, info, false);
	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	id = nla_get_u32(info->attrs[NECMON_A_ID]);
	if (necmon_nl_get_status(bus_dev, id, &event))
		err = necmon_nl_reply(info, bus_dev, id, &event);
	else
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[NECMON_A_ID], "no such display");
	necmon_bus_dev_put(bus_dev);
	return err;
}

/* cb->args[1] is the last ID that has been dumped. */
static int necmon_nl_dump_monitors(struct sk_buff *skb, struct netlink_callback *cb,
				   struct necmon_bus_dev *bus_dev)
{
	const struct nlattr *only = genl_info_dump(cb)->attrs[NECMON_A_ID];
	struct necmon_monitor_event event;

	for (; cb->args[1] < NECMON_ID_MAX; cb->args[1]++) {
		unsigned int id = cb->args[1] + 1;
		int err;

		if ((only && nla_get_u32(only) != id) || !necmon_nl_get_status(bus_dev, id, &event))
			continue;
		err = necmon_nl_fill(skb, necmon_nl_dump_header(cb, NECMON_CMD_MONITOR_GET),
				     bus_dev, id, &event);
		if (err)
			return err;
	}
	cb->args[1] = 0;
	return 0;
}

static int necmon_nl_dump_bus(struct sk_buff *skb, struct netlink_callback *cb,
			      struct necmon_bus_dev *bus_dev)
{
	return necmon_nl_fill(skb, necmon_nl_dump_header(cb, NECMON_CMD_BUS_GET), bus_dev, 0, NULL);
}

/* cb->args[0] is the number of the bus to go on with. */
static int necmon_nl_dump(struct sk_buff *skb, struct netlink_callback *cb,
			  int (*dump_one)(struct sk_buff *skb, struct netlink_callback *cb,
					  struct necmon_bus_dev *bus_dev))
{
	const struct nlattr *only = genl_info_dump(cb)->attrs[NECMON_A_BUS];
	unsigned long number = cb->args[0];
	struct necmon_bus_dev *bus_dev;
	int err = 0;

	while (!err && (bus_dev = necmon_bus_dev_get_next(&number))) {
		if (number != cb->args[0])
			cb->args[1] = 0;
		if (!only || nla_get_u32(only) == number)
			err = dump_one(skb, cb, bus_dev);
		necmon_bus_dev_put(bus_dev);
		cb->args[0] = err ? number : ++number;
	}
	return skb->len ? skb->len : err;
}

int necmon_netlink_bus_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	return necmon_nl_dump(skb, cb, necmon_nl_dump_bus);
}

int necmon_netlink_monitor_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	return necmon_nl_dump(skb, cb, necmon_nl_dump_monitors);
}
