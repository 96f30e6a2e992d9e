// SPDX-License-Identifier: GPL-2.0
/*
 * What a sender may do, and what its socket may hold on a bus: locks on displays, and a watch.
 *
 * In the initial network namespace anyone may read, and a change needs CAP_NET_ADMIN or a descriptor
 * of the bus's device. In any other only a descriptor counts: a container may well have that
 * capability for its own network, and is to get just the buses that it was handed.
 *
 * Locks and watches hold a reference to their socket, which keeps its namespace alive too.
 */
#include <linux/slab.h>
#include <net/sock.h>

#include "compat.h"
#include "frontend/frontend.h"
#include "frontend/netlink/family.h"

/* Each event is copied for each of them, under the bus lock. */
#define WATCHERS_MAX 128

struct watcher {
	struct list_head node; /* in the bus's netlink_watchers */
	struct sock *sk;
	u32 portid;
};

static bool necmon_nl_is_initial_net(const struct sk_buff *request)
{
	return net_eq(sock_net(request->sk), &init_net);
}

fmode_t necmon_netlink_device_mode(struct nlattr **attrs, const struct necmon_bus_dev *bus_dev)
{
	const struct nlattr *fd = attrs[NECMON_A_FD];

	return fd ? necmon_chardev_mode(nla_get_u32(fd), bus_dev) : 0;
}

int necmon_netlink_check_visible(const struct sk_buff *request, struct nlattr **attrs,
				 const struct necmon_bus_dev *bus_dev,
				 struct netlink_ext_ack *extack)
{
	if (necmon_nl_is_initial_net(request) ||
	    (bus_dev && necmon_netlink_device_mode(attrs, bus_dev)))
		return 0;
	NL_SET_ERR_MSG(extack, "this network namespace needs a bus, and its device open");
	return -EPERM;
}

static int necmon_nl_check_changeable(struct sk_buff *request, struct genl_info *info,
				      const struct necmon_bus_dev *bus_dev)
{
	/* Try the descriptor first, since a failed check of a capability may be audited. */
	if (necmon_netlink_device_mode(info->attrs, bus_dev) & FMODE_WRITE)
		return 0;
	if (!necmon_nl_is_initial_net(request))
		GENL_SET_ERR_MSG(info, "needs the bus's device open for writing");
	else if (!netlink_capable(request, CAP_NET_ADMIN))
		GENL_SET_ERR_MSG(info, "needs CAP_NET_ADMIN, or the bus's device open for writing");
	else
		return 0;
	return -EPERM;
}

struct necmon_bus_dev *necmon_netlink_get_bus(struct sk_buff *skb, struct genl_info *info,
					      bool changes)
{
	struct necmon_bus_dev *bus_dev;
	int err;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_BUS)) {
		GENL_SET_ERR_MSG(info, "no bus is named");
		return ERR_PTR(-EINVAL);
	}
	bus_dev = necmon_bus_dev_get(nla_get_u32(info->attrs[NECMON_A_BUS]));
	if (!bus_dev) {
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[NECMON_A_BUS], "no such bus");
		return ERR_PTR(-ENODEV);
	}
	err = changes ? necmon_nl_check_changeable(skb, info, bus_dev) :
			necmon_netlink_check_visible(skb, info->attrs, bus_dev, info->extack);
	if (err) {
		necmon_bus_dev_put(bus_dev);
		return ERR_PTR(err);
	}
	return bus_dev;
}

/* The operations monitor-lock and monitor-unlock, with which jobs take turns on a display. */

static void necmon_nl_unlock(struct sock **owner)
{
	sock_put(*owner);
	*owner = NULL;
}

static int necmon_nl_lock(struct genl_info *info, struct sock **owner, struct sock *sender)
{
	if (*owner && *owner != sender) {
		GENL_SET_ERR_MSG(info, "another program has locked the display");
		return -EBUSY;
	}
	if (!*owner)
		sock_hold(sender);
	*owner = sender;
	return 0;
}

int necmon_netlink_lock(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev;
	struct sock **owner;
	int err = 0;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_ID)) {
		GENL_SET_ERR_MSG(info, "no display is named");
		return -EINVAL;
	}
	bus_dev = necmon_netlink_get_bus(skb, info, true);
	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	owner = &bus_dev->lock_owners[nla_get_u32(info->attrs[NECMON_A_ID])];

	necmon_bus_lock(&bus_dev->bus);
	if (bus_dev->bus.transport.stopped)
		err = -ENODEV;
	else if (info->genlhdr->cmd == NECMON_CMD_MONITOR_LOCK)
		err = necmon_nl_lock(info, owner, NETLINK_CB(skb).sk);
	else if (*owner == NETLINK_CB(skb).sk)
		necmon_nl_unlock(owner);
	necmon_bus_run_and_unlock(&bus_dev->bus);
	necmon_bus_dev_put(bus_dev);
	return err;
}

/*
 * The operation bus-watch. A multicast group cannot choose among its members by bus, so it serves
 * only the initial namespace, and a socket that has shown a bus's device gets copies.
 */

static int necmon_nl_add_watcher(struct necmon_bus_dev *bus_dev, struct genl_info *info,
				 struct sock *sender)
{
	struct watcher *watcher;
	unsigned int count = 0;

	/* Its last event may have been sent already. */
	if (bus_dev->bus.transport.stopped)
		return -ENODEV;
	list_for_each_entry(watcher, &bus_dev->netlink_watchers, node) {
		if (watcher->sk == sender)
			return 0;
		count++;
	}
	if (count >= WATCHERS_MAX) {
		GENL_SET_ERR_MSG(info, "too many sockets watch this bus");
		return -EAGAIN;
	}
	watcher = kmalloc_obj(*watcher, GFP_KERNEL_ACCOUNT);
	if (!watcher)
		return -ENOMEM;
	sock_hold(sender);
	watcher->sk = sender;
	watcher->portid = info->snd_portid;
	list_add_tail(&watcher->node, &bus_dev->netlink_watchers);
	return 0;
}

int necmon_netlink_watch(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, false);
	int err = -EPERM;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	/* In the initial namespace too, or anyone could use up the watches. */
	if (necmon_netlink_device_mode(info->attrs, bus_dev)) {
		necmon_bus_lock(&bus_dev->bus);
		err = necmon_nl_add_watcher(bus_dev, info, NETLINK_CB(skb).sk);
		necmon_bus_run_and_unlock(&bus_dev->bus);
	} else {
		GENL_SET_ERR_MSG(info, "needs the bus's device open");
	}
	necmon_bus_dev_put(bus_dev);
	return err;
}

static void necmon_nl_tell_watcher(const struct watcher *watcher, struct sk_buff *event)
{
	struct sk_buff *copy = event ? skb_clone(event, GFP_KERNEL) : NULL;
	struct sock *sk = watcher->sk;

	/* If the socket is full, netlink itself reports ENOBUFS to it. */
	if (copy) {
		genlmsg_unicast(sock_net(sk), copy, watcher->portid);
	} else {
		WRITE_ONCE(sk->sk_err, ENOBUFS);
		sk->sk_error_report(sk);
	}
}

void necmon_netlink_tell_watchers(struct necmon_bus_dev *bus_dev, struct sk_buff *event)
{
	struct watcher *watcher;

	necmon_bus_lock(&bus_dev->bus);
	list_for_each_entry(watcher, &bus_dev->netlink_watchers, node) {
		/* A closed socket's netlink port ID may belong to another socket by now. */
		if (!sock_flag(watcher->sk, SOCK_DEAD))
			necmon_nl_tell_watcher(watcher, event);
	}
	necmon_bus_run_and_unlock(&bus_dev->bus);
}

void necmon_netlink_drop_sockets(struct necmon_bus_dev *bus_dev, bool all)
{
	struct watcher *watcher, *next;

	necmon_bus_assert_locked(&bus_dev->bus);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct sock **owner = &bus_dev->lock_owners[id];

		if (*owner && (all || sock_flag(*owner, SOCK_DEAD)))
			necmon_nl_unlock(owner);
	}
	list_for_each_entry_safe(watcher, next, &bus_dev->netlink_watchers, node) {
		if (all || sock_flag(watcher->sk, SOCK_DEAD)) {
			list_del(&watcher->node);
			sock_put(watcher->sk);
			kfree(watcher);
		}
	}
}
