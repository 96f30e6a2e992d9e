// SPDX-License-Identifier: GPL-2.0
/* key and channel: what a viewer does with the remote control. */
#include "controls/remote.h"

#include "base/fail.h"
#include "base/job.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "subcommands.h"

/* One key press is so many repeats of its infrared code. */
#define KEY_REPEATS 3

/* clang-format off */
const struct necmon_name remote_keys[] = {
	{ "power", 0x03 }, { "power_on", 0x52 }, { "standby", 0x4e },
	{ "1", 0x08 }, { "2", 0x09 }, { "3", 0x0a }, { "4", 0x0b }, { "5", 0x0c }, { "6", 0x0d },
	{ "7", 0x0e }, { "8", 0x0f }, { "9", 0x10 }, { "0", 0x12 }, { "dash", 0x44 },
	{ "enter", 0x45 }, { "menu", 0x20 }, { "exit", 0x1f }, { "set", 0x23 },
	{ "up", 0x15 }, { "down", 0x14 }, { "left", 0x21 }, { "minus", 0x21 }, { "right", 0x22 },
	{ "plus", 0x22 }, { "info", 0x19 }, { "auto_setup", 0x1c }, { "option_menu", 0x56 },
	{ "guide", 0x34 }, { "volume_up", 0x17 }, { "volume_down", 0x16 }, { "mute", 0x1b },
	{ "sound", 0x43 }, { "audio_input", 0x1e }, { "channel_up", 0x33 },
	{ "channel_down", 0x32 }, { "picture_mode", 0x1d }, { "aspect", 0x29 }, { "freeze", 0x27 },
	{ "capture", 0x28 }, { "flip", 0x57 }, { "captions", 0x2c }, { "audio_track", 0x1a },
	{ "vga", 0x04 }, { "rgbhv", 0x2e }, { "dvi", 0x2d }, { "hdmi", 0x42 },
	{ "displayport", 0x55 }, { "component", 0x31 }, { "video", 0x06 }, { "svideo", 0x54 },
	{ "option", 0x39 }, { "dvi1", 0x65 }, { "dvi2", 0x5b }, { "hdmi1", 0x64 },
	{ "hdmi2", 0x58 }, { "hdmi3", 0x59 }, { "hdmi4", 0x5a }, { "displayport1", 0x66 },
	{ "displayport2", 0x67 }, { "media_player", 0x68 }, { "compute_module", 0x69 },
	{ "preset1", 0x5c }, { "preset2", 0x5d }, { "preset3", 0x5e },
	{ "pip", 0x24 }, { "pip_mode", 0x63 }, { "pip_swap", 0x26 }, { "active_window", 0x5f },
	{ "pip_aspect", 0x62 }, { "rotate", 0x60 }, { "rotate_all", 0x61 },
	{ "input", 0x01 }, { "usb_c", 0x78 }, { "home", 0x79 }, { "backlight_up", 0x7a },
	{ "backlight_down", 0x7b },
	{}
};

/* clang-format on */

/* Returns the code of a key, or -1. A bare number is a digit key, so a code needs its 0x. */
static int key_code(const char *word)
{
	u32 code;

	if (!text_after(word, "0x"))
		return text_lookup(remote_keys, word);
	return necmon_number_parse(word, &code) || code > UINT8_MAX ? -1 : (int)code;
}

/* Keys for the power, for an input and for auto setup leave a display busy. */
static bool is_slow(int code)
{
	static const struct necmon_name others[] = {
		{ "power", 0 }, { "power_on", 0 }, { "standby", 0 }, { "auto_setup", 0 }, {}
	};
	const char *name = text_name(remote_keys, code) ?: "";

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
			      json_object_new_string(text_name(remote_keys, code) ?:
							     text_format("0x%02X", code)));
	}
	if (!monitor->id)
		targets_warn_offline(monitor);
	return 0;
}

static int reject_key(const char *word)
{
	struct guess guess = { .word = word };
	const char *all = "";

	for (const struct necmon_name *key = remote_keys; key->name; key++) {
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
	if (targets_are_verified(args))
		return foreach_selected(args, 0, press_keys, args);
	return foreach_address(args, press_keys, args);
}

static void complete(char *const *words, int count)
{
	(void)words;
	(void)count;
	for (const struct necmon_name *key = remote_keys; key->name; key++)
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

const char *remote_format_channel(const struct necmon_msg *msg)
{
	int high = necmon_msg_field(msg, NECMON_CODE_DIGITS, 4);
	int low = necmon_msg_field(msg, NECMON_CODE_DIGITS + 4, 4);
	int minor = necmon_msg_field(msg, NECMON_CODE_DIGITS + 8, 4);

	if (high < 0 || low < 0 || minor < 0)
		return "";
	return text_format("%u.%d", (u32)high << 16 | low, minor);
}

static int exchange(const struct monitor *monitor, const struct necmon_msg *request,
		    const char **channel)
{
	u32 flags = necmon_msg_traits(request) & NECMON_READS ? NECMON_F_FRESH : 0;
	struct necmon_msg reply;
	int err = request_send(monitor, request, flags, &reply);

	if (!err)
		*channel = remote_format_channel(&reply);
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
	struct tuning tuning = { .wanted = remote_format_channel(request), .now = "" };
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
