// SPDX-License-Identifier: GPL-2.0
#include <termios.h>
#include <unistd.h>

#include "controls/pin.h"
#include "base/interrupt.h"
#include "base/fail.h"

/* Reads a byte at a time, so that the rest of the input is left for the next program. */
static void read_line(struct text *line)
{
	struct pollfd input = { STDIN_FILENO, POLLIN, 0 };
	char c;

	for (size_t len = 0; len + 1 < sizeof(line->s); len++) {
		if (interrupt_poll(&input, 1, -1) < 0 || read(STDIN_FILENO, &c, 1) != 1 ||
		    c == '\n')
			break;
		line->s[len] = c;
	}
}

static void prompt_for_pin(struct text *line)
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

int pin_ask(u8 digits[PIN_DIGITS])
{
	struct text line = {};
	const char *pin;
	bool is_pin;

	prompt_for_pin(&line);
	pin = text_trim(line.s);
	is_pin = strlen(pin) == PIN_DIGITS && strspn(pin, "0123456789") == PIN_DIGITS;
	for (int i = 0; is_pin && i < PIN_DIGITS; i++)
		digits[i] = pin[i] - '0';
	explicit_bzero(&line, sizeof(line));
	if (interrupt_pending())
		return -EINTR;
	return is_pin ? 0 : fail_usage("the PIN is four digits, typed or on standard input");
}
