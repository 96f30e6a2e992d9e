// SPDX-License-Identifier: GPL-2.0
/* lock: switch the security lock. */
#include "controls/lock.h"

#include <termios.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/interrupt.h"
#include "base/report.h"
#include "base/request.h"
#include "base/targets.h"
#include "controls/io.h"
#include "subcommands.h"

#define PIN_DIGITS    4
#define PIN_LINE_SIZE 256

const struct necmon_name lock_states[] = {
	{ "off", 0 }, { "on", 1 }, { "control", 2 }, { "both", 3 }, {}
};

/* Reads a byte at a time, so that the rest of the input is left for the next program. */
static void read_line(char line[PIN_LINE_SIZE])
{
	struct pollfd input = { STDIN_FILENO, POLLIN, 0 };
	char c;

	for (size_t len = 0; len + 1 < PIN_LINE_SIZE; len++) {
		if (interrupt_poll(&input, 1, -1) < 0 || read(STDIN_FILENO, &c, 1) != 1 ||
		    c == '\n')
			break;
		line[len] = c;
	}
}

static void prompt_for_pin(char line[PIN_LINE_SIZE])
{
	struct termios normal, quiet;

	if (tcgetattr(STDIN_FILENO, &normal)) {
		read_line(line);
		return;
	}
	quiet = normal;
	quiet.c_lflag &= ~ECHO;
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &quiet);
	fputs("PIN: ", stderr);
	read_line(line);
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &normal);
	fputc('\n', stderr);
}

int lock_add_pin(enum necmon_wire command, struct payload *payload)
{
	/* This one has a reserved byte, and then each digit's ASCII code in hex, again as pairs. */
	bool is_spelled = command == NECMON_WIRE_SECURITY_WRITE;
	char line[PIN_LINE_SIZE] = {};
	const char *pin;
	bool is_pin;

	prompt_for_pin(line);
	pin = text_trim(line);
	is_pin = strlen(pin) == PIN_DIGITS && strspn(pin, "0123456789") == PIN_DIGITS;
	if (is_spelled)
		payload_add(payload, 0);
	for (; is_pin && *pin; pin++) {
		if (is_spelled)
			payload_add(payload, '3');
		payload_add(payload, is_spelled ? *pin : *pin - '0');
	}
	explicit_bzero(line, sizeof(line));
	if (interrupt_pending())
		return -EINTR;
	return is_pin ? 0 : fail_usage("the PIN is four digits, typed or on standard input");
}

/* Only later models can be asked. For the others the reply has to do, which names the state. */
struct locking {
	int wanted;
	int state;
	bool was_acknowledged;
};

static int holds_state(const struct monitor *monitor, void *context)
{
	struct control control = control_named("security_mode");
	struct locking *locking = context;
	struct payload now;
	int err = command_read(monitor, &control, NECMON_F_FRESH, &now);

	if (err)
		return err == -EOPNOTSUPP ? locking->was_acknowledged : err;
	locking->state = now.bytes[0];
	return locking->state == locking->wanted;
}

static int lock_monitor(const struct monitor *monitor, const void *context)
{
	const struct necmon_msg *request = context;
	struct locking locking = { .wanted = necmon_msg_arg(request, 0, 2) };
	struct necmon_msg reply;
	int err = request_send(monitor, request, 0, &reply);
	bool is_wrong_pin = !err && necmon_msg_field(&reply, NECMON_CODE_DIGITS, 2);

	if (!err)
		locking.state = necmon_msg_field(&reply, NECMON_CODE_DIGITS + 2, 2);
	locking.was_acknowledged = !err;
	if (err || (!is_wrong_pin && locking.state == locking.wanted))
		err = request_confirm(monitor, err, holds_state, &locking);
	if (err && err != -EIO)
		return fail_if(monitor, err, "lock");
	report_string(report_monitor(monitor), "lock", text_name(lock_states, locking.state));
	if (is_wrong_pin)
		return fail_on(monitor, -EACCES, "the PIN is wrong%s",
			       locking.wanted > 1 ? ", or this model knows only on and off" : "");
	if (locking.state != locking.wanted)
		return fail_on(
			monitor, -EIO,
			"the lock is unchanged, as when the display was waiting for its PIN; try again");
	return 0;
}

static int lock(const struct args *args)
{
	int err, state = text_lookup(lock_states, args->words[0]);
	struct necmon_msg request;
	struct payload pin = {};

	/* The message does not quote the words, because one of them may be the PIN. */
	if (state < 0 || args->count > 1)
		return fail_usage(
			"lock takes on, off, control or both; the PIN is typed, or comes on standard input");
	request = request_build(NECMON_WIRE_LOCK, 2, state);
	err = lock_add_pin(NECMON_WIRE_LOCK, &pin);
	for (int i = 0; i < PIN_DIGITS; i++)
		necmon_msg_append(&request, 2, pin.bytes[i]);
	err = err ?: foreach_selected(args, TARGETS_LOCK, lock_monitor, &request);
	explicit_bzero(&pin, sizeof(pin));
	explicit_bzero(&request, sizeof(request));
	return err;
}

const struct subcommand cmd_lock = {
	.name = "lock",
	.usage = "on|off|control|both",
	.summary = "switch the security lock",
	.help = "Switch the lock that makes a display ask for its PIN at start-up. Later models\n"
		"also take control, which locks their buttons, and both. The PIN is asked for, or\n"
		"read from standard input.\n\n"
		"  necctl -m all lock on < pin.txt",
	.options = OPTIONS(&opt_bus, &opt_monitor, &opt_verify, &opt_no_verify),
	.min = 1,
	.max = MANY,
	.choices = { "on off control both" },
	.run = lock,
};
