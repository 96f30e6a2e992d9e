// SPDX-License-Identifier: GPL-2.0
#include "bus/finding.h"
#include "base/report.h"

static const char *const level_names[] = { "ok", "warning", "problem" };

void finding_add(enum level level, const char *subject, struct text message)
{
	struct json_object *object = report_object();

	report_string(object, "level", level_names[level]);
	report_string(object, "subject", subject);
	report_string(object, "message", message.s);
	report_line("%-8s %s", level_names[level], message.s);
	if (level == PROBLEM)
		report_status(-EIO);
}
