// SPDX-License-Identifier: GPL-2.0
/* The operations that do not use the line, and the notifications. */
#include <linux/slab.h>

#include "compat.h"
#include "frontend/frontend.h"
#include "frontend/netlink/family.h"
#include "watchdog/watchdog.h"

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
	       (bus->watchdog->id && nla_put_u32(skb, NECMON_A_WATCHDOG_ID, bus->watchdog->id)) ||
	       (necmon_watchdog_is_armed(bus) && nla_put_flag(skb, NECMON_A_WATCHDOG_ARMED)) ||
	       (necmon_watchdog_is_nowayout(bus->watchdog) &&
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
			   bus->transport.pacing.is_auto ? NECMON_PACING_AUTO :
							   NECMON_PACING_FIXED);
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
	    nla_put_u8(skb, NECMON_A_ONLINE, status->online) ||
	    (*status->label && nla_put_string(skb, NECMON_A_LABEL, status->label)))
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

	necmon_netlink_tell_watchers(bus_dev, skb);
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
	necmon_nl_notify(bus_dev, 0, NECMON_CMD_BUS_DEL_NTF, NULL);
	necmon_bus_lock(&bus_dev->bus);
	necmon_netlink_drop_sockets(bus_dev, true);
	necmon_bus_run_and_unlock(&bus_dev->bus);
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
	struct nlattr **attrs = genl_info_dump(cb)->attrs;
	const struct nlattr *only = attrs[NECMON_A_BUS];
	unsigned long number = cb->args[0];
	struct necmon_bus_dev *bus_dev;
	int err = only ? 0 : necmon_netlink_check_visible(cb->skb, attrs, NULL, cb->extack);

	while (!err && (bus_dev = necmon_bus_dev_get_next(&number))) {
		if (number != cb->args[0])
			cb->args[1] = 0;
		if (!only || nla_get_u32(only) == number)
			err = necmon_netlink_check_visible(cb->skb, attrs, bus_dev, cb->extack) ?:
				      dump_one(skb, cb, bus_dev);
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

/* The operations label-get and label-set. */

static int necmon_nl_fill_label(struct sk_buff *skb, struct header header, struct necmon_bus *bus,
				unsigned int id)
{
	void *start = genlmsg_put(skb, header.portid, header.seq, &necmon_family, header.flags,
				  header.cmd);

	if (!start)
		return -EMSGSIZE;
	if (nla_put_u32(skb, NECMON_A_BUS, bus->transport.number) ||
	    nla_put_u32(skb, NECMON_A_ID, id) ||
	    nla_put_string(skb, NECMON_A_LABEL, bus->labels[id])) {
		genlmsg_cancel(skb, start);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, start);
	return 0;
}

/* cb->args[1] is the last ID that has been dumped. */
static int necmon_nl_dump_labels(struct sk_buff *skb, struct netlink_callback *cb,
				 struct necmon_bus_dev *bus_dev)
{
	struct header header = necmon_nl_dump_header(cb, NECMON_CMD_LABEL_GET);
	struct necmon_bus *bus = &bus_dev->bus;
	int err = 0;

	necmon_bus_lock(bus);
	for (unsigned int id = cb->args[1] + 1; id <= NECMON_ID_MAX && !err; id++) {
		if (*bus->labels[id])
			err = necmon_nl_fill_label(skb, header, bus, id);
		cb->args[1] = err ? id - 1 : 0;
	}
	necmon_bus_run_and_unlock(bus);
	return err;
}

int necmon_netlink_label_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	return necmon_nl_dump(skb, cb, necmon_nl_dump_labels);
}

/* Cuts @list, as "1=menu,2=", into pieces. Return: false if it is malformed or has an ID twice. */
static bool necmon_nl_parse_labels(char *list, const char **changes)
{
	while (list) {
		char *label = strsep(&list, ",");
		const char *number = strsep(&label, "=");
		unsigned int id;

		if (!label || kstrtouint(number, 10, &id) || id < 1 || id > NECMON_ID_MAX ||
		    changes[id])
			return false;
		changes[id] = label;
	}
	return true;
}

static int necmon_nl_set_labels(struct genl_info *info, struct necmon_bus_dev *bus_dev)
{
	const struct nlattr *attr = info->attrs[NECMON_A_LABELS];
	char *list = nla_strdup(attr, GFP_KERNEL);
	const char *changes[NECMON_IDS] = {};
	int err;

	if (!list)
		return -ENOMEM;
	err = necmon_nl_parse_labels(list, changes) ? necmon_labels_set(bus_dev, changes) : -EINVAL;
	if (err == -EINVAL)
		NL_SET_ERR_MSG_ATTR(info->extack, attr, "not a list of labels, as 1=menu,2=lobby");
	if (err == -EEXIST)
		NL_SET_ERR_MSG_ATTR(info->extack, attr, "another display has one of these labels");
	kfree(list);
	return err;
}

int necmon_netlink_label_set(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev;
	int err;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_LABELS)) {
		GENL_SET_ERR_MSG(info, "no labels are given");
		return -EINVAL;
	}
	bus_dev = necmon_netlink_get_bus(skb, info, true);
	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	err = necmon_nl_set_labels(info, bus_dev);
	necmon_bus_dev_put(bus_dev);
	return err;
}

/* The operation bus-set. It checks all attributes before it applies any. */

/* In the order in which they take effect. */
enum {
	LIST_REMOVE,
	LIST_DECLARE,
	LIST_SCAN,
	LIST_ADD,
	LISTS
};

static const u16 list_attrs[LISTS] = {
	NECMON_A_REMOVE,
	NECMON_A_DECLARE,
	NECMON_A_SCAN,
	NECMON_A_ADD,
};

struct lists {
	DECLARE_BITMAP(ids[LISTS], NECMON_IDS);
};

static int necmon_nl_check_changes(struct genl_info *info, struct lists *lists)
{
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++) {
		const struct nlattr *attr = info->attrs[necmon_tunable_attrs[i]];
		int err = attr ? necmon_tunable_check(i, nla_get_u32(attr)) : 0;

		if (err) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr, "out of range");
			return err;
		}
	}
	for (unsigned int i = 0; i < LISTS; i++) {
		const struct nlattr *attr = info->attrs[list_attrs[i]];

		if (attr && necmon_ids_parse(nla_data(attr), lists->ids[i])) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr, "not a list of IDs from 1 to 100");
			return -EINVAL;
		}
	}
	return 0;
}

static int necmon_nl_check_relay(struct genl_info *info, const struct necmon_bus_dev *bus_dev)
{
	struct nlattr **attrs = info->attrs;

	if (attrs[NECMON_A_RELAY_ERROR] && GENL_REQ_ATTR_CHECK(info, NECMON_A_RELAYED)) {
		GENL_SET_ERR_MSG(info, "a relay's error goes with its count of bytes");
		return -EINVAL;
	}
	/* Only a bus on a pty has no parent device. */
	if ((attrs[NECMON_A_ADDRESS] || attrs[NECMON_A_RELAYED]) && bus_dev->dev.parent) {
		GENL_SET_ERR_MSG(info, "only a pty can have a relay");
		return -EOPNOTSUPP;
	}
	return 0;
}

/* Return: -1 if it is not given. */
static int necmon_nl_number(const struct genl_info *info, int type)
{
	return info->attrs[type] ? nla_get_u32(info->attrs[type]) : -1;
}

/* Nothing may fail between this and the change of the tunables. */
static int necmon_nl_check_watchdog(struct genl_info *info, struct necmon_bus *bus)
{
	int id = necmon_nl_number(info, NECMON_A_WATCHDOG_ID);
	int err = id < 0 ? 0 : necmon_watchdog_check_id(bus, id);

	if (err == -EBUSY)
		GENL_SET_ERR_MSG(info, "the watchdog is armed");
	if (err == -EOPNOTSUPP)
		GENL_SET_ERR_MSG(info, "the driver was built without watchdog support");
	if (err)
		return err;
	err = necmon_watchdog_tune(bus, necmon_nl_number(info, NECMON_A_PACING),
				   necmon_nl_number(info, NECMON_A_INTERVAL_MS),
				   necmon_nl_number(info, NECMON_A_TIMEOUT_MS));
	if (err)
		GENL_SET_ERR_MSG(info, "keep-alives could be too late for the watchdog");
	return err;
}

static void necmon_nl_apply_relay(struct necmon_bus_dev *bus_dev, struct nlattr **attrs)
{
	const struct nlattr *address = attrs[NECMON_A_ADDRESS],
			    *error = attrs[NECMON_A_RELAY_ERROR];
	struct necmon_transport *tp = &bus_dev->bus.transport;

	if (address)
		necmon_text_clean(nla_data(address), nla_len(address), bus_dev->address,
				  sizeof(bus_dev->address));
	if (!attrs[NECMON_A_RELAYED])
		return;
	tp->relay.on = true;
	tp->relay.done = nla_get_u32(attrs[NECMON_A_RELAYED]);
	tp->relay.error = error ? nla_get_u32(error) : 0;
	necmon_transport_mark_dirty(tp);
}

static int necmon_nl_apply_changes(struct necmon_bus_dev *bus_dev, struct nlattr **attrs,
				   const struct lists *lists)
{
	struct necmon_bus *bus = &bus_dev->bus;
	int err = 0;

	necmon_bus_assert_locked(bus);
	if (bus->transport.stopped)
		return -ENODEV;
	necmon_nl_apply_relay(bus_dev, attrs);
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++) {
		if (attrs[necmon_tunable_attrs[i]])
			necmon_bus_tune(bus, i, nla_get_u32(attrs[necmon_tunable_attrs[i]]));
	}
	if (attrs[NECMON_A_PACING])
		necmon_pacing_set_auto(&bus->transport,
				       nla_get_u32(attrs[NECMON_A_PACING]) == NECMON_PACING_AUTO);
	if (attrs[NECMON_A_REMOVE])
		necmon_bus_remove(bus, lists->ids[LIST_REMOVE]);
	if (attrs[NECMON_A_DECLARE])
		err = necmon_bus_declare(bus, lists->ids[LIST_DECLARE]);
	if (attrs[NECMON_A_SCAN])
		necmon_discovery_scan(bus, lists->ids[LIST_SCAN]);
	if (attrs[NECMON_A_ADD] && !err)
		err = necmon_bus_add(bus, lists->ids[LIST_ADD]);
	if (attrs[NECMON_A_WATCHDOG_ID] && !err)
		err = necmon_watchdog_set_id(bus, nla_get_u32(attrs[NECMON_A_WATCHDOG_ID]));
	return err;
}

int necmon_netlink_bus_set(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, true);
	struct lists lists;
	int err;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	err = necmon_nl_check_changes(info, &lists) ?: necmon_nl_check_relay(info, bus_dev);
	if (!err) {
		necmon_bus_lock(&bus_dev->bus);
		err = necmon_nl_check_watchdog(info, &bus_dev->bus) ?:
			      necmon_nl_apply_changes(bus_dev, info->attrs, &lists);
		necmon_bus_run_and_unlock(&bus_dev->bus);
	}
	necmon_bus_dev_put(bus_dev);
	return err;
}

/* The operation stats-get. */

#define ATTRIBUTE(NAME, name) NECMON_A_STATS_##NAME,

static const u16 stat_attrs[NECMON_STATS] = { NECMON_STAT_TABLE(ATTRIBUTE) };

static int necmon_nl_put_stats(struct sk_buff *skb, struct necmon_bus *bus)
{
	struct nlattr *nest = nla_nest_start(skb, NECMON_A_STATS);
	int err = 0;

	if (!nest)
		return -EMSGSIZE;
	necmon_bus_lock(bus);
	for (unsigned int i = 0; i < NECMON_STATS && !err; i++)
		err = nla_put_u64_64bit(skb, stat_attrs[i], bus->transport.stats[i],
					NECMON_A_STATS_PAD);
	necmon_bus_run_and_unlock(bus);
	nla_nest_end(skb, nest);
	return err;
}

static int necmon_nl_reply_stats(struct genl_info *info, struct necmon_bus *bus)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	void *start;

	if (!skb)
		return -ENOMEM;
	start = genlmsg_put_reply(skb, info, &necmon_family, 0, NECMON_CMD_STATS_GET);
	if (!start || nla_put_u32(skb, NECMON_A_BUS, bus->transport.number) ||
	    necmon_nl_put_stats(skb, bus)) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, start);
	return genlmsg_reply(skb, info);
}

int necmon_netlink_stats_get(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, false);
	int err;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	err = necmon_nl_reply_stats(info, &bus_dev->bus);
	necmon_bus_dev_put(bus_dev);
	return err;
}
