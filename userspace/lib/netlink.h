/* SPDX-License-Identifier: GPL-2.0 */
/* The generic netlink socket behind ipc.c and event.c: requests, replies and attributes. */
#ifndef NECMON_LIB_NETLINK_H
#define NECMON_LIB_NETLINK_H

#include <netlink/genl/genl.h>

#include "uapi/necmon.h"

/**
 * struct netlink_replies - where the replies to a request go
 * @decode: turns the attributes of one into an item
 * @size: that of an item, if there may be many; otherwise 0
 * @items: the one item, or the array as it grows
 * @count: how many replies came
 */
struct netlink_replies {
	void (*decode)(struct nlattr **attrs, void *item);
	size_t size;
	void *items;
	int count;
};

int netlink_open_socket(struct nl_sock **result);

int netlink_family(void);

int netlink_resolve_group(const char *name);

void netlink_close(void);

const char *netlink_extack(void);

int netlink_begin(struct nl_msg **msg, u8 command, int flags, int bus);

int netlink_send(struct nl_msg *msg, struct netlink_replies *replies);

int netlink_receive(struct nl_sock *sock, u8 **datagram);

int netlink_parse_reply(struct nlmsghdr *header, struct netlink_replies *replies);

int netlink_get_int(struct nlattr *attr);

void netlink_get_string(struct nlattr *attr, char *text, size_t size);

void netlink_decode_monitor(struct nlattr **attrs, void *item);

int netlink_connect(void);

#endif
