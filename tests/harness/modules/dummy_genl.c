// SPDX-License-Identifier: GPL-2.0
/*
 * An empty generic netlink family. Registering one waits until no generic netlink handler is
 * running, so loading this module hangs if necmon's handlers sleep while a request is queued.
 */
#include <linux/module.h>
#include <net/genetlink.h>

static struct genl_family family __ro_after_init = {
	.name = KBUILD_MODNAME,
	.module = THIS_MODULE,
};

static int __init dummy_genl_init(void)
{
	return genl_register_family(&family);
}
module_init(dummy_genl_init);

static void __exit dummy_genl_exit(void)
{
	genl_unregister_family(&family);
}
module_exit(dummy_genl_exit);

MODULE_DESCRIPTION("An empty generic netlink family, for necmon's tests");
MODULE_LICENSE("GPL");
