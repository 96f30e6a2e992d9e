// SPDX-License-Identifier: GPL-2.0
#include "base/file.h"
#include "base/options.h"
#include "base/text.h"

int selector_parse(const char *word, struct selector *selector, const char **why)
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

/* Not getopt_long(): -5 is a value here, and a new option would break users' abbreviations. */

#define OPTION(ID, ...) { __VA_ARGS__ },

const struct option_spec *options_spec(enum option_id id)
{
	static struct option_spec specs[OPT_COUNT] = { OPTION_TABLE };

	/* A tunable's row has only its name in sysfs, as interval_ms. */
	for (char *at = specs[id].name; (at = strchr(at, '_'));)
		*at = '-';
	return &specs[id];
}

int options_find(const char *word, const char **attached)
{
	size_t len;

	if (word[0] != '-' || !word[1])
		return -1;
	len = strcspn(word + 2, "=");
	for (int id = 0; id < OPT_COUNT; id++) {
		const struct option_spec *spec = options_spec(id);

		if (word[1] == spec->letter) {
			*attached = word[2] ? word + 2 : NULL;
			return id;
		}
		if (word[1] == '-' && len == strlen(spec->name) &&
		    !strncmp(word + 2, spec->name, len)) {
			*attached = word[2 + len] ? word + 3 + len : NULL;
			return id;
		}
	}
	return -1;
}

int options_reject(const char *word, const char **why)
{
	struct guess guess = { .word = word + strspn(word, "-") };

	for (int id = 0; id < OPT_COUNT; id++)
		guess_consider(&guess, options_spec(id)->name);
	if (guess.best)
		return text_reject(why, "unknown option %s; did you mean --%s?", word, guess.best);
	return text_reject(why, "unknown option %s; see 'necctl --help'", word);
}

static int parse_option(char ***at, struct args *args, const char **why)
{
	const struct option_spec *spec;
	const char *value;
	int id = options_find(**at, &value);

	if (id < 0)
		return options_reject(**at, why);
	spec = options_spec(id);
	if (!spec->argument && value)
		return text_reject(why, "--%s takes no argument", spec->name);
	if (spec->argument && !value) {
		value = *++*at;
		if (!value)
			return text_reject(why, "--%s needs its %s", spec->name, spec->argument);
	}
	if (value && args->option[id])
		return text_reject(why, "--%s is given twice", spec->name);
	/* -b, --config and --output take paths, which must not be changed. */
	if (value && id != OPT_BUS && id != OPT_CONFIG && id != OPT_OUTPUT)
		encoding_tidy_word(**at + (value - **at));
	args->option[id] = value ?: "";
	return 0;
}

int options_parse(int argc, char **argv, struct args *args, const char **why)
{
	bool only_words = false;

	*args = (struct args){ .words = argv };
	for (char **at = argv + 1; at < argv + argc; at++) {
		const char *word = *at;

		if (only_words || word[0] != '-' || !word[1] || isdigit((u8)word[1]))
			args->words[args->count++] = *at;
		else if (!strcmp(word, "--"))
			only_words = true;
		else if (parse_option(&at, args, why))
			return -EINVAL;
	}
	args->words[args->count] = NULL;
	if (!args->option[OPT_MONITOR])
		return 0;
	return selector_parse(args->option[OPT_MONITOR], &args->selector, why);
}

void options_print(uint64_t mask)
{
	for (int id = 0; id < OPT_COUNT; id++) {
		const struct option_spec *spec = options_spec(id);

		if (mask & OPTION_BIT(id))
			printf("  %-4s%-20s %s\n",
			       spec->letter ? text_format("-%c,", spec->letter) : "",
			       text_format("--%s %s", spec->name, spec->argument ?: ""),
			       spec->help);
	}
}
