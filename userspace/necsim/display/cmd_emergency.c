// SPDX-License-Identifier: GPL-2.0
/* The commands that play and stop the emergency content, during which little else is served. */
#include "display/cmd.h"

static enum response play(struct exchange *ex)
{
	ex->display->emergency = true;
	return cmd_status(ex, true);
}

static enum response stop(struct exchange *ex)
{
	ex->display->emergency = false;
	return cmd_status(ex, true);
}

const struct cmd cmd_emergency_table[] = {
	{ "CA1F00", "CB1F00", .handle = stop, .only = G4, .in_emergency = true },
	{ "CA1F01", "CB1F01", .handle = play, .only = G4 },
	{},
};
