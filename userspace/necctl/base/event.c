// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include <netlink/genl/ctrl.h>

#include "base/event.h"
#include "base/netlink.h"

#define EVENT_BUFFER (1 << 20)

static struct nl_sock *events;

static void decode_event(struct nlattr **attrs, void *item)
{
	struct event *event = item;

	netlink_decode_monitor(attrs, &event->monitor);
	event->change = netlink_get_int(attrs[NECMON_A_EVENT]);
	for (int i = 0; i < NECMON_POLLED_COUNT; i++)
		event->polled[i] = netlink_get_int(attrs[necmon_polled_attrs[i]]);
	netlink_get_string(attrs[NECMON_A_TTY], event->tty, sizeof(event->tty));
	netlink_get_string(attrs[NECMON_A_SERDEV], event->serdev, sizeof(event->serdev));
	netlink_get_string(attrs[NECMON_A_ADDRESS], event->address, sizeof(event->address));
}

int event_subscribe(void)
{
	int group, err = netlink_connect() ?: netlink_open_socket(&events);

	if (err)
		return err;
	group = netlink_resolve_group(NECMON_MCGRP_EVENTS);
	if (group < 0 || nl_socket_add_membership(events, group))
		return -ENOPKG;
	/*
	 * The netlink controller announces that the module is unloaded. Its multicast group has the
	 * same ID as its family.
	 */
	nl_socket_add_membership(events, GENL_ID_CTRL);
	nl_socket_set_buffer_size(events, EVENT_BUFFER, 0);
	return nl_socket_get_fd(events);
}

static bool is_family_removal(struct nlmsghdr *header)
{
	struct nlattr *id = nlmsg_find_attr(header, GENL_HDRLEN, CTRL_ATTR_FAMILY_ID);

	return genlmsg_hdr(header)->cmd == CTRL_CMD_DELFAMILY && id &&
	       nla_get_u16(id) == netlink_family();
}

int event_receive(struct event *event)
{
	struct netlink_replies replies = { .decode = decode_event, .items = event };
	struct nlmsghdr *header;
	u8 *datagram = NULL;
	int err, size = netlink_receive(events, &datagram);

	if (size < 0)
		return size;
	header = (void *)datagram;
	if (!nlmsg_ok(header, size) || !genlmsg_valid_hdr(header, 0))
		err = -EPROTO;
	else if (header->nlmsg_type != netlink_family())
		err = is_family_removal(header) ? -ENOPKG : -ENOMSG;
	else
		err = netlink_parse_reply(header, &replies);
	if (!err)
		event->command = genlmsg_hdr(header)->cmd;
	free(datagram);
	return err;
}
