// SPDX-License-Identifier: GPL-2.0
/* channel: read or set the TV channel. */
#include "subcommands.h"
#include "controls/body.h"
#include "base/request.h"
#include "base/fail.h"
#include "base/report.h"
#include "base/foreach.h"

static int exchange(const struct monitor *monitor, const struct necmon_msg *request,
		    struct text *channel)
{
	u32 flags = necmon_msg_traits(request) & NECMON_READS ? NECMON_F_FRESH : 0;
	struct necmon_msg reply;
	int err = request_send(monitor, request, flags, &reply);

	if (!err)
		*channel = body_channel(&reply);
	return err ?: *channel->s ? 0 : -EBADMSG;
}

struct tuning {
	struct text wanted;
	struct text now;
};

static int is_tuned(const struct monitor *monitor, void *context)
{
	struct necmon_msg read = request_build(NECMON_WIRE_CHANNEL_READ, 0, 0);
	struct tuning *tuning = context;

	return exchange(monitor, &read, &tuning->now) ?: !strcmp(tuning->now.s, tuning->wanted.s);
}

static int exchange_channel(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	struct tuning tuning = { .wanted = body_channel(request) };
	bool writes = !(necmon_msg_traits(request) & NECMON_READS);
	int err = exchange(monitor, request, &tuning.now);

	if (writes)
		err = request_confirm(monitor, err, is_tuned, &tuning);
	if (err == -EOPNOTSUPP)
		return fail_on(monitor, err, "channel: this display has no TV tuner");
	if (err && err != -EIO)
		return fail_if(monitor, err, "channel");
	report_string(report_monitor(monitor), "channel", tuning.now.s);
	if (writes && strcmp(tuning.wanted.s, tuning.now.s) != 0)
		return fail_kept(monitor, "channel", tuning.wanted.s, tuning.now.s);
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
	return foreach_selected(args, TARGETS_LOCK, exchange_channel, &request);
}

const struct subcommand cmd_channel = {
	.name = "channel",
	.usage = "[MAJOR[.MINOR]]",
	.summary = "read or set the TV channel",
	.help = "Read or set the channel of a display that has a TV tuner.\n\n"
		"  necctl channel 7.1\n"
		"  necctl set tv_channel_step up",
	.options = TAKES_TARGETS | TAKES_VERIFY,
	.max = 1,
	.run = channel,
};
