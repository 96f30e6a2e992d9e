// SPDX-License-Identifier: GPL-2.0
/* Profiles. A file is refused with a reason, or else survives being written out and read again. */
#include "profile/profile.h"
#include "fuzz.h"

static unsigned int complaints;

static void on_error(const void *context, unsigned int line, const char *why)
{
	assert(*why && line <= *(const size_t *)context + 1);
	for (; *why; why++)
		assert(!iscntrl((u8)*why));
	complaints++;
}

/* Returns the file tidied, to free(); or NULL if it was refused. */
static char *tidy(const uint8_t *data, size_t size)
{
	struct profile profile;
	char *text = NULL;
	FILE *file;
	int err;

	complaints = 0;
	err = profile_parse(data, size, &profile, on_error, &size);
	assert(!err == !complaints);
	if (!err) {
		file = open_memstream(&text, &size);
		assert(file);
		profile_write(file, &profile);
		fclose(file);
	}
	profile_free(&profile);
	return text;
}

static void fuzz(const uint8_t *data, size_t size)
{
	char *again, *text = tidy(data, size);

	if (!text)
		return;
	again = tidy((const uint8_t *)text, strlen(text));
	assert(again && !strcmp(text, again));
	free(again);
	free(text);
}
