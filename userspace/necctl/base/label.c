// SPDX-License-Identifier: GPL-2.0
#include "base/label.h"

int label_parse(const char *word, char *label, const char **why)
{
	const char *typed = text_trim(text_format("%s", word));
	char *lower = text_format("%s", typed);
	const char *fault;

	for (char *at = lower; *at; at++)
		*at = (char)tolower((u8)*at);
	if (!*lower)
		return text_reject(why, "a label is missing");
	fault = necmon_label_fault(lower);
	if (fault)
		return text_reject(why, "'%.60s' is no label: %s", typed, fault);
	snprintf(label, NECMON_LABEL_SIZE, "%s", lower);
	return 0;
}

int labels_parse(const char *word, struct labels *labels, const char **why)
{
	*labels = (struct labels){};
	for (char *rest = text_format("%s", word); rest;) {
		char label[NECMON_LABEL_SIZE];

		if (label_parse(strsep(&rest, ","), label, why))
			return -EINVAL;
		labels_add(labels, label);
	}
	return 0;
}

bool labels_has(const struct labels *labels, const char *label)
{
	for (int i = 0; i < labels->count; i++) {
		if (!strcmp(labels->label[i], label))
			return true;
	}
	return false;
}

void labels_add(struct labels *labels, const char *label)
{
	const char **longer;

	if (labels_has(labels, label))
		return;
	longer = text_buffer((labels->count + 1) * sizeof(*longer));
	for (int i = 0; i < labels->count; i++)
		longer[i] = labels->label[i];
	longer[labels->count++] = text_format("%s", label);
	labels->label = longer;
}

const char *labels_format(const struct labels *labels)
{
	const char *text = "";

	for (int i = 0; i < labels->count; i++)
		text_join(&text, ",", "%s", labels->label[i]);
	return text;
}
