// SPDX-License-Identifier: GPL-2.0
/* auto-id: have the displays of a daisy chain number themselves. */
#include "wall/chain.h"
#include "wall/numbering.h"
#include "subcommands.h"
#include "base/fail.h"

static int auto_id(const struct args *args)
{
	const char *word = args->words[0];
	int (*run)(const struct monitor *first) = numbering_run;
	struct monitor first;
	struct args all;
	struct text bus;
	int err;

	if (word && text_match(word, "plan"))
		run = numbering_run_plan;
	else if (word && text_match(word, "reset"))
		run = numbering_reset;
	else if (word)
		return fail_usage("auto-id takes plan, reset or nothing, not '%.60s'", word);
	if (run == numbering_reset && !args->option[OPT_FORCE])
		return fail_usage(
			"a reset may give all displays one ID, and cut the link to them; add --force if you mean it");
	err = chain_find_first(args, NECMON_WIRE_AUTO_ID_START, NECMON_WIRE_AUTO_ID_SEARCH, true, &first) ?:
		      run(&first);
	if (err)
		return err;
	all = chain_select_all(first.bus, &bus);
	return cmd_list.run(&all);
}

const struct subcommand cmd_auto_id = {
	.name = "auto-id",
	.usage = "[plan|reset]",
	.summary = "have a chain of displays number itself",
	.help = "Have later models that are chained by LAN take the monitor IDs from 1, and list\n"
		"them. -m names the first of the chain, if that is not the lowest ID. plan does\n"
		"what an M751's auto_id_plan says, which may set IP addresses too. reset undoes\n"
		"the numbering, and needs --force.\n\n"
		"  necctl auto-id",
	.options = TAKES_TARGETS | TAKES_VERIFY | TAKES(FORCE),
	.max = 1,
	.layout = LAYOUT_TABLE,
	.choices = { "plan reset" },
	.run = auto_id,
};
