// SPDX-License-Identifier: GPL-2.0
/* The generic netlink family: its operations, and the attributes that each accepts. */
#include "frontend/netlink/family.h"

#include <linux/module.h>

#include "frontend/frontend.h"

#define ATTRIBUTE(NAME, ...) NECMON_A_##NAME,

const u16 necmon_tunable_attrs[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(ATTRIBUTE) };

#define LIST_LEN_MAX   511
#define LABELS_LEN_MAX (NECMON_ID_MAX * (sizeof("100=") + NECMON_LABEL_SIZE))

#define MONITOR_ID	   NLA_POLICY_RANGE(NLA_U32, 1, NECMON_ID_MAX)
#define GROUP		   NLA_POLICY_RANGE(NLA_U32, 1, NECMON_GROUP_MAX)
#define FLAGS(more)	   NLA_POLICY_MASK(NLA_U32, NECMON_F_REPEATABLE | (more))
#define READ_FLAGS	   (NECMON_F_FRESH | NECMON_F_UNEXPLAINED)
#define WRITE_FLAGS	   (NECMON_F_SLOW | NECMON_F_VERIFY | NECMON_F_NO_VERIFY | NECMON_F_OUTCOMES)
#define OPCODE		   NLA_POLICY_MASK(NLA_U32, U16_MAX)
#define SELECTION	   NLA_POLICY_RANGE(NLA_U32, 1, U8_MAX)
#define BODY		   NLA_POLICY_RANGE(NLA_BINARY, 1, NECMON_BODY_MAX)
#define TUNABLE(NAME, ...) [NECMON_A_##NAME] = { .type = NLA_U32 },

/* All have the full size, so that a handler may look for any attribute. */
static const struct nla_policy bus_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_FD] = { .type = NLA_U32 },
};

static const struct nla_policy bus_set_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_FD] = { .type = NLA_U32 },
	[NECMON_A_SCAN] = { .type = NLA_NUL_STRING, .len = LIST_LEN_MAX },
	[NECMON_A_ADD] = { .type = NLA_NUL_STRING, .len = LIST_LEN_MAX },
	[NECMON_A_REMOVE] = { .type = NLA_NUL_STRING, .len = LIST_LEN_MAX },
	[NECMON_A_DECLARE] = { .type = NLA_NUL_STRING, .len = LIST_LEN_MAX },
	[NECMON_A_ADDRESS] = { .type = NLA_NUL_STRING, .len = NECMON_ADDRESS_SIZE - 1 },
	[NECMON_A_RELAYED] = { .type = NLA_U32 },
	[NECMON_A_RELAY_ERROR] = NLA_POLICY_MAX(NLA_U32, MAX_ERRNO),
	[NECMON_A_PACING] = NLA_POLICY_MAX(NLA_U32, NECMON_PACING_FIXED),
	[NECMON_A_WATCHDOG_ID] = NLA_POLICY_MAX(NLA_U32, NECMON_ID_MAX),
	NECMON_TUNABLE_TABLE(TUNABLE)
};

static const struct nla_policy label_set_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_FD] = { .type = NLA_U32 },
	[NECMON_A_LABELS] = { .type = NLA_NUL_STRING, .len = LABELS_LEN_MAX },
};

static const struct nla_policy monitor_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_ID] = MONITOR_ID,
	[NECMON_A_FD] = { .type = NLA_U32 },
};

static const struct nla_policy param_get_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 }, [NECMON_A_ID] = MONITOR_ID,
	[NECMON_A_FLAGS] = FLAGS(READ_FLAGS), [NECMON_A_OPCODE] = OPCODE,
	[NECMON_A_SELECTION] = SELECTION,     [NECMON_A_FD] = { .type = NLA_U32 },
};

static const struct nla_policy param_set_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_ID] = MONITOR_ID,
	[NECMON_A_GROUP] = GROUP,
	[NECMON_A_ALL] = { .type = NLA_FLAG },
	[NECMON_A_FD] = { .type = NLA_U32 },
	[NECMON_A_FLAGS] = FLAGS(WRITE_FLAGS | NECMON_F_MERGEABLE | NECMON_F_UNCHECKED),
	[NECMON_A_OPCODE] = OPCODE,
	[NECMON_A_SELECTION] = SELECTION,
	[NECMON_A_VALUE] = { .type = NLA_U32 },
};

static const struct nla_policy status_get_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_ID] = MONITOR_ID,
	[NECMON_A_FD] = { .type = NLA_U32 },
	[NECMON_A_FLAGS] = FLAGS(READ_FLAGS | NECMON_F_OPTIONAL),
	[NECMON_A_BODY] = BODY,
};

static const struct nla_policy command_policy[NECMON_A_MAX + 1] = {
	[NECMON_A_BUS] = { .type = NLA_U32 },
	[NECMON_A_ID] = MONITOR_ID,
	[NECMON_A_GROUP] = GROUP,
	[NECMON_A_ALL] = { .type = NLA_FLAG },
	[NECMON_A_FD] = { .type = NLA_U32 },
	[NECMON_A_FLAGS] = FLAGS(WRITE_FLAGS | NECMON_F_RAW | NECMON_F_OPTIONAL | NECMON_F_NOTICE),
	[NECMON_A_FRAME_TYPE] = { .type = NLA_U8 },
	[NECMON_A_BODY] = BODY,
};

/* clang-format off */
static const struct genl_ops ops[] = {
	{ .cmd = NECMON_CMD_BUS_GET, .doit = necmon_netlink_bus_get,
	  .dumpit = necmon_netlink_bus_dump,
	  .policy = bus_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_BUS_SET, .doit = necmon_netlink_bus_set,
	  .policy = bus_set_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_MONITOR_GET, .doit = necmon_netlink_monitor_get,
	  .dumpit = necmon_netlink_monitor_dump,
	  .policy = monitor_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_PARAM_GET, .doit = necmon_netlink_query,
	  .policy = param_get_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_PARAM_SET, .doit = necmon_netlink_query,
	  .policy = param_set_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_STATUS_GET, .doit = necmon_netlink_query,
	  .policy = status_get_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_COMMAND, .doit = necmon_netlink_query,
	  .policy = command_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_STATS_GET, .doit = necmon_netlink_stats_get,
	  .policy = bus_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_MONITOR_LOCK, .doit = necmon_netlink_lock,
	  .policy = monitor_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_MONITOR_UNLOCK, .doit = necmon_netlink_lock,
	  .policy = monitor_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_BUS_WATCH, .doit = necmon_netlink_watch,
	  .policy = bus_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_LABEL_GET, .dumpit = necmon_netlink_label_dump,
	  .policy = bus_policy, .maxattr = NECMON_A_MAX },
	{ .cmd = NECMON_CMD_LABEL_SET, .doit = necmon_netlink_label_set,
	  .policy = label_set_policy, .maxattr = NECMON_A_MAX },
};

/* clang-format on */

static const struct genl_multicast_group groups[] = { { .name = NECMON_MCGRP_EVENTS } };

struct genl_family necmon_family __ro_after_init = {
	.name = NECMON_FAMILY_NAME,
	.version = NECMON_FAMILY_VERSION,
	.module = THIS_MODULE,
	.netnsok = true,
	.parallel_ops = true,
	.ops = ops,
	.n_ops = ARRAY_SIZE(ops),
	.mcgrps = groups,
	.n_mcgrps = ARRAY_SIZE(groups),
};

static int necmon_nl_socket_event(struct notifier_block *block, unsigned long event, void *data)
{
	const struct netlink_notify *notify = data;

	if (event == NETLINK_URELEASE && notify->protocol == NETLINK_GENERIC)
		necmon_netlink_cancel_orphans();
	return NOTIFY_DONE;
}

static struct notifier_block socket_notifier = { .notifier_call = necmon_nl_socket_event };

int __init necmon_netlink_init(void)
{
	int err = netlink_register_notifier(&socket_notifier);

	if (err)
		return err;
	err = genl_register_family(&necmon_family);
	if (err)
		netlink_unregister_notifier(&socket_notifier);
	return err;
}

void necmon_netlink_exit(void)
{
	genl_unregister_family(&necmon_family);
	netlink_unregister_notifier(&socket_notifier);
}
