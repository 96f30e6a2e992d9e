/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The watchdog of the display that holds this computer. docs/compute-module.md says what users get.
 *
 *            an ID is set             11-9B is read, and 11-9D if it is armed
 *   NONE --------------------> CHECKING ---------------------------------------> PRESENT
 *                                |   ^
 *      refused, or no answer     v   |  the display comes online, or comes on
 *                               LACKING
 *
 * The calls below only set want_armed and want_period. Urgent requests then write those to the
 * display, one frame at a time, until it holds them. So a call that fails or is interrupted just
 * restores the two fields: the same requests then undo whatever it changed on the display.
 *
 * All of this needs no monitor, so one that is found armed is fed before its display is identified.
 */
#ifndef NECMON_WATCHDOG_H
#define NECMON_WATCHDOG_H

#include <linux/wait.h>
#include <linux/watchdog.h>

#include "core/bus.h"

/* The period that a display can hold, in seconds. */
#define NECMON_PERIOD_STEP 10U
#define NECMON_PERIOD_MAX  300U

enum necmon_watchdog_state {
	NECMON_WATCHDOG_NONE,
	NECMON_WATCHDOG_CHECKING,
	NECMON_WATCHDOG_LACKING,
	NECMON_WATCHDOG_PRESENT,
};

/**
 * struct necmon_watchdog - a bus's watchdog, under the bus lock
 * @id: its display, or 0
 * @state: see above
 * @device: the watchdog device that has claimed it, or NULL
 * @armed: what the display holds, 0 or 1; %NECMON_UNKNOWN until a write to it is acknowledged
 * @period: likewise, in seconds
 * @want_armed: what it should hold
 * @want_period: likewise
 * @nowayout: a device with nowayout has left it armed
 * @shutting_down: the bus is about to end, so no device may claim it
 * @unclaimed: it was found armed, and neither a feeder nor the watchdog core pings; so we feed it
 * @seen_off: a user has read it as disarmed, and nobody has written to it since
 * @ping_due: a keep-alive is due
 * @pinged_in_flight: the last ping came too late for the frame in flight
 * @ping_refused: the display refused the last keep-alive
 * @pinged_at: when the last ping came
 * @check_until: when checking gives up
 * @retry_at: when the next try may go, after a failure
 * @failures: frames that have failed in a row
 * @error: why the last of them did
 * @changes: counts all that a sleeper may be waiting for
 * @wait: woken when that rises
 */
struct necmon_watchdog {
	unsigned int id;
	enum necmon_watchdog_state state;
	struct watchdog_device *device;
	int armed;
	int period;
	bool want_armed;
	int want_period;
	bool nowayout;
	bool shutting_down;
	bool unclaimed;
	bool seen_off;
	bool ping_due;
	bool pinged_in_flight;
	bool ping_refused;
	ktime_t pinged_at;
	ktime_t check_until;
	ktime_t retry_at;
	unsigned int failures;
	int error;
	unsigned int changes;
	wait_queue_head_t wait;
};

/* @watchdog is zeroed, and lives as long as @bus. */
void necmon_watchdog_init(struct necmon_watchdog *watchdog, struct necmon_bus *bus);

/* These need the bus lock. */

/* Whether it is armed, and nothing but a halt may disarm it. */
bool necmon_watchdog_is_nowayout(const struct necmon_watchdog *watchdog);

/* It still counts as armed while it is being disarmed, unless the display has stopped answering. */
bool necmon_watchdog_is_armed(struct necmon_bus *bus);

/*
 * Return: 0 if the watchdog may move to display @id, or go if that is 0. Otherwise -EBUSY since it
 * is armed, -EOPNOTSUPP since the kernel has no watchdog core, or -ENODEV.
 */
int necmon_watchdog_check_id(struct necmon_bus *bus, unsigned int id);

/*
 * Makes display @id the watchdog, and adds its monitor; 0 is none. It does not wait.
 * Return: as necmon_watchdog_check_id() and necmon_bus_add().
 */
int necmon_watchdog_set_id(struct necmon_bus *bus, unsigned int id);

/**
 * necmon_watchdog_tune() - call this last before changing the timing of a bus
 * @bus: the bus
 * @pacing: the new &enum necmon_pacing, or -1 if it stays or follows from @interval_ms
 * @interval_ms: the new tunable, or -1 if it stays
 * @timeout_ms: likewise
 *
 * Return: 0, or -EBUSY if keep-alives could then be too late for the period that is armed.
 */
int necmon_watchdog_tune(struct necmon_bus *bus, int pacing, int interval_ms, int timeout_ms);

/* The rest take the bus lock. */

/*
 * Waits until the watchdog's device is there, or has gone, unless its display does not answer.
 * Return: 0, -ERESTARTSYS, -ENODEV, or -EOPNOTSUPP if the display has no watchdog.
 */
int necmon_watchdog_wait_for_device(struct necmon_bus *bus);

/*
 * Gives the watchdog to @device, if display @id has it and no other device does. It then fills in
 * the device's timeouts. The watchdog core allows %WDOG_HW_RUNNING to be set only before a device is
 * registered, which @is_new tells. Return: whether it did.
 */
bool necmon_watchdog_claim(struct necmon_bus *bus, unsigned int id, struct watchdog_device *device,
			   bool is_new);

/* Whether display @id has the watchdog, and @device has claimed it; or none has, if that is NULL. */
bool necmon_watchdog_is_for(struct necmon_bus *bus, unsigned int id,
			    const struct watchdog_device *device);

/* Takes it back, and has it disarmed unless it is nowayout. This does not wait. */
void necmon_watchdog_release(struct necmon_bus *bus, const struct watchdog_device *device);

/* As in &struct watchdog_ops. */
enum necmon_watchdog_op {
	NECMON_WATCHDOG_START,
	NECMON_WATCHDOG_STOP,
	NECMON_WATCHDOG_PING,
	NECMON_WATCHDOG_SET_TIMEOUT,
};

/* Only the last takes a @timeout. They all fail with -ENODEV unless @device has the watchdog. */
int necmon_watchdog_call(struct necmon_bus *bus, struct watchdog_device *device,
			 enum necmon_watchdog_op op, unsigned int timeout);

/*
 * The bus is about to end, and then nobody can feed the watchdog. This disarms it, unless it is
 * nowayout and @force is false, and forgets it. It waits for 20 s at most, and ignores signals:
 * the caller may be a process that has been killed.
 */
void necmon_watchdog_shutdown(struct necmon_bus *bus, bool force);

/* device.c: gives the display that has the watchdog a watchdog device. */
extern const struct necmon_listener necmon_wdt_listener;

#endif
