// SPDX-License-Identifier: GPL-2.0
/* The commands for the gamma table. The manual does not give its layout, so nothing is stored. */
#include "display/cmd.h"

#define ADDRESS_SIZE 2
#define DATA_MAX     16

static enum response echo(struct exchange *ex)
{
	/* The data are 16-bit values. */
	if (ex->arg_count % 2)
		return RESPONSE_NULL;
	message_put_pairs(ex->reply, ex->args, ex->arg_count);
	return RESPONSE_REPLY;
}

const struct cmd cmd_gamma_table[] = {
	{ "C205", "C305", .handle = echo, .args = ADDRESS_SIZE, .optional = DATA_MAX,
	  .only = MXX1 },
	{ "C208", "00C308", .handle = echo, .only = MXX1 },
	{ "C209", "00C309", .handle = echo, .only = MXX1 },
	{},
};
