// SPDX-License-Identifier: GPL-2.0
#include "display/cmd_schedule.h"
#include "display/param.h"

#define HOUR_UNSET   24
#define MINUTE_UNSET 60

/* The old form numbers inputs its own way. Its 6 is not defined, and its 7 is "last used". */
#define OLD_INPUT_UNDEFINED 6
#define OLD_INPUT_LAST_USED 7
static const u8 old_inputs[] = { 0x03, 0x01, 0x02, 0x0c, 0x05, 0x07, 0x00, 0x00 };

/* A write is answered by its status and its own arguments. */
static enum response acknowledge(struct exchange *exchange, bool done, size_t count)
{
	put_byte(exchange, !done);
	put_pairs(exchange, exchange->args, count);
	return RESPONSE_REPLY;
}

enum response clock_read(struct exchange *exchange)
{
	struct tm now;

	display_get_clock(exchange->display, &now);
	put_byte(exchange, now.tm_year - 100);
	put_byte(exchange, now.tm_mon + 1);
	put_byte(exchange, now.tm_mday);
	put_byte(exchange, now.tm_wday);
	put_byte(exchange, now.tm_hour);
	put_byte(exchange, now.tm_min);
	put_byte(exchange, exchange->display->dst);
	return RESPONSE_REPLY;
}

enum response clock_write(struct exchange *exchange)
{
	const u8 *args = exchange->args, weekday = args[3], dst = args[6];
	const struct tm time = {
		.tm_year = 100 + args[0],
		.tm_mon = args[1] - 1,
		.tm_mday = args[2],
		.tm_hour = args[4],
		.tm_min = args[5],
	};
	bool done = weekday <= 6 && dst <= 1 && display_set_clock(exchange->display, &time);

	if (done) {
		display_set_weekday(exchange->display, weekday);
		exchange->display->dst = dst;
	}
	return acknowledge(exchange, done, CLOCK_BYTES);
}

static u8 *program_of(const struct exchange *exchange)
{
	unsigned int program = exchange->args[0];

	return program < SCHEDULES ? exchange->display->schedules[program].bytes : NULL;
}

static bool store_schedule(const struct exchange *exchange, const u8 *schedule)
{
	u8 *program = program_of(exchange);

	if (!program || schedule[SCHEDULE_ON_HOUR] > HOUR_UNSET ||
	    schedule[SCHEDULE_ON_MINUTE] > MINUTE_UNSET ||
	    schedule[SCHEDULE_OFF_HOUR] > HOUR_UNSET ||
	    schedule[SCHEDULE_OFF_MINUTE] > MINUTE_UNSET || schedule[SCHEDULE_DAYS] > 0x7f)
		return false;
	memcpy(program, schedule, SCHEDULE_SIZE);
	return true;
}

enum response schedule_read(struct exchange *exchange)
{
	u8 fields[LONG_SCHEDULE_BYTES] = { exchange->args[0] };
	const u8 *program = program_of(exchange);

	if (!program || !exchange->display->long_schedules)
		return RESPONSE_NULL;
	memcpy(fields + 1, program, SCHEDULE_SIZE);
	put_pairs(exchange, fields, sizeof(fields));
	return RESPONSE_REPLY;
}

enum response schedule_write(struct exchange *exchange)
{
	if (!exchange->display->long_schedules)
		return RESPONSE_NULL;
	return acknowledge(exchange, store_schedule(exchange, exchange->args + 1),
			   LONG_SCHEDULE_BYTES);
}

enum response schedule_read_old(struct exchange *exchange)
{
	u8 fields[OLD_SCHEDULE_BYTES] = { exchange->args[0] };
	const u8 *program = program_of(exchange), *input;

	if (!program)
		return RESPONSE_NULL;
	memcpy(fields + 1, program, sizeof(fields) - 1);
	input = memchr(old_inputs, program[SCHEDULE_INPUT], OLD_INPUT_UNDEFINED);
	fields[1 + SCHEDULE_INPUT] = input ? input - old_inputs : OLD_INPUT_LAST_USED;
	put_pairs(exchange, fields, sizeof(fields));
	return RESPONSE_REPLY;
}

enum response schedule_write_old(struct exchange *exchange)
{
	u8 schedule[SCHEDULE_SIZE] = { 0 }, input = exchange->args[1 + SCHEDULE_INPUT];

	if (input == OLD_INPUT_UNDEFINED || input > OLD_INPUT_LAST_USED)
		return acknowledge(exchange, false, OLD_SCHEDULE_BYTES);
	memcpy(schedule, exchange->args + 1, OLD_SCHEDULE_BYTES - 1);
	schedule[SCHEDULE_INPUT] = old_inputs[input];
	return acknowledge(exchange, store_schedule(exchange, schedule), OLD_SCHEDULE_BYTES);
}

enum response schedule_enable(struct exchange *exchange)
{
	const u8 program = exchange->args[0], on = exchange->args[1];
	bool done = program < SCHEDULES && on <= 1;

	if (done)
		param_store(exchange->display, on ? OP_SCHEDULE_ON : OP_SCHEDULE_OFF, program + 1);
	return acknowledge(exchange, done, 2);
}
