// SPDX-License-Identifier: GPL-2.0
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/monotonic.h"
#include "base/progress.h"

/* A job that ends sooner shows no progress. */
#define PROGRESS_DELAY_MS 400

static long long start_ms;
static struct text shown;

void progress_start(void)
{
	start_ms = monotonic_ms();
}

void progress_skip_delay(void)
{
	start_ms -= PROGRESS_DELAY_MS;
}

bool progress_has_terminal(void)
{
	return isatty(STDERR_FILENO);
}

void progress_show(const char *format, ...)
{
	struct winsize window = {};
	struct text line;
	va_list args;

	if (monotonic_ms() - start_ms < PROGRESS_DELAY_MS ||
	    ioctl(STDERR_FILENO, TIOCGWINSZ, &window))
		return;
	va_start(args, format);
	line = text_vformat_safe(format, args);
	va_end(args);
	if (!strcmp(line.s, shown.s))
		return;
	shown = line;
	fflush(stdout);
	fprintf(stderr, "\r%.*s\033[K", (window.ws_col ?: 80) - 1, shown.s);
}

struct text progress_duration(long long ms)
{
	long long seconds = MAX((ms + 999) / 1000, 1), tens = (seconds + 5) / 10;
	long long minutes = (seconds + 30) / 60;

	if (seconds < 60)
		return text_format("%lld s", seconds);
	if (minutes < 10 && tens % 6)
		return text_format("%lld min %lld s", tens / 6, tens % 6 * 10);
	if (minutes < 60)
		return text_format("%lld min", minutes);
	return text_format("%lld h %lld min", minutes / 60, minutes % 60);
}

void progress_clear(void)
{
	if (*shown.s)
		fputs("\r\033[K", stderr);
	*shown.s = '\0';
}
