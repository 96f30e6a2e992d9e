// SPDX-License-Identifier: GPL-2.0
#include "base/loop.h"
#include "base/random.h"
#include "display/cmd.h"
#include "display/param_table.h"
#include "line/fault_kind.h"
#include "line/tx.h"

#define RANDOM_NOISE_MAX 8

/* Offsets in the body of a parameter reply. */
#define AT_OPCODE 2
#define AT_VALUE  12

/* Offsets back from the end of a frame. */
#define BACK_TO_CHECK	       2
#define BACK_TO_LAST_BODY_BYTE 4

static void send_first(const struct fault_target *target, const struct necmon_msg *msg)
{
	u8 frame[NECMON_FRAME_MAX];

	tx_queue(target->start, frame, necmon_frame_encode(msg, frame));
}

/* At least one byte lies on each side of the cut. */
static size_t pick_cut(const struct fault_target *target)
{
	if (!target->args->size)
		return 1 + random_below(target->size - 1);
	return target->args->size < target->size ? target->args->size : target->size - 1;
}

/* A stray or corrupt reply holds a wrong value, so that a test notices if the host accepts it. */
static void alter_digit(u8 *digit)
{
	*digit = *digit == '1' ? '2' : '1';
}

static void apply_noise(struct fault_target *target)
{
	const struct fault_args *args = target->args;
	size_t size = args->size ?: 1 + random_below(RANDOM_NOISE_MAX);
	u8 noise[sizeof(args->noise)];

	for (size_t i = 0; i < size; i++)
		noise[i] = args->has_noise ? args->noise[i] : random_below(256);
	tx_queue(target->start, noise, size);
}

static void apply_echo(struct fault_target *target)
{
	send_first(target, target->request);
}

static void apply_bad_check(struct fault_target *target)
{
	u8 check = necmon_frame_check(target->frame, target->size);

	target->frame[target->size - BACK_TO_CHECK] = ~check;
}

static void apply_corrupt(struct fault_target *target)
{
	alter_digit(&target->frame[target->size - BACK_TO_LAST_BODY_BYTE]);
}

static void apply_silence(struct fault_target *target)
{
	target->send_size = 0;
}

static void apply_truncate(struct fault_target *target)
{
	if (target->send_size)
		target->send_size = pick_cut(target);
}

static void apply_split(struct fault_target *target)
{
	target->split_at = pick_cut(target);
	target->pause = target->args->ms * NS_PER_MS;
}

static void apply_late(struct fault_target *target)
{
	target->delay = target->args->ms * NS_PER_MS;
}

static void apply_duplicate(struct fault_target *target)
{
	target->repeat_after = target->args->ms * NS_PER_MS;
}

static void apply_stray_id(struct fault_target *target)
{
	struct necmon_msg stray = *target->reply;
	unsigned int neighbor = necmon_addr_id(stray.source) == 1 ? 2 : 1;

	stray.source = NECMON_ADDR_ID(target->args->from ?: neighbor);
	/* A body of up to four characters is only a code, with no value to alter. */
	if (stray.len > 4)
		alter_digit(&stray.body[stray.len - 1]);
	send_first(target, &stray);
}

static void apply_stray_opcode(struct fault_target *target)
{
	struct necmon_msg stray = *target->reply;

	if (stray.type == NECMON_COMMAND_REPLY) {
		stray.len = 0;
		message_put_string(&stray, cmd_find_stray(target->request)->reply_head);
		message_put_pairs(&stray, (const u8 *)"STRAY", strlen("STRAY"));
	} else {
		bool is_contrast = message_get_opcode(target->request) == OP_CONTRAST;

		necmon_hex_put(stray.body + AT_OPCODE, 4, is_contrast ? OP_BACKLIGHT : OP_CONTRAST);
		alter_digit(&stray.body[AT_VALUE + 3]);
	}
	send_first(target, &stray);
}

static void apply_any(struct fault_target *target)
{
	u32 rows_above = 0;

	while (fault_kind_table[rows_above].apply != apply_any)
		rows_above++;
	fault_kind_table[random_below(rows_above)].apply(target);
}

static void apply_null(struct fault_target *target)
{
	struct necmon_msg null = *target->reply;

	message_make_null(&null);
	target->size = necmon_frame_encode(&null, target->frame);
	if (target->send_size)
		target->send_size = target->size;
}

const struct fault_kind fault_kind_table[] = {
	{ "noise", .apply = apply_noise },
	{ "echo", .apply = apply_echo },
	{ "bad_check", .apply = apply_bad_check },
	{ "corrupt", .apply = apply_corrupt },
	{ "silence", .apply = apply_silence },
	{ "truncate", .apply = apply_truncate },
	{ "split", .apply = apply_split, .default_ms = 50 },
	{ "late", .apply = apply_late, .default_ms = 2000 },
	{ "duplicate", .apply = apply_duplicate },
	{ "stray_id", .apply = apply_stray_id },
	{ "stray_opcode", .apply = apply_stray_opcode },
	/* Picks one of the rows above. A new row there changes what a seed gives. */
	{ "any", .apply = apply_any, .default_ms = 50 },
	{ "null", .apply = apply_null },
	{ "lost", .stage = FAULT_DROPS_REQUEST },
	{ "ignore", .stage = FAULT_UNDOES_WRITE },
	{},
};
