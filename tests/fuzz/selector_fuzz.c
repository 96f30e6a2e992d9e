// SPDX-License-Identifier: GPL-2.0
/* The words on necctl's command line: the input is tried as a selector, a control and a time. */
#include "base/options.h"
#include "clock/clock.h"
#include "controls/control.h"
#include "fuzz.h"

static void check_ids(const struct ids *ids)
{
	struct ids again;
	const char *why;

	assert(ids->count >= 1 && ids->count <= NECMON_ID_MAX);
	for (unsigned int i = 0; i < ids->count; i++)
		assert(ids->id[i] >= 1 && ids->id[i] <= NECMON_ID_MAX &&
		       !memchr(ids->id, ids->id[i], i));
	assert(!ids_parse(ids_format(ids), &again, &why));
	assert(again.count == ids->count && !memcmp(again.id, ids->id, ids->count));
}

static void check_labels(const struct labels *labels)
{
	struct labels again;
	const char *why;

	for (int i = 0; i < labels->count; i++)
		assert(*labels->label[i] && !necmon_label_fault(labels->label[i]));
	assert(!labels_parse(labels_format(labels), &again, &why) && again.count == labels->count);
}

static void check_selector(const char *word)
{
	struct selector selector;
	const char *why = "";

	if (selector_parse(word, &selector, &why))
		assert(*why);
	else if (selector.kind == SELECT_IDS)
		check_ids(&selector.ids);
	else if (selector.kind == SELECT_LABELS)
		check_labels(&selector.labels);
	else if (selector.kind == SELECT_GROUP)
		assert(selector.group >= 1 && selector.group <= NECMON_GROUP_MAX);
	else if (selector.kind == SELECT_SERIAL)
		assert(*selector.serial);
	else
		assert(!strcasecmp(word, "all"));
}

static void check_control(const char *word)
{
	struct control control, again;
	const char *why;

	if (control_find(word, &control, &why))
		return;
	assert(!control_find(control.name, &again, &why));
	assert(again.spec.opcode == control.spec.opcode && again.selection == control.selection &&
	       again.maximum == control.maximum);
}

static void check_time(const char *word)
{
	struct tm time, again;
	struct necmon_msg msg;
	const char *why;

	if (clock_parse(word, &time, &why))
		return;
	assert(clock_encode(&time, &msg) && clock_decode(&msg, NECMON_CODE_DIGITS, &again));
	assert(!strcmp(clock_format(&time), clock_format(&again)));
}

static void fuzz(const uint8_t *data, size_t size)
{
	char *word = fuzz_string(data, size);

	check_selector(word);
	check_time(word);
	check_control(word);
	free(word);
}
