/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the name that a mistyped word was meant to be, for "did you mean". No I/O. */
#ifndef NECMON_LIB_GUESS_H
#define NECMON_LIB_GUESS_H

#include "codec/portable.h"

/* Set @word and zero the rest. @best is the nearest candidate so far, or NULL if none was near. */
struct guess {
	const char *word;
	const char *best;
	size_t distance;
};

/* @candidate must outlive @guess. */
void guess_consider(struct guess *guess, const char *candidate);

#endif
