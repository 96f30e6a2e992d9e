// SPDX-License-Identifier: GPL-2.0
/* necmon: NEC MultiSync displays on an RS-232 line. docs/architecture.md is the map. */
#include <linux/module.h>

#include "frontend/raw/chardev.h"
#include "frontend/netlink/netlink.h"
#include "device/bus_dev.h"
#include "frontend/sysfs/sysfs.h"
#include "backend/ldisc/ldisc.h"
#include "version.h"

static int __init necmon_init(void)
{
	int err;

	necmon_sysfs_controls_init();
	err = class_register(&necmon_class);
	if (err)
		return err;
	err = necmon_chardev_init();
	if (err)
		goto err_class;
	err = necmon_netlink_init();
	if (err)
		goto err_chardev;
	err = necmon_ldisc_init();
	if (err)
		goto err_netlink;
	return 0;

err_netlink:
	necmon_netlink_exit();
err_chardev:
	necmon_chardev_exit();
err_class:
	class_unregister(&necmon_class);
	return err;
}
module_init(necmon_init);

/* Each attached tty and each open device file holds the module, so no port is left. */
static void __exit necmon_exit(void)
{
	necmon_ldisc_exit();
	necmon_netlink_exit();
	necmon_chardev_exit();
	class_unregister(&necmon_class);
}
module_exit(necmon_exit);

MODULE_DESCRIPTION("NEC MultiSync displays on RS-232");
MODULE_VERSION(NECMON_VERSION);
MODULE_LICENSE("GPL");
MODULE_ALIAS_LDISC(N_DEVELOPMENT);
