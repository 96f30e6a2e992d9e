// SPDX-License-Identifier: GPL-2.0
/* Changing a bus. */
#include "frontend/netlink/netlink.h"

#define ATTRIBUTE(NAME, ...) NECMON_A_##NAME,

const u16 necmon_tunable_attrs[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(ATTRIBUTE) };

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

static int check_changes(struct genl_info *info, struct lists *lists)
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

static int check_relay(struct genl_info *info, const struct necmon_port *port)
{
	struct nlattr **attrs = info->attrs;

	if (attrs[NECMON_A_RELAY_ERROR] && GENL_REQ_ATTR_CHECK(info, NECMON_A_RELAYED)) {
		GENL_SET_ERR_MSG(info, "a relay's error goes with its count of bytes");
		return -EINVAL;
	}
	/* A pty has no device. */
	if ((attrs[NECMON_A_ADDRESS] || attrs[NECMON_A_RELAYED]) && port->dev.parent) {
		GENL_SET_ERR_MSG(info, "only a pty can have a relay");
		return -EOPNOTSUPP;
	}
	return 0;
}

static void apply_relay(struct necmon_port *port, struct nlattr **attrs)
{
	const struct nlattr *address = attrs[NECMON_A_ADDRESS],
			    *error = attrs[NECMON_A_RELAY_ERROR];
	struct necmon_bus *bus = &port->chain.bus;

	if (address)
		necmon_text_clean(nla_data(address), nla_len(address), port->address,
				  sizeof(port->address));
	if (!attrs[NECMON_A_RELAYED])
		return;
	bus->relay.on = true;
	bus->relay.done = nla_get_u32(attrs[NECMON_A_RELAYED]);
	bus->relay.error = error ? nla_get_u32(error) : 0;
	necmon_bus_kick(bus);
}

static int apply_changes(struct necmon_port *port, struct nlattr **attrs, const struct lists *lists)
{
	struct necmon_chain *chain = &port->chain;
	int err = 0;

	if (chain->bus.dead)
		return -ENODEV;
	apply_relay(port, attrs);
	for (unsigned int i = 0; i < NECMON_TUNABLES; i++) {
		if (attrs[necmon_tunable_attrs[i]])
			necmon_chain_tune(chain, i, nla_get_u32(attrs[necmon_tunable_attrs[i]]));
	}
	if (attrs[NECMON_A_REMOVE])
		necmon_chain_remove(chain, lists->ids[LIST_REMOVE]);
	if (attrs[NECMON_A_DECLARE])
		err = necmon_chain_declare(chain, lists->ids[LIST_DECLARE]);
	if (attrs[NECMON_A_SCAN])
		necmon_discovery_scan(chain, lists->ids[LIST_SCAN]);
	if (attrs[NECMON_A_ADD] && !err)
		err = necmon_chain_add(chain, lists->ids[LIST_ADD]);
	return err;
}

int necmon_netlink_bus_set(struct sk_buff *skb, struct genl_info *info)
{
	struct necmon_port *port = necmon_netlink_port(skb, info, true);
	struct lists lists;
	int err;

	if (IS_ERR(port))
		return PTR_ERR(port);
	err = check_changes(info, &lists) ?: check_relay(info, port);
	if (!err) {
		necmon_bus_lock(&port->chain.bus);
		err = apply_changes(port, info->attrs, &lists);
		necmon_bus_unlock(&port->chain.bus);
	}
	necmon_port_put(port);
	return err;
}
