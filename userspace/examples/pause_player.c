// SPDX-License-Identifier: GPL-2.0
/*
 * Switch a display on and select the player's input; then pause the player while it is not shown.
 *
 *	cc -o pause_player pause_player.c $(pkg-config --cflags --libs libnl-genl-3.0)
 *	./pause_player /dev/necmon0 1 0x11
 *
 * That is monitor ID 1 and HDMI; "necctl controls --json 00-60" has the inputs' numbers.
 *
 * It prints "resume", "pause offline", "pause off" or "pause input", at first and at each change. If
 * the display is removed or its port is detached, it prints "pause gone" and fails: have it restarted.
 *
 * It needs nothing but the right to write to the device, so it also works in a container.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <necmon.h>
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

/* From NEC's protocol. */
#define COMMAND_POWER_ON "C203D60001"
#define OPCODE_INPUT	 0x0060
#define POWER_ON	 1

#define RETRY_MS 5000

struct display {
	int device;
	unsigned int bus;
	unsigned int id;
	int family;
	struct nl_sock *requests;
	struct nl_sock *events;
};

struct reply {
	bool done;
	int error; /* an errno, or 0 */
	bool online;
	unsigned int power; /* 0 if unknown */
	unsigned int value;
};

/* Put the call to your own player here. */
static void tell_player(const char *message)
{
	if (puts(message) == EOF || fflush(stdout))
		err(EXIT_FAILURE, "cannot tell the player");
}

static void check_libnl(int result)
{
	if (result < 0)
		errx(EXIT_FAILURE, "netlink: %s", nl_geterror(result));
}

static int on_reply(struct nl_msg *msg, void *arg)
{
	struct nlattr *attrs[NECMON_A_MAX + 1];
	struct reply *reply = arg;

	check_libnl(genlmsg_parse(nlmsg_hdr(msg), 0, attrs, NECMON_A_MAX, NULL));
	if (attrs[NECMON_A_ONLINE])
		reply->online = nla_get_u8(attrs[NECMON_A_ONLINE]);
	if (attrs[NECMON_A_POWER])
		reply->power = nla_get_u32(attrs[NECMON_A_POWER]);
	if (attrs[NECMON_A_VALUE])
		reply->value = nla_get_u32(attrs[NECMON_A_VALUE]);
	return NL_OK;
}

static int on_ack(struct nl_msg *msg __attribute__((unused)), void *arg)
{
	struct reply *reply = arg;

	reply->done = true;
	return NL_STOP;
}

/* Keeps the driver's errno, which libnl's own codes would blur. */
static int on_error(struct sockaddr_nl *peer __attribute__((unused)), struct nlmsgerr *error,
		    void *arg)
{
	struct reply *reply = arg;

	reply->error = -error->error;
	reply->done = true;
	return NL_SKIP;
}

/* The open device is what entitles a program to the bus. */
static struct nl_msg *bus_request(const struct display *display, int command)
{
	struct nl_msg *msg = nlmsg_alloc();

	if (!msg || !genlmsg_put(msg, NL_AUTO_PORT, NL_AUTO_SEQ, display->family, 0, 0, command,
				 NECMON_FAMILY_VERSION))
		errx(EXIT_FAILURE, "out of memory");
	check_libnl(nla_put_u32(msg, NECMON_A_BUS, display->bus));
	check_libnl(nla_put_u32(msg, NECMON_A_FD, display->device));
	return msg;
}

static struct nl_msg *display_request(const struct display *display, int command)
{
	struct nl_msg *msg = bus_request(display, command);

	check_libnl(nla_put_u32(msg, NECMON_A_ID, display->id));
	return msg;
}

/* Sends and frees a request, and waits for its end. A write ends once the display holds the value. */
static struct reply transact(struct nl_sock *sock, struct nl_msg *msg)
{
	struct nl_cb *callbacks = nl_socket_get_cb(sock);
	struct reply reply = { 0 };

	nl_cb_set(callbacks, NL_CB_VALID, NL_CB_CUSTOM, on_reply, &reply);
	nl_cb_set(callbacks, NL_CB_ACK, NL_CB_CUSTOM, on_ack, &reply);
	nl_cb_err(callbacks, NL_CB_CUSTOM, on_error, &reply);
	check_libnl(nl_send_auto(sock, msg));
	while (!reply.done)
		check_libnl(nl_recvmsgs(sock, callbacks));
	nl_cb_put(callbacks);
	nlmsg_free(msg);
	return reply;
}

/* For a request that goes on the line. All of ours are safe to repeat if a reply is lost. */
static struct reply ask_display(const struct display *display, struct nl_msg *msg)
{
	check_libnl(nla_put_u32(msg, NECMON_A_FLAGS, NECMON_F_REPEATABLE));
	return transact(display->requests, msg);
}

static struct reply switch_on(const struct display *display)
{
	struct nl_msg *msg = display_request(display, NECMON_CMD_COMMAND);

	check_libnl(nla_put(msg, NECMON_A_BODY, strlen(COMMAND_POWER_ON), COMMAND_POWER_ON));
	return ask_display(display, msg);
}

static struct reply set_input(const struct display *display, unsigned int input)
{
	struct nl_msg *msg = display_request(display, NECMON_CMD_PARAM_SET);

	check_libnl(nla_put_u32(msg, NECMON_A_OPCODE, OPCODE_INPUT));
	check_libnl(nla_put_u32(msg, NECMON_A_VALUE, input));
	return ask_display(display, msg);
}

static struct reply get_input(const struct display *display)
{
	struct nl_msg *msg = display_request(display, NECMON_CMD_PARAM_GET);

	check_libnl(nla_put_u32(msg, NECMON_A_OPCODE, OPCODE_INPUT));
	return ask_display(display, msg);
}

/* Finds the message for the player. Returns 0 or an errno. */
static int check(const struct display *display, unsigned int input, const char **message)
{
	struct reply reply = transact(display->requests,
				      display_request(display, NECMON_CMD_MONITOR_GET));

	if (reply.error)
		return reply.error;
	if (!reply.online) {
		*message = "pause offline";
	} else if (reply.power && reply.power != POWER_ON) {
		*message = "pause off";
	} else {
		reply = get_input(display);
		*message = reply.value == input ? "resume" : "pause input";
	}
	return reply.error;
}

/*
 * An event only tells us to check again. So it does not matter what it says, nor if some were lost
 * because they came faster than we read them, which is ENOBUFS.
 * Returns false if the port was detached.
 */
static bool wait_for_event(const struct display *display, int timeout_ms)
{
	struct pollfd fds[] = {
		{ .fd = nl_socket_get_fd(display->events), .events = POLLIN },
		{ .fd = display->device }, /* for POLLHUP */
	};

	if (poll(fds, 2, timeout_ms) < 0 && errno != EINTR)
		err(EXIT_FAILURE, "poll");
	while (recv(fds[0].fd, NULL, 0, MSG_DONTWAIT) >= 0 || errno == ENOBUFS)
		continue;
	if (errno != EAGAIN)
		err(EXIT_FAILURE, "cannot receive events");
	return !fds[1].revents;
}

/* Returns when the display is gone. */
static void follow(const struct display *display, unsigned int input)
{
	const char *message = "", *told = "";
	int error;

	do {
		error = check(display, input, &message);
		if (error == ENODEV)
			return;
		if (error) {
			/* No event follows if the line was only noisy, so ask again in a while. */
			warnx("cannot read the display: %s", strerror(error));
		} else if (strcmp(message, told) != 0) {
			tell_player(message);
			told = message;
		}
	} while (wait_for_event(display, error ? RETRY_MS : -1));
}

static struct reply require(struct reply reply, const char *step)
{
	if (reply.error)
		errx(EXIT_FAILURE, "cannot %s: %s", step, strerror(reply.error));
	return reply;
}

static struct nl_sock *open_socket(void)
{
	struct nl_sock *sock = nl_socket_alloc();

	if (!sock)
		errx(EXIT_FAILURE, "out of memory");
	check_libnl(genl_connect(sock));
	return sock;
}

static struct display open_display(const char *path, unsigned int id)
{
	struct display display = { .device = open(path, O_RDWR | O_CLOEXEC), .id = id };
	struct stat status;

	if (display.device < 0 || fstat(display.device, &status))
		err(EXIT_FAILURE, "%s", path);
	display.bus = minor(status.st_rdev);
	display.requests = open_socket();
	display.family = genl_ctrl_resolve(display.requests, NECMON_FAMILY_NAME);
	check_libnl(display.family);

	/* Events have the sequence number 0, and one may come before the acknowledgment. */
	display.events = open_socket();
	nl_socket_disable_seq_check(display.events);
	require(transact(display.events, bus_request(&display, NECMON_CMD_BUS_WATCH)),
		"watch the bus");
	return display;
}

static unsigned int parse_number(const char *text)
{
	char *end;
	long number = strtol(text, &end, strpbrk(text, "xX") ? 16 : 10);

	if (*end || number < 1 || number > 0xff)
		errx(EXIT_FAILURE, "'%s' is no number from 1 to 255", text);
	return number;
}

int main(int argc, char **argv)
{
	struct display display;
	unsigned int input;

	if (argc != 4)
		errx(EXIT_FAILURE, "usage: pause_player DEVICE ID INPUT");
	input = parse_number(argv[3]);
	display = open_display(argv[1], parse_number(argv[2]));

	require(switch_on(&display), "switch it on");
	/* No sleep is needed: the driver holds this back until the display has warmed up. */
	require(set_input(&display, input), "select the input");
	/* An input may have two numbers: early models take 0x04 for HDMI, and report 0x11. */
	input = require(get_input(&display), "read the input").value;

	follow(&display, input);
	tell_player("pause gone");
	errx(EXIT_FAILURE, "cannot follow it: %s", strerror(ENODEV));
}
