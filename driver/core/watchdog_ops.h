/* SPDX-License-Identifier: GPL-2.0 */
/* What users, the watchdog device and a bus's end ask of the watchdog, and their waits for it. */
#ifndef NECMON_WATCHDOG_OPS_H
#define NECMON_WATCHDOG_OPS_H

#include "core/state.h"

/* These three need the bus lock. */

/* It still counts as armed while it is being disarmed, unless the display has stopped answering. */
bool necmon_watchdog_is_armed(struct necmon_bus *bus);

/*
 * Return: 0 if the watchdog may move to display @id, or go if that is 0. Otherwise -EBUSY since it
 * is armed, -EOPNOTSUPP since the kernel has no watchdog core, or -ENODEV.
 */
int necmon_watchdog_check_id(struct necmon_bus *bus, unsigned int id);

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

/* Takes it back, and has it disarmed unless there is no way out. This does not wait. */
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
 * The bus is about to end, and then nobody can feed the watchdog. This disarms it, unless there is
 * no way out and @force is false, and forgets it. It waits for 20 s at most, and ignores signals:
 * the caller may be a process that has been killed.
 */
void necmon_watchdog_leave(struct necmon_bus *bus, bool force);

#endif
