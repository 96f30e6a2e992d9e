// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "base/options.h"
#include "bus/config.h"
#include "base/encoding.h"

#define NO_OPTION (-1)

/*
 * @line: the number of the present line
 * @option: the option that the next word may belong to, or NO_OPTION
 * @has_value: @option has been given a word, if only an empty one
 */
struct parser {
	struct config *config;
	struct text *why;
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
	const char *ignored;

	*attached = equals ? equals + 1 : NULL;
	return options_find(text_format("%s%s", name[1] ? "--" : "-", name).s, &ignored);
}

static int end_option(struct parser *parser)
{
	int id = parser->option;

	parser->option = NO_OPTION;
	if (id == NO_OPTION || !options_spec(id)->argument || parser->has_value)
		return 0;
	parser->line = parser->config->line[id];
	return text_reject(parser->why, "--%s needs its %s", options_spec(id)->name,
			   options_spec(id)->argument);
}

/* All words up to the next option are one value, as in "--ids 1, 2". */
static int parse_value(struct parser *parser, const char *word)
{
	if (parser->option == NO_OPTION || !options_spec(parser->option)->argument)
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
		return options_reject(word, parser->why);
	if (parser->config->line[id] && options_spec(id)->argument)
		return text_reject(parser->why, "--%s is already given on line %u",
				   options_spec(id)->name, parser->config->line[id]);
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
	struct text first = text_format("%.*s", (int)strcspn(start, " ;\"'"), start), why;
	bool in_list = parser->option == OPT_IDS || parser->option == OPT_SCAN;
	struct ids ids;

	if (option_name(first.s))
		return find_option(option_name(first.s), &attached) >= 0;
	return in_list &&
	       !ids_parse(text_format("%.*s", (int)strcspn(start, ";\"'"), start).s, &ids, &why);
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
			return options_reject(word, parser->why);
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
		 const char *port, struct config *config, struct text *why)
{
	struct parser parser = { .config = config, .why = why, .option = NO_OPTION };
	char *text = malloc(size + 1);
	int err;

	memset(config, 0, sizeof(*config));
	if (!text)
		return text_reject(why, "out of memory");
	if (!encoding_to_ascii(bytes, size, '?', text) || strstr(text, "\n????"))
		keep_ascii(bytes, size, text);
	err = parse_lines(&parser, text, is_ours, port);
	config->bad_line = parser.line;
	free(text);
	return err;
}
