/* SPDX-License-Identifier: GPL-2.0 */
/* The generic netlink family; uapi/necmon.yaml describes it. */
#ifndef NECMON_NETLINK_H
#define NECMON_NETLINK_H

#include <net/genetlink.h>

#include "device/bus_dev.h"
#include "core/query.h"

/**
 * necmon_netlink_init() - register the family
 *
 * Return: 0 or an error.
 */
int necmon_netlink_init(void);

/**
 * necmon_netlink_exit() - undo necmon_netlink_init()
 */
void necmon_netlink_exit(void);

/**
 * necmon_netlink_notify_bus() - tell the events group of a port
 * @bus_dev: the port, unlocked
 * @cmd: the notification
 */
void necmon_netlink_notify_bus(struct necmon_bus_dev *bus_dev, u8 cmd);

/**
 * necmon_netlink_notify_monitor() - tell the events group of a display
 * @bus_dev: its port
 * @id: its monitor ID
 * @cmd: the notification
 * @news: what has happened
 */
void necmon_netlink_notify_monitor(struct necmon_bus_dev *bus_dev, unsigned int id, u8 cmd,
				   const struct necmon_monitor_event *news);

/* The rest is for the family's own files. */

extern struct genl_family necmon_family;
extern const u16 necmon_tunable_attrs[NECMON_TUNABLES];

/**
 * necmon_netlink_get_bus() - find the port that a request names
 * @skb: the request
 * @info: its attributes
 * @changes: the request can change something, so its sender has to be allowed to
 *
 * Return: a reference to the port, or an error pointer, with the reason in the extended ack.
 */
struct necmon_bus_dev *necmon_netlink_get_bus(struct sk_buff *skb, struct genl_info *info,
					      bool changes);

/**
 * necmon_netlink_parse() - read an operation that uses the line
 * @info: its attributes
 * @query: gets all but its callback
 *
 * Return: 0, or an error with its reason in the extended ack.
 */
int necmon_netlink_parse(struct genl_info *info, struct necmon_query *query);

/**
 * necmon_netlink_cancel_orphans() - cancel the requests of sockets that have been closed
 */
void necmon_netlink_cancel_orphans(void);

/* The handlers of the operations. */
int necmon_netlink_bus_get(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_bus_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_bus_set(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_monitor_get(struct sk_buff *skb, struct genl_info *info);
int necmon_netlink_monitor_dump(struct sk_buff *skb, struct netlink_callback *cb);
int necmon_netlink_query(struct sk_buff *skb, struct genl_info *info);

#endif
