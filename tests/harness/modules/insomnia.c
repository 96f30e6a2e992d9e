// SPDX-License-Identifier: GPL-2.0
/*
 * A device that refuses to suspend. A guest's root file system would not survive a real suspend,
 * since virtio-9p cannot resume. Devices go to sleep youngest first, so with this module loaded
 * only those that came after it do, and are then woken again.
 */
#include <linux/device.h>
#include <linux/module.h>

static int refuse(struct device *dev)
{
	return -ECANCELED;
}

static const struct dev_pm_ops insomnia_pm = { .suspend = refuse };
static struct class insomnia_class = { .name = "insomnia", .pm = &insomnia_pm };

static int __init insomnia_init(void)
{
	int err = class_register(&insomnia_class);

	if (err)
		return err;
	err = PTR_ERR_OR_ZERO(device_create(&insomnia_class, NULL, 0, NULL, "insomnia"));
	if (err)
		class_unregister(&insomnia_class);
	return err;
}
module_init(insomnia_init);

static void __exit insomnia_exit(void)
{
	device_destroy(&insomnia_class, 0);
	class_unregister(&insomnia_class);
}
module_exit(insomnia_exit);

MODULE_DESCRIPTION("A device that refuses to suspend");
MODULE_LICENSE("GPL");
