/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Relaying bytes between a pty and a display's TCP port, so that the driver can treat a LAN display
 * as a serial one.
 */
#ifndef NECCTL_RELAY_H
#define NECCTL_RELAY_H

#include "base/address.h"

/*
 * @allow_offline: relay_open() only warns if it cannot connect
 * @master: the pty's master, or -1 if the bus has no relay
 * @socket: the connection, or -1 while there is none
 * @last_io_ms: when the connection was made, or last carried data
 * @tx_bytes: how many bytes have been read from @master, modulo 2^32
 * @in_flight: the last of them were sent, but may yet be lost
 * @has_outcome: they were delivered or dropped; the holder tells the driver and clears this
 * @error: why they were dropped, as a positive errno; or 0
 */
struct relay {
	struct lan_address address;
	bool allow_offline;
	int master;
	int socket;
	long long last_io_ms;
	u32 tx_bytes;
	bool in_flight;
	bool has_outcome;
	int error;
};

/*
 * Connects and creates the pty. @path gets its slave, and needs PATH_MAX bytes. Returns 0, or a
 * negative errno with the cause in @why.
 */
int relay_open(struct relay *relay, char *path, const char **why);

/* Call when @master is readable. Reconnects if need be. */
void relay_send(struct relay *relay);

/* Call when @socket is readable, which includes its being closed by the display. */
void relay_receive(struct relay *relay);

/*
 * Decides the outcome of the bytes in flight, and closes an idle connection. Returns the
 * milliseconds until the next call, or -1 for none.
 */
int relay_run_timers(struct relay *relay);

void relay_close(struct relay *relay);

#endif
