// SPDX-License-Identifier: GPL-2.0
/* The commands that read and set the date and time, the summer-time rule and the time server. */
#include "display/cmd.h"

#define M751_FIRST_YEAR 15

/* A rule is the start and the end, each as month, week, weekday, hour and minute; then the shift. */
#define CHANGE_SIZE 5
#define SHIFT_MAX   3

static enum response clock_read(struct exchange *ex)
{
	struct tm now;

	if (!ex->display->has_clock)
		return RESPONSE_NULL;
	display_get_clock(ex->display, &now);
	message_put_pair(ex->reply, now.tm_year - 100);
	message_put_pair(ex->reply, now.tm_mon + 1);
	message_put_pair(ex->reply, now.tm_mday);
	message_put_pair(ex->reply, now.tm_wday);
	message_put_pair(ex->reply, now.tm_hour);
	message_put_pair(ex->reply, now.tm_min);
	message_put_pair(ex->reply, model_is(ex->display->model, M_SERIES) ? 0 : ex->display->dst);
	return RESPONSE_REPLY;
}

static enum response clock_write(struct exchange *ex)
{
	/* The M series reserves the last byte. */
	const u8 *args = ex->args, weekday = args[3];
	const u8 dst = model_is(ex->display->model, M_SERIES) ? 0 : args[6];
	const struct tm time = {
		.tm_year = 100 + args[0],
		.tm_mon = args[1] - 1,
		.tm_mday = args[2],
		.tm_hour = args[4],
		.tm_min = args[5],
	};
	bool too_early = model_is(ex->display->model, M751) && args[0] < M751_FIRST_YEAR;
	bool ok;

	if (!ex->display->has_clock)
		return RESPONSE_NULL;
	ok = !too_early && weekday <= 6 && dst <= 1 && display_set_clock(ex->display, &time);
	if (ok) {
		display_set_weekday(ex->display, weekday);
		ex->display->dst = dst;
	}
	return cmd_acknowledge(ex, ok);
}

static enum response rule_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->summer_rule);
}

static bool is_valid_change(const u8 *bytes, bool decimal)
{
	static const u8 lowest[CHANGE_SIZE] = { 1, 1, 1, 0, 0 };
	static const u8 highest[CHANGE_SIZE] = { 12, 5, 7, 23, 59 };

	for (size_t i = 0; i < CHANGE_SIZE; i++) {
		unsigned int base = decimal ? 10 : 16, units = bytes[i] & 0xf;
		unsigned int number = (bytes[i] >> 4) * base + units;

		if (units >= base || number < lowest[i] || number > highest[i])
			return false;
	}
	return true;
}

static enum response rule_write(struct exchange *ex)
{
	bool decimal = ex->display->rule_base == RULE_BASE_DECIMAL;
	bool ok = is_valid_change(ex->args, decimal) &&
		  is_valid_change(ex->args + CHANGE_SIZE, decimal) &&
		  ex->args[RULE_SIZE - 1] <= SHIFT_MAX;

	return cmd_store_blob(ex, &ex->display->summer_rule, ok);
}

static enum response server_read(struct exchange *ex)
{
	message_put_pair(ex->reply, ex->display->time_server_on);
	message_put_pairs(ex->reply, ex->display->time_server.bytes, TIME_SERVER_SIZE);
	return RESPONSE_REPLY;
}

static enum response server_write(struct exchange *ex)
{
	const char *name = (const char *)ex->args + 1;
	bool ok = ex->args[0] <= 1;

	if (ok) {
		ex->display->time_server_on = ex->args[0];
		blob_set(&ex->display->time_server, name, strnlen(name, TIME_SERVER_SIZE));
	}
	return cmd_status(ex, ok);
}

const struct cmd cmd_clock_table[] = {
	{ "C211", "C311", .handle = clock_read },
	{ "C212", "C312", .handle = clock_write, .args = 7 },
	{ "C21A", "C31A", .handle = server_read, .only = M751 },
	{ "C21B", "C31B", .handle = server_write, .args = 1 + TIME_SERVER_SIZE, .only = M751 },
	{ "CA0100", "CB010000", .handle = rule_read, .only = FROM_G3 },
	{ "CA0101", "CB0101", .handle = rule_write, .args = RULE_SIZE, .only = FROM_G3 },
	{},
};
