/* SPDX-License-Identifier: GPL-2.0 */
/* The display that is this computer's watchdog, and its device. */
#ifndef NECCTL_WATCHDOG_H
#define NECCTL_WATCHDOG_H

#include "base/bus.h"
#include "controls/control.h"
#include "base/monitor.h"

/* Whether @monitor is its bus's watchdog; or is a broadcast on a bus that has one. */
bool watchdog_is_on(const struct monitor *monitor);

/* Whether the driver sets @control on @monitor, so that a change behind its back is dangerous. */
bool watchdog_owns(const struct monitor *monitor, const struct control *control);

/* Disarms the watchdog of @bus, and reads that back. Returns 0, or an error that it has reported. */
int watchdog_disarm(const struct bus *bus);

/* Returns the name of @monitor's watchdog device, as "watchdog1"; empty if it has none. */
struct text watchdog_device(const struct monitor *monitor);

#endif
