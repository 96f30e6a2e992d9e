// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>

#include "ctl/output.h"

bool output_add(struct output *output, const char *format, ...)
{
	char *end = output->text + output->len;
	va_list args;

	va_start(args, format);
	vsnprintf(end, sizeof(output->text) - output->len, format, args);
	va_end(args);
	output->len += strlen(end);
	return true;
}
