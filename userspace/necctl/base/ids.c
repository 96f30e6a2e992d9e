// SPDX-License-Identifier: GPL-2.0
#include "base/ids.h"

bool ids_has(const struct ids *ids, unsigned int id)
{
	return memchr(ids->id, (int)id, ids->count);
}

void ids_add(struct ids *ids, unsigned int id)
{
	if (!ids_has(ids, id))
		ids->id[ids->count++] = id;
}

static long long parse_id(const char **at)
{
	long long id;

	*at += strspn(*at, " \t");
	id = text_parse_uint(at, NECMON_ID_MAX);
	*at += strspn(*at, " \t");
	return id;
}

int ids_parse(const char *word, struct ids *ids, const char **why)
{
	ids->count = 0;
	for (const char *at = word;; at++) {
		long long first = parse_id(&at), last = first;

		if (*at == '-') {
			at++;
			last = parse_id(&at);
		}
		if (first < 1 || last < first || (*at && *at != ','))
			break;
		while (first <= last)
			ids_add(ids, first++);
		if (!*at)
			return 0;
	}
	return text_reject(why, "'%.60s' is no list of monitor IDs from 1 to %d, such as 1-4,7",
			   word, NECMON_ID_MAX);
}

const char *ids_format(const struct ids *ids)
{
	const char *text = "";

	for (unsigned int first = 0, last; first < ids->count; first = last + 1) {
		for (last = first; last + 1 < ids->count && ids->id[last + 1] == ids->id[last] + 1;)
			last++;
		text_join(&text, ",", "%u", ids->id[first]);
		if (last > first)
			text_add(&text, "-%u", ids->id[last]);
	}
	return text;
}
