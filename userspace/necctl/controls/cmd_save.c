// SPDX-License-Identifier: GPL-2.0
/* save: a short form of "set save". */
#include "subcommands.h"

static int save(const struct args *args)
{
	struct args full = *args;

	full.words = (char *[]){ "save", NULL };
	full.count = 1;
	return cmd_set.run(&full);
}

const struct subcommand cmd_save = {
	.name = "save",
	.summary = "have displays store their settings",
	.help = "Have displays store their present settings. Nothing is ever saved unasked.",
	.options = TAKES_TARGETS | TAKES_VERIFY,
	.run = save,
};
