// SPDX-License-Identifier: GPL-2.0
#include "frontend/netlink/family.h"

#include <linux/module.h>

#include "frontend/raw/chardev.h"

#define ATTRIBUTE(NAME, ...) NECMON_A_##NAME,

const u16 necmon_tunable_attrs[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(ATTRIBUTE) };

static const struct genl_multicast_group groups[] = { { .name = NECMON_MCGRP_EVENTS } };

struct genl_family necmon_family __ro_after_init = {
	.name = NECMON_FAMILY_NAME,
	.version = NECMON_FAMILY_VERSION,
	.module = THIS_MODULE,
	.parallel_ops = true,
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

bool necmon_netlink_has_device(struct genl_info *info, struct necmon_bus_dev *bus_dev)
{
	const struct nlattr *fd = info->attrs[NECMON_A_FD];

	return fd && necmon_chardev_grants(nla_get_u32(fd), bus_dev);
}

struct necmon_bus_dev *necmon_netlink_get_bus(struct sk_buff *skb, struct genl_info *info,
					      bool changes)
{
	struct necmon_bus_dev *bus_dev;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_BUS)) {
		GENL_SET_ERR_MSG(info, "no bus is named");
		return ERR_PTR(-EINVAL);
	}
	bus_dev = necmon_bus_dev_get(nla_get_u32(info->attrs[NECMON_A_BUS]));
	if (!bus_dev) {
		NL_SET_ERR_MSG_ATTR(info->extack, info->attrs[NECMON_A_BUS], "no such bus");
		return ERR_PTR(-ENODEV);
	}
	/* Try the descriptor first, since a failed check of a capability may be audited. */
	if (changes && !necmon_netlink_has_device(info, bus_dev) &&
	    !netlink_capable(skb, CAP_NET_ADMIN)) {
		GENL_SET_ERR_MSG(info, "needs CAP_NET_ADMIN, or the bus's device open for writing");
		necmon_bus_dev_put(bus_dev);
		return ERR_PTR(-EPERM);
	}
	return bus_dev;
}
