// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/buses.h"
#include "bus/port_labels.h"

/* Returns what follows "ID=", or NULL. */
static const char *after_id(const char *text)
{
	size_t digits;

	text += strspn(text, " ");
	digits = strspn(text, "0123456789");
	text += digits + strspn(text + digits, " ");
	return digits && *text == '=' ? text + 1 : NULL;
}

bool port_labels_begin(const char *text)
{
	return after_id(text);
}

/* Returns the ID that has @label, or 0. */
static unsigned int find_id(const struct port_labels *labels, const char *label)
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (!strcmp(labels->of_id[id], label))
			return id;
	}
	return 0;
}

static int parse_entry(const char *entry, struct port_labels *labels, const char **why)
{
	const char *at = entry, *typed = after_id(entry);
	long long id = text_parse_uint(&at, NECMON_ID_MAX);
	char label[NECMON_LABEL_SIZE] = "";

	if (!*entry)
		return text_reject(why, "there is a comma too many; keep the list on one line");
	if (!typed)
		return text_reject(why, "'%.60s' is not ID=LABEL; write as in 1=menu,2=lobby",
				   entry);
	if (id < 1)
		return text_reject(why, "'%.60s' has no monitor ID from 1 to %d", entry,
				   NECMON_ID_MAX);
	if (label_parse(text_unquote(text_format("%s", typed)), label, why))
		return text_reject(why, "display %lld: %s", id, *why);
	if (*labels->of_id[id])
		return text_reject(why, "display %lld is named twice", id);
	if (find_id(labels, label))
		return text_reject(why, "displays %u and %lld cannot both have the label %s",
				   find_id(labels, label), id, label);
	memcpy(labels->of_id[id], label, sizeof(label));
	return 0;
}

/* An entry ends at a comma, or at a space before the next one. */
static size_t entry_length(const char *text)
{
	size_t len = strspn(text, " ");

	while (text[len] && text[len] != ',' && !(text[len] == ' ' && after_id(text + len)))
		len++;
	return len;
}

int port_labels_parse(const char *word, struct port_labels *labels, const char **why)
{
	*labels = (struct port_labels){};
	for (bool more = *word; more;) {
		size_t len = entry_length(word);

		if (parse_entry(text_trim(text_format("%.*s", (int)len, word)), labels, why))
			return -EINVAL;
		more = word[len];
		word += len + more;
	}
	return 0;
}

/* With @clears, each ID that has no label is listed too, as "3=". */
static const char *format_list(const struct port_labels *labels, bool clears)
{
	const char *list = "";

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (clears || *labels->of_id[id])
			text_join(&list, ",", "%u=%s", id, labels->of_id[id]);
	}
	return list;
}

const char *port_labels_format(const struct port_labels *labels)
{
	return format_list(labels, false);
}

/* If the labels cannot be listed, as without the module, the driver decides when they are set. */
int port_labels_check_free(const struct port_labels *labels, const char *port, const char **why)
{
	struct monitor *owners;
	int err = 0, count = ipc_list_labels(ANY_BUS, &owners);

	for (int i = 0; i < count && !err; i++) {
		struct bus bus;

		if (!find_id(labels, owners[i].label) || ipc_get_bus(owners[i].bus, &bus) ||
		    buses_match_name(&bus, port))
			continue;
		*why = text_format("%s is already the label of display %u on %s", owners[i].label,
				   owners[i].id, buses_format(&bus, 1));
		err = -EEXIST;
	}
	free(owners);
	return err;
}

int port_labels_apply(const struct port_labels *labels, int bus)
{
	return ipc_set_labels(bus, format_list(labels, true));
}
