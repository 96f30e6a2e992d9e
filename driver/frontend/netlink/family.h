/* SPDX-License-Identifier: GPL-2.0 */
/* What the family's own files share. */
#ifndef NECMON_FAMILY_H
#define NECMON_FAMILY_H

#include <net/genetlink.h>

#include "core/query.h"
#include "device/device.h"

extern struct genl_family necmon_family;

extern const u16 necmon_tunable_attrs[NECMON_TUNABLES];

/* Whether a request passes a descriptor of the bus's device that is open for writing. */
bool necmon_netlink_has_device(struct genl_info *info, struct necmon_bus_dev *bus_dev);

/*
 * Finds the bus that a request names. If the request @changes anything, its sender must be allowed
 * to.
 * Return: a reference to the bus, or an error pointer with the reason in the extended ack.
 */
struct necmon_bus_dev *necmon_netlink_get_bus(struct sk_buff *skb, struct genl_info *info,
					      bool changes);

/* Drops the locks of sockets that have been closed, or all if the bus has stopped. */
void necmon_netlink_drop_locks(struct necmon_bus_dev *bus_dev);

/* Cancels the requests of sockets that have been closed, and drops their locks. */
void necmon_netlink_cancel_orphans(void);

/* The handlers of the operations. */
int necmon_netlink_bus_get(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_bus_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_bus_set(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_monitor_get(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_monitor_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_query(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_stats_get(struct sk_buff *skb, struct genl_info *info);

#endif
