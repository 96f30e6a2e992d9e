// SPDX-License-Identifier: GPL-2.0
#include <netlink/genl/ctrl.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/netlink.h"

#define DATAGRAM_MAX 32768

static __thread struct nl_sock *requests;
static __thread int family;
static __thread char extack[256];

const char *netlink_extack(void)
{
	return extack;
}

int netlink_family(void)
{
	return family;
}

int netlink_resolve_group(const char *name)
{
	return genl_ctrl_resolve_grp(requests, NECMON_FAMILY_NAME, name);
}

void netlink_close(void)
{
	nl_socket_free(requests);
	requests = NULL;
}

int netlink_open_socket(struct nl_sock **result)
{
	struct nl_sock *sock = nl_socket_alloc();
	const int on = 1;

	if (!sock)
		return -ENOMEM;
	if (genl_connect(sock)) {
		nl_socket_free(sock);
		return -EPROTONOSUPPORT;
	}
	nl_socket_disable_msg_peek(sock);
	nl_socket_set_msg_buf_size(sock, DATAGRAM_MAX);
	setsockopt(nl_socket_get_fd(sock), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(nl_socket_get_fd(sock), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	*result = sock;
	return 0;
}

int netlink_connect(void)
{
	int err;

	*extack = '\0';
	if (requests)
		return 0;
	err = netlink_open_socket(&requests);
	if (err)
		return err;
	family = genl_ctrl_resolve(requests, NECMON_FAMILY_NAME);
	if (family >= 0)
		return 0;
	netlink_close();
	return -ENOPKG;
}

int netlink_receive(struct nl_sock *sock, u8 **datagram)
{
	struct pollfd fd = { nl_socket_get_fd(sock), POLLIN, 0 };
	struct sockaddr_nl from;
	int size;

	for (;;) {
		size = interrupt_poll(&fd, 1, -1);
		if (size < 0)
			return size;
		size = nl_recv(sock, &from, datagram, NULL);
		if (size <= 0)
			return size == -NLE_NOMEM ? -ENOBUFS : -EIO;
		if (!from.nl_pid)
			return size;
		free(*datagram);
	}
}

int netlink_get_int(struct nlattr *attr)
{
	if (attr && nla_len(attr) == sizeof(u8))
		return nla_get_u8(attr);
	return attr && nla_len(attr) == sizeof(u32) ? (int)nla_get_u32(attr) : -1;
}

void netlink_get_string(struct nlattr *attr, char *text, size_t size)
{
	*text = '\0';
	if (attr)
		necmon_text_clean(nla_data(attr), nla_len(attr), text, size);
}

void netlink_decode_monitor(struct nlattr **attrs, void *item)
{
	struct monitor *monitor = item;

	*monitor = (struct monitor){
		.bus = netlink_get_int(attrs[NECMON_A_BUS]),
		.id = attrs[NECMON_A_ID] ? netlink_get_int(attrs[NECMON_A_ID]) : 0,
		.online = netlink_get_int(attrs[NECMON_A_ONLINE]) > 0,
		.power = netlink_get_int(attrs[NECMON_A_POWER]),
		.input = netlink_get_int(attrs[NECMON_A_INPUT]),
		.power_told = netlink_get_int(attrs[NECMON_A_POWER_TOLD]),
		.doubled_replies = MAX(netlink_get_int(attrs[NECMON_A_DOUBLED_REPLIES]), 0),
		.sensors = netlink_get_int(attrs[NECMON_A_SENSORS]),
	};
	netlink_get_string(attrs[NECMON_A_MODEL], monitor->model, sizeof(monitor->model));
	netlink_get_string(attrs[NECMON_A_SERIAL], monitor->serial, sizeof(monitor->serial));
	netlink_get_string(attrs[NECMON_A_DIAGNOSIS], monitor->diagnosis,
			   sizeof(monitor->diagnosis));
}

int netlink_parse_reply(struct nlmsghdr *header, struct netlink_replies *replies)
{
	struct nlattr *attrs[NECMON_A_MAX + 1], *attr;
	int left;

	if (genlmsg_parse(header, 0, attrs, NECMON_A_MAX, NULL))
		return -EPROTO;
	nlmsg_for_each_attr(attr, header, GENL_HDRLEN, left) {
		if (replies->decode_outcome && nla_type(attr) == NECMON_A_OUTCOME)
			replies->decode_outcome(attr, replies->outcomes);
	}
	if (replies->size) {
		void *items = reallocarray(replies->items, replies->count + 1, replies->size);

		if (!items)
			return -ENOMEM;
		replies->items = items;
	}
	if (replies->decode)
		replies->decode(attrs, (u8 *)replies->items + replies->count * replies->size);
	replies->count++;
	return 0;
}

/* Returns the error code in an acknowledgment, or in the end of a dump. */
static int parse_ack(struct nlmsghdr *header)
{
	int size = header->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);

	if (nlmsg_datalen(header) < size)
		return -EPROTO;
	if (header->nlmsg_flags & NLM_F_ACK_TLVS)
		netlink_get_string(nlmsg_find_attr(header, size, NLMSGERR_ATTR_MSG), extack,
				   sizeof(extack));
	return *(int *)nlmsg_data(header);
}

static int receive_replies(u32 sequence, struct netlink_replies *replies)
{
	bool done = false;
	int err = 0;

	if (replies->wait)
		replies->wait(nl_socket_get_fd(requests));
	while (!done && !err) {
		u8 *datagram = NULL;
		int left = netlink_receive(requests, &datagram);

		if (left < 0)
			return left;
		for (struct nlmsghdr *header = (void *)datagram;
		     !done && !err && nlmsg_ok(header, left); header = nlmsg_next(header, &left)) {
			if (header->nlmsg_seq != sequence)
				continue;
			done = header->nlmsg_type != family;
			err = done ? parse_ack(header) : netlink_parse_reply(header, replies);
		}
		free(datagram);
	}
	return err;
}

/* A message has a page of room, far more than any request needs, so no put is checked. */
int netlink_begin(struct nl_msg **msg, u8 command, int flags, int bus)
{
	int err = netlink_connect();

	if (err)
		return err;
	*msg = nlmsg_alloc();
	if (!*msg)
		return -ENOMEM;
	genlmsg_put(*msg, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, flags, command,
		    NECMON_FAMILY_VERSION);
	if (bus != ANY_BUS)
		nla_put_u32(*msg, NECMON_A_BUS, bus);
	return 0;
}

int netlink_send(struct nl_msg *msg, struct netlink_replies *replies)
{
	int err = -ECOMM;

	if (nl_send_auto(requests, msg) >= 0)
		err = receive_replies(nlmsg_hdr(msg)->nlmsg_seq, replies);
	nlmsg_free(msg);
	if (err == -EINTR)
		netlink_close();
	if (!err && replies->decode && !replies->size && !replies->count)
		return -EPROTO;
	return err;
}
