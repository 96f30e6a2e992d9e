// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include "lib/interrupt.h"
#include "lib/ipc.h"

#define DATAGRAM_MAX 32768
#define EVENT_BUFFER (1 << 20)

/**
 * struct replies - where the replies to a request go
 * @decode: turns the attributes of one into an item
 * @size: that of an item, if there may be many; otherwise 0
 * @items: the one item, or the array as it grows
 * @count: how many replies came
 */
struct replies {
	void (*decode)(struct nlattr **attrs, void *item);
	size_t size;
	void *items;
	int count;
};

static struct nl_sock *requests, *events;
static int family;
static char extack[256];

/* The open /dev/necmonN that shows that we may change that bus. */
static int bus_fd = -1, bus_fd_number = ANY_BUS;

const char *ipc_extack(void)
{
	return extack;
}

static void close_bus_fd(void)
{
	if (bus_fd >= 0)
		close(bus_fd);
	bus_fd = -1;
	bus_fd_number = ANY_BUS;
}

void ipc_close(void)
{
	close_bus_fd();
	nl_socket_free(requests);
	requests = NULL;
}

static int open_socket(struct nl_sock **result)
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

static int connect_driver(void)
{
	int err;

	*extack = '\0';
	if (requests)
		return 0;
	err = open_socket(&requests);
	if (err)
		return err;
	family = genl_ctrl_resolve(requests, NECMON_FAMILY_NAME);
	if (family >= 0)
		return 0;
	ipc_close();
	return -ENOPKG;
}

/* Return: the size of a datagram that the kernel sent, which the caller frees; or an errno. */
static int receive(struct nl_sock *sock, u8 **datagram)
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

static int number_of(struct nlattr *attr)
{
	if (attr && nla_len(attr) == sizeof(u8))
		return nla_get_u8(attr);
	return attr && nla_len(attr) == sizeof(u32) ? (int)nla_get_u32(attr) : -1;
}

static void string_of(struct nlattr *attr, char *text, size_t size)
{
	*text = '\0';
	if (attr)
		necmon_text_clean(nla_data(attr), nla_len(attr), text, size);
}

static void get_ids(struct nlattr *attr, struct ids *ids)
{
	struct text list, why;

	string_of(attr, list.s, sizeof(list.s));
	if (ids_parse(list.s, ids, &why))
		ids->count = 0;
}

/* Return: the outcome that an acknowledgment or the end of a dump tells. */
static int parse_ack(struct nlmsghdr *header)
{
	int size = header->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);

	if (nlmsg_datalen(header) < size)
		return -EPROTO;
	if (header->nlmsg_flags & NLM_F_ACK_TLVS)
		string_of(nlmsg_find_attr(header, size, NLMSGERR_ATTR_MSG), extack, sizeof(extack));
	return *(int *)nlmsg_data(header);
}

static int parse_reply(struct nlmsghdr *header, struct replies *replies)
{
	struct nlattr *attrs[NECMON_A_MAX + 1];

	if (genlmsg_parse(header, 0, attrs, NECMON_A_MAX, NULL))
		return -EPROTO;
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

static int receive_replies(u32 sequence, struct replies *replies)
{
	bool done = false;
	int err = 0;

	while (!done && !err) {
		u8 *datagram = NULL;
		int left = receive(requests, &datagram);

		if (left < 0)
			return left;
		for (struct nlmsghdr *header = (void *)datagram;
		     !done && !err && nlmsg_ok(header, left); header = nlmsg_next(header, &left)) {
			if (header->nlmsg_seq != sequence)
				continue;
			done = header->nlmsg_type != family;
			err = done ? parse_ack(header) : parse_reply(header, replies);
		}
		free(datagram);
	}
	return err;
}

/* A message has a page of room, far more than any request needs, so puts go unchecked. */
static int begin(struct nl_msg **msg, u8 command, int flags, int bus)
{
	int err = connect_driver();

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

static int finish(struct nl_msg *msg, struct replies *replies)
{
	int err = -ECOMM;

	if (nl_send_auto(requests, msg) >= 0)
		err = receive_replies(nlmsg_hdr(msg)->nlmsg_seq, replies);
	nlmsg_free(msg);
	if (err == -EINTR)
		ipc_close();
	if (!err && replies->decode && !replies->size && !replies->count)
		return -EPROTO;
	return err;
}

/* If the device cannot be opened, CAP_NET_ADMIN may still do: that is for the driver to say. */
static void put_bus_fd(struct nl_msg *msg, int bus)
{
	char path[32];

	if (bus != bus_fd_number) {
		close_bus_fd();
		snprintf(path, sizeof(path), "/dev/necmon%d", bus);
		bus_fd = open(path, O_WRONLY | O_CLOEXEC | O_NONBLOCK);
		bus_fd_number = bus;
	}
	if (bus_fd >= 0)
		nla_put_u32(msg, NECMON_A_FD, bus_fd);
}

static int begin_monitor_request(struct nl_msg **msg, u8 command, const struct monitor *monitor,
				 u32 flags)
{
	int err = interrupt_pending() ? -EINTR : begin(msg, command, 0, monitor->bus);

	if (err)
		return err;
	if (monitor->id)
		nla_put_u32(*msg, NECMON_A_ID, monitor->id);
	else if (monitor->group)
		nla_put_u32(*msg, NECMON_A_GROUP, monitor->group);
	else
		nla_put_flag(*msg, NECMON_A_ALL);
	nla_put_u32(*msg, NECMON_A_FLAGS, flags);
	if (command == NECMON_CMD_PARAM_SET || command == NECMON_CMD_COMMAND)
		put_bus_fd(*msg, monitor->bus);
	return 0;
}

static void decode_bus(struct nlattr **attrs, void *item)
{
	struct bus *bus = item;

	bus->number = number_of(attrs[NECMON_A_BUS]);
	bus->device = (u32)number_of(attrs[NECMON_A_TTY_DEVICE]);
	string_of(attrs[NECMON_A_TTY], bus->tty, sizeof(bus->tty));
	string_of(attrs[NECMON_A_ADDRESS], bus->address, sizeof(bus->address));
	bus->relay_error = MAX(number_of(attrs[NECMON_A_RELAY_ERROR]), 0);
	get_ids(attrs[NECMON_A_SCAN], &bus->scan);
	get_ids(attrs[NECMON_A_PENDING], &bus->pending);
}

static void decode_monitor(struct nlattr **attrs, void *item)
{
	struct monitor *monitor = item;

	*monitor = (struct monitor){
		.bus = number_of(attrs[NECMON_A_BUS]),
		.id = attrs[NECMON_A_ID] ? number_of(attrs[NECMON_A_ID]) : 0,
		.online = number_of(attrs[NECMON_A_ONLINE]) > 0,
		.power = number_of(attrs[NECMON_A_POWER]),
		.doubled_replies = MAX(number_of(attrs[NECMON_A_DOUBLED_REPLIES]), 0),
		.sensors = number_of(attrs[NECMON_A_SENSORS]),
	};
	string_of(attrs[NECMON_A_MODEL], monitor->model, sizeof(monitor->model));
	string_of(attrs[NECMON_A_SERIAL], monitor->serial, sizeof(monitor->serial));
}

static void decode_param(struct nlattr **attrs, void *item)
{
	*(struct necmon_param *)item = (struct necmon_param){
		.value = number_of(attrs[NECMON_A_VALUE]),
		.max = number_of(attrs[NECMON_A_MAXIMUM]),
		.momentary = attrs[NECMON_A_MOMENTARY],
	};
}

static void decode_frame(struct nlattr **attrs, void *item)
{
	struct necmon_msg *reply = item;

	reply->dest = NECMON_ADDR_HOST;
	reply->source = NECMON_ADDR_ID(number_of(attrs[NECMON_A_ID]));
	reply->type = number_of(attrs[NECMON_A_FRAME_TYPE]);
	reply->len = nla_memcpy(reply->body, attrs[NECMON_A_BODY], sizeof(reply->body));
}

static void decode_event(struct nlattr **attrs, void *item)
{
	struct event *event = item;

	decode_monitor(attrs, &event->monitor);
	event->change = number_of(attrs[NECMON_A_EVENT]);
	event->input = number_of(attrs[NECMON_A_INPUT]);
	string_of(attrs[NECMON_A_TTY], event->tty, sizeof(event->tty));
	string_of(attrs[NECMON_A_ADDRESS], event->address, sizeof(event->address));
	string_of(attrs[NECMON_A_DIAGNOSIS], event->diagnosis, sizeof(event->diagnosis));
}

static int compare_buses(const void *a, const void *b)
{
	return ((const struct bus *)a)->number - ((const struct bus *)b)->number;
}

static int compare_monitors(const void *a, const void *b)
{
	const struct monitor *one = a, *other = b;

	return one->bus - other->bus ?: (int)one->id - (int)other->id;
}

static int dump(u8 command, int bus, struct replies *replies,
		int (*compare)(const void *, const void *))
{
	struct nl_msg *msg;
	int err = begin(&msg, command, NLM_F_DUMP, bus) ?: finish(msg, replies);

	if (err) {
		free(replies->items);
		replies->items = NULL;
		return err;
	}
	if (replies->items)
		qsort(replies->items, replies->count, replies->size, compare);
	return replies->count;
}

int ipc_list_buses(struct bus **buses)
{
	struct replies replies = { .decode = decode_bus, .size = sizeof(**buses) };
	int count = dump(NECMON_CMD_BUS_GET, ANY_BUS, &replies, compare_buses);

	*buses = replies.items;
	return count;
}

int ipc_list_monitors(int bus, struct monitor **monitors)
{
	struct replies replies = { .decode = decode_monitor, .size = sizeof(**monitors) };
	int count = dump(NECMON_CMD_MONITOR_GET, bus, &replies, compare_monitors);

	*monitors = replies.items;
	return count;
}

int ipc_get_bus(int number, struct bus *bus)
{
	struct replies replies = { .decode = decode_bus, .items = bus };
	struct nl_msg *msg;

	return begin(&msg, NECMON_CMD_BUS_GET, 0, number) ?: finish(msg, &replies);
}

static int begin_bus_set(struct nl_msg **msg, int bus)
{
	int err = begin(msg, NECMON_CMD_BUS_SET, 0, bus);

	if (!err)
		put_bus_fd(*msg, bus);
	return err;
}

int ipc_set_bus(int number, const struct bus_setting *setting)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_bus_set(&msg, number);

	if (err)
		return err;
	if (setting->ids)
		nla_put_string(msg, setting->attribute, ids_format(setting->ids).s);
	else if (setting->string)
		nla_put_string(msg, setting->attribute, setting->string);
	else
		nla_put_u32(msg, setting->attribute, setting->number);
	return finish(msg, &replies);
}

int ipc_set_relayed(int number, u32 count, int error)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_bus_set(&msg, number);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_RELAYED, count);
	if (error)
		nla_put_u32(msg, NECMON_A_RELAY_ERROR, error);
	return finish(msg, &replies);
}

static void put_parameter(struct nl_msg *msg, u16 opcode, u8 selection)
{
	nla_put_u32(msg, NECMON_A_OPCODE, opcode);
	if (selection)
		nla_put_u32(msg, NECMON_A_SELECTION, selection);
}

int ipc_get_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags,
		  struct necmon_param *param)
{
	struct replies replies = { .decode = decode_param, .items = param };
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, NECMON_CMD_PARAM_GET, monitor, flags);

	if (err)
		return err;
	put_parameter(msg, opcode, selection);
	return finish(msg, &replies);
}

int ipc_set_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags, u16 value)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, NECMON_CMD_PARAM_SET, monitor, flags);

	if (err)
		return err;
	put_parameter(msg, opcode, selection);
	nla_put_u32(msg, NECMON_A_VALUE, value);
	return finish(msg, &replies);
}

int ipc_command(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		struct necmon_msg *reply)
{
	bool reads = necmon_msg_traits(request) & NECMON_READS && !(flags & NECMON_F_RAW);
	u8 command = reads ? NECMON_CMD_STATUS_GET : NECMON_CMD_COMMAND;
	struct replies replies = { .decode = decode_frame, .items = reply };
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, command, monitor, flags);

	if (err)
		return err;
	if (!reads)
		nla_put_u8(msg, NECMON_A_FRAME_TYPE, request->type);
	nla_put(msg, NECMON_A_BODY, request->len, request->body);
	return finish(msg, &replies);
}

int event_subscribe(void)
{
	int group, err = connect_driver() ?: open_socket(&events);

	if (err)
		return err;
	group = genl_ctrl_resolve_grp(requests, NECMON_FAMILY_NAME, NECMON_MCGRP_EVENTS);
	if (group < 0 || nl_socket_add_membership(events, group))
		return -ENOPKG;
	/* The controller tells when the module goes. Its one group has the number of its family. */
	nl_socket_add_membership(events, GENL_ID_CTRL);
	nl_socket_set_buffer_size(events, EVENT_BUFFER, 0);
	return nl_socket_get_fd(events);
}

static bool is_family_removal(struct nlmsghdr *header)
{
	struct nlattr *id = nlmsg_find_attr(header, GENL_HDRLEN, CTRL_ATTR_FAMILY_ID);

	return genlmsg_hdr(header)->cmd == CTRL_CMD_DELFAMILY && id && nla_get_u16(id) == family;
}

int event_receive(struct event *event)
{
	struct replies replies = { .decode = decode_event, .items = event };
	struct nlmsghdr *header;
	u8 *datagram = NULL;
	int err, size = receive(events, &datagram);

	if (size < 0)
		return size;
	header = (void *)datagram;
	if (!nlmsg_ok(header, size) || !genlmsg_valid_hdr(header, 0))
		err = -EPROTO;
	else if (header->nlmsg_type != family)
		err = is_family_removal(header) ? -ENOPKG : -ENOMSG;
	else
		err = parse_reply(header, &replies);
	if (!err)
		event->command = genlmsg_hdr(header)->cmd;
	free(datagram);
	return err;
}
