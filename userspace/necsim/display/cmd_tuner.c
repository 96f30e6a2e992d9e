// SPDX-License-Identifier: GPL-2.0
/* The commands that read and change the TV channel. */
#include "display/cmd.h"

static enum response channel_read(struct exchange *ex)
{
	if (ex->display->tuner) {
		message_put_hex(ex->reply, 8, ex->display->channel_major);
		message_put_hex(ex->reply, 4, ex->display->channel_minor);
	} else {
		/* Without a tuner board, the whole reply is the request's code. */
		ex->reply->len = 0;
		message_put_raw(ex->reply, ex->request->body, strlen(ex->cmd->code));
	}
	return RESPONSE_REPLY;
}

static enum response channel_write(struct exchange *ex)
{
	struct display *display = ex->display;
	const u8 *args = ex->args;

	if (display->tuner) {
		display->channel_major = (u32)args[0] << 24 | args[1] << 16 | args[2] << 8 |
					 args[3];
		display->channel_minor = args[4] << 8 | args[5];
	}
	return channel_read(ex);
}

const struct cmd cmd_tuner_table[] = {
	{ "C22C", "C32C", .handle = channel_read, .only = G1 | FROM_G3 },
	{ "C22D", "C32D", .handle = channel_write, .args = 6, .only = G1 | FROM_G3 },
	{},
};
