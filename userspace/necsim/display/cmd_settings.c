// SPDX-License-Identifier: GPL-2.0
/* The commands that save the settings, and that copy them along a chain. */
#include "display/cmd.h"

static enum response save(struct exchange *ex)
{
	ex->display->saves++;
	return RESPONSE_REPLY;
}

static enum response selection_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->copy_selection);
}

static enum response selection_write(struct exchange *ex)
{
	return cmd_store_blob(ex, &ex->display->copy_selection, true);
}

/* The manuals leave the order of the selection's bits in doubt, so nothing is copied. */
static enum response copy(struct exchange *ex)
{
	ex->display->copies++;
	return cmd_status(ex, true);
}

const struct cmd cmd_settings_table[] = {
	{ "0C", "000C", .handle = save },
	{ "CA0900", "CB0900", .handle = selection_read, .only = G3 | M751 },
	{ "CA0901", "CB0901", .handle = selection_write, .args = COPY_SELECTION_SIZE,
	  .only = G3 | M751 },
	{ "CA0902", "CB0902", .handle = copy, .only = G3 | M751 },
	{},
};
