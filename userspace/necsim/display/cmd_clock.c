// SPDX-License-Identifier: GPL-2.0
/* The commands that read and set the date and time. */
#include "display/cmd.h"

static enum response clock_read(struct exchange *ex)
{
	struct tm now;

	display_get_clock(ex->display, &now);
	message_put_pair(ex->reply, now.tm_year - 100);
	message_put_pair(ex->reply, now.tm_mon + 1);
	message_put_pair(ex->reply, now.tm_mday);
	message_put_pair(ex->reply, now.tm_wday);
	message_put_pair(ex->reply, now.tm_hour);
	message_put_pair(ex->reply, now.tm_min);
	message_put_pair(ex->reply, ex->display->dst);
	return RESPONSE_REPLY;
}

static enum response clock_write(struct exchange *ex)
{
	const u8 *args = ex->args, weekday = args[3], dst = args[6];
	const struct tm time = {
		.tm_year = 100 + args[0],
		.tm_mon = args[1] - 1,
		.tm_mday = args[2],
		.tm_hour = args[4],
		.tm_min = args[5],
	};
	bool ok = weekday <= 6 && dst <= 1 && display_set_clock(ex->display, &time);

	if (ok) {
		display_set_weekday(ex->display, weekday);
		ex->display->dst = dst;
	}
	return cmd_acknowledge(ex, ok);
}

const struct cmd cmd_clock_table[] = {
	{ "C211", "C311", .handle = clock_read },
	{ "C212", "C312", .handle = clock_write, .args = 7 },
	{},
};
