/* SPDX-License-Identifier: GPL-2.0 */
/* The words of a control command, and its answer. What returns false has said why. */
#ifndef NECSIM_CTL_PARSE_H
#define NECSIM_CTL_PARSE_H

#include "codec/frame.h"
#include "ctl/output.h"

/**
 * parse_word() - cut the first word off a line
 * @line: the line; moved to the word behind it
 *
 * Return: the word, which is empty at the end of the line.
 */
char *parse_word(char **line);

/**
 * parse_number() - read a number, decimal or hex behind "0x"
 * @output: told what is wrong
 * @text: the number
 * @max: the highest that is allowed
 * @number: where to
 *
 * Return: true if it is one.
 */
bool parse_number(struct output *output, const char *text, u32 max, u32 *number);

/**
 * parse_decimal() - read a number that may have a sign and a fraction
 * @output: told what is wrong
 * @text: the number
 * @min: the lowest that is allowed
 * @max: the highest
 * @number: where to
 *
 * Return: true if it is one.
 */
bool parse_decimal(struct output *output, const char *text, double min, double max, double *number);

/**
 * parse_choice() - read one of a list of words, in any letter case
 * @output: told what is wrong
 * @text: the word
 * @choices: the list, with a space between words; "-" fills a place that cannot be chosen
 * @index: set to the word's place in the list
 *
 * Return: true if it is there.
 */
bool parse_choice(struct output *output, const char *text, const char *choices, u32 *index);

const char *parse_choice_at(const char *choices, u32 index, int *len);

/**
 * parse_hex() - read bytes written as hex pairs, with or without spaces between them
 * @output: told what is wrong
 * @text: the pairs
 * @bytes: where to
 * @count: the room in @bytes; set to the number read
 *
 * Return: true if that is all there is, and it fits.
 */
bool parse_hex(struct output *output, const char *text, u8 *bytes, size_t *count);

/**
 * parse_ids() - read a list of monitor IDs such as "1-4,7"
 * @output: told what is wrong
 * @text: the list
 * @ids: set to whether each ID is in it
 *
 * Return: true if it is one.
 */
bool parse_ids(struct output *output, const char *text, bool ids[NECMON_ID_MAX + 1]);

#endif
