// SPDX-License-Identifier: GPL-2.0
/* lock: switch the security lock. The PIN appears in no argument, message or result. */
#include "cli/pin.h"
#include "cmd/cmd.h"
#include "lib/body.h"
#include "monitor/request.h"
#include "output/fail.h"
#include "output/report.h"
#include "select/foreach.h"

static int lock_monitor(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	int state, wanted = necmon_msg_arg(request, 0, 2);
	struct necmon_msg reply;
	int err = request_send(monitor, request, 0, &reply);

	if (err)
		return fail_if(monitor, err, "lock");
	state = necmon_msg_field(&reply, NECMON_CODE_DIGITS + 2, 2);
	report_string(report_monitor(monitor), "lock", text_name(body_lock_states, state));
	if (necmon_msg_field(&reply, NECMON_CODE_DIGITS, 2))
		return fail_on(monitor, -EACCES, "the PIN is wrong%s",
			       wanted > 1 ? ", or this model knows only on and off" : "");
	if (state != wanted)
		return fail_on(
			monitor, -EIO,
			"the lock is unchanged, as when the display was waiting for its PIN; try again");
	return 0;
}

static int lock(const struct args *args)
{
	int err, state = text_lookup(body_lock_states, args->words[0]);
	struct necmon_msg request;
	u8 pin[PIN_DIGITS] = {};

	/* The message does not quote the words, because one of them may be the PIN. */
	if (state < 0 || args->count > 1)
		return fail_usage(
			"lock takes on, off, control or both; the PIN is typed, or comes on standard input");
	request = request_build(NECMON_WIRE_LOCK, 2, state);
	err = pin_ask(pin);
	for (int i = 0; i < PIN_DIGITS; i++)
		necmon_msg_append(&request, 2, pin[i]);
	err = err ?: foreach_selected(args, 0, lock_monitor, &request);
	explicit_bzero(pin, sizeof(pin));
	explicit_bzero(&request, sizeof(request));
	return err;
}

const struct subcommand cmd_lock = {
	.name = "lock",
	.usage = "on|off",
	.summary = "switch the security lock",
	.help = "Switch the lock that makes a display ask for its PIN at start-up. Later models\n"
		"also take control, which locks their buttons, and both. The PIN is asked for, or\n"
		"read from standard input.\n\n"
		"  necctl -m all lock on < pin.txt",
	.options = TAKES_TARGETS,
	.min = 1,
	.max = MANY,
	.choices = { "on off control both" },
	.run = lock,
};
