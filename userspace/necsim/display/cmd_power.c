// SPDX-License-Identifier: GPL-2.0
/* The commands that read and switch the power mode. */
#include "base/loop.h"
#include "display/cmd.h"
#include "display/opcode.h"

static enum response power_status(struct exchange *ex)
{
	bool claims_off = ex->now < ex->display->delay_until ||
			  (ex->busy && ex->display->warming == WARMING_OFF);

	message_put_hex(ex->reply, 4, claims_off ? POWER_OFF : ex->display->power);
	return RESPONSE_REPLY;
}

/* In this reply the status comes before the code. */
static enum response power_control(struct exchange *ex)
{
	unsigned int mode = cmd_word(ex, 0);
	bool ok = mode == POWER_ON || mode == POWER_OFF;

	if (ex->display->emergency && mode != POWER_OFF)
		return RESPONSE_NULL;
	message_put_pair(ex->reply, !ok);
	message_put_string(ex->reply, ex->cmd->code);
	message_put_hex(ex->reply, 4, mode);
	if (!ok)
		return RESPONSE_REPLY;
	if (mode == POWER_ON && ex->display->power == POWER_OFF)
		ex->display->delay_until =
			ex->now + display_param(ex->display, OP_POWER_ON_DELAY)->value * NS_PER_S;
	ex->display->power = mode;
	ex->display->emergency = false;
	return RESPONSE_SLOW;
}

const struct cmd cmd_power_table[] = {
	{ "01D6", "0200D6000004", .handle = power_status, .in_standby = true, .while_busy = true,
	  .in_emergency = true },
	{ "C203D6", "", .handle = power_control, .args = 2, .in_standby = true, .wakes = true,
	  .in_emergency = true },
	{},
};
