// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>

#include "host/file.h"

struct text file_read(const char *format, ...)
{
	struct text path, text = {};
	va_list args;
	FILE *file;

	va_start(args, format);
	vsnprintf(path.s, sizeof(path.s), format, args);
	va_end(args);
	file = fopen(path.s, "re");
	if (file) {
		text.s[fread(text.s, 1, sizeof(text.s) - 1, file)] = '\0';
		fclose(file);
	}
	text_trim(text.s);
	return text;
}
