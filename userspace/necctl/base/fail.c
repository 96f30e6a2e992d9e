// SPDX-License-Identifier: GPL-2.0
#include "base/bus.h"
#include "base/errors.h"
#include "base/fail.h"
#include "base/report.h"

void fail_report(const struct monitor *monitor, int err, const char *format, ...)
{
	struct text message, all = {};
	struct json_object *object;
	va_list args;

	va_start(args, format);
	message = text_vformat_safe(format, args);
	va_end(args);
	report_status(err);
	if (!monitor) {
		report_note("%s", message.s);
		return;
	}
	if (monitor->id)
		report_note("display %u (%s): %s", monitor->id, monitor_name(monitor).s, message.s);
	else
		report_note("%s: %s", monitor_name(monitor).s, message.s);

	object = report_monitor(monitor);
	text_add(&all, "%s", json_object_get_string(json_object_object_get(object, "error")) ?: "");
	if (!*all.s)
		report_string(object, "errno", errors_name(err));
	text_join(&all, ". ", "%s", message.s);
	report_string(object, "error", all.s);
}

void fail_report_errno(const struct monitor *monitor, int err, const char *what)
{
	if (err && err != -EINTR)
		fail_report(monitor, err, "%s%s%s", what ?: "", what ? ": " : "",
			    errors_explain(monitor, err).s);
}

int fail_kept(const struct monitor *monitor, const char *what, const char *wanted, const char *held)
{
	return fail_on(
		monitor, -EIO,
		"%s: the display was sent '%s' but kept '%s'; it may not have that value, or not with its present settings",
		what, wanted, held);
}
