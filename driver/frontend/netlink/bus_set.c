// SPDX-License-Identifier: GPL-2.0
/* The operation bus-set. It checks all attributes before it applies any. */
#include "core/watchdog_ops.h"
#include "frontend/netlink/family.h"

/* In the order in which they take effect. */
enum {
	LIST_REMOVE,
	LIST_DECLARE,
	LIST_SCAN,
	LIST_ADD,
	LISTS
};

static const u16 list_attrs[LISTS] = {
	NECMON_A_REMOVE,
	NECMON_A_DECLARE,
	NECMON_A_SCAN,
	NECMON_A_ADD,
};

struct lists {
	DECLARE_BITMAP(ids[LISTS], NECMON_IDS);
};

static int necmon_nl_check_changes(struct genl_info *info, struct lists *lists)
{
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++) {
		const struct nlattr *attr = info->attrs[necmon_tunable_attrs[i]];
		int err = attr ? necmon_tunable_check(i, nla_get_u32(attr)) : 0;

		if (err) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr, "out of range");
			return err;
		}
	}
	for (unsigned int i = 0; i < LISTS; i++) {
		const struct nlattr *attr = info->attrs[list_attrs[i]];

		if (attr && necmon_ids_parse(nla_data(attr), lists->ids[i])) {
			NL_SET_ERR_MSG_ATTR(info->extack, attr, "not a list of IDs from 1 to 100");
			return -EINVAL;
		}
	}
	return 0;
}

static int necmon_nl_check_relay(struct genl_info *info, const struct necmon_bus_dev *bus_dev)
{
	struct nlattr **attrs = info->attrs;

	if (attrs[NECMON_A_RELAY_ERROR] && GENL_REQ_ATTR_CHECK(info, NECMON_A_RELAYED)) {
		GENL_SET_ERR_MSG(info, "a relay's error goes with its count of bytes");
		return -EINVAL;
	}
	/* Only a bus on a pty has no parent device. */
	if ((attrs[NECMON_A_ADDRESS] || attrs[NECMON_A_RELAYED]) && bus_dev->dev.parent) {
		GENL_SET_ERR_MSG(info, "only a pty can have a relay");
		return -EOPNOTSUPP;
	}
	return 0;
}

/* Return: -1 if it is not given. */
static int necmon_nl_number(const struct genl_info *info, int type)
{
	return info->attrs[type] ? nla_get_u32(info->attrs[type]) : -1;
}

/* Nothing may fail between this and the change of the tunables. */
static int necmon_nl_check_watchdog(struct genl_info *info, struct necmon_bus *bus)
{
	int id = necmon_nl_number(info, NECMON_A_WATCHDOG_ID);
	int err = id < 0 ? 0 : necmon_watchdog_check_id(bus, id);

	if (err == -EBUSY)
		GENL_SET_ERR_MSG(info, "the watchdog is armed");
	if (err == -EOPNOTSUPP)
		GENL_SET_ERR_MSG(info, "the driver was built without watchdog support");
	if (err)
		return err;
	err = necmon_watchdog_tune(bus, necmon_nl_number(info, NECMON_A_PACING),
				   necmon_nl_number(info, NECMON_A_INTERVAL_MS),
				   necmon_nl_number(info, NECMON_A_TIMEOUT_MS));
	if (err)
		GENL_SET_ERR_MSG(info, "keep-alives could be too late for the watchdog");
	return err;
}

static void necmon_nl_apply_relay(struct necmon_bus_dev *bus_dev, struct nlattr **attrs)
{
	const struct nlattr *address = attrs[NECMON_A_ADDRESS],
			    *error = attrs[NECMON_A_RELAY_ERROR];
	struct necmon_transport *tp = &bus_dev->bus.transport;

	if (address)
		necmon_text_clean(nla_data(address), nla_len(address), bus_dev->address,
				  sizeof(bus_dev->address));
	if (!attrs[NECMON_A_RELAYED])
		return;
	tp->relay.on = true;
	tp->relay.done = nla_get_u32(attrs[NECMON_A_RELAYED]);
	tp->relay.error = error ? nla_get_u32(error) : 0;
	necmon_transport_mark_dirty(tp);
}

static int necmon_nl_apply_changes(struct necmon_bus_dev *bus_dev, struct nlattr **attrs,
				   const struct lists *lists)
{
	struct necmon_bus *bus = &bus_dev->bus;
	int err = 0;

	necmon_bus_assert_locked(bus);
	if (bus->transport.stopped)
		return -ENODEV;
	necmon_nl_apply_relay(bus_dev, attrs);
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++) {
		if (attrs[necmon_tunable_attrs[i]])
			necmon_bus_tune(bus, i, nla_get_u32(attrs[necmon_tunable_attrs[i]]));
	}
	if (attrs[NECMON_A_PACING])
		necmon_pacing_set_auto(&bus->transport,
				       nla_get_u32(attrs[NECMON_A_PACING]) == NECMON_PACING_AUTO);
	if (attrs[NECMON_A_REMOVE])
		necmon_bus_remove(bus, lists->ids[LIST_REMOVE]);
	if (attrs[NECMON_A_DECLARE])
		err = necmon_bus_declare(bus, lists->ids[LIST_DECLARE]);
	if (attrs[NECMON_A_SCAN])
		necmon_discovery_scan(bus, lists->ids[LIST_SCAN]);
	if (attrs[NECMON_A_ADD] && !err)
		err = necmon_bus_add(bus, lists->ids[LIST_ADD]);
	if (attrs[NECMON_A_WATCHDOG_ID] && !err)
		err = necmon_bus_set_watchdog(bus, nla_get_u32(attrs[NECMON_A_WATCHDOG_ID]));
	return err;
}

int necmon_netlink_bus_set(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_bus_dev *bus_dev = necmon_netlink_get_bus(skb, info, true);
	struct lists lists;
	int err;

	if (IS_ERR(bus_dev))
		return PTR_ERR(bus_dev);
	err = necmon_nl_check_changes(info, &lists) ?: necmon_nl_check_relay(info, bus_dev);
	if (!err) {
		necmon_bus_lock(&bus_dev->bus);
		err = necmon_nl_check_watchdog(info, &bus_dev->bus) ?:
			      necmon_nl_apply_changes(bus_dev, info->attrs, &lists);
		necmon_bus_run_and_unlock(&bus_dev->bus);
	}
	necmon_bus_dev_put(bus_dev);
	return err;
}
