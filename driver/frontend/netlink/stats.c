// SPDX-License-Identifier: GPL-2.0
/* The operation stats-get. */
#include "frontend/netlink/family.h"

#define ATTRIBUTE(NAME, name) NECMON_A_STATS_##NAME,

static const u16 stat_attrs[NECMON_STATS] = { NECMON_STAT_TABLE(ATTRIBUTE) };

static int necmon_nl_put_stats(struct sk_buff *skb, struct necmon_bus *bus)
{
	struct nlattr *nest = nla_nest_start(skb, NECMON_A_STATS);
	int err = 0;

	if (!nest)
		return -EMSGSIZE;
	necmon_bus_lock(bus);
	for (unsigned int i = 0; i < NECMON_STATS && !err; i++)
		err = nla_put_u64_64bit(skb, stat_attrs[i], bus->transport.stats[i],
					NECMON_A_STATS_PAD);
	necmon_bus_run_and_unlock(bus);
	nla_nest_end(skb, nest);
	return err;
}

static int necmon_nl_reply_stats(struct genl_info *info, struct necmon_bus *bus)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	void *start;

	if (!skb)
		return -ENOMEM;
	start = genlmsg_put_reply(skb, info, &necmon_family, 0, NECMON_CMD_STATS_GET);
	if (!start || nla_put_u32(skb, NECMON_A_BUS, bus->transport.number) ||
	    necmon_nl_put_stats(skb, bus)) {
		nlmsg_free(skb);
		return -EMSGSIZE;
	}
	genlmsg_end(skb, start);
	return genlmsg_reply(skb, info);
}

int necmon_netlink_stats_get(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, false);
	int err;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	err = necmon_nl_reply_stats(info, &bus_dev->bus);
	necmon_bus_dev_put(bus_dev);
	return err;
}
