// SPDX-License-Identifier: GPL-2.0
/*
 * A device that refuses to suspend. A guest's root file system would not survive a real suspend,
 * since virtio-9p cannot resume. Devices are suspended in reverse order of registration, so only
 * those registered after this one are suspended, and then resumed.
 */
#include <linux/device.h>
#include <linux/module.h>

static int refuse(struct device *dev)
{
	return -ECANCELED;
}

static const struct dev_pm_ops fail_suspend_pm = { .suspend = refuse };
static struct class fail_suspend_class = { .name = "fail_suspend", .pm = &fail_suspend_pm };

static int __init fail_suspend_init(void)
{
	int err = class_register(&fail_suspend_class);

	if (err)
		return err;
	err = PTR_ERR_OR_ZERO(device_create(&fail_suspend_class, NULL, 0, NULL, "fail_suspend"));
	if (err)
		class_unregister(&fail_suspend_class);
	return err;
}
module_init(fail_suspend_init);

static void __exit fail_suspend_exit(void)
{
	device_destroy(&fail_suspend_class, 0);
	class_unregister(&fail_suspend_class);
}
module_exit(fail_suspend_exit);

MODULE_DESCRIPTION("A device that refuses to suspend");
MODULE_LICENSE("GPL");
