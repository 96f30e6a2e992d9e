// SPDX-License-Identifier: GPL-2.0
/* channel: read or set the TV channel. */
#include "cmd/cmd.h"
#include "lib/body.h"
#include "monitor/request.h"
#include "output/fail.h"
#include "output/report.h"
#include "select/foreach.h"

static int exchange_channel(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	u32 fresh = necmon_msg_traits(request) & NECMON_READS ? NECMON_F_FRESH : 0;
	struct necmon_msg reply;
	int err = request_send(monitor, request, fresh, &reply);

	if (err == -EOPNOTSUPP)
		return fail_on(monitor, err, "channel: this display has no TV tuner");
	if (err || !*body_channel(&reply).s)
		return fail_if(monitor, err ?: -EBADMSG, "channel");
	report_string(report_monitor(monitor), "channel", body_channel(&reply).s);
	if (!fresh && strcmp(body_channel(request).s, body_channel(&reply).s) != 0)
		return fail_on(monitor, -EIO, "channel: the display answered %s, not %s",
			       body_channel(&reply).s, body_channel(request).s);
	return 0;
}

static int channel(const struct args *args)
{
	const char *at = args->words[0];
	struct necmon_msg request;
	long long major, minor = 0;

	if (!at) {
		report_layout(LAYOUT_VALUES);
		request = request_build(NECMON_WIRE_CHANNEL_READ, 0, 0);
		return foreach_selected(args, 0, exchange_channel, &request);
	}
	major = text_parse_uint(&at, UINT32_MAX);
	if (*at == '.' || *at == '-') {
		at++;
		minor = text_parse_uint(&at, U16_MAX);
	}
	if (major < 0 || minor < 0 || *at)
		return fail_usage("'%s' is no channel such as 7 or 7.1", args->words[0]);
	request = request_build(NECMON_WIRE_CHANNEL_WRITE, 8, major);
	necmon_msg_append(&request, 4, minor);
	return foreach_selected(args, 0, exchange_channel, &request);
}

const struct subcommand cmd_channel = {
	.name = "channel",
	.usage = "[MAJOR[.MINOR]]",
	.summary = "read or set the TV channel",
	.help = "Read or set the channel of a display that has a TV tuner.\n\n"
		"  necctl channel 7.1\n"
		"  necctl set tv_channel_step up",
	.options = TAKES_TARGETS,
	.max = 1,
	.run = channel,
};
