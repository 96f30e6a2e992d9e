// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "ctl/parse.h"

#define BLANKS " \t"

char *parse_word(char **line)
{
	char *word = *line + strspn(*line, BLANKS), *end = word + strcspn(word, BLANKS);

	*line = end + strspn(end, BLANKS);
	*end = '\0';
	return word;
}

bool parse_number(struct output *output, const char *text, u32 max, u32 *number)
{
	char *end;
	unsigned long long value = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (!isdigit((u8)*text) || *end || value > max)
		return output_error(output, "'%s' is not a number from 0 to %u", text, max);
	*number = value;
	return true;
}

bool parse_decimal(struct output *output, const char *text, double min, double max, double *number)
{
	char *end;

	*number = strtod(text, &end);
	if (end != text && !*end && *number >= min && *number <= max)
		return true;
	return output_error(output, "'%s' is not a number from %g to %g", text, min, max);
}

const char *parse_choice_at(const char *choices, u32 index, int *len)
{
	for (; index; index--) {
		choices = strchr(choices, ' ');
		if (!choices)
			return NULL;
		choices++;
	}
	*len = (int)strcspn(choices, " ");
	return choices;
}

bool parse_choice(struct output *output, const char *text, const char *choices, u32 *index)
{
	const char *word;
	int len;

	for (u32 i = 0; (word = parse_choice_at(choices, i, &len)); i++) {
		if (*word != '-' && !strncasecmp(text, word, len) && !text[len]) {
			*index = i;
			return true;
		}
	}
	return output_error(output, "'%s' is not one of: %s", text,
			    choices + strspn(choices, "- "));
}

bool parse_hex(struct output *output, const char *text, u8 *bytes, size_t *count)
{
	size_t room = *count;

	for (*count = 0; *(text += strspn(text, BLANKS)); text += 2) {
		int byte = necmon_hex_get((const u8 *)text, 2);

		if (byte < 0)
			return output_error(output, "'%.2s' is not a pair of hex digits", text);
		if (*count == room)
			return output_error(output, "more than %zu bytes", room);
		bytes[(*count)++] = byte;
	}
	return true;
}

/* Moves *@text past the digits. Return: the monitor ID, or 0 if it is not a valid one. */
static unsigned int parse_id(const char **text)
{
	unsigned int id = 0;

	while (**text >= '0' && **text <= '9' && id <= NECMON_ID_MAX)
		id = id * 10 + *(*text)++ - '0';
	return id <= NECMON_ID_MAX ? id : 0;
}

bool parse_ids(struct output *output, const char *text, bool ids[NECMON_ID_MAX + 1])
{
	const char *at = text;

	memset(ids, 0, (NECMON_ID_MAX + 1) * sizeof(*ids));
	do {
		unsigned int first = parse_id(&at), last = first;

		if (*at == '-') {
			at++;
			last = parse_id(&at);
		}
		if (!first || last < first || (*at && *at != ','))
			return output_error(output,
					    "'%s' is not a list of IDs from 1 to 100, like 1-4,7",
					    text);
		while (first <= last)
			ids[first++] = true;
	} while (*at++);
	return true;
}
