// SPDX-License-Identifier: GPL-2.0
/* The commands that read a display's identity, its faults and the timing of its input. */
#include <sys/param.h>

#include "display/cmd.h"

#define FIRMWARE_INDEX_MAX 3
#define REVISION_SIZE	   16
#define PIECE_SIZE	   32

static enum response timing_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->timing);
}

static enum response diagnosis_read(struct exchange *ex)
{
	/* A display without faults reports the one code 00. */
	if (!ex->display->diagnosis.len)
		message_put_pair(ex->reply, 0);
	return cmd_reply_blob(ex, &ex->display->diagnosis);
}

static enum response serial_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->serial);
}

static enum response model_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->model_name);
}

static enum response firmware_read(struct exchange *ex)
{
	bool ok = ex->args[0] <= (model_is(ex->display->model, M_SERIES) ? 0 : FIRMWARE_INDEX_MAX);

	cmd_acknowledge(ex, ok);
	if (ok)
		message_put_raw(ex->reply, ex->display->firmware.bytes, ex->display->firmware.len);
	return RESPONSE_REPLY;
}

/* The manual gives only the length. This is the firmware version, padded with spaces. */
static enum response revision_read(struct exchange *ex)
{
	for (size_t i = 0; i < REVISION_SIZE; i++)
		message_put_raw(ex->reply, &(u8){ ex->display->firmware.bytes[i] ?: ' ' }, 1);
	return RESPONSE_REPLY;
}

static enum response capabilities_read(struct exchange *ex)
{
	const struct blob *text = &ex->display->capabilities;
	size_t offset = MIN(cmd_word(ex, 0), text->len);

	if (!text->len)
		return RESPONSE_NULL;
	message_put_pairs(ex->reply, ex->args, 2);
	message_put_raw(ex->reply, text->bytes + offset, MIN(text->len - offset, PIECE_SIZE));
	return RESPONSE_REPLY;
}

const struct cmd cmd_info_table[] = {
	{ "07", "4E", .handle = timing_read },
	{ "B1", "A1", .handle = diagnosis_read, .in_standby = true },
	{ "C217", "C317", .handle = model_read, .in_standby = true, .stray = true },
	{ "C216", "C316", .handle = serial_read, .in_standby = true, .stray = true },
	{ "CA02", "CB02", .handle = firmware_read, .args = 1, .only = FROM_G3, .in_standby = true },
	{ "C03F", "C13F", .handle = revision_read, .only = M751, .in_standby = true },
	{ "F3", "E3", .handle = capabilities_read, .args = 2, .in_standby = true },
	{},
};
