// SPDX-License-Identifier: GPL-2.0
#include "playlog/csv.h"

struct text csv_cell(const char *string)
{
	const char *quote = strpbrk(string, ",;\"") ? "\"" : "";
	struct text cell = text_format("%s", quote);
	char last = ' ';

	for (; *string; last = *string++) {
		if (strchr("=+-@", *string) && !isalnum((u8)last))
			text_add(&cell, "'");
		text_add(&cell, "%s%c", *string == '"' ? "\"" : "",
			 *string >= ' ' && *string <= '~' ? *string : '?');
	}
	text_add(&cell, "%s", quote);
	return cell;
}
