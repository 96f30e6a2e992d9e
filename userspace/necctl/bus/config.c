// SPDX-License-Identifier: GPL-2.0
/* The options of attach: their table, reading them from necmon.conf, and giving them to the driver. */
#include <arpa/inet.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/address.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/report.h"
#include "bus/config.h"
#include "transport/tunables.h"

/* @attribute is the netlink attribute that the option sets, or 0 if it is for necctl itself. */
struct attach_option {
	struct option_spec spec;
	int attribute;
};

#define OPTION(attribute, ...) (&(const struct attach_option){ { __VA_ARGS__ }, attribute }.spec)

/* They are sent in this order, so that labels and IDs are set before any display can be found. */
const struct option_spec *const attach_options[] = {
	OPTION(NECMON_A_LABELS, "labels", "ID=LABEL,...", "name the displays, as 1=menu,2=lobby"),
	OPTION(NECMON_A_DECLARE, "ids", "LIST", "register just these displays, even if silent"),
	OPTION(NECMON_A_SCAN, "scan", "LIST", "look for displays at these IDs (1-100)"),
	OPTION(NECMON_A_PACING, "pacing", "auto|fixed",
	       "pause as the models need, or always (auto)", .choices = "auto fixed"),
	OPTION(NECMON_A_INTERVAL_MS, "interval-ms", "MS", "a fixed pause between frames (600)"),
	OPTION(NECMON_A_TIMEOUT_MS, "timeout-ms", "MS", "how long to wait for a reply (1500)"),
	OPTION(NECMON_A_RETRIES, "retries", "COUNT", "how often to ask again (2)"),
	OPTION(NECMON_A_SETTLE_MS, "settle-ms", "MS", "how often to try a busy display (1000)"),
	OPTION(NECMON_A_CACHE_MS, "cache-ms", "MS", "how long a value is remembered (2000)"),
	OPTION(NECMON_A_POLL_MS, "poll-ms", "MS", "the time between checks for events (30000)"),
	OPTION(NECMON_A_WATCHDOG_ID, "watchdog", "ID", "make the display that holds us a watchdog"),
	OPTION(NECMON_A_VERIFY, "verify", NULL, "confirm each write, as is the default"),
	OPTION(NECMON_A_VERIFY, "no-verify", NULL, "be faster, and trust the acknowledgment"),
	OPTION(0, "allow-offline", NULL, "attach a LAN display even if it is not up yet"),
	OPTION(0, "foreground", NULL, "hold the port in this process"),
	OPTION(0, "config", "FILE", "add the port's options from a necmon.conf", .is_path = true),
	OPTION(0, "check", NULL, "only print the options that the port would get"),
	NULL
};

static int attribute_of(const struct option_spec *spec)
{
	return ((const struct attach_option *)spec)->attribute;
}

static bool takes_ids(const struct option_spec *spec)
{
	return attribute_of(spec) == NECMON_A_DECLARE || attribute_of(spec) == NECMON_A_SCAN;
}

const char *config_option(const struct config *config, const char *name)
{
	return option(&config->args, &(struct option_spec){ .name = name });
}

/*
 * @line: the number of the present line
 * @has_port: it, or a line before it, names a port
 * @is_ours: the last port that was named is that of @config
 * @last: the last option that this port was given, or NULL
 */
struct parser {
	struct config *config;
	unsigned int line;
	bool has_port;
	bool is_ours;
	const struct option_spec *last;
	const char *why;
};

/* Cuts the next word off *@rest, and returns it without its quotes; or NULL. */
static char *next_word(char **rest)
{
	char *word, *end;

	do {
		word = strsep(rest, " ");
	} while (word && !*word);
	if (!word)
		return NULL;
	end = word;
	for (const char *at = word; *at; at++) {
		if (*at != '"' && *at != '\'')
			*end++ = *at;
	}
	*end = '\0';
	return word;
}

/* One dash is enough, since that is what a word processor makes of two. */
static bool starts_with_option(const char *text)
{
	text += strspn(text, " \"'");
	return *text == '-' && isalpha((u8)text[strspn(text, "-")]);
}

/* Makes "--ids" of "-ids", "ids" and "--ids=1". */
static char *long_form(const char *text)
{
	text += strspn(text, " \"'-");
	return text_format("--%.*s", (int)strcspn(text, " \"'=;"), text);
}

/* @value is NULL if there is none. */
static int add_option(struct parser *parser, char *name, char *value)
{
	const struct option_spec *spec = options_find(attach_options, name);
	char *argv[4] = { "", name, value, NULL };
	struct config *config = parser->config;
	struct args parsed;

	if (!strcmp(name, "--config") || !strcmp(name, "--check") ||
	    (!spec && !options_guess(attach_options, name)))
		return text_reject(&parser->why,
				   "%.60s is no option for a port; see 'man necmon.conf'", name);
	if (options_parse(attach_options, value ? 3 : 2, argv, &parsed, &parser->why))
		return -EINVAL;
	if (parsed.count)
		return text_reject(&parser->why, "%s takes no argument", name);
	if (value && option(&config->lines, spec))
		return text_reject(&parser->why, "%s is already given on line %s", name,
				   option(&config->lines, spec));
	if (value && option(&config->args, spec))
		return text_reject(&parser->why, "%s is on the command line too", name);
	option_set(&config->args, spec, option(&parsed, spec));
	option_set(&config->lines, spec, text_format("%u", parser->line));
	parser->last = spec;
	return 0;
}

/* Turns each '=' into a space, as in "--ids=1", except after a number, as in "1=lobby". */
static void blank_equals(char *text)
{
	for (char before = '\0'; *text; text++) {
		if (*text == '=' && !isdigit((u8)before))
			*text = ' ';
		else if (!strchr(" \"'", *text))
			before = *text;
	}
}

/* All words up to the next option are one value, as in "--ids 1, 2". */
static int add_options(struct parser *parser, char *rest)
{
	char *value = text_buffer(strlen(rest) + 2), *word;

	blank_equals(rest);
	word = next_word(&rest);
	if (word && !starts_with_option(word))
		return text_reject(&parser->why,
				   "'%.60s' belongs to no option; write as in --ids 1-4", word);
	while (word) {
		char *name = long_form(word), *end = value;

		while ((word = next_word(&rest)) && !starts_with_option(word))
			end = stpcpy(stpcpy(end, " "), word);
		if (add_option(parser, name, end > value ? value : NULL))
			return -EINVAL;
	}
	return 0;
}

/* Whether what follows a ';' was surely not meant as a comment, as in "--ids 1;2". */
static bool continues_options(const struct parser *parser, char *comment)
{
	const char *end = strstr(comment, " --") ?: comment + strcspn(comment, ";\"'"), *why;
	struct ids ids;

	if (starts_with_option(comment))
		return options_find(attach_options, long_form(comment));
	if (parser->last && attribute_of(parser->last) == NECMON_A_LABELS)
		return port_labels_begin(comment);
	return parser->last && takes_ids(parser->last) &&
	       !ids_parse(text_format("%.*s", (int)(end - comment), comment), &ids, &why);
}

/* Takes @name with or without tcp://, and an IPv6 address with or without brackets. */
static bool parse_host(struct lan_address *lan, const char *name)
{
	const char *why;
	struct in6_addr ipv6;

	name = text_after(name, LAN_SCHEME) ?: name;
	if (*name != '[' && strchr(name, ':') != strrchr(name, ':'))
		name = text_format("[%s]", name);
	if (address_parse(lan, name, &why))
		return false;
	if (inet_pton(AF_INET6, lan->host, &ipv6) == 1)
		inet_ntop(AF_INET6, &ipv6, lan->host, sizeof(lan->host));
	return true;
}

/* No name is resolved: a display's options must not depend on whether DNS is up yet. */
static bool is_same_host(const char *name, const char *port)
{
	struct lan_address theirs, ours;

	return parse_host(&theirs, name) && parse_host(&ours, port) &&
	       !strcasecmp(theirs.host, ours.host) && !strcmp(theirs.service, ours.service);
}

/* While udev runs its rules, the links to a port do not exist yet. Then the names have to match. */
static bool is_same_port(const char *name, const char *port)
{
	const char *their_path = *name == '/' ? name : text_format("/dev/%s", name);
	char our_path[PATH_MAX];
	struct stat ours, theirs;

	if (text_after(port, LAN_SCHEME))
		return is_same_host(name, port);
	port_path(port, our_path);
	if (!stat(their_path, &theirs) && !stat(our_path, &ours))
		return ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
	return !strcasecmp(their_path, our_path) || !strcasecmp(name, port);
}

/* @name is the first word of a line. If that cannot be read, it might have been our port. */
static int begin_port(struct parser *parser, char *name)
{
	if (text_check_ascii(name, &parser->why))
		return -EINVAL;
	if ((parser->is_ours || !parser->has_port) && options_find(attach_options, long_form(name)))
		return text_reject(&parser->why, "unknown option %.60s; did you mean %s?", name,
				   long_form(name));
	if (strchr(":=", name[strlen(name) - 1]))
		name[strlen(name) - 1] = '\0';
	parser->has_port = true;
	parser->is_ours = is_same_port(name, parser->config->args.words[0]);
	parser->config->is_named |= parser->is_ours;
	parser->last = NULL;
	return 0;
}

/* For a line of another port, whose mistakes are not ours. */
static void note_other_labels(struct config *config, char *rest)
{
	blank_equals(rest);
	while ((rest = strchr(rest, '='))) {
		char label[NECMON_LABEL_SIZE];
		const char *why;

		rest += strspn(rest, "= \"'");
		if (!label_parse(text_format("%.*s", (int)strcspn(rest, ",= \"'"), rest), label,
				 &why))
			labels_add(&config->other_labels, label);
	}
}

static int parse_line(struct parser *parser, char *line)
{
	char *comment = strsep(&line, "#"), *rest = text_trim(strsep(&comment, ";"));

	/* A line that starts with an option continues the one before, with or without a backslash. */
	if (*rest && rest[strlen(rest) - 1] == '\\')
		rest[strlen(rest) - 1] = '\0';
	if (parser->is_ours && port_labels_begin(rest))
		return text_reject(&parser->why, "'%.60s' is no port; keep --labels on one line",
				   rest);
	if (!starts_with_option(rest)) {
		char *name = next_word(&rest);

		if (!name || !*name)
			return 0;
		if (begin_port(parser, name))
			return -EINVAL;
		rest = rest ? rest + strspn(rest, " :") : "";
	}
	if (!parser->has_port)
		return text_reject(&parser->why, "%.60s needs a port before it", long_form(rest));
	if (!parser->is_ours) {
		note_other_labels(parser->config, rest);
		return 0;
	}
	if (text_check_ascii(rest, &parser->why) || (*rest && add_options(parser, rest)))
		return -EINVAL;
	if (comment && continues_options(parser, comment))
		return text_reject(
			&parser->why,
			"';' starts a comment, so '%.60s' would be ignored; write a space or a comma, or # for a comment",
			text_trim(comment));
	return 0;
}

int config_parse(struct config *config, const u8 *bytes, size_t size, unsigned int *line,
		 const char **why)
{
	struct parser parser = { .config = config };
	char *text;

	*line = 0;
	if (file_to_text(bytes, size, &text, why))
		return -EINVAL;
	/* This goes on after a mistake, to find out whether the port is named. */
	for (parser.line = 1; text; parser.line++) {
		if (parse_line(&parser, strsep(&text, "\n")) && !*line) {
			*line = parser.line;
			*why = parser.why;
		}
	}
	return *line ? -EINVAL : 0;
}

static int read_file(struct config *config, const char *path)
{
	unsigned int line;
	const char *why;
	u8 *bytes;
	int err, size = file_load(path, &bytes, &why);

	if (size < 0)
		return size == -ENOENT ? 0 : fail_usage("%s", why);
	err = config_parse(config, bytes, size, &line, &why);
	free(bytes);
	if (err && line)
		return fail_usage("%s, line %u: %s", path, line, why);
	return err ? fail_usage("%s: %s", path, why) : 0;
}

/* An option's name for a message, after its file and line if it comes from necmon.conf. */
static const char *origin(const struct config *config, const char *name)
{
	const char *line = option(&config->lines, &(struct option_spec){ .name = name });

	if (!line)
		return text_format("--%s", name);
	return text_format("%s, line %s: --%s", config_option(config, "config"), line, name);
}

/* @word is the option's argument. */
static int parse_setting(struct config *config, const struct option_spec *spec, const char *word,
			 struct bus_setting *value, const char **why)
{
	int pacing;

	value->attribute = attribute_of(spec);
	switch (value->attribute) {
	case NECMON_A_LABELS:
		return port_labels_parse(word, &config->labels, why);
	case NECMON_A_DECLARE:
		value->ids = &config->ids;
		return ids_parse(word, &config->ids, why);
	case NECMON_A_SCAN:
		value->ids = &config->ids;
		return *word ? ids_parse(word, &config->ids, why) : 0;
	case NECMON_A_PACING:
		pacing = text_lookup(necmon_pacing_names, word);
		value->number = pacing;
		return pacing < 0 ? text_reject(why, "'%s' is neither auto nor fixed", word) : 0;
	case NECMON_A_VERIFY:
		value->number = !strcmp(spec->name, "verify");
		return 0;
	}
	if (necmon_number_parse(word, &value->number))
		return text_reject(why, "'%s' is no number", word);
	if (value->attribute != NECMON_A_WATCHDOG_ID || !value->number)
		return 0;
	if (value->number > NECMON_ID_MAX)
		return text_reject(why, "%u is no monitor ID from 1 to 100", value->number);
	if (config_option(config, "ids") && !ids_has(&config->ids, value->number))
		return text_reject(why, "display %u is not among --ids", value->number);
	return 0;
}

static int check_conflicts(const struct config *config)
{
	const char *pacing = config_option(config, "pacing");

	if (config_option(config, "ids") && config_option(config, "scan"))
		return fail_usage("%s means that there is no scan; leave out one of the two",
				  origin(config, "ids"));
	if (config_option(config, "verify") && config_option(config, "no-verify"))
		return fail_usage("%s cannot go with --verify", origin(config, "no-verify"));
	if (config_option(config, "interval-ms") && pacing && text_match(pacing, "auto"))
		return fail_usage("%s makes the pacing fixed, so it cannot go with --pacing auto",
				  origin(config, "interval-ms"));
	return 0;
}

/* Two lines may be for adapters that are never plugged in together, so that is only a warning. */
static int check_labels(const struct config *config)
{
	const char *why, *where = origin(config, "labels");

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		const char *label = config->labels.of_id[id];

		if (*label && config_option(config, "ids") && !ids_has(&config->ids, id))
			return fail_usage("%s: display %u is not among --ids", where, id);
		if (labels_has(&config->other_labels, label))
			report_note(
				"warning: %s: another port has the label %s too, and only one of the two can be attached",
				where, label);
	}
	if (port_labels_check_free(&config->labels, config->args.words[0], &why))
		return fail(-EEXIST, "%s: %s, so %s cannot be attached", where, why,
			    config->args.words[0]);
	return 0;
}

int config_load(struct config *config, const struct args *args)
{
	const char *path, *why;

	*config = (struct config){ .args = *args };
	path = config_option(config, "config");
	if ((path && read_file(config, path)) || check_conflicts(config))
		return -EINVAL;
	for (const struct option_spec *const *spec = attach_options; *spec; spec++) {
		struct config_setting *setting = &config->settings[config->count];
		const char *word = option(&config->args, *spec);

		if (!word || !attribute_of(*spec))
			continue;
		if (parse_setting(config, *spec, word, &setting->value, &why))
			return fail_usage("%s: %s", origin(config, (*spec)->name), why);
		setting->spec = *spec;
		config->count++;
	}
	return config_option(config, "labels") ? check_labels(config) : 0;
}

const char *config_format(const struct config *config)
{
	const char *text = "", *labels = port_labels_format(&config->labels);

	for (int i = 0; i < config->count; i++) {
		const struct option_spec *spec = config->settings[i].spec;
		const struct bus_setting *value = &config->settings[i].value;

		text_join(&text, " ", "--%s", spec->name);
		if (value->ids)
			text_add(&text, " %s", value->ids->count ? ids_format(value->ids) : "''");
		else if (value->attribute == NECMON_A_LABELS)
			text_add(&text, " %s", *labels ? labels : "''");
		else if (value->attribute == NECMON_A_PACING)
			text_add(&text, " %s", text_name(necmon_pacing_names, value->number));
		else if (spec->argument)
			text_add(&text, " %u", value->number);
	}
	return text;
}

/* One request for each option, so that an error can name the option. */
int config_apply(const struct config *config, int bus)
{
	int err = 0;

	for (int i = 0; i < config->count && !err; i++) {
		const struct config_setting *setting = &config->settings[i];

		err = setting->value.attribute == NECMON_A_LABELS ?
			      port_labels_apply(&config->labels, bus) :
			      ipc_set_bus(bus, &setting->value);
		err = fail_if(NULL, err, origin(config, setting->spec->name));
	}
	return err;
}
