/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of monitor IDs, and the argument of -m. Pure. */
#ifndef NECCTL_SELECTOR_H
#define NECCTL_SELECTOR_H

#include "text.h"

/**
 * struct ids - monitor IDs, each once, in the order in which they were written
 * @count: how many
 * @id: the IDs
 */
struct ids {
	unsigned int count;
	u8 id[NECMON_ID_MAX];
};

enum selector_kind {
	SELECT_NOTHING,
	SELECT_IDS,
	SELECT_SERIAL,
	SELECT_GROUP,
	SELECT_ALL,
};

/**
 * struct selector - which displays are meant
 * @kind: how they are named
 * @ids: for %SELECT_IDS
 * @serial: for %SELECT_SERIAL; points into the parsed string
 * @group: for %SELECT_GROUP, 1 for A to 10 for J
 */
struct selector {
	enum selector_kind kind;
	struct ids ids;
	const char *serial;
	unsigned int group;
};

/**
 * ids_parse() - read a list of at least one ID
 * @word: as "1-4,7"
 * @ids: where to
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int ids_parse(const char *word, struct ids *ids, struct text *why);

/**
 * ids_has() - look for an ID in a list
 * @ids: the list
 * @id: the ID
 *
 * Return: true if it is there.
 */
bool ids_has(const struct ids *ids, unsigned int id);

/**
 * ids_add() - append an ID, unless the list has it
 * @ids: the list
 * @id: 1 to %NECMON_ID_MAX
 */
void ids_add(struct ids *ids, unsigned int id);

/**
 * ids_spell() - write a list out
 * @ids: the list
 *
 * Return: as "1-4,7".
 */
struct text ids_spell(const struct ids *ids);

/**
 * selector_parse() - read a selector
 * @word: as "3", "1-4,7", "serial:3Z00001NA", "group:A" or "all"
 * @selector: where to
 * @why: what is wrong with it
 *
 * Return: 0 or -EINVAL.
 */
int selector_parse(const char *word, struct selector *selector, struct text *why);

#endif
