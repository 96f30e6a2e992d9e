// SPDX-License-Identifier: GPL-2.0
/* necmon: NEC MultiSync displays on an RS-232 line. docs/design.md is the map. */
#include <linux/module.h>
#include <linux/tty.h>

#include "backend/backend.h"
#include "device/device.h"
#include "frontend/frontend.h"
#include "version.h"
#include "watchdog/watchdog.h"

static const struct necmon_listener *const listeners[] = {
	&necmon_netlink_listener,
#ifdef CONFIG_NECMON_HWMON
	&necmon_hwmon_listener,
#endif
#ifdef CONFIG_NECMON_BACKLIGHT
	&necmon_backlight_listener,
#endif
#ifdef CONFIG_NECMON_WATCHDOG
	&necmon_wdt_listener,
#endif
	NULL,
};

static int __init necmon_init(void)
{
	struct necmon_frontends frontends = {
		.bus_groups = necmon_bus_groups,
		.monitor_groups = necmon_monitor_groups,
		.listeners = listeners,
	};
	int err;

	necmon_sysfs_controls_init();
	err = necmon_chardev_init(&frontends.major);
	if (err)
		return err;
	err = necmon_device_init(&frontends);
	if (err)
		goto err_chardev;
	err = necmon_netlink_init();
	if (err)
		goto err_device;
	err = necmon_ldisc_init();
	if (err)
		goto err_netlink;
	err = necmon_serdev_init();
	if (err)
		goto err_ldisc;
	return 0;

err_ldisc:
	necmon_ldisc_exit();
err_netlink:
	necmon_netlink_exit();
err_device:
	necmon_device_exit();
err_chardev:
	necmon_chardev_exit();
	return err;
}
module_init(necmon_init);

/* Each attached tty and each open device file holds the module, so only serdev buses are left. */
static void __exit necmon_exit(void)
{
	necmon_serdev_exit();
	necmon_ldisc_exit();
	necmon_netlink_exit();
	necmon_device_exit();
	necmon_chardev_exit();
}
module_exit(necmon_exit);

MODULE_DESCRIPTION("NEC MultiSync displays on RS-232");
MODULE_VERSION(NECMON_VERSION);
MODULE_LICENSE("GPL");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);
