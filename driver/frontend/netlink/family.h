/* SPDX-License-Identifier: GPL-2.0 */
/* What the family's own files share. */
#ifndef NECMON_FAMILY_H
#define NECMON_FAMILY_H

#include <net/genetlink.h>

#include "core/query.h"
#include "device/device.h"

extern struct genl_family necmon_family;

extern const u16 necmon_tunable_attrs[NECMON_TUNABLES];

/* How the bus's device is open, if a request with these @attrs passes a descriptor of it; or 0. */
fmode_t necmon_netlink_device_mode(struct nlattr **attrs, const struct necmon_bus_dev *bus_dev);

/*
 * Whether the sender of a request may see @bus_dev or, if that is NULL, every bus.
 * Return: 0, or -EPERM with the reason in @extack.
 */
int necmon_netlink_check_visible(const struct sk_buff *request, struct nlattr **attrs,
				 const struct necmon_bus_dev *bus_dev,
				 struct netlink_ext_ack *extack);

/*
 * Finds the bus that a request names. Its sender must be allowed to see the bus and, if the request
 * @changes anything, to change it.
 * Return: a reference to the bus, or an error pointer with the reason in the extended ack.
 */
struct necmon_bus_dev *necmon_netlink_get_bus(struct sk_buff *skb, struct genl_info *info,
					      bool changes);

/* Drops the locks and watches of sockets that have been closed, or of @all. Needs the bus lock. */
void necmon_netlink_drop_sockets(struct necmon_bus_dev *bus_dev, bool all);

/* Gives each socket that watches the bus a copy of @event or, if that is NULL, ENOBUFS. */
void necmon_netlink_tell_watchers(struct necmon_bus_dev *bus_dev, struct sk_buff *event);

/* Cancels the requests of sockets that have been closed, and drops their locks and watches. */
void necmon_netlink_cancel_orphans(void);

/* The handlers of the operations. */
int necmon_netlink_bus_get(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_bus_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_bus_set(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_monitor_get(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_monitor_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_label_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_label_set(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_query(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_lock(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_watch(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_stats_get(struct sk_buff *skb, struct genl_info *info);

#endif
