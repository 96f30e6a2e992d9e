// SPDX-License-Identifier: GPL-2.0
/*
 * The operations monitor-lock and monitor-unlock, with which jobs that read and then write take
 * turns on a display. A lock belongs to a socket, and holds a reference to it.
 */
#include <net/sock.h>

#include "frontend/netlink/family.h"

static void necmon_nl_unlock(struct sock **owner)
{
	sock_put(*owner);
	*owner = NULL;
}

void necmon_netlink_drop_locks(struct necmon_bus_dev *bus_dev)
{
	necmon_bus_assert_locked(&bus_dev->bus);
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct sock **owner = &bus_dev->lock_owners[id];

		if (*owner && (sock_flag(*owner, SOCK_DEAD) || bus_dev->bus.transport.stopped))
			necmon_nl_unlock(owner);
	}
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
