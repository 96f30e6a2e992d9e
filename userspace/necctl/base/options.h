/* SPDX-License-Identifier: GPL-2.0 */
/* The argument of -m, which says which displays are meant. No I/O. */
#ifndef NECCTL_OPTIONS_H
#define NECCTL_OPTIONS_H

#include "base/ids.h"
#include "base/ipc.h"
#include "transport/tunables.h"

enum selector_kind {
	SELECT_NOTHING,
	SELECT_IDS,
	SELECT_SERIAL,
	SELECT_GROUP,
	SELECT_ALL,
};

/* @serial points into the parsed string. @group is 1 for A to 10 for J. */
struct selector {
	enum selector_kind kind;
	struct ids ids;
	const char *serial;
	unsigned int group;
};

/*
 * Parses "3", "1-4,7", "serial:3Z00001NA", "group:A" or "all". Returns 0, or -EINVAL with the cause
 * in @why.
 */
int selector_parse(const char *word, struct selector *selector, const char **why);

/* Never true for a group, because only the display knows its groups. */
bool selector_match(const struct monitor *monitor, const struct selector *selector);

/* Parsing the command line. Options may stand anywhere in it. */

/*
 * OPTION(ID, long name, letter, name of its argument, help) defines OPT_ID. The help lists options
 * in this order. A '_' in a name becomes '-'.
 */
/* clang-format off */
#define OPTION_TABLE \
	OPTION(BUS, "bus", 'b', "BUS", "0, necmon0, ttyUSB0, a path or tcp://HOST") \
	OPTION(MONITOR, "monitor", 'm', "SELECTOR", "3, 1-4,7, serial:NUMBER, group:A or all") \
	OPTION(JSON, "json", 'j', NULL, "print JSON") \
	OPTION(HELP, "help", 'h', NULL, "show this help") \
	OPTION(VERSION, "version", 'V', NULL, "show the version") \
	OPTION(IDS, "ids", 0, "LIST", "register just these displays, even if silent") \
	OPTION(SCAN, "scan", 0, "LIST", "look for displays at these IDs (1-100)") \
	OPTION(FOREGROUND, "foreground", 0, NULL, "hold the port in this process") \
	OPTION(CONFIG, "config", 0, "FILE", "add the port's options from a necmon.conf") \
	OPTION(PACING, "pacing", 0, "auto|fixed", "pause as the models need, or always (auto)") \
	NECMON_TIMING_TABLE(TUNABLE_OPTION) \
	OPTION(WATCHDOG, "watchdog", 0, "ID", "make the display that holds us a watchdog") \
	OPTION(FRESH, "fresh", 0, NULL, "ask the display, not the cache") \
	OPTION(VERIFY, "verify", 0, NULL, "confirm each write, as is the default") \
	OPTION(NO_VERIFY, "no-verify", 0, NULL, "be faster, and trust the acknowledgment") \
	OPTION(SAVE, "save", 0, NULL, "then have the display store its settings") \
	OPTION(FORCE, "force", 0, NULL, "allow what may lose settings or cut the link") \
	OPTION(UNCHECKED, "unchecked", 0, NULL, "do not ask for the display's maximum first") \
	OPTION(DRY_RUN, "dry-run", 'n', NULL, "show what would be sent, and change nothing") \
	OPTION(CHECK, "check", 0, NULL, "only read the file, and print it tidied") \
	OPTION(QUICK, "quick", 0, NULL, "skip the controls known only from later models") \
	OPTION(OUTPUT, "output", 0, "FILE", "replace this file, in one step") \
	OPTION(AUTO, "auto", 0, NULL, "have the displays number and tile themselves") \
	OPTION(CSV, "csv", 0, NULL, "print CSV") \
	OPTION(FROM, "from", 0, "N", "start at this record (1)") \
	OPTION(ON, "on", 0, "HH:MM", "when to switch on, or none") \
	OPTION(OFF, "off", 0, "HH:MM", "when to switch off, or none") \
	OPTION(DAYS, "days", 0, "DAYS", "as mon-fri, sat,sun, daily or once") \
	OPTION(INPUT, "input", 0, "INPUT", "the input to show, or last") \
	OPTION(PICTURE_MODE, "picture-mode", 0, "MODE", "the picture mode to use, or last")
/* clang-format on */

#define STRINGIFY(x) #x
#define TUNABLE_OPTION(ID, name, initial, min, max, modinfo, argument, help) \
	OPTION(ID, #name, 0, argument, help " (" STRINGIFY(initial) ")")

#define OPTION(ID, ...) OPT_##ID,
enum option_id {
	OPTION_TABLE OPT_COUNT
};

#undef OPTION

_Static_assert(OPT_COUNT <= 64, "a set of options is a 64-bit mask");

#define OPTION_BIT(id) (UINT64_C(1) << (id))
#define TAKES(name)    OPTION_BIT(OPT_##name)
#define TAKES_TARGETS  (TAKES(BUS) | TAKES(MONITOR))
#define TAKES_VERIFY   (TAKES(VERIFY) | TAKES(NO_VERIFY))
#define TAKES_ALWAYS   (TAKES(JSON) | TAKES(HELP))

/* @letter is 0 if there is no short form. @argument is NULL if the option takes none. */
struct option_spec {
	char name[32];
	char letter;
	const char *argument;
	const char *help;
};

const struct option_spec *options_spec(enum option_id id);

/*
 * A parsed command line.
 * @option: the argument of each option; "" if it takes none, NULL if it was not given
 * @selector: the parsed argument of -m
 * @words: the @count arguments that are not options, and then NULL
 */
struct args {
	const char *option[OPT_COUNT];
	struct selector selector;
	char **words;
	int count;
};

/*
 * Returns the ID for a word such as "-m", "-m3", "--monitor" or "--monitor=3", or -1. Sets
 * *@attached to the argument within @word, or to NULL.
 */
int options_find(const char *word, const char **attached);

/* Sets @why to the message for an unknown option, and returns -EINVAL. */
int options_reject(const char *word, const char **why);

/* Moves the words to the front of @argv. Returns 0, or -EINVAL with the cause in @why. */
int options_parse(int argc, char **argv, struct args *args, const char **why);

/* Prints the help lines of the options in @mask, which is made with TAKES(). */
void options_print(uint64_t mask);

#endif
