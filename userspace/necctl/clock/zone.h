/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a display keeps local time: its zone, its rule for summer time, and its time server. No I/O.
 * These parsers and formatters are those of command.h.
 */
#ifndef NECCTL_ZONE_H
#define NECCTL_ZONE_H

#include "controls/command.h"

#define ZONE_RULE_SIZE 11

bool zone_parse(const char *word, struct payload *zone, const char **why);
const char *zone_format(const struct payload *zone);

/*
 * The manuals write a rule's numbers in decimal digits, and the SDK in hex. The parser gives hex,
 * and the formatter takes either.
 */
bool zone_parse_rule(const char *line, struct payload *rule, const char **why);
const char *zone_format_rule(const struct payload *rule);

/* Whether a display's rule makes sense only in decimal. */
bool zone_rule_is_decimal(const struct payload *rule);

struct payload zone_rule_to_decimal(const struct payload *rule);

bool zone_parse_server(const char *line, struct payload *server, const char **why);
const char *zone_format_server(const struct payload *server);

#endif
