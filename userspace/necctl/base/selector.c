// SPDX-License-Identifier: GPL-2.0
#include "base/selector.h"

int selector_parse(const char *word, struct selector *selector, struct text *why)
{
	const char *group = text_after(word, "group:");

	*selector = (struct selector){ .serial = text_after(word, "serial:") };
	if (selector->serial) {
		selector->kind = SELECT_SERIAL;
		if (!*selector->serial)
			return text_reject(why, "serial: needs a number; 'necctl list' shows them");
	} else if (group) {
		selector->kind = SELECT_GROUP;
		selector->group = toupper((u8)*group) - 'A' + 1;
		if (selector->group < 1 || selector->group > NECMON_GROUP_MAX || group[1])
			return text_reject(why, "'%.60s' is no group; they are A to J", group);
	} else if (text_match(word, "all")) {
		selector->kind = SELECT_ALL;
	} else if (!ids_parse(word, &selector->ids, why)) {
		selector->kind = SELECT_IDS;
	} else {
		text_add(why, "; nor is it serial:NUMBER, group:LETTER or all");
		return -EINVAL;
	}
	return 0;
}

bool selector_match(const struct monitor *monitor, const struct selector *selector)
{
	if (selector->kind == SELECT_IDS)
		return ids_has(&selector->ids, monitor->id);
	if (selector->kind == SELECT_SERIAL)
		return !strcasecmp(monitor->serial, selector->serial);
	return selector->kind != SELECT_GROUP;
}
