// SPDX-License-Identifier: GPL-2.0
/* The trace of a run, and its end at the first broken promise. */
#include "simulation.h"

bool tracing;

static void print_line(const char *prefix, const char *format, va_list args)
{
	char text[512];

	kernel_vsnprintf(text, sizeof(text), format, args);
	printf("%11.4f %s%.*s\n", (double)ktime_get() / NSEC_PER_SEC, prefix,
	       (int)strcspn(text, "\n"), text);
}

void trace_line(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line("", format, args);
	va_end(args);
}

void pr_warn_ratelimited(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (tracing)
		print_line("log: ", format, args);
	va_end(args);
}

void kernel_bug(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line("FAILED: ", format, args);
	va_end(args);
	fflush(stdout);
	_Exit(EXIT_FAILURE);
}

const char *message_text(const struct necmon_msg *msg)
{
	static char texts[4][80];
	static unsigned int next;
	u8 display = msg->source == NECMON_ADDR_HOST ? msg->dest : msg->source;
	char *text = texts[next++ % ARRAY_SIZE(texts)];

	if (necmon_addr_id(display))
		snprintf(text, sizeof(*texts), "%u:%c:%*pE", necmon_addr_id(display), msg->type,
			 msg->len, msg->body);
	else
		snprintf(text, sizeof(*texts), "%s:%c:%*pE",
			 display == NECMON_ADDR_ALL ? "all" : "group", msg->type, msg->len,
			 msg->body);
	return text;
}

const char *error_text(int err)
{
	if (err == WRITE_CANCELED)
		return "canceled";
	if (err == -ERESTARTSYS)
		return "interrupted";
	return err ? strerrorname_np(-err) : "ok";
}

/* The driver's own tracepoints. */

void probe_necmon_frame_received(unsigned int number, const struct necmon_msg *msg)
{
	trace("  <- %s", message_text(msg));
}

void probe_necmon_discard(unsigned int number, enum necmon_token token, size_t size)
{
	trace("  <- %zu bytes that are no frame", size);
}
