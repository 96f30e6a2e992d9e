// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/stat.h>

#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "bus/config.h"
#include "bus/port.h"
#include "transport/tunables.h"

#define SPEC(...) (&(const struct option_spec){ __VA_ARGS__ })

const struct option_spec *const attach_options[OPT_COUNT + 1] = {
	[OPT_IDS] = SPEC("ids", "LIST", "register just these displays, even if silent"),
	[OPT_SCAN] = SPEC("scan", "LIST", "look for displays at these IDs (1-100)"),
	[OPT_PACING] = SPEC("pacing", "auto|fixed", "pause as the models need, or always (auto)",
			    .choices = "auto fixed"),
	[OPT_INTERVAL_MS] = SPEC("interval-ms", "MS", "a fixed pause between frames (600)"),
	[OPT_TIMEOUT_MS] = SPEC("timeout-ms", "MS", "how long to wait for a reply (1500)"),
	[OPT_RETRIES] = SPEC("retries", "COUNT", "how often to ask again (2)"),
	[OPT_SETTLE_MS] = SPEC("settle-ms", "MS", "how often to try a busy display (1000)"),
	[OPT_CACHE_MS] = SPEC("cache-ms", "MS", "how long a value is remembered (2000)"),
	[OPT_POLL_MS] = SPEC("poll-ms", "MS", "the time between checks for events (30000)"),
	[OPT_WATCHDOG] = SPEC("watchdog", "ID", "make the display that holds us a watchdog"),
	[OPT_VERIFY] = &opt_verify,
	[OPT_NO_VERIFY] = &opt_no_verify,
	[OPT_FOREGROUND] = SPEC("foreground", .help = "hold the port in this process"),
	[OPT_CONFIG] = SPEC("config", "FILE", "add the port's options from a necmon.conf",
			    .is_path = true),
	[OPT_CHECK] = SPEC("check", .help = "only print the options that the port would get"),
};

#define NO_OPTION (-1)

/*
 * @line: the number of the present line
 * @option: the option that the next word may belong to, or NO_OPTION
 * @has_value: @option has been given a word, if only an empty one
 */
struct parser {
	struct config *config;
	const char **why;
	unsigned int line;
	int option;
	bool has_value;
};

/* Returns the name in "--ids", or in "-ids" as a word processor leaves it; or NULL. */
static const char *option_name(const char *word)
{
	const char *name = word + strspn(word, "-");

	return name > word && isalpha((u8)*name) ? name : NULL;
}

static int find_option(const char *name, const char **attached)
{
	const char *equals = strchr(name, '=');
	const char *word = text_format("--%.*s", (int)strcspn(name, "="), name);

	*attached = equals ? equals + 1 : NULL;
	for (int id = 0; id < OPT_COUNT; id++) {
		if (attach_options[id] == options_find(attach_options, word))
			return id;
	}
	return NO_OPTION;
}

static int reject_option(const char *word, const char **why)
{
	const char *meant = options_guess(attach_options, word);

	if (meant)
		return text_reject(why, "unknown option %s; did you mean --%s?", word, meant);
	return text_reject(why, "%s is no option for a port; see 'man necmon.conf'", word);
}

static int end_option(struct parser *parser)
{
	int id = parser->option;

	parser->option = NO_OPTION;
	if (id == NO_OPTION || !attach_options[id]->argument || parser->has_value)
		return 0;
	parser->line = parser->config->line[id];
	return text_reject(parser->why, "--%s needs its %s", attach_options[id]->name,
			   attach_options[id]->argument);
}

/* All words up to the next option are one value, as in "--ids 1, 2". */
static int parse_value(struct parser *parser, const char *word)
{
	if (parser->option == NO_OPTION || !attach_options[parser->option]->argument)
		return text_reject(parser->why,
				   "'%.60s' belongs to no option; write as in --ids 1-4", word);
	if (*word)
		text_join(&parser->config->value[parser->option], " ", "%s", word);
	parser->has_value = true;
	return 0;
}

static int parse_word(struct parser *parser, const char *word)
{
	const char *attached, *name = option_name(word);
	int id;

	if (!name)
		return parse_value(parser, word);
	if (end_option(parser))
		return -EINVAL;
	id = find_option(name, &attached);
	if (id < 0)
		return reject_option(word, parser->why);
	if (parser->config->line[id] && attach_options[id]->argument)
		return text_reject(parser->why, "--%s is already given on line %u",
				   attach_options[id]->name, parser->config->line[id]);
	parser->config->line[id] = parser->line;
	parser->option = id;
	parser->has_value = false;
	return attached && *attached ? parse_value(parser, attached) : 0;
}

/* Returns the next word without its quotes, or NULL. */
static char *next_word(char **rest)
{
	char *word = *rest + strspn(*rest, " "), *end = word;

	if (!*word)
		return NULL;
	for (*rest = word; **rest && **rest != ' '; ++*rest) {
		if (**rest != '"' && **rest != '\'')
			*end++ = **rest;
	}
	*rest += **rest == ' ';
	*end = '\0';
	return word;
}

/* Whether what follows a ';' was surely not meant as a comment. */
static bool continues_options(const struct parser *parser, const char *comment)
{
	const char *attached, *start = comment + strspn(comment, " ");
	const char *first = text_format("%.*s", (int)strcspn(start, " ;\"'"), start), *why;
	bool in_list = parser->option == OPT_IDS || parser->option == OPT_SCAN;
	struct ids ids;

	if (option_name(first))
		return find_option(option_name(first), &attached) >= 0;
	return in_list &&
	       !ids_parse(text_format("%.*s", (int)strcspn(start, ";\"'"), start), &ids, &why);
}

static int parse_words(struct parser *parser, char *word, char *rest, const char *comment)
{
	for (; word; word = next_word(&rest)) {
		if (strcmp(word, "\\") != 0 && parse_word(parser, word))
			return -EINVAL;
	}
	if (comment && continues_options(parser, comment))
		return text_reject(
			parser->why,
			"';' starts a comment, so '%.60s' would be ignored; write a space or a comma, or # for a comment",
			comment + strspn(comment, " "));
	return 0;
}

static int parse_lines(struct parser *parser, char *text,
		       bool (*is_ours)(const char *name, const char *port), const char *port)
{
	bool has_port = false, ours = false;

	for (char *comment; (comment = strsep(&text, "\n"));) {
		const char *attached;
		char *rest, *word;

		parser->line++;
		comment[strcspn(comment, "#")] = '\0';
		rest = strsep(&comment, ";");
		word = next_word(&rest);
		if (!word || !*word)
			continue;
		if (!option_name(word) && find_option(word, &attached) >= 0 && (ours || !has_port))
			return reject_option(word, parser->why);
		if (!option_name(word)) {
			if (end_option(parser))
				return -EINVAL;
			if (strchr(":=", word[strlen(word) - 1]))
				word[strlen(word) - 1] = '\0';
			has_port = true;
			ours = is_ours(word, port);
			rest += strspn(rest, " :=");
			word = next_word(&rest);
		}
		if (!has_port)
			return text_reject(parser->why, "%.60s needs a port before it", word);
		if (ours && parse_words(parser, word, rest, comment))
			return -EINVAL;
	}
	return end_option(parser);
}

/* For a file in two encodings, as when a shell has appended to UTF-16. Only ASCII matters. */
static void keep_ascii(const u8 *bytes, size_t size, char *text)
{
	for (size_t i = 0; i < size; i++) {
		if (bytes[i] == '\r' || bytes[i] == '\n')
			*text++ = '\n';
		else if (bytes[i])
			*text++ = (char)(isprint(bytes[i]) ? bytes[i] : ' ');
	}
	*text = '\0';
}

int config_parse(const u8 *bytes, size_t size, bool (*is_ours)(const char *name, const char *port),
		 const char *port, struct config *config, const char **why)
{
	struct parser parser = { .config = config, .why = why, .option = NO_OPTION };
	char *text = malloc(size + 1);
	int err;

	memset(config, 0, sizeof(*config));
	for (int id = 0; id < OPT_COUNT; id++)
		config->value[id] = "";
	if (!text)
		return text_reject(why, "out of memory");
	if (!encoding_to_ascii(bytes, size, '?', text) || strstr(text, "\n????"))
		keep_ascii(bytes, size, text);
	err = parse_lines(&parser, text, is_ours, port);
	config->bad_line = parser.line;
	free(text);
	return err;
}

/*
 * The netlink attribute of each option that has one. They are applied in the order of the options,
 * so the IDs come first, before the driver's own scan can start.
 */
/* clang-format off */
static const int attributes[OPT_COUNT] = {
	[OPT_IDS] = NECMON_A_DECLARE,
	[OPT_SCAN] = NECMON_A_SCAN,
	[OPT_PACING] = NECMON_A_PACING,
	[OPT_WATCHDOG] = NECMON_A_WATCHDOG_ID,
	[OPT_VERIFY] = NECMON_A_VERIFY,
	[OPT_NO_VERIFY] = NECMON_A_VERIFY,
	[OPT_INTERVAL_MS] = NECMON_A_INTERVAL_MS,
	[OPT_TIMEOUT_MS] = NECMON_A_TIMEOUT_MS,
	[OPT_RETRIES] = NECMON_A_RETRIES,
	[OPT_SETTLE_MS] = NECMON_A_SETTLE_MS,
	[OPT_CACHE_MS] = NECMON_A_CACHE_MS,
	[OPT_POLL_MS] = NECMON_A_POLL_MS,
};

/* clang-format on */

static const struct necmon_name pacing_names[] = { NECMON_PACING_NAMES };

/* The option's name for a message, after its file and line if it comes from necmon.conf. */
static const char *format_origin(const struct bus_options *options, enum option_id id)
{
	const char *text = "";

	if (options->config.line[id])
		text_add(&text, "%s, line %u: ", option(&options->args, attach_options[OPT_CONFIG]),
			 options->config.line[id]);
	text_add(&text, "--%s", attach_options[id]->name);
	return text;
}

static bool is_same_port(const char *name, const char *port)
{
	char our_path[PATH_MAX], their_path[PATH_MAX];
	struct stat ours, theirs;

	port_path(port, our_path);
	snprintf(their_path, sizeof(their_path), "%s%s", *name == '/' ? "" : "/dev/", name);
	if (!stat(their_path, &theirs) && !stat(our_path, &ours))
		return ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
	return !strcasecmp(their_path, our_path) || !strcasecmp(name, port);
}

static int add_config(struct bus_options *options, const char *path)
{
	struct config *config = &options->config;
	const char *why;
	u8 *bytes;
	int err, size = file_load(path, &bytes, &why);

	if (size < 0)
		return size == -ENOENT ? 0 : fail_usage("%s", why);
	err = config_parse(bytes, size, is_same_port, options->args.words[0], config, &why);
	free(bytes);
	if (err)
		return fail_usage("%s, line %u: %s", path, config->bad_line, why);
	for (int id = 0; id < OPT_COUNT; id++) {
		if (!config->line[id])
			continue;
		if (id == OPT_CONFIG || id == OPT_CHECK)
			return fail_usage("%s is no option for a port", format_origin(options, id));
		if (option(&options->args, attach_options[id]) && attach_options[id]->argument)
			return fail_usage("%s is on the command line too",
					  format_origin(options, id));
		option_set(&options->args, attach_options[id], config->value[id]);
	}
	return 0;
}

static int parse_pacing(const struct bus_options *options, u32 *pacing)
{
	int value = text_lookup(pacing_names, option(&options->args, attach_options[OPT_PACING]));

	if (value < 0)
		return fail_usage("%s: '%s' is neither auto nor fixed",
				  format_origin(options, OPT_PACING),
				  option(&options->args, attach_options[OPT_PACING]));
	if (value == NECMON_PACING_AUTO && option(&options->args, attach_options[OPT_INTERVAL_MS]))
		return fail_usage("%s makes the pacing fixed, so it cannot go with --pacing auto",
				  format_origin(options, OPT_INTERVAL_MS));
	*pacing = value;
	return 0;
}

static int check_watchdog(const struct bus_options *options)
{
	u32 id = options->settings[OPT_WATCHDOG].number;
	const char *origin = format_origin(options, OPT_WATCHDOG);

	if (id > NECMON_ID_MAX)
		return fail_usage("%s: %u is no monitor ID from 1 to 100", origin, id);
	if (id && option(&options->args, attach_options[OPT_IDS]) && !ids_has(&options->ids, id))
		return fail_usage("%s: display %u is not among --ids", origin, id);
	return 0;
}

int bus_options_parse(const struct args *args, struct bus_options *options)
{
	const char *why;

	memset(options, 0, sizeof(*options));
	options->args = *args;
	if (option(&options->args, attach_options[OPT_CONFIG]) &&
	    add_config(options, option(&options->args, attach_options[OPT_CONFIG])))
		return -EINVAL;
	if (option(&options->args, attach_options[OPT_IDS]) &&
	    option(&options->args, attach_options[OPT_SCAN]))
		return fail_usage("%s means that there is no scan; leave out one of the two",
				  format_origin(options, OPT_IDS));
	if (option(&options->args, attach_options[OPT_VERIFY]) &&
	    option(&options->args, attach_options[OPT_NO_VERIFY]))
		return fail_usage("%s cannot go with --verify",
				  format_origin(options, OPT_NO_VERIFY));
	for (int id = 0; id < OPT_COUNT; id++) {
		struct bus_setting *setting = &options->settings[id];
		const char *word = option(&options->args, attach_options[id]);

		if (!word || !attributes[id])
			continue;
		setting->attribute = attributes[id];
		if (id == OPT_IDS || id == OPT_SCAN) {
			setting->ids = &options->ids;
			if ((*word || id == OPT_IDS) && ids_parse(word, &options->ids, &why))
				return fail_usage("%s: %s", format_origin(options, id), why);
		} else if (id == OPT_PACING) {
			if (parse_pacing(options, &setting->number))
				return -EINVAL;
		} else if (!attach_options[id]->argument) {
			setting->number = id == OPT_VERIFY;
		} else if (necmon_number_parse(word, &setting->number)) {
			return fail_usage("%s: '%s' is no number", format_origin(options, id),
					  word);
		}
	}
	return check_watchdog(options);
}

const char *bus_options_format(const struct bus_options *options)
{
	const char *text = "";

	for (int id = 0; id < OPT_COUNT; id++) {
		const struct bus_setting *setting = &options->settings[id];
		const char *value = setting->ids ? ids_format(setting->ids) :
						   text_format("%u", setting->number);

		if (id == OPT_PACING)
			value = text_format("%s", text_name(pacing_names, setting->number));
		if (setting->attribute && !attach_options[id]->argument)
			text_join(&text, " ", "--%s", attach_options[id]->name);
		else if (setting->attribute)
			text_join(&text, " ", "--%s %s", attach_options[id]->name,
				  *value ? value : "''");
	}
	return text;
}

/* One request for each option, so that an error can name the option. */
int bus_options_apply(const struct bus_options *options, int bus)
{
	int err = 0;

	for (int id = 0; id < OPT_COUNT && !err; id++) {
		if (options->settings[id].attribute)
			err = fail_if(NULL, ipc_set_bus(bus, &options->settings[id]),
				      format_origin(options, id));
	}
	return err;
}
