/* SPDX-License-Identifier: GPL-2.0 */
/* The line of text that a control command prints: its result, or the reason for its failure. */
#ifndef NECSIM_CTL_OUTPUT_H
#define NECSIM_CTL_OUTPUT_H

#include "codec/portable.h"

struct output {
	size_t len;
	char text[16384]; /* without the leading "ok" or "error" */
};

/* Appends as much as there is room for. Returns true, so that a handler can end with it. */
bool output_add(struct output *output, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* The same, for a handler that fails. */
#define output_error(output, ...) (output_add(output, __VA_ARGS__), false)

#endif
