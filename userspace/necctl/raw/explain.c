// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"
#include "raw/explain.h"
#include "raw/explain_command.h"
#include "controls/body.h"
#include "controls/value.h"

static struct text format_value(const struct control *control, u16 value)
{
	struct text text = value_format(control, value);
	bool is_plain = !strcmp(text.s, text_format("%u", value).s);

	if (control->row->unit)
		text_add(&text, " %s", control->row->unit);
	if (!is_plain)
		text_add(&text, " (%u on the line)", value);
	return text;
}

static struct text explain_parameter(const struct necmon_msg *msg, bool is_reply)
{
	int opcode = necmon_msg_field(msg, is_reply ? 2 : 0, 4);
	int value = necmon_msg_field(msg, is_reply ? 12 : 4, 4);
	struct control control = control_of_opcode(opcode);
	struct text name;

	name = text_format("%s (%02X-%02X)", control.spec.name ?: "an unknown parameter",
			   opcode >> 8 & 0xff, opcode & 0xff);
	if (opcode >= 0 && is_reply && necmon_msg_field(msg, 0, 2) > 0)
		return text_format("%s is unsupported", name.s);
	if (opcode < 0 || (value < 0 && msg->type != NECMON_GET))
		return text_format("a malformed body, \"%s\"", body_text(msg, 0).s);
	if (msg->type == NECMON_GET)
		return text_format("get %s", name.s);
	if (msg->type == NECMON_SET)
		return text_format("set %s to %s", name.s, format_value(&control, value).s);
	return text_format("%s is %s%s; the maximum on the line is %u", name.s,
			   msg->type == NECMON_SET_REPLY ? "being set to " : "",
			   format_value(&control, value).s, necmon_reply_param(msg).max);
}

static struct text format_address(u8 address)
{
	if (necmon_addr_id(address))
		return text_format("display %u", necmon_addr_id(address));
	if (address > NECMON_ADDR_HOST && address <= NECMON_ADDR_GROUP(NECMON_GROUP_MAX))
		return text_format("group %c", 'A' + address - NECMON_ADDR_GROUP(1));
	return text_format("%s", address == NECMON_ADDR_ALL ? "all displays" : "the host");
}

struct text explain_frame(const struct necmon_msg *msg)
{
	bool is_reply = msg->type != NECMON_COMMAND && msg->type != NECMON_GET &&
			msg->type != NECMON_SET;
	struct text meaning;

	if (msg->type == NECMON_COMMAND || msg->type == NECMON_COMMAND_REPLY)
		meaning = explain_command(msg);
	else
		meaning = explain_parameter(msg, is_reply);
	return text_format("%s %s: %s", is_reply ? "from" : "to",
			   format_address(is_reply ? msg->source : msg->dest).s, meaning.s);
}

int explain_outcome(const struct necmon_msg *request, const struct necmon_msg *reply)
{
	enum necmon_match match = necmon_reply_match(request, reply);

	if (match == NECMON_MATCH_NULL)
		return -EBUSY;
	if (match == NECMON_MATCH_REFUSED ||
	    (reply->type == NECMON_COMMAND_REPLY && explain_command_is_refusal(reply)))
		return -EOPNOTSUPP;
	return match == NECMON_MATCH_OK ? 0 : -EBADMSG;
}
