// SPDX-License-Identifier: GPL-2.0
#include "transport/readback.h"

#include "codec/reply.h"

bool necmon_readback_applies(const struct necmon_request *req)
{
	return req->traits & NECMON_SLOW && !(req->flags & NECMON_REQ_RAW) &&
	       necmon_request_id(req) && necmon_msg_stored_value(&req->msg) >= 0;
}

void necmon_readback_begin(struct necmon_request *req, const struct necmon_request *sent)
{
	struct necmon_msg *msg = &req->msg;

	req->written = necmon_msg_stored_value(&sent->msg);
	if (msg->type == NECMON_COMMAND)
		necmon_msg_command(msg, msg->dest, NECMON_WIRE_POWER_STATUS);
	else
		necmon_msg_get(msg, msg->dest, necmon_msg_opcode(msg));
	req->traits = NECMON_READS;
	req->reading_back = true;
}

void necmon_readback_end(struct necmon_request *req)
{
	struct necmon_msg *msg = &req->msg;

	if (msg->type == NECMON_COMMAND)
		necmon_msg_command(msg, msg->dest, NECMON_WIRE_POWER_CONTROL);
	else
		msg->type = NECMON_SET;
	necmon_msg_append(msg, 4, req->written);
	req->traits = necmon_msg_traits(msg) | NECMON_SLOW;
	req->reading_back = false;
}

bool necmon_readback_confirm(struct necmon_request *req, const struct necmon_msg *answer)
{
	struct necmon_param param = necmon_reply_param(answer);
	bool is_power = req->msg.type == NECMON_COMMAND;

	if (param.value != req->written || (param.momentary && !is_power))
		return false;
	req->reply = *answer;
	req->reply.type = req->msg.type + 1;
	if (is_power) {
		req->reply.len = 0;
		necmon_msg_append(&req->reply, 2, 0);
		memcpy(req->reply.body + req->reply.len, req->msg.body, req->msg.len);
		req->reply.len += req->msg.len;
	}
	return true;
}
