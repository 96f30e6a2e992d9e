// SPDX-License-Identifier: GPL-2.0
#include "profile/quotes.h"

struct text quotes_add(const char *string)
{
	struct text text = text_format("\"");

	for (; *string; string++)
		text_add(&text, "%s%c", *string == '"' ? "\"" : "", *string);
	text_add(&text, "\"");
	return text;
}

size_t quotes_span(const char *string)
{
	const char *end = *string == '"' || *string == '\'' ? strchr(string + 1, *string) : NULL;

	while (end && end[1] == *string)
		end = strchr(end + 2, *string);
	return end ? end + 1 - string : 0;
}

struct text quotes_remove(const char *string)
{
	size_t len = quotes_span(string);
	struct text text = {};

	if (!len || string[len])
		return text_format("%s", string);
	for (size_t at = 1; at < len - 1; at += string[at] == *string ? 2 : 1)
		text_add(&text, "%c", string[at]);
	return text;
}
