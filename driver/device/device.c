// SPDX-License-Identifier: GPL-2.0
#include "device/device.h"

#include "core/watchdog_ops.h"

/* A watchdog that stayed armed would start a computer that was halted, even with nowayout. */
static int necmon_device_shutdown(struct device *dev)
{
	/* Only a bus has a device number. */
	if (dev->devt)
		necmon_watchdog_leave(&necmon_to_bus_dev(dev)->bus, system_state != SYSTEM_RESTART);
	return 0;
}

struct class necmon_class = { .name = "necmon", .shutdown_pre = necmon_device_shutdown };
struct necmon_frontends necmon_frontends __ro_after_init;

int __init necmon_device_init(const struct necmon_frontends *frontends)
{
	necmon_frontends = *frontends;
	return class_register(&necmon_class);
}

void necmon_device_exit(void)
{
	necmon_call_listeners(exit);
	class_unregister(&necmon_class);
}
