/* SPDX-License-Identifier: GPL-2.0 */
/* The device of a monitor, and its uevents. */
#ifndef NECMON_MONITOR_DEV_H
#define NECMON_MONITOR_DEV_H

#include "device/device.h"

extern const struct necmon_hotplug_ops necmon_monitor_dev_ops;

#endif
