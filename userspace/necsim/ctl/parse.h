/* SPDX-License-Identifier: GPL-2.0 */
/* Parses the arguments of control commands. A function that fails puts the reason in @output. */
#ifndef NECSIM_CTL_PARSE_H
#define NECSIM_CTL_PARSE_H

#include "codec/frame.h"
#include "ctl/output.h"

/* Cuts the first word off *@line, and moves that to the next. At the end, the word is empty. */
char *parse_word(char **line);

/* Decimal, or hex after "0x". */
bool parse_number(struct output *output, const char *text, u32 max, u32 *number);

/* May have a sign and a fraction. */
bool parse_decimal(struct output *output, const char *text, double min, double max, double *number);

/*
 * Finds @text, in any letter case, among @choices, which are words separated by spaces. The word
 * "-" stands for an index that cannot be chosen.
 */
bool parse_choice(struct output *output, const char *text, const char *choices, u32 *index);

/* Return: the word at @index in @choices, which is not terminated, or NULL if there is none. */
const char *parse_choice_at(const char *choices, u32 index, int *len);

/* Hex pairs, with or without spaces. *@count is the room in @bytes, and then the number parsed. */
bool parse_hex(struct output *output, const char *text, u8 *bytes, size_t *count);

/* A list of monitor IDs such as "1-4,7". Sets @ids to whether each ID is in it. */
bool parse_ids(struct output *output, const char *text, bool ids[NECMON_ID_MAX + 1]);

#endif
