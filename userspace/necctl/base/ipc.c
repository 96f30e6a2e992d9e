// SPDX-License-Identifier: GPL-2.0
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/devices.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "transport/tunables.h"

#define DATAGRAM_MAX 32768
#define EVENT_BUFFER (1 << 20)

/* How often a container's devices are tried for a bus that has been attached. */
#define NEW_BUS_MS 1000

/*
 * Where the replies to a request go.
 * @decode: turns one reply into an item; NULL if no reply is expected
 * @size: for a dump, the size of an item; otherwise 0
 * @items: the one item; or for a dump the array, which the caller frees
 * @outcomes: unless NULL, gets each attribute "outcome" of a reply
 * @wait: unless NULL, called with the socket before anything is read from it
 * @command: that of the last reply
 * @done: the acknowledgment has come, with @err
 */
struct replies {
	void (*decode)(struct nlattr **attrs, void *item);
	size_t size;
	void *items;
	struct outcome *outcomes;
	void (*wait)(int fd);
	int count;
	int command;
	bool done;
	int err;
};

/* A dump of all buses finds this out, and no bus's number is known before one. */
static bool in_container;

/* Each thread has a socket of its own. */
static __thread struct nl_sock *requests;
static __thread int family;
static __thread char extack[256];

/* An open /dev/necmonN, or a negative errno. Passing it proves what we may do with that bus. */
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

bool ipc_in_container(void)
{
	return in_container;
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
	return extack;
}

static void close_bus_fd(void)
{
	if (bus_fd >= 0)
		close(bus_fd);
	bus_fd = -1;
	bus_fd_number = ANY_BUS;
}

/* Closing the socket makes the driver cancel the requests that it has queued for us. */
void ipc_close(void)
{
	close_bus_fd();
	nl_socket_free(requests);
	requests = NULL;
}

/* The value of a u8 or u32 attribute, or -1 if @attr is NULL. */
static int get_int(struct nlattr *attr)
{
	if (attr && nla_len(attr) == sizeof(u8))
		return nla_get_u8(attr);
	return attr && nla_len(attr) == sizeof(u32) ? (int)nla_get_u32(attr) : -1;
}

/* Copies a string attribute as printable ASCII; "" if @attr is NULL. */
static void get_string(struct nlattr *attr, char *text, size_t size)
{
	*text = '\0';
	if (attr)
		necmon_text_clean(nla_data(attr), nla_len(attr), text, size);
}

static void get_ids(struct nlattr *attr, struct ids *ids)
{
	char list[4 * NECMON_ID_MAX];
	const char *why;

	get_string(attr, list, sizeof(list));
	if (ids_parse(list, ids, &why))
		ids->count = 0;
}

static void decode_outcome(struct nlattr *nest, struct outcome *outcomes)
{
	struct nlattr *attrs[NECMON_A_OUTCOME_MAX + 1];
	int id;

	if (nla_parse_nested(attrs, NECMON_A_OUTCOME_MAX, nest, NULL))
		return;
	id = get_int(attrs[NECMON_A_OUTCOME_ID]);
	if (id > 0 && id <= NECMON_ID_MAX)
		outcomes[id] = (struct outcome){ true, attrs[NECMON_A_OUTCOME_REWRITTEN],
						 -get_int(attrs[NECMON_A_OUTCOME_ERROR]) };
}

static int finish(struct replies *replies, int err)
{
	replies->done = true;
	replies->err = err;
	return NL_STOP;
}

static bool is_family_removal(struct nlmsghdr *header)
{
	struct nlattr *id = nlmsg_find_attr(header, GENL_HDRLEN, CTRL_ATTR_FAMILY_ID);

	return genlmsg_hdr(header)->cmd == CTRL_CMD_DELFAMILY && id && nla_get_u16(id) == family;
}

static int on_reply(struct nl_msg *msg, void *context)
{
	struct nlmsghdr *header = nlmsg_hdr(msg);
	struct nlattr *attrs[NECMON_A_MAX + 1], *attr;
	struct replies *replies = context;
	int left;

	if (nlmsg_get_src(msg)->nl_pid || !genlmsg_valid_hdr(header, 0))
		return NL_SKIP;
	if (header->nlmsg_type != family)
		return is_family_removal(header) ? finish(replies, -ENOPKG) : NL_SKIP;
	if (genlmsg_parse(header, 0, attrs, NECMON_A_MAX, NULL))
		return finish(replies, -EPROTO);
	nlmsg_for_each_attr(attr, header, GENL_HDRLEN, left) {
		if (replies->outcomes && nla_type(attr) == NECMON_A_OUTCOME)
			decode_outcome(attr, replies->outcomes);
	}
	if (replies->size) {
		void *items = reallocarray(replies->items, replies->count + 1, replies->size);

		if (!items)
			return finish(replies, -ENOMEM);
		replies->items = items;
	}
	if (replies->decode)
		replies->decode(attrs, (u8 *)replies->items + replies->count * replies->size);
	replies->command = genlmsg_hdr(header)->cmd;
	replies->count++;
	return NL_OK;
}

/* An acknowledgment and the end of a dump both start with an error code. */
static int on_end(struct nl_msg *msg, void *context)
{
	return finish(context, *(int *)nlmsg_data(nlmsg_hdr(msg)));
}

static int on_error(struct sockaddr_nl *from, struct nlmsgerr *error, void *context)
{
	struct nlmsghdr *header = (struct nlmsghdr *)error - 1;

	(void)from;
	if (header->nlmsg_flags & NLM_F_ACK_TLVS)
		get_string(nlmsg_find_attr(header, sizeof(*error), NLMSGERR_ATTR_MSG), extack,
			   sizeof(extack));
	return finish(context, error->error);
}

/* Waits for a datagram, and passes its messages to the three functions above. */
static int receive(struct nl_sock *sock, struct replies *replies)
{
	struct pollfd fd = { nl_socket_get_fd(sock), POLLIN, 0 };
	int err = interrupt_poll(&fd, 1, -1);

	if (err < 0)
		return err;
	nl_socket_modify_cb(sock, NL_CB_VALID, NL_CB_CUSTOM, on_reply, replies);
	nl_socket_modify_cb(sock, NL_CB_ACK, NL_CB_CUSTOM, on_end, replies);
	nl_socket_modify_cb(sock, NL_CB_FINISH, NL_CB_CUSTOM, on_end, replies);
	nl_socket_modify_err_cb(sock, NL_CB_CUSTOM, on_error, replies);
	err = nl_recvmsgs_default(sock);
	if (err >= 0 || replies->done)
		return 0;
	return err == -NLE_NOMEM ? -ENOBUFS : -EIO;
}

static int open_socket(struct nl_sock **sock)
{
	const int on = 1;

	*sock = nl_socket_alloc();
	if (!*sock)
		return -ENOMEM;
	if (genl_connect(*sock))
		return -EPROTONOSUPPORT;
	nl_socket_disable_msg_peek(*sock);
	nl_socket_set_msg_buf_size(*sock, DATAGRAM_MAX);
	setsockopt(nl_socket_get_fd(*sock), SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(nl_socket_get_fd(*sock), SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	family = genl_ctrl_resolve(*sock, NECMON_FAMILY_NAME);
	return family < 0 ? -ENOPKG : 0;
}

static int open_bus_fd(int bus)
{
	if (bus != bus_fd_number) {
		close_bus_fd();
		bus_fd = device_open(bus);
		bus_fd_number = bus;
	}
	return bus_fd;
}

/* An open device keeps the module loaded, so on the host these go without. */
static bool only_describes(u8 command)
{
	return command == NECMON_CMD_BUS_GET || command == NECMON_CMD_MONITOR_GET ||
	       command == NECMON_CMD_STATS_GET || command == NECMON_CMD_LABEL_GET;
}

/*
 * Connects if need be, and starts a request about @bus, which may be ANY_BUS. A message has a page of
 * room, more than any request needs, so no put is checked.
 */
static int begin_request(struct nl_msg **msg, u8 command, int flags, int bus)
{
	int err = requests ? 0 : open_socket(&requests);

	*extack = '\0';
	*msg = err ? NULL : nlmsg_alloc();
	if (!*msg) {
		ipc_close();
		return err ?: -ENOMEM;
	}
	genlmsg_put(*msg, NL_AUTO_PORT, NL_AUTO_SEQ, family, 0, flags, command,
		    NECMON_FAMILY_VERSION);
	if (bus == ANY_BUS)
		return 0;
	nla_put_u32(*msg, NECMON_A_BUS, bus);
	/* If the device cannot be opened, the driver decides: on the host a read needs none. */
	if ((in_container || !only_describes(command)) && open_bus_fd(bus) >= 0)
		nla_put_u32(*msg, NECMON_A_FD, bus_fd);
	return 0;
}

/* Sends and frees @msg, and waits for all of its replies. */
static int send_request(struct nl_msg *msg, struct replies *replies)
{
	int err = nl_send_auto(requests, msg) < 0 ? -ECOMM : 0;

	nlmsg_free(msg);
	if (!err && replies->wait)
		replies->wait(nl_socket_get_fd(requests));
	while (!err && !replies->done)
		err = receive(requests, replies);
	/* Replies may still come, and the next request must not find them. */
	if (err || replies->err == -EPROTO || replies->err == -ENOMEM)
		ipc_close();
	err = err ?: replies->err;
	return !err && replies->decode && !replies->size && !replies->count ? -EPROTO : err;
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
	err = interrupt_pending() ? -EINTR : begin_request(msg, command, 0, monitor->bus);
	if (err)
		return err;
	if (monitor->id)
		nla_put_u32(*msg, NECMON_A_ID, monitor->id);
	else if (monitor->group)
		nla_put_u32(*msg, NECMON_A_GROUP, monitor->group);
	else
		nla_put_flag(*msg, NECMON_A_ALL);
	nla_put_u32(*msg, NECMON_A_FLAGS, flags);
	return 0;
}

static void decode_bus(struct nlattr **attrs, void *item)
{
	struct bus *bus = item;

	bus->number = get_int(attrs[NECMON_A_BUS]);
	bus->device = (u32)get_int(attrs[NECMON_A_TTY_DEVICE]);
	get_string(attrs[NECMON_A_TTY], bus->tty, sizeof(bus->tty));
	get_string(attrs[NECMON_A_SERDEV], bus->serdev, sizeof(bus->serdev));
	get_string(attrs[NECMON_A_ADDRESS], bus->address, sizeof(bus->address));
	bus->relay_error = MAX(get_int(attrs[NECMON_A_RELAY_ERROR]), 0);
	get_ids(attrs[NECMON_A_SCAN], &bus->scan);
	get_ids(attrs[NECMON_A_PENDING], &bus->pending);
	get_ids(attrs[NECMON_A_BUSY], &bus->busy);
	get_ids(attrs[NECMON_A_GARBLED], &bus->garbled);
	bus->settle_ms = get_int(attrs[NECMON_A_SETTLE_MS]);
	bus->verify = get_int(attrs[NECMON_A_VERIFY]);
	bus->interval_ms = get_int(attrs[NECMON_A_INTERVAL_MS]);
	bus->watchdog_id = MAX(get_int(attrs[NECMON_A_WATCHDOG_ID]), 0);
	bus->watchdog_armed = attrs[NECMON_A_WATCHDOG_ARMED];
	bus->watchdog_nowayout = attrs[NECMON_A_WATCHDOG_NOWAYOUT];
}

static void decode_monitor(struct nlattr **attrs, void *item)
{
	struct monitor *monitor = item;

	*monitor = (struct monitor){
		.bus = get_int(attrs[NECMON_A_BUS]),
		.id = attrs[NECMON_A_ID] ? get_int(attrs[NECMON_A_ID]) : 0,
		.online = get_int(attrs[NECMON_A_ONLINE]) > 0,
		.power = get_int(attrs[NECMON_A_POWER]),
		.input = get_int(attrs[NECMON_A_INPUT]),
		.power_told = get_int(attrs[NECMON_A_POWER_TOLD]),
		.doubled_replies = MAX(get_int(attrs[NECMON_A_DOUBLED_REPLIES]), 0),
		.sensors = get_int(attrs[NECMON_A_SENSORS]),
	};
	get_string(attrs[NECMON_A_MODEL], monitor->model, sizeof(monitor->model));
	get_string(attrs[NECMON_A_SERIAL], monitor->serial, sizeof(monitor->serial));
	get_string(attrs[NECMON_A_DIAGNOSIS], monitor->diagnosis, sizeof(monitor->diagnosis));
	get_string(attrs[NECMON_A_LABEL], monitor->label, sizeof(monitor->label));
}

static void decode_param(struct nlattr **attrs, void *item)
{
	*(struct necmon_param *)item = (struct necmon_param){
		.value = get_int(attrs[NECMON_A_VALUE]),
		.max = MAX(get_int(attrs[NECMON_A_MAXIMUM]), 0),
		.momentary = attrs[NECMON_A_MOMENTARY],
	};
}

/* Sends a request to a display, and waits for its reply. */
static int exchange(struct nl_msg *msg, void (*decode)(struct nlattr **attrs, void *item),
		    void *item)
{
	struct replies replies = { decode, .items = item, .wait = thread_hooks.wait,
				   .outcomes = collected };

	collected = NULL;
	return send_request(msg, &replies);
}

static void decode_frame(struct nlattr **attrs, void *item)
{
	struct necmon_msg *reply = item;

	reply->dest = NECMON_ADDR_HOST;
	reply->source = NECMON_ADDR_ID(get_int(attrs[NECMON_A_ID]));
	reply->type = get_int(attrs[NECMON_A_FRAME_TYPE]);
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

/* Adds to what @replies holds already. */
static int dump_once(u8 command, int bus, struct replies *replies)
{
	struct nl_msg *msg;

	replies->done = false;
	return begin_request(&msg, command, NLM_F_DUMP, bus) ?: send_request(msg, replies);
}

/* A device that we cannot open was not given to us. One whose bus is detached has nothing to list. */
static int dump_each_device(u8 command, struct replies *replies)
{
	bool any_given = false;
	int err = 0;

	for (int bus = 0; !err && (bus = device_next(bus)) >= 0; bus++) {
		err = dump_once(command, bus, replies);
		any_given = any_given || err != -EPERM;
		err = err == -EPERM ? 0 : err;
	}
	return any_given ? err : -EPERM;
}

static int dump(u8 command, int bus, struct replies *replies,
		int (*compare)(const void *, const void *))
{
	int err = in_container && bus == ANY_BUS ? -EPERM : dump_once(command, bus, replies);

	if (err == -EPERM && bus == ANY_BUS) {
		in_container = true;
		err = dump_each_device(command, replies);
	}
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

int ipc_list_labels(int bus, struct monitor **owners)
{
	struct replies replies = { .decode = decode_monitor, .size = sizeof(**owners) };
	int count = dump(NECMON_CMD_LABEL_GET, bus, &replies, compare_monitors);

	*owners = replies.items;
	return count;
}

int ipc_set_labels(int bus, const char *list)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_request(&msg, NECMON_CMD_LABEL_SET, 0, bus);

	if (err)
		return err;
	nla_put_string(msg, NECMON_A_LABELS, list);
	return send_request(msg, &replies);
}

int ipc_get_bus(int number, struct bus *bus)
{
	struct replies replies = { .decode = decode_bus, .items = bus };
	struct nl_msg *msg;

	return begin_request(&msg, NECMON_CMD_BUS_GET, 0, number) ?: send_request(msg, &replies);
}

int ipc_get_monitor(struct monitor *monitor)
{
	struct replies replies = { .decode = decode_monitor, .items = monitor };
	struct nl_msg *msg;
	int err = begin_request(&msg, NECMON_CMD_MONITOR_GET, 0, monitor->bus);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_ID, monitor->id);
	return send_request(msg, &replies);
}

int ipc_lock(const struct monitor *monitor, bool lock)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_request(&msg, lock ? NECMON_CMD_MONITOR_LOCK : NECMON_CMD_MONITOR_UNLOCK, 0,
				monitor->bus);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_ID, monitor->id);
	return send_request(msg, &replies);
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
	struct replies replies = { .decode = decode_stats, .items = stats };
	struct nl_msg *msg;

	return begin_request(&msg, NECMON_CMD_STATS_GET, 0, bus) ?: send_request(msg, &replies);
}

int ipc_set_bus(int number, const struct bus_setting *setting)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_request(&msg, NECMON_CMD_BUS_SET, 0, number);

	if (err)
		return err;
	if (setting->ids)
		nla_put_string(msg, setting->attribute, ids_format(setting->ids));
	else if (setting->string)
		nla_put_string(msg, setting->attribute, setting->string);
	else
		nla_put_u32(msg, setting->attribute, setting->number);
	return send_request(msg, &replies);
}

int ipc_set_relayed(int number, u32 count, int error)
{
	struct replies replies = {};
	struct nl_msg *msg;
	int err = begin_request(&msg, NECMON_CMD_BUS_SET, 0, number);

	if (err)
		return err;
	nla_put_u32(msg, NECMON_A_RELAYED, count);
	if (error)
		nla_put_u32(msg, NECMON_A_RELAY_ERROR, error);
	return send_request(msg, &replies);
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

static void decode_event(struct nlattr **attrs, void *item)
{
	struct event *event = item;

	decode_monitor(attrs, &event->monitor);
	event->change = get_int(attrs[NECMON_A_EVENT]);
	for (int i = 0; i < NECMON_POLLED_COUNT; i++)
		event->polled[i] = get_int(attrs[necmon_polled_attrs[i]]);
	get_string(attrs[NECMON_A_TTY], event->tty, sizeof(event->tty));
	get_string(attrs[NECMON_A_SERDEV], event->serdev, sizeof(event->serdev));
	get_string(attrs[NECMON_A_ADDRESS], event->address, sizeof(event->address));
}

/*
 * @socket: where they arrive
 *
 * The rest is for a container, which hears of a bus only once it has asked to.
 * @watched: by number, the buses that it has asked for
 * @looked_ms: when it last tried the devices of the others
 * @missed: how a bus that it then found would have been announced, and its displays
 * @returned: how many of those event_receive() has returned
 */
static struct {
	struct nl_sock *socket;
	bool watched[NECMON_BUSES_MAX];
	long long looked_ms;
	struct replies missed;
	int returned;
} events = { .missed = { .decode = decode_event, .size = sizeof(struct event) } };

/*
 * It asks for no acknowledgment, which would come amid the events. The driver has handled the request
 * when it has been sent, so the watch stands if the same descriptor is still good for a dump.
 */
static void watch_bus(int bus)
{
	int before = events.missed.count;
	struct nl_msg *msg;

	if (open_bus_fd(bus) < 0 || begin_request(&msg, NECMON_CMD_BUS_WATCH, 0, bus))
		return;
	events.watched[bus] = nl_send_auto(events.socket, msg) >= 0 &&
			      !dump_once(NECMON_CMD_BUS_GET, bus, &events.missed) &&
			      events.missed.count > before;
	nlmsg_free(msg);
	if (events.watched[bus])
		dump_once(NECMON_CMD_MONITOR_GET, bus, &events.missed);
}

static void watch_new_buses(void)
{
	for (int bus = 0; (bus = device_next(bus)) >= 0; bus++) {
		if (!events.watched[bus])
			watch_bus(bus);
	}
	close_bus_fd();
	events.looked_ms = monotonic_ms();
}

int event_subscribe(void)
{
	struct bus *buses;
	int group, count, err;

	/* If the module was reloaded, its family has a new number. */
	ipc_close();
	nl_socket_free(events.socket);
	events.socket = NULL;
	events.returned = 0;
	memset(events.watched, 0, sizeof(events.watched));
	count = ipc_list_buses(&buses);
	free(buses);
	err = count < 0 ? count : open_socket(&events.socket);
	if (err)
		return err;
	group = genl_ctrl_resolve_grp(events.socket, NECMON_FAMILY_NAME, NECMON_MCGRP_EVENTS);
	nl_socket_disable_seq_check(events.socket);
	nl_socket_disable_auto_ack(events.socket);
	nl_socket_set_buffer_size(events.socket, EVENT_BUFFER, 0);
	if (in_container)
		watch_new_buses();
	events.missed.count = 0;
	if (group < 0 || nl_socket_add_membership(events.socket, group))
		return -ENOPKG;
	/*
	 * The netlink controller announces that the module is unloaded. Its multicast group has the
	 * same ID as its family.
	 */
	nl_socket_add_membership(events.socket, GENL_ID_CTRL);
	return nl_socket_get_fd(events.socket);
}

/* Returns 1 if @event is about a bus that is new, 0 if the socket is readable, or a negative errno. */
static int wait_in_container(struct event *event)
{
	struct pollfd fd = { nl_socket_get_fd(events.socket), POLLIN, 0 };
	int ready;

	if (monotonic_ms() - events.looked_ms >= NEW_BUS_MS)
		watch_new_buses();
	if (events.returned < events.missed.count) {
		*event = ((struct event *)events.missed.items)[events.returned++];
		event->command = event->monitor.id ? NECMON_CMD_MONITOR_ADD_NTF :
						     NECMON_CMD_BUS_ADD_NTF;
		return 1;
	}
	events.missed.count = 0;
	events.returned = 0;
	ready = interrupt_poll(&fd, 1, NEW_BUS_MS);
	return ready > 0 ? 0 : ready ?: -ENOMSG;
}

int event_receive(struct event *event)
{
	struct replies replies = { .decode = decode_event, .items = event };
	int err = in_container ? wait_in_container(event) : 0;

	if (err)
		return MIN(err, 0);
	err = receive(events.socket, &replies) ?: replies.err;
	event->command = replies.command;
	/* The end of a bus may be among the events that were lost. */
	if (err == -ENOBUFS)
		memset(events.watched, 0, sizeof(events.watched));
	if (replies.count && replies.command == NECMON_CMD_BUS_DEL_NTF)
		events.watched[event->monitor.bus] = false;
	/* A bus that was detached just as we asked to watch it. */
	if (err == -ENODEV || (!err && !replies.count))
		return -ENOMSG;
	return err;
}
