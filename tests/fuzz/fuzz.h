/* SPDX-License-Identifier: GPL-2.0 */
/* What every fuzz target has. A property is an assert(). */
#ifndef NECMON_FUZZ_H
#define NECMON_FUZZ_H

#undef NDEBUG
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "clock/zone.h"
#include "schedule/event.h"
#include "schedule/holiday.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each target defines this. */
static void fuzz(const uint8_t *data, size_t size);

static void __attribute__((constructor)) make_catalog(void)
{
	catalog_init((const struct catalog_row *const[]){ event_catalog, holiday_catalog,
							  zone_catalog, NULL });
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	fuzz(data, size);
	text_release(NULL);
	return 0;
}

/*
 * Copies the input up to its first NUL, with no spare room that could hide an overrun. The caller
 * frees it.
 */
static inline char *fuzz_string(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);

	assert(text);
	return text;
}

#endif
