// SPDX-License-Identifier: GPL-2.0
/* The commands for the holidays and the weekend, to which events can refer. */
#include "display/cmd.h"

/* NEC's manual draws a status in the two read replies, and NEC's SDK expects none. */
static void put_read_status(struct exchange *ex)
{
	if (ex->display->read_status)
		message_put_pair(ex->reply, 0);
}

static enum response holiday_read(struct exchange *ex)
{
	if (ex->args[0] >= HOLIDAYS)
		return RESPONSE_NULL;
	put_read_status(ex);
	message_put_pair(ex->reply, ex->args[0]);
	return cmd_reply_blob(ex, &ex->display->holidays[ex->args[0]]);
}

/* The request may end at the last byte in use. The reply has them all. */
static enum response holiday_write(struct exchange *ex)
{
	static const u8 highest[1 + HOLIDAY_SIZE] = { HOLIDAYS - 1, 7, 99, 12, 31, 5, 7, 12, 31 };
	bool ok = cmd_within(ex->args, highest, sizeof(highest));

	if (ok)
		blob_set(&ex->display->holidays[ex->args[0]], ex->args + 1, HOLIDAY_SIZE);
	ex->arg_count = sizeof(highest);
	return cmd_acknowledge(ex, ok);
}

static enum response weekend_read(struct exchange *ex)
{
	if (!ex->display->has_weekend)
		return RESPONSE_NULL;
	put_read_status(ex);
	message_put_pair(ex->reply, ex->display->weekend);
	return RESPONSE_REPLY;
}

static enum response weekend_write(struct exchange *ex)
{
	bool ok = ex->args[0] <= 0x7f;

	if (!ex->display->has_weekend)
		return RESPONSE_NULL;
	if (ok)
		ex->display->weekend = ex->args[0];
	return cmd_acknowledge(ex, ok);
}

const struct cmd cmd_holiday_table[] = {
	{ "CA1900", "CB1900", .handle = holiday_read, .args = 1, .only = G4 },
	{ "CA1901", "CB1901", .handle = holiday_write, .args = 4, .optional = 5, .only = G4 },
	{ "CA1A00", "CB1A00", .handle = weekend_read },
	{ "CA1A01", "CB1A01", .handle = weekend_write, .args = 1 },
	{},
};
