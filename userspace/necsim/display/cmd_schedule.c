// SPDX-License-Identifier: GPL-2.0
/*
 * The commands that read and write the programs of the power schedule. They come in a long form
 * and in an old one, which work on the same programs.
 */
#include "display/cmd.h"

/* The size of a program in each form, with its number in front. */
#define LONG_FORM_BYTES 16
#define OLD_FORM_BYTES	8

/* The old form has its own numbers for inputs, which index this table of input codes. */
#define OLD_INPUT_UNDEFINED 6
#define OLD_INPUT_LAST_USED 7
static const u8 old_inputs[] = { 0x03, 0x01, 0x02, 0x0c, 0x05, 0x07, 0x00, 0x00 };

static u8 *requested_program(const struct exchange *ex)
{
	unsigned int program = ex->args[0];

	return program < SCHEDULES ? ex->display->schedules[program].bytes : NULL;
}

static bool store_schedule(const struct exchange *ex, const u8 *schedule)
{
	u8 *program = requested_program(ex);

	if (!program || schedule[SCHEDULE_ON_HOUR] > HOUR_UNSET ||
	    schedule[SCHEDULE_ON_MINUTE] > MINUTE_UNSET ||
	    schedule[SCHEDULE_OFF_HOUR] > HOUR_UNSET ||
	    schedule[SCHEDULE_OFF_MINUTE] > MINUTE_UNSET || schedule[SCHEDULE_DAYS] > 0x7f)
		return false;
	memcpy(program, schedule, SCHEDULE_SIZE);
	return true;
}

static enum response schedule_read(struct exchange *ex)
{
	u8 fields[LONG_FORM_BYTES] = { ex->args[0] };
	const u8 *program = requested_program(ex);

	if (!program || !ex->display->long_schedules)
		return RESPONSE_NULL;
	memcpy(fields + 1, program, SCHEDULE_SIZE);
	message_put_pairs(ex->reply, fields, sizeof(fields));
	return RESPONSE_REPLY;
}

static enum response schedule_write(struct exchange *ex)
{
	if (!ex->display->long_schedules)
		return RESPONSE_NULL;
	return cmd_acknowledge(ex, store_schedule(ex, ex->args + 1));
}

static enum response schedule_read_old(struct exchange *ex)
{
	u8 fields[OLD_FORM_BYTES] = { ex->args[0] };
	const u8 *program = requested_program(ex), *input;

	if (!program)
		return RESPONSE_NULL;
	memcpy(fields + 1, program, sizeof(fields) - 1);
	input = memchr(old_inputs, program[SCHEDULE_INPUT], OLD_INPUT_UNDEFINED);
	fields[1 + SCHEDULE_INPUT] = input ? input - old_inputs : OLD_INPUT_LAST_USED;
	message_put_pairs(ex->reply, fields, sizeof(fields));
	return RESPONSE_REPLY;
}

static enum response schedule_write_old(struct exchange *ex)
{
	u8 schedule[SCHEDULE_SIZE] = { 0 }, input = ex->args[1 + SCHEDULE_INPUT];

	if (input == OLD_INPUT_UNDEFINED || input > OLD_INPUT_LAST_USED)
		return cmd_acknowledge(ex, false);
	memcpy(schedule, ex->args + 1, OLD_FORM_BYTES - 1);
	schedule[SCHEDULE_INPUT] = old_inputs[input];
	return cmd_acknowledge(ex, store_schedule(ex, schedule));
}

static enum response schedule_enable(struct exchange *ex)
{
	const u8 program = ex->args[0], enable = ex->args[1];
	bool ok = enable <= 1 && display_enable_schedule(ex->display, program, enable);

	return cmd_acknowledge(ex, ok);
}

const struct cmd cmd_schedule_table[] = {
	{ "C213", "C313", .handle = schedule_read_old, .args = 1, .only = UP_TO_G3 },
	{ "C214", "C314", .handle = schedule_write_old, .args = OLD_FORM_BYTES, .only = UP_TO_G3 },
	{ "C215", "C315", .handle = schedule_enable, .args = 2, .only = UP_TO_G3 },
	{ "C221", "C321", .handle = schedule_read, .args = 1, .only = UP_TO_G3 },
	{ "C222", "C322", .handle = schedule_write, .args = LONG_FORM_BYTES, .only = UP_TO_G3 },
	{},
};
