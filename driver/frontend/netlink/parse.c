// SPDX-License-Identifier: GPL-2.0
/* Making a query from the attributes of param-get, param-set, status-get or command. */
#include "frontend/netlink/family.h"

static const struct {
	u32 netlink;
	u16 request;
} flag_map[] = {
	{ NECMON_F_REPEATABLE, NECMON_REQ_REPEATABLE }, { NECMON_F_SLOW, NECMON_REQ_SLOW },
	{ NECMON_F_MERGEABLE, NECMON_REQ_MERGEABLE },	{ NECMON_F_RAW, NECMON_REQ_RAW },
	{ NECMON_F_NOTICE, NECMON_REQ_NOTICE },
};

static int necmon_nl_invalid(struct genl_info *info, const char *reason)
{
	info->extack->_msg = reason;
	return -EINVAL;
}

static u32 necmon_nl_u32_or_zero(const struct genl_info *info, int type)
{
	return info->attrs[type] ? nla_get_u32(info->attrs[type]) : 0;
}

static int necmon_nl_parse_set(struct genl_info *info, u8 dest, u16 opcode,
			       struct necmon_query *query)
{
	u32 value = necmon_nl_u32_or_zero(info, NECMON_A_VALUE);

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_VALUE))
		return necmon_nl_invalid(info, "no value is given");
	if (value > U16_MAX) {
		GENL_SET_ERR_MSG(info, "above any display's maximum");
		return -ERANGE;
	}
	necmon_msg_set(&query->msg, dest, opcode, value);
	query->check_max = !(necmon_nl_u32_or_zero(info, NECMON_A_FLAGS) & NECMON_F_UNCHECKED);
	return 0;
}

static int necmon_nl_parse_parameter(struct genl_info *info, u8 dest, struct necmon_query *query)
{
	u16 opcode = necmon_nl_u32_or_zero(info, NECMON_A_OPCODE);
	int err = 0;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_OPCODE))
		return necmon_nl_invalid(info, "no parameter is named");
	if (info->genlhdr->cmd == NECMON_CMD_PARAM_GET)
		necmon_msg_get(&query->msg, dest, opcode);
	else
		err = necmon_nl_parse_set(info, dest, opcode, query);
	if (err)
		return err;

	query->selection = necmon_nl_u32_or_zero(info, NECMON_A_SELECTION);
	if (query->selection && necmon_selector_needed_by(&query->msg) < 0)
		return necmon_nl_invalid(info, "this parameter has no selector");
	if (query->selection && !necmon_addr_id(dest))
		return necmon_nl_invalid(info, "a selection is for a single display");
	return 0;
}

static int necmon_nl_parse_body(struct genl_info *info, u8 dest, struct necmon_query *query)
{
	const struct nlattr *type = info->attrs[NECMON_A_FRAME_TYPE];
	struct necmon_msg *msg = &query->msg;

	if (GENL_REQ_ATTR_CHECK(info, NECMON_A_BODY))
		return necmon_nl_invalid(info, "no body is given");
	necmon_msg_command(msg, dest, NECMON_WIRE_NONE);
	msg->len = nla_len(info->attrs[NECMON_A_BODY]);
	memcpy(msg->body, nla_data(info->attrs[NECMON_A_BODY]), msg->len);
	if (type)
		msg->type = nla_get_u8(type);
	if (!necmon_msg_is_request(msg))
		return necmon_nl_invalid(info, "a request's frame type is A, C or E");

	if (info->genlhdr->cmd == NECMON_CMD_COMMAND) {
		query->fresh = true;
	} else if (necmon_msg_priority(msg) != NECMON_PRIO_READ) {
		GENL_SET_ERR_MSG(info, "this command is not known to change nothing");
		return -EPERM;
	}
	return 0;
}

int necmon_netlink_parse(struct genl_info *info, struct necmon_query *query)
{
	u32 id = necmon_nl_u32_or_zero(info, NECMON_A_ID),
	    group = necmon_nl_u32_or_zero(info, NECMON_A_GROUP);
	u32 flags = necmon_nl_u32_or_zero(info, NECMON_A_FLAGS);
	u8 cmd = info->genlhdr->cmd, dest = NECMON_ADDR_ALL;

	if (!!id + !!group + !!info->attrs[NECMON_A_ALL] != 1)
		return necmon_nl_invalid(info, "name one display, one group or all");
	if (id || group)
		dest = id ? NECMON_ADDR_ID(id) : NECMON_ADDR_GROUP(group);

	for (size_t i = 0; i < ARRAY_SIZE(flag_map); i++) {
		if (flags & flag_map[i].netlink)
			query->flags |= flag_map[i].request;
	}
	if (flags & NECMON_F_RAW && flags & (NECMON_F_REPEATABLE | NECMON_F_OPTIONAL))
		return necmon_nl_invalid(info, "a raw frame is never repeated");
	if (flags & NECMON_F_VERIFY && flags & (NECMON_F_NO_VERIFY | NECMON_F_RAW))
		return necmon_nl_invalid(info, "verify goes with neither no-verify nor raw");
	if (flags & (NECMON_F_VERIFY | NECMON_F_NO_VERIFY))
		query->verify = flags & NECMON_F_VERIFY ? NECMON_VERIFY_ALWAYS :
							  NECMON_VERIFY_NEVER;
	query->optional = flags & NECMON_F_OPTIONAL;
	query->fresh = flags & NECMON_F_FRESH;
	query->unexplained = flags & NECMON_F_UNEXPLAINED;

	if (cmd == NECMON_CMD_PARAM_GET || cmd == NECMON_CMD_PARAM_SET)
		return necmon_nl_parse_parameter(info, dest, query);
	return necmon_nl_parse_body(info, dest, query);
}
