// SPDX-License-Identifier: GPL-2.0
/* key: press keys of the remote control. */
#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "base/text.h"
#include "controls/reply.h"
#include "subcommands.h"

/* One key press is so many repeats of its infrared code. */
#define KEY_REPEATS 3

/* Returns the code of a key, or -1. A bare number is a digit key, so a code needs its 0x. */
static int key_code(const char *word)
{
	u32 code;

	if (!text_after(word, "0x"))
		return text_lookup(body_key_names, word);
	return necmon_number_parse(word, &code) || code > UINT8_MAX ? -1 : (int)code;
}

/* Keys for the power, for an input and for auto setup leave a display busy. */
static bool is_slow(int code)
{
	static const struct necmon_name others[] = {
		{ "power", 0 }, { "power_on", 0 }, { "standby", 0 }, { "auto_setup", 0 }, {}
	};
	const char *name = text_name(body_key_names, code) ?: "";

	return text_lookup(others, name) >= 0 || text_lookup(necmon_input_names, name) >= 0;
}

static int press_keys(const struct monitor *monitor, const void *context)
{
	const struct args *args = context;

	job_expect(args->count, NULL);
	for (char *const *word = args->words; *word; word++) {
		int err, code = key_code(*word);
		struct necmon_msg reply, request = request_build(NECMON_WIRE_KEY, 4, code);

		necmon_msg_append(&request, 2, KEY_REPEATS);
		err = request_send(monitor, &request, is_slow(code) ? NECMON_F_SLOW : 0, &reply);
		if (err)
			return fail_if(monitor, err, text_format("key %s", *word));
		report_append(report_monitor(monitor), "keys",
			      json_object_new_string(text_name(body_key_names, code) ?:
							     text_format("0x%02X", code)));
	}
	if (!monitor->id)
		foreach_warn_offline(monitor);
	return 0;
}

static int reject_key(const char *word)
{
	struct guess guess = { .word = word };
	const char *all = "";

	for (const struct necmon_name *key = body_key_names; key->name; key++) {
		guess_consider(&guess, key->name);
		text_join(&all, " ", "%s", key->name);
	}
	if (guess.best)
		return fail_usage("no key is called '%s'; did you mean %s?", word, guess.best);
	return fail_usage("no key is called '%.60s'; there are: %s", word, all);
}

static int key(const struct args *args)
{
	for (int i = 0; i < args->count; i++) {
		if (key_code(args->words[i]) < 0)
			return reject_key(args->words[i]);
	}
	/* Nobody acknowledges a broadcast, and a key cannot be pressed again to make sure. */
	if (foreach_verifies(args))
		return foreach_selected(args, 0, press_keys, args);
	return foreach_address(args, press_keys, args);
}

static void complete(char *const *words, int count)
{
	(void)words;
	(void)count;
	for (const struct necmon_name *key = body_key_names; key->name; key++)
		puts(key->name);
}

const struct subcommand cmd_key = {
	.name = "key",
	.usage = "NAME...",
	.summary = "press remote-control keys",
	.help = "Press keys of the remote control, each once: power, menu, up, down, left, right,\n"
		"set, exit, volume_up, mute, hdmi, 0 to 9 and more, or a code such as 0x20. The\n"
		"manual page lists them. This is documented only for later models.\n\n"
		"  necctl key menu down right set",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.min = 1,
	.max = MANY,
	.complete = complete,
	.run = key,
};

/* channel: read or set the TV channel. */

static int exchange(const struct monitor *monitor, const struct necmon_msg *request,
		    const char **channel)
{
	u32 flags = necmon_msg_traits(request) & NECMON_READS ? NECMON_F_FRESH : 0;
	struct necmon_msg reply;
	int err = request_send(monitor, request, flags, &reply);

	if (!err)
		*channel = body_channel(&reply);
	return err ?: **channel ? 0 : -EBADMSG;
}

struct tuning {
	const char *wanted;
	const char *now;
};

static int is_tuned(const struct monitor *monitor, void *context)
{
	struct necmon_msg read = request_build(NECMON_WIRE_CHANNEL_READ, 0, 0);
	struct tuning *tuning = context;

	return exchange(monitor, &read, &tuning->now) ?: !strcmp(tuning->now, tuning->wanted);
}

static int exchange_channel(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	struct tuning tuning = { .wanted = body_channel(request), .now = "" };
	bool writes = !(necmon_msg_traits(request) & NECMON_READS);
	int err = exchange(monitor, request, &tuning.now);

	if (writes)
		err = request_confirm(monitor, err, is_tuned, &tuning);
	if (err == -EOPNOTSUPP)
		return fail_on(monitor, err, "channel: this display has no TV tuner");
	if (err && err != -EIO)
		return fail_if(monitor, err, "channel");
	report_string(report_monitor(monitor), "channel", tuning.now);
	if (writes && strcmp(tuning.wanted, tuning.now) != 0)
		return fail_kept(monitor, "channel", tuning.wanted, tuning.now);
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
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.max = 1,
	.run = channel,
};
