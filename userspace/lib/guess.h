/* SPDX-License-Identifier: GPL-2.0 */
/* Finding what a mistyped word was meant to be. */
#ifndef NECMON_LIB_GUESS_H
#define NECMON_LIB_GUESS_H

#include "codec/portable.h"

/**
 * struct guess - the search for what a mistyped word was meant to be; set @word, zero the rest
 * @word: what was typed
 * @best: the nearest candidate so far, or NULL if none was near
 * @distance: how far that is
 */
struct guess {
	const char *word;
	const char *best;
	size_t distance;
};

/**
 * guess_consider() - consider a candidate
 * @guess: the search
 * @candidate: a name that outlives it
 */
void guess_consider(struct guess *guess, const char *candidate);

#endif
