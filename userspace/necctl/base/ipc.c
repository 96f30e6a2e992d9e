// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <netlink/genl/ctrl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/netlink.h"

/* An open /dev/necmonN. Passing it proves to the driver that we may change that bus. */
static __thread int bus_fd = -1, bus_fd_number = ANY_BUS;
static __thread struct ipc_hooks thread_hooks;
static __thread struct outcome *collected;
static __thread bool lacks_command;
static u32 verify_flag;

void ipc_set_verify(u32 flag)
{
	verify_flag = flag;
}

bool ipc_verifies(int bus)
{
	struct bus found;

	return verify_flag ? verify_flag == NECMON_F_VERIFY :
			     ipc_get_bus(bus, &found) || found.verify;
}

void ipc_collect_outcomes(struct outcome *outcomes)
{
	collected = outcomes;
}

bool ipc_lacks_command(void)
{
	return lacks_command;
}

void ipc_set_hooks(const struct ipc_hooks *hooks)
{
	thread_hooks = *hooks;
}

const char *ipc_extack(void)
{
	return netlink_extack();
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
	netlink_close();
}

static void get_ids(struct nlattr *attr, struct ids *ids)
{
	char list[4 * NECMON_ID_MAX];
	const char *why;

	netlink_get_string(attr, list, sizeof(list));
	if (ids_parse(list, ids, &why))
		ids->count = 0;
}

/* If the device cannot be opened, send the request anyway: a read needs none, nor does root. */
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
	int err;

	lacks_command = false;
	if ((command == NECMON_CMD_PARAM_SET || command == NECMON_CMD_COMMAND) &&
	    !(flags & (NECMON_F_RAW | NECMON_F_VERIFY | NECMON_F_NO_VERIFY)))
		flags |= verify_flag | (collected ? NECMON_F_OUTCOMES : 0);
	if (thread_hooks.before_request)
		thread_hooks.before_request();
	err = interrupt_pending() ? -EINTR : netlink_begin(msg, command, 0, monitor->bus);
	if (err)
		return err;
	if (monitor->id)
		nla_put_u32(*msg, NECMON_A_ID, monitor->id);
	else if (monitor->group)
		nla_put_u32(*msg, NECMON_A_GROUP, monitor->group);
	else
		nla_put_flag(*msg, NECMON_A_ALL);
	nla_put_u32(*msg, NECMON_A_FLAGS, flags);
	put_bus_fd(*msg, monitor->bus);
	return 0;
}

static void decode_bus(struct nlattr **attrs, void *item)
{
	struct bus *bus = item;

	bus->number = netlink_get_int(attrs[NECMON_A_BUS]);
	bus->device = (u32)netlink_get_int(attrs[NECMON_A_TTY_DEVICE]);
	netlink_get_string(attrs[NECMON_A_TTY], bus->tty, sizeof(bus->tty));
	netlink_get_string(attrs[NECMON_A_SERDEV], bus->serdev, sizeof(bus->serdev));
	netlink_get_string(attrs[NECMON_A_ADDRESS], bus->address, sizeof(bus->address));
	bus->relay_error = MAX(netlink_get_int(attrs[NECMON_A_RELAY_ERROR]), 0);
	get_ids(attrs[NECMON_A_SCAN], &bus->scan);
	get_ids(attrs[NECMON_A_PENDING], &bus->pending);
	get_ids(attrs[NECMON_A_BUSY], &bus->busy);
	get_ids(attrs[NECMON_A_GARBLED], &bus->garbled);
	bus->settle_ms = netlink_get_int(attrs[NECMON_A_SETTLE_MS]);
	bus->verify = netlink_get_int(attrs[NECMON_A_VERIFY]);
	bus->interval_ms = netlink_get_int(attrs[NECMON_A_INTERVAL_MS]);
	bus->watchdog_id = MAX(netlink_get_int(attrs[NECMON_A_WATCHDOG_ID]), 0);
	bus->watchdog_armed = attrs[NECMON_A_WATCHDOG_ARMED];
	bus->watchdog_nowayout = attrs[NECMON_A_WATCHDOG_NOWAYOUT];
}

static void decode_param(struct nlattr **attrs, void *item)
{
	*(struct necmon_param *)item = (struct necmon_param){
		.value = netlink_get_int(attrs[NECMON_A_VALUE]),
		.max = MAX(netlink_get_int(attrs[NECMON_A_MAXIMUM]), 0),
		.momentary = attrs[NECMON_A_MOMENTARY],
	};
}

static void decode_outcome(struct nlattr *nest, void *outcomes)
{
	struct nlattr *attrs[NECMON_A_OUTCOME_MAX + 1];
	int id;

	if (nla_parse_nested(attrs, NECMON_A_OUTCOME_MAX, nest, NULL))
		return;
	id = netlink_get_int(attrs[NECMON_A_OUTCOME_ID]);
	if (id > 0 && id <= NECMON_ID_MAX)
		((struct outcome *)outcomes)[id] =
			(struct outcome){ true, attrs[NECMON_A_OUTCOME_REWRITTEN],
					  -netlink_get_int(attrs[NECMON_A_OUTCOME_ERROR]) };
}

/* Sends a request to a display, and waits for its reply. */
static int exchange(struct nl_msg *msg, void (*decode)(struct nlattr **attrs, void *item),
		    void *item)
{
	struct netlink_replies replies = { decode, .items = item, .wait = thread_hooks.wait,
					   .decode_outcome = collected ? decode_outcome : NULL,
					   .outcomes = collected };

	collected = NULL;
	return netlink_send(msg, &replies);
}

static void decode_frame(struct nlattr **attrs, void *item)
{
	struct necmon_msg *reply = item;

	reply->dest = NECMON_ADDR_HOST;
	reply->source = NECMON_ADDR_ID(netlink_get_int(attrs[NECMON_A_ID]));
	reply->type = netlink_get_int(attrs[NECMON_A_FRAME_TYPE]);
	reply->len = nla_memcpy(reply->body, attrs[NECMON_A_BODY], sizeof(reply->body));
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

static int dump(u8 command, int bus, struct netlink_replies *replies,
		int (*compare)(const void *, const void *))
{
	struct nl_msg *msg;
	int err = netlink_begin(&msg, command, NLM_F_DUMP, bus) ?: netlink_send(msg, replies);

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
	struct netlink_replies replies = { .decode = decode_bus, .size = sizeof(**buses) };
	int count = dump(NECMON_CMD_BUS_GET, ANY_BUS, &replies, compare_buses);

	*buses = replies.items;
	return count;
}

int ipc_list_monitors(int bus, struct monitor **monitors)
{
	struct netlink_replies replies = { .decode = netlink_decode_monitor,
					   .size = sizeof(**monitors) };
	int count = dump(NECMON_CMD_MONITOR_GET, bus, &replies, compare_monitors);

	*monitors = replies.items;
	return count;
}

int ipc_get_bus(int number, struct bus *bus)
{
	struct netlink_replies replies = { .decode = decode_bus, .items = bus };
	struct nl_msg *msg;

	return netlink_begin(&msg, NECMON_CMD_BUS_GET, 0, number) ?: netlink_send(msg, &replies);
}

int ipc_get_monitor(struct monitor *monitor)
{
	struct netlink_replies replies = { .decode = netlink_decode_monitor, .items = monitor };
	struct nl_msg *msg;
	int err = netlink_begin(&msg, NECMON_CMD_MONITOR_GET, 0, monitor->bus);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_ID, monitor->id);
	return netlink_send(msg, &replies);
}

int ipc_lock(const struct monitor *monitor, bool lock)
{
	struct netlink_replies replies = {};
	struct nl_msg *msg;
	int err = netlink_begin(&msg, lock ? NECMON_CMD_MONITOR_LOCK : NECMON_CMD_MONITOR_UNLOCK, 0,
				monitor->bus);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_ID, monitor->id);
	put_bus_fd(msg, monitor->bus);
	return netlink_send(msg, &replies);
}

#define STAT_ATTRIBUTE(NAME, name) NECMON_A_STATS_##NAME,

static void decode_stats(struct nlattr **attrs, void *item)
{
	static const int types[NECMON_STATS] = { NECMON_STAT_TABLE(STAT_ATTRIBUTE) };
	struct nlattr *nest = attrs[NECMON_A_STATS];
	uint64_t *stats = item;

	for (int i = 0; i < NECMON_STATS; i++) {
		struct nlattr *attr = nest ? nla_find(nla_data(nest), nla_len(nest), types[i]) :
					     NULL;

		stats[i] = attr ? nla_get_u64(attr) : 0;
	}
}

int ipc_get_stats(int bus, uint64_t *stats)
{
	struct netlink_replies replies = { .decode = decode_stats, .items = stats };
	struct nl_msg *msg;

	return netlink_begin(&msg, NECMON_CMD_STATS_GET, 0, bus) ?: netlink_send(msg, &replies);
}

static int begin_bus_set(struct nl_msg **msg, int bus)
{
	int err = netlink_begin(msg, NECMON_CMD_BUS_SET, 0, bus);

	if (!err)
		put_bus_fd(*msg, bus);
	return err;
}

int ipc_set_bus(int number, const struct bus_setting *setting)
{
	struct netlink_replies replies = {};
	struct nl_msg *msg;
	int err = begin_bus_set(&msg, number);

	if (err)
		return err;
	if (setting->ids)
		nla_put_string(msg, setting->attribute, ids_format(setting->ids));
	else if (setting->string)
		nla_put_string(msg, setting->attribute, setting->string);
	else
		nla_put_u32(msg, setting->attribute, setting->number);
	return netlink_send(msg, &replies);
}

int ipc_set_relayed(int number, u32 count, int error)
{
	struct netlink_replies replies = {};
	struct nl_msg *msg;
	int err = begin_bus_set(&msg, number);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_RELAYED, count);
	if (error)
		nla_put_u32(msg, NECMON_A_RELAY_ERROR, error);
	return netlink_send(msg, &replies);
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
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, NECMON_CMD_PARAM_GET, monitor,
					flags | NECMON_F_REPEATABLE);

	if (err)
		return err;
	put_parameter(msg, opcode, selection);
	return exchange(msg, decode_param, param);
}

int ipc_set_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags, u16 value)
{
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, NECMON_CMD_PARAM_SET, monitor, flags);

	if (err)
		return err;
	put_parameter(msg, opcode, selection);
	nla_put_u32(msg, NECMON_A_VALUE, value);
	return exchange(msg, NULL, NULL);
}

int ipc_command(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		struct necmon_msg *reply)
{
	bool reads = necmon_msg_traits(request) & NECMON_READS && !(flags & NECMON_F_RAW);
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, reads ? NECMON_CMD_STATUS_GET : NECMON_CMD_COMMAND,
					monitor, flags);

	if (err)
		return err;
	if (!reads)
		nla_put_u8(msg, NECMON_A_FRAME_TYPE, request->type);
	nla_put(msg, NECMON_A_BODY, request->len, request->body);
	err = exchange(msg, decode_frame, reply);
	lacks_command = err == -EOPNOTSUPP && flags & NECMON_F_OPTIONAL &&
			!necmon_wire_cmds[necmon_msg_wire(request)].varies;
	return err;
}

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
