/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of monitor IDs, as "1-4,7". */
#ifndef NECMON_LIB_IDS_H
#define NECMON_LIB_IDS_H

#include "lib/text.h"

/**
 * struct ids - monitor IDs, each once, in the order in which they were written
 * @count: how many
 * @id: the IDs
 */
struct ids {
	unsigned int count;
	u8 id[NECMON_ID_MAX];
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
 * ids_format() - write a list out
 * @ids: the list
 *
 * Return: as "1-4,7".
 */
struct text ids_format(const struct ids *ids);

#endif
