/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The days on which events can differ: holidays and the weekend. No I/O. These parsers and
 * formatters are those of command.h.
 */
#ifndef NECCTL_HOLIDAY_H
#define NECCTL_HOLIDAY_H

#include "controls/command.h"

#define HOLIDAYS_MAX 50
#define HOLIDAY_SIZE 8

extern const struct payload holiday_none;

/* Parses "2026-12-25", "12-24..12-31", "last-mon-may" or "none". */
bool holiday_parse(const char *word, struct payload *holiday, const char **why);
const char *holiday_format(const struct payload *holiday);

/* An entry has no year for its end. So this makes two of a span over New Year; otherwise one. */
int holiday_split(const char *word, const char *parts[2]);

bool weekend_parse(const char *word, struct payload *weekend, const char **why);
const char *weekend_format(const struct payload *weekend);

#endif
