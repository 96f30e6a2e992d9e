// SPDX-License-Identifier: GPL-2.0
#include "device/device.h"

struct class necmon_class = { .name = "necmon" };
struct necmon_frontends necmon_frontends __ro_after_init;

int __init necmon_device_init(const struct necmon_frontends *frontends)
{
	necmon_frontends = *frontends;
	return class_register(&necmon_class);
}

void necmon_device_exit(void)
{
	class_unregister(&necmon_class);
}
