// SPDX-License-Identifier: GPL-2.0
/* All that necctl makes of a reply. The input is a frame's type and then its body. */
#include "controls/remote.h"
#include "controls/reply.h"
#include "raw/explain.h"
#include "schedule/program.h"
#include "fuzz.h"

static void check_printable(const char *text)
{
	for (const char *c = text; *c; c++)
		assert(*c >= ' ' && *c <= '~');
}

/* What dump writes, restore must take, and find the same. */
static void check_schedule(const struct necmon_msg *msg, bool old_form)
{
	struct schedule schedule, again;
	struct necmon_msg request;
	const char *why;

	if (!schedule_decode(msg, NECMON_CODE_DIGITS, old_form, &schedule))
		return;
	assert(!schedule_parse(schedule_format(&schedule), &again, &why));
	assert(schedule_encode(&again, 1, old_form, &request));
	assert(schedule_decode(&request, NECMON_CODE_DIGITS, old_form, &again) == 1);
	assert(!strcmp(schedule_format(&schedule), schedule_format(&again)));
}

static void fuzz(const uint8_t *data, size_t size)
{
	struct necmon_msg msg = { .dest = NECMON_ADDR_HOST, .source = NECMON_ADDR_ID(1) };

	if (!size || data[0] < NECMON_COMMAND || data[0] > NECMON_SET_REPLY)
		return;
	msg.type = data[0];
	msg.len = MIN(size - 1, NECMON_BODY_MAX);
	memcpy(msg.body, data + 1, msg.len);

	check_printable(explain_frame(&msg));
	check_printable(reply_text(&msg, NECMON_CODE_DIGITS));
	check_printable(remote_format_channel(&msg));
	check_printable(reply_firmware(&msg));
	check_printable(reply_mac(&msg));
	check_printable(reply_signal(&msg));
	check_printable(reply_health(&msg));
	check_schedule(&msg, false);
	check_schedule(&msg, true);
}
