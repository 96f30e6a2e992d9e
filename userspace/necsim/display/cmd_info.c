// SPDX-License-Identifier: GPL-2.0
/* The commands that read a display's identity, its faults and the timing of its input. */
#include "display/cmd.h"

#define FIRMWARE_INDEX_MAX 3
#define LAN_INDEX_MAC	   0x02
#define LAN_IP_VERSION	   4

static enum response reply_with(struct exchange *ex, const struct blob *blob)
{
	message_put_pairs(ex->reply, blob->bytes, blob->len);
	return RESPONSE_REPLY;
}

static enum response timing_read(struct exchange *ex)
{
	return reply_with(ex, &ex->display->timing);
}

static enum response diagnosis_read(struct exchange *ex)
{
	/* A display without faults reports the one code 00. */
	if (!ex->display->diagnosis.len)
		message_put_pair(ex->reply, 0);
	return reply_with(ex, &ex->display->diagnosis);
}

static enum response serial_read(struct exchange *ex)
{
	return reply_with(ex, &ex->display->serial);
}

static enum response model_read(struct exchange *ex)
{
	return reply_with(ex, &ex->display->model_name);
}

static enum response firmware_read(struct exchange *ex)
{
	bool ok = ex->args[0] <= FIRMWARE_INDEX_MAX;

	cmd_acknowledge(ex, ok);
	if (ok)
		message_put_raw(ex->reply, ex->display->firmware.bytes, ex->display->firmware.len);
	return RESPONSE_REPLY;
}

static enum response lan_read(struct exchange *ex)
{
	bool ok = ex->args[0] == LAN_INDEX_MAC;

	message_put_pair(ex->reply, ok ? 0x00 : 0xff);
	message_put_pair(ex->reply, ex->args[0]);
	message_put_pair(ex->reply, LAN_IP_VERSION);
	return ok ? reply_with(ex, &ex->display->mac) : RESPONSE_REPLY;
}

const struct cmd cmd_info_table[] = {
	{ "07", "4E", .handle = timing_read },
	{ "B1", "A1", .handle = diagnosis_read, .in_standby = true },
	{ "C217", "C317", .handle = model_read, .in_standby = true, .stray = true },
	{ "C216", "C316", .handle = serial_read, .in_standby = true, .stray = true },
	{ "C22A", "C32A", .handle = lan_read, .args = 1, .since = GEN_3, .in_standby = true },
	{ "CA02", "CB02", .handle = firmware_read, .args = 1, .since = GEN_3, .in_standby = true },
	{},
};
