/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Detecting a ';' in a profile that was meant as a separator, though it starts a comment. No I/O.
 */
#ifndef NECCTL_SEMICOLON_H
#define NECCTL_SEMICOLON_H

#include <stdbool.h>

/*
 * Whether a part of @comment, the text after the ';', would extend @value or is another setting.
 * @touches says that no space precedes the ';'.
 */
bool semicolon_cuts_value(const char *name, bool is_schedule, const char *value,
			  const char *comment, bool touches);

/* Whether @part of a comment is a setting other than @name. */
bool semicolon_hides_setting(const char *name, const char *part);

#endif
