/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The generic netlink socket under ipc.c and event.c, which are its only users. Functions that can
 * fail return a negative errno. Each thread has a socket of its own.
 */
#ifndef NECCTL_NETLINK_H
#define NECCTL_NETLINK_H

#include <netlink/genl/genl.h>

#include "codec/portable.h"
#include "uapi/necmon.h"

/*
 * Where the replies to a request go.
 * @decode: turns one reply into an item; NULL if no reply is expected
 * @size: for a dump, the size of an item; otherwise 0
 * @items: the one item; or for a dump the array, which the caller frees
 * @decode_outcome: unless NULL, called with @outcomes for each attribute "outcome" of a reply
 * @wait: unless NULL, called with the socket before anything is read from it
 */
struct netlink_replies {
	void (*decode)(struct nlattr **attrs, void *item);
	size_t size;
	void *items;
	int count;
	void (*decode_outcome)(struct nlattr *nest, void *outcomes);
	void *outcomes;
	void (*wait)(int fd);
};

int netlink_open_socket(struct nl_sock **result);

/* Opens the socket for requests, unless it is open. Returns -ENOPKG if the module is not loaded. */
int netlink_connect(void);

/* The ID of the driver's family. This and netlink_resolve_group() need netlink_connect() first. */
int netlink_family(void);

int netlink_resolve_group(const char *name);

/* Closing the socket makes the driver cancel the requests that it has queued for us. */
void netlink_close(void);

/* The driver's message about the last failure, or "". */
const char *netlink_extack(void);

/* Connects if need be, and starts a request about @bus, which may be ANY_BUS. */
int netlink_begin(struct nl_msg **msg, u8 command, int flags, int bus);

/* Sends and frees @msg, and waits for all of its replies. */
int netlink_send(struct nl_msg *msg, struct netlink_replies *replies);

/* Waits for a datagram from the kernel, and returns its size. The caller frees it. */
int netlink_receive(struct nl_sock *sock, u8 **datagram);

int netlink_parse_reply(struct nlmsghdr *header, struct netlink_replies *replies);

/* The value of a u8 or u32 attribute, or -1 if @attr is NULL. */
int netlink_get_int(struct nlattr *attr);

/* Copies a string attribute as printable ASCII; "" if @attr is NULL. */
void netlink_get_string(struct nlattr *attr, char *text, size_t size);

/* Fills a struct monitor, from a listing or from an event. */
void netlink_decode_monitor(struct nlattr **attrs, void *item);

#endif
