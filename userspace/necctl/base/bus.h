/* SPDX-License-Identifier: GPL-2.0 */
/* A bus, as the driver reports it: one line with its displays. */
#ifndef NECMON_LIB_BUS_H
#define NECMON_LIB_BUS_H

#include <sys/types.h>

#include "base/ids.h"

#define ANY_BUS	     (-1)
#define ADDRESS_SIZE 280

/*
 * @number: the N of necmonN
 * @tty: the name of its tty; empty if the device tree made the bus
 * @serdev: for such a bus, the name of its serdev device; otherwise empty
 * @address: for a LAN bus, as "tcp://HOST:PORT"; otherwise empty
 * @relay_error: for a LAN bus, why its last frame was not delivered, as a positive errno; or 0
 * @device: the tty's device number, or 0
 * @scan: the IDs still to probe
 * @pending: the IDs that were found or added, but are not listed yet
 * @busy: the IDs whose requests wait because of a slow operation
 * @garbled: the IDs whose last request drew only bytes that are no frames
 * @interval_ms: the pause before each frame
 * @settle_ms: the time between tries at a busy display
 * @verify: writes are confirmed unless they ask otherwise
 * @watchdog_id: the display that is to be this computer's watchdog, or 0
 * @watchdog_armed: it restarts this computer unless it is fed
 * @watchdog_nowayout: and only a halt will disarm it
 */
struct bus {
	int number;
	char tty[64];
	char serdev[64];
	char address[ADDRESS_SIZE];
	int relay_error;
	dev_t device;
	struct ids scan;
	struct ids pending;
	struct ids busy;
	struct ids garbled;
	int interval_ms;
	int settle_ms;
	bool verify;
	unsigned int watchdog_id;
	bool watchdog_armed;
	bool watchdog_nowayout;
};

/* What users call the bus: its LAN address, its serdev device or its tty. */
static inline const char *bus_endpoint(const struct bus *bus)
{
	return *bus->address ? bus->address : *bus->serdev ? bus->serdev : bus->tty;
}

/* About how long a request takes: the pause, then the frame, the display and its reply. */
static inline int bus_request_ms(const struct bus *bus)
{
	return bus->interval_ms + 70;
}

static inline bool bus_is_scanning(const struct bus *bus)
{
	return bus->scan.count || bus->pending.count;
}

#endif
