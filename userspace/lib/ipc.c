// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/interrupt.h"
#include "lib/ipc.h"
#include "lib/netlink.h"

/* An open /dev/necmonN. Passing it proves to the driver that we may change that bus. */
static __thread int bus_fd = -1, bus_fd_number = ANY_BUS;
static __thread struct ipc_hooks thread_hooks;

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
	struct text list, why;

	netlink_get_string(attr, list.s, sizeof(list.s));
	if (ids_parse(list.s, ids, &why))
		ids->count = 0;
}

/* If the device cannot be opened, send the request anyway: CAP_NET_ADMIN is enough too. */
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
	if (command == NECMON_CMD_PARAM_SET || command == NECMON_CMD_COMMAND)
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
		nla_put_string(msg, setting->attribute, ids_format(setting->ids).s);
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

/* After an upgrade the loaded module may be too old for the flags that one can do without. */
static bool drop_unknown_flag(int err, u32 *flags)
{
	const u32 dispensable = NECMON_F_UNEXPLAINED | NECMON_F_OPTIONAL;

	if (err != -EINVAL || !(*flags & dispensable))
		return false;
	*flags &= ~dispensable;
	return true;
}

int ipc_get_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags,
		  struct necmon_param *param)
{
	struct netlink_replies replies = { decode_param, .items = param,
					   .wait = thread_hooks.wait };
	struct nl_msg *msg;
	int err;

	do {
		err = begin_monitor_request(&msg, NECMON_CMD_PARAM_GET, monitor,
					    flags | NECMON_F_REPEATABLE);
		if (err)
			return err;
		put_parameter(msg, opcode, selection);
		err = netlink_send(msg, &replies);
	} while (drop_unknown_flag(err, &flags));
	return err;
}

int ipc_set_param(const struct monitor *monitor, u16 opcode, u8 selection, u32 flags, u16 value,
		  u16 *maximum)
{
	struct necmon_param echo = {};
	struct netlink_replies replies = { decode_param, .items = &echo,
					   .wait = thread_hooks.wait };
	struct nl_msg *msg;
	int err = begin_monitor_request(&msg, NECMON_CMD_PARAM_SET, monitor, flags);

	if (err)
		return err;
	put_parameter(msg, opcode, selection);
	nla_put_u32(msg, NECMON_A_VALUE, value);
	err = netlink_send(msg, &replies);
	*maximum = echo.max;
	return err;
}

int ipc_command(const struct monitor *monitor, const struct necmon_msg *request, u32 flags,
		struct necmon_msg *reply)
{
	bool reads = necmon_msg_traits(request) & NECMON_READS && !(flags & NECMON_F_RAW);
	u8 command = reads ? NECMON_CMD_STATUS_GET : NECMON_CMD_COMMAND;
	struct netlink_replies replies = { decode_frame, .items = reply,
					   .wait = thread_hooks.wait };
	struct nl_msg *msg;
	int err;

	do {
		err = begin_monitor_request(&msg, command, monitor, flags);
		if (err)
			return err;
		if (!reads)
			nla_put_u8(msg, NECMON_A_FRAME_TYPE, request->type);
		nla_put(msg, NECMON_A_BODY, request->len, request->body);
		err = netlink_send(msg, &replies);
	} while (drop_unknown_flag(err, &flags));
	return err;
}
