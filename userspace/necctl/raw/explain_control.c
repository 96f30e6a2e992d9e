// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"
#include "raw/explain_control.h"
#include "controls/command.h"

static bool is_reply_to(const struct necmon_msg *msg, enum necmon_wire command,
			struct necmon_msg *request)
{
	struct necmon_msg reply = *msg;

	reply.source = NECMON_ADDR_ID(1);
	necmon_msg_command(request, reply.source, command);
	return command && necmon_reply_match(request, &reply) == NECMON_MATCH_OK;
}

/* @control may have some selection already, which stands for any. */
static struct control select_as_in(const struct control *whole, const struct control *control,
				   const struct necmon_msg *msg)
{
	unsigned int selection = control->selection ? command_selection(control, msg) : 0;

	return selection && selection <= UINT8_MAX ? control_select(whole, selection) : *whole;
}

static struct text explain_request(const struct control *whole, const struct control *control,
				   const struct necmon_msg *msg)
{
	struct control named = select_as_in(whole, control, msg);
	enum necmon_wire command = necmon_msg_wire(msg);
	struct payload value;

	if (command && command == control->spec.read)
		return text_format("report %s", named.name);
	if (!command || !control->row->form || !command_decode_write(&named, msg, &value))
		return (struct text){};
	if (control->row->form == FORM_EMPTY)
		return text_format("run %s", named.name);
	return text_format("set %s to %s", named.name,
			   *command_format(&named, &value).s ? command_format(&named, &value).s :
							       "(unreadable)");
}

static struct text explain_reply(const struct control *whole, const struct control *control,
				 const struct necmon_msg *msg, bool *refused)
{
	struct control named = select_as_in(whole, control, msg);
	bool is_read = false;
	struct necmon_msg request;
	struct payload value;

	if (is_reply_to(msg, control->spec.read, &request)) {
		int err = control->row->form ? command_decode_reply(&named, msg, &value) : -EBADMSG;

		if (!err)
			return text_format("%s is %s", named.name,
					   command_format(&named, &value).s);
		if (control->row->format && *control->row->format(msg).s)
			return text_format("%s is %s", whole->name, control->row->format(msg).s);
		*refused = err == -EOPNOTSUPP;
		is_read = true;
	}
	/* One write is answered with the code of its read. */
	if (is_reply_to(msg, control->spec.write, &request) && command_status(&request, msg) >= 0) {
		*refused = command_status(&request, msg);
		return text_format("%s %s", control_is_action(whole) ? "running" : "setting",
				   whole->name);
	}
	return is_read ?
		       text_format("reporting %s%s", whole->name, *refused ? "" : " (unreadable)") :
		       (struct text){};
}

static struct text explain(const struct control *whole, const struct control *control,
			   const struct necmon_msg *msg, bool *refused)
{
	return msg->type == NECMON_COMMAND ? explain_request(whole, control, msg) :
					     explain_reply(whole, control, msg, refused);
}

struct text explain_control(const struct necmon_msg *msg, bool *refused)
{
	const struct catalog_row *row;
	struct text text = {};

	*refused = false;
	for (size_t i = 0; !*text.s && (row = catalog_row(i)) && !row->opcode; i++) {
		struct control whole = control_of_row(row), one = control_select(&whole, 1);

		if (!(row->traits & ENTRIES))
			text = explain(&whole, &whole, msg, refused);
		if (!*text.s && row->traits & (ENTRIES | BY_INPUT))
			text = explain(&whole, &one, msg, refused);
	}
	return text;
}
