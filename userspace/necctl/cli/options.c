// SPDX-License-Identifier: GPL-2.0
/* Not getopt_long(): -5 is a value here, and an abbreviation would break with the next option. */
#include "cli/options.h"
#include "lib/encoding.h"
#include "lib/guess.h"

const struct option_spec option_specs[OPT_COUNT] = {
	[OPT_BUS] = { "bus", 'b', "BUS", "0, necmon0, ttyUSB0, a path or tcp://HOST" },
	[OPT_MONITOR] = { "monitor", 'm', "SELECTOR", "3, 1-4,7, serial:NUMBER, group:A or all" },
	[OPT_JSON] = { "json", 'j', NULL, "print JSON" },
	[OPT_HELP] = { "help", 'h', NULL, "show this help" },
	[OPT_VERSION] = { "version", 'V', NULL, "show the version" },
	[OPT_IDS] = { "ids", 0, "LIST", "register just these displays, even if silent" },
	[OPT_SCAN] = { "scan", 0, "LIST", "look for displays at these IDs (1-100)" },
	[OPT_FOREGROUND] = { "foreground", 0, NULL, "hold the port in this process" },
	[OPT_CONFIG] = { "config", 0, "FILE", "add the port's options from a necmon.conf" },
	[OPT_INTERVAL] = { "interval-ms", 0, "MS", "the pause between frames (600)" },
	[OPT_TIMEOUT] = { "timeout-ms", 0, "MS", "how long to wait for a reply (1500)" },
	[OPT_RETRIES] = { "retries", 0, "COUNT", "how often to ask again (2)" },
	[OPT_SETTLE] = { "settle-ms", 0, "MS", "how often to try a busy display (1000)" },
	[OPT_CACHE] = { "cache-ms", 0, "MS", "how long a value is remembered (2000)" },
	[OPT_POLL] = { "poll-ms", 0, "MS", "the time between checks for events (30000)" },
	[OPT_FRESH] = { "fresh", 0, NULL, "ask the display, not the cache" },
	[OPT_VERIFY] = { "verify", 0, NULL, "read back, and mend displays that missed it" },
	[OPT_SAVE] = { "save", 0, NULL, "then have the display store its settings" },
	[OPT_FORCE] = { "force", 0, NULL, "allow a factory reset, or cutting the link" },
	[OPT_UNCHECKED] = { "unchecked", 0, NULL, "do not ask for the display's maximum first" },
	[OPT_DRY_RUN] = { "dry-run", 'n', NULL, "show what would be sent, and change nothing" },
	[OPT_CHECK] = { "check", 0, NULL, "only read the file, and print it tidied" },
	[OPT_QUICK] = { "quick", 0, NULL, "skip the controls known only from later models" },
	[OPT_ON] = { "on", 0, "HH:MM", "when to switch on, or none" },
	[OPT_OFF] = { "off", 0, "HH:MM", "when to switch off, or none" },
	[OPT_DAYS] = { "days", 0, "DAYS", "as mon-fri, sat,sun, daily or once" },
	[OPT_INPUT] = { "input", 0, "INPUT", "the input to show, or last" },
	[OPT_PICTURE_MODE] = { "picture-mode", 0, "MODE", "the picture mode to use, or last" },
};

int options_find(const char *word, const char **attached)
{
	size_t len;

	if (word[0] != '-' || !word[1])
		return -1;
	len = strcspn(word + 2, "=");
	for (int id = 0; id < OPT_COUNT; id++) {
		const struct option_spec *spec = &option_specs[id];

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

int options_reject(const char *word, struct text *why)
{
	struct guess guess = { .word = word + strspn(word, "-") };

	for (int id = 0; id < OPT_COUNT; id++)
		guess_consider(&guess, option_specs[id].name);
	if (guess.best)
		return text_reject(why, "unknown option %s; did you mean --%s?", word, guess.best);
	return text_reject(why, "unknown option %s; see 'necctl --help'", word);
}

static int parse_option(char ***at, struct args *args, struct text *why)
{
	const struct option_spec *spec;
	const char *value;
	int id = options_find(**at, &value);

	if (id < 0)
		return options_reject(**at, why);
	spec = &option_specs[id];
	if (!spec->argument && value)
		return text_reject(why, "--%s takes no argument", spec->name);
	if (spec->argument && !value) {
		value = *++*at;
		if (!value)
			return text_reject(why, "--%s needs its %s", spec->name, spec->argument);
	}
	if (value && args->option[id])
		return text_reject(why, "--%s is given twice", spec->name);
	/* Those two take paths. */
	if (value && id != OPT_BUS && id != OPT_CONFIG)
		encoding_tidy_word(**at + (value - **at));
	args->option[id] = value ?: "";
	return 0;
}

int options_parse(int argc, char **argv, struct args *args, struct text *why)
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

void options_print(unsigned long mask)
{
	for (int id = 0; id < OPT_COUNT; id++) {
		const struct option_spec *spec = &option_specs[id];

		if (mask & BIT(id))
			printf("  %-4s%-21s%s\n",
			       spec->letter ? text_format("-%c,", spec->letter).s : "",
			       text_format("--%s %s", spec->name, spec->argument ?: "").s,
			       spec->help);
	}
}
