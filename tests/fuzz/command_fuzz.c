// SPDX-License-Identifier: GPL-2.0
/* The values of the later commands, as users write them. The input is a name, '=' and a value. */
#include "controls/command.h"
#include "schedule/holiday.h"
#include "fuzz.h"

/* The value survives being printed and read again, and its way to the line. */
static void check_value(const struct control *control, const char *word)
{
	struct payload value, again;
	struct necmon_msg request;
	const char *text, *why = "";

	if (command_parse(control, word, &value, &why)) {
		assert(*why);
		return;
	}
	text = command_format(control, &value);
	assert(!command_parse(control, text, &again, &why));
	assert(!strcmp(text, command_format(control, &again)));
	request = command_write_request(control, &value);
	assert(command_decode_write(control, &request, &again));
	assert(!strcmp(text, command_format(control, &again)));
}

static void fuzz(const uint8_t *data, size_t size)
{
	char *name = fuzz_string(data, size), *word = strchr(name, '=');
	const char *why, *parts[2];
	struct control control;

	if (word)
		*word++ = '\0';
	if (word && !control_find(name, &control, &why) && control.row->form &&
	    control.spec.write) {
		for (int i = 0; i < holiday_split(word, parts); i++)
			check_value(&control, parts[i]);
	}
	free(name);
}
