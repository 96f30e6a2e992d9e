/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Quotes around free text in a profile, which keep a '#' or ';' in it from starting a comment. A
 * quote inside is written twice. No I/O.
 */
#ifndef NECCTL_QUOTES_H
#define NECCTL_QUOTES_H

#include "base/text.h"

struct text quotes_add(const char *string);

/* How long the quoted text at the start of @string is, with its quotes; or 0 if there is none. */
size_t quotes_span(const char *string);

/* Returns @string itself unless all of it is quoted. */
struct text quotes_remove(const char *string);

#endif
