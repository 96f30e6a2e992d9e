// SPDX-License-Identifier: GPL-2.0
/* power: a short form of "get power_mode" and "set power_mode". */
#include "subcommands.h"
#include "base/fail.h"
#include "base/report.h"

static int power(const struct args *args)
{
	struct args full = *args;

	full.words = (char *[]){ "power_mode", args->words[0], NULL };
	full.count++;
	if (args->count)
		return cmd_set.run(&full);
	if (args->option[OPT_VERIFY] || args->option[OPT_NO_VERIFY])
		return fail_usage("--verify and --no-verify go with 'power on' or 'power off'");
	report_layout(cmd_get.layout);
	return cmd_get.run(&full);
}

const struct subcommand cmd_power = {
	.name = "power",
	.usage = "[on|off]",
	.summary = "read or switch the power",
	.help = "Switch displays on or off, or print on, standby, suspend or off. Switching\n"
		"returns once each display reports its new mode.\n\n"
		"  necctl -m all power on",
	.options = TAKES_TARGETS | TAKES_VERIFY | TAKES(FRESH),
	.max = 1,
	.choices = { "on off" },
	.run = power,
};
