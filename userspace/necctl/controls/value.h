/* SPDX-License-Identifier: GPL-2.0 */
/* Converting a control's values between text and the number on the line. No I/O. */
#ifndef NECMON_LIB_VALUE_H
#define NECMON_LIB_VALUE_H

#include "controls/control.h"

/*
 * Accepts all that value_format() returns for a writable value. Returns 0, or -EINVAL with the
 * cause and the valid values in @why.
 */
int value_parse(const struct control *control, const char *word, u16 *value, struct text *why);

/* Removes the control's own unit from a value: "6500 K" becomes "6500". */
struct text value_strip_unit(const struct control *control, const char *word);

/* The highest value on the line that the manuals know of, or %U16_MAX. */
u16 value_documented_max(const struct control *control);

struct text value_format(const struct control *control, u16 value);

/* The valid values, as "0..50 s" or "low, high". */
struct text value_describe(const struct control *control);

/*
 * Whether to show @name among the values. False for an alias, and for a value that can be read but
 * not written.
 */
bool value_is_listed(const struct control *control, const struct necmon_name *name);

#endif
