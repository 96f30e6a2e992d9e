/* SPDX-License-Identifier: GPL-2.0 */
/* A pty whose far end is a display's LAN port, so that the driver can treat it as a line. */
#ifndef NECCTL_BRIDGE_H
#define NECCTL_BRIDGE_H

#include "lib/text.h"

#define BRIDGE_SCHEME "tcp://"

/**
 * struct bridge - the two ends
 * @host: the display's name or address
 * @service: its TCP port
 * @master: the pty's master, or -1 if this is no bridge
 * @socket: the connection, or -1 while there is none
 * @last_io_ms: when it was made, or last carried something
 * @tx_bytes: how many bytes have been read from @master, modulo 2^32
 * @in_flight: the last of them were sent, and may yet turn out to be lost
 * @has_outcome: they were delivered or dropped; cleared by whoever tells the driver
 * @error: why they were dropped, as a positive errno; or 0
 */
struct bridge {
	char host[256];
	char service[8];
	int master;
	int socket;
	long long last_io_ms;
	u32 tx_bytes;
	bool in_flight;
	bool has_outcome;
	int error;
};

/**
 * bridge_parse() - read an address
 * @bridge: where to
 * @address: "HOST", "HOST:PORT" or "[IPV6]:PORT"
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int bridge_parse(struct bridge *bridge, const char *address, struct text *why);

/* The address in full, as "tcp://HOST:PORT". */
struct text bridge_address(const struct bridge *bridge);

/* Whether an address, which starts with tcp://, leads to the same display, under any name. */
bool bridge_matches(const struct bridge *bridge, const char *address);

/**
 * bridge_open() - connect, and make the pty
 * @bridge: from bridge_parse()
 * @path: set to the pty's slave; room for %PATH_MAX characters
 * @why: the cause of a failure and what to do
 *
 * Return: 0 or a negative errno.
 */
int bridge_open(struct bridge *bridge, char *path, struct text *why);

/**
 * bridge_send() - pass on what the driver wrote, connecting again if need be
 * @bridge: the bridge, whose master is readable
 */
void bridge_send(struct bridge *bridge);

/**
 * bridge_receive() - pass on what the display sent, or notice that it has closed the connection
 * @bridge: the bridge, whose socket is readable
 */
void bridge_receive(struct bridge *bridge);

/**
 * bridge_run_timers() - do what falls due with time: settle what is in flight, end an idle connection
 * @bridge: the bridge
 *
 * Return: in how many milliseconds to call again, or -1 for never.
 */
int bridge_run_timers(struct bridge *bridge);

/**
 * bridge_close() - close both ends
 * @bridge: the bridge
 */
void bridge_close(struct bridge *bridge);

#endif
