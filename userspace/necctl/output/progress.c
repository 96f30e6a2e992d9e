// SPDX-License-Identifier: GPL-2.0
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/monotonic.h"
#include "output/progress.h"

/* A job that ends sooner shows no progress. */
#define PROGRESS_DELAY_MS 400

static long long start_ms;
static struct text shown;

void progress_start(void)
{
	start_ms = monotonic_ms();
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

void progress_clear(void)
{
	if (*shown.s)
		fputs("\r\033[K", stderr);
	*shown.s = '\0';
}
