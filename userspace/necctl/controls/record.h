/* SPDX-License-Identifier: GPL-2.0 */
/* Values that are several numbers, written as keys and words: "columns 3 rows 2". No I/O. */
#ifndef NECMON_LIB_RECORD_H
#define NECMON_LIB_RECORD_H

#include "controls/payload.h"

/*
 * A field of a record, in the order of the line. A record ends with a field whose @count is 0.
 * @key: NULL for a byte that always is @initial
 * @count: how many bytes it has. Those that a word leaves out are @initial.
 * @names: its values; or NULL for the numbers from @min to @max
 * @like: the control whose named values it has too, or NULL
 * @required: it cannot be left out, nor can any of its bytes
 * @dotted: its bytes are joined by '.' and not by ','
 */
struct record_field {
	const char *key;
	u8 count;
	const struct necmon_name *names;
	const char *like;
	u8 min;
	u8 max;
	u8 initial;
	bool required;
	bool dotted;
};

extern const struct record_field record_id_plan[], record_key_locks[], record_pip_layout[],
	record_tile_layout[], record_tile_size[];

unsigned int record_size(const struct record_field *record);

/* As in command.h. */
bool record_parse(const struct record_field *record, const char *line, struct payload *payload,
		  struct text *why);
struct text record_format(const struct record_field *record, const struct payload *payload);

/* As "columns 1..10 [bezel_comp off|on]". */
struct text record_describe(const struct record_field *record);

#endif
