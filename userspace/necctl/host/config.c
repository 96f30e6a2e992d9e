// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "host/config.h"
#include "lib/encoding.h"

#define NO_OPTION (-1)

/**
 * struct reader - a file being read
 * @config: where to
 * @why: what is wrong
 * @line: the number of the present line
 * @option: the option that the next word may belong to, or %NO_OPTION
 * @has_value: a word has been given to @option, if only an empty one
 */
struct reader {
	struct config *config;
	struct text *why;
	unsigned int line;
	int option;
	bool has_value;
};

/* Return: the name in "--ids", or in what a word processor leaves of that; or NULL. */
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
	return options_find(text_of("%s%s", name[1] ? "--" : "-", name).s, &ignored);
}

static int end_option(struct reader *reader)
{
	int id = reader->option;

	reader->option = NO_OPTION;
	if (id == NO_OPTION || !option_specs[id].argument || reader->has_value)
		return 0;
	reader->line = reader->config->line[id];
	return text_reject(reader->why, "--%s needs its %s", option_specs[id].name,
			   option_specs[id].argument);
}

/* All words up to the next option are one value, as in "--ids 1, 2". */
static int take_value(struct reader *reader, const char *word)
{
	if (reader->option == NO_OPTION || !option_specs[reader->option].argument)
		return text_reject(reader->why,
				   "'%.60s' belongs to no option; write as in --ids 1-4", word);
	if (*word)
		text_join(&reader->config->value[reader->option], " ", "%s", word);
	reader->has_value = true;
	return 0;
}

static int take_word(struct reader *reader, const char *word)
{
	const char *attached, *name = option_name(word);
	int id;

	if (!name)
		return take_value(reader, word);
	if (end_option(reader))
		return -EINVAL;
	id = find_option(name, &attached);
	if (id < 0)
		return options_reject(word, reader->why);
	if (reader->config->line[id] && option_specs[id].argument)
		return text_reject(reader->why, "--%s is already given on line %u",
				   option_specs[id].name, reader->config->line[id]);
	reader->config->line[id] = reader->line;
	reader->option = id;
	reader->has_value = false;
	return attached && *attached ? take_value(reader, attached) : 0;
}

/* Return: the next word without its quotes, or NULL. */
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
static bool continues_options(const struct reader *reader, const char *comment)
{
	const char *attached, *start = comment + strspn(comment, " ");
	struct text first = text_of("%.*s", (int)strcspn(start, " ;\"'"), start), why;
	bool in_list = reader->option == OPT_IDS || reader->option == OPT_SCAN;
	struct ids ids;

	if (option_name(first.s))
		return find_option(option_name(first.s), &attached) >= 0;
	return in_list &&
	       !ids_parse(text_of("%.*s", (int)strcspn(start, ";\"'"), start).s, &ids, &why);
}

static int take_words(struct reader *reader, char *word, char *rest, const char *comment)
{
	for (; word; word = next_word(&rest)) {
		if (strcmp(word, "\\") != 0 && take_word(reader, word))
			return -EINVAL;
	}
	if (comment && continues_options(reader, comment))
		return text_reject(
			reader->why,
			"';' starts a comment, so '%.60s' would be ignored; write a space or a comma, or # for a comment",
			comment + strspn(comment, " "));
	return 0;
}

static int take_lines(struct reader *reader, char *text,
		      bool (*is_ours)(const char *name, const char *port), const char *port)
{
	bool has_port = false, ours = false;

	for (char *comment; (comment = strsep(&text, "\n"));) {
		const char *attached;
		char *rest, *word;

		reader->line++;
		comment[strcspn(comment, "#")] = '\0';
		rest = strsep(&comment, ";");
		word = next_word(&rest);
		if (!word || !*word)
			continue;
		if (!option_name(word) && find_option(word, &attached) >= 0 && (ours || !has_port))
			return options_reject(word, reader->why);
		if (!option_name(word)) {
			if (end_option(reader))
				return -EINVAL;
			if (strchr(":=", word[strlen(word) - 1]))
				word[strlen(word) - 1] = '\0';
			has_port = true;
			ours = is_ours(word, port);
			rest += strspn(rest, " :=");
			word = next_word(&rest);
		}
		if (!has_port)
			return text_reject(reader->why, "%.60s needs a port before it", word);
		if (ours && take_words(reader, word, rest, comment))
			return -EINVAL;
	}
	return end_option(reader);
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
	struct reader reader = { .config = config, .why = why, .option = NO_OPTION };
	char *text = malloc(size + 1);
	int err;

	memset(config, 0, sizeof(*config));
	if (!text)
		return text_reject(why, "out of memory");
	if (!encoding_to_ascii(bytes, size, text) || strstr(text, "\n????"))
		keep_ascii(bytes, size, text);
	err = take_lines(&reader, text, is_ours, port);
	config->bad_line = reader.line;
	free(text);
	return err;
}
