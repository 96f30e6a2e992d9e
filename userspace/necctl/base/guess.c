// SPDX-License-Identifier: GPL-2.0
#include <sys/param.h>

#include "base/guess.h"

#define WORD_MAX  40
#define TYPOS_MAX 3

/* The number of insertions, deletions, changes and swaps. It stops counting past @limit. */
static size_t edit_distance(const char *a, const char *b, size_t limit)
{
	size_t a_len = strnlen(a, WORD_MAX), b_len = strnlen(b, WORD_MAX);
	u8 cost[WORD_MAX + 1][WORD_MAX + 1];

	if (a_len > b_len + limit || b_len > a_len + limit)
		return limit + 1;
	for (size_t j = 0; j <= b_len; j++)
		cost[0][j] = j;
	for (size_t i = 1; i <= a_len; i++) {
		size_t least = i;

		cost[i][0] = i;
		for (size_t j = 1; j <= b_len; j++) {
			size_t best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;

			best = MIN(best, cost[i - 1][j - 1] + (size_t)(a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				best = MIN(best, cost[i - 2][j - 2] + 1U);
			cost[i][j] = best;
			least = MIN(least, best);
		}
		if (least > limit)
			return least;
	}
	return cost[a_len][b_len];
}

void guess_consider(struct guess *guess, const char *candidate)
{
	size_t distance, len = strnlen(guess->word, WORD_MAX), near = MIN(len / 4 + 1, TYPOS_MAX);
	char word[WORD_MAX + 1] = "";

	for (size_t i = 0; i < len; i++)
		word[i] = (char)tolower((u8)guess->word[i]);
	distance = edit_distance(word, candidate, near);
	if (len > 2 && !strncmp(candidate, word, len))
		distance = MIN(distance, near);
	if (distance <= near && distance < len && (!guess->best || distance < guess->distance)) {
		guess->best = candidate;
		guess->distance = distance;
	}
}
