// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/loop.h"
#include "codec/frame.h"
#include "line/log.h"

static FILE *file;
static size_t frame_size; /* of the last frame that is_frame()'s parser found */

void log_open(const char *path)
{
	file = strcmp(path, "-") != 0 ? fopen(path, "we") : fdopen(dup(STDERR_FILENO), "w");
	if (!file)
		err(EXIT_FAILURE, "cannot write the log %s", path);
}

static void note_frame(struct necmon_parser *parser, enum necmon_token token, size_t size)
{
	(void)parser;
	if (token == NECMON_TOKEN_FRAME)
		frame_size = size;
}

static bool is_frame(const u8 *bytes, size_t count)
{
	struct necmon_parser parser = { .sink = note_frame };

	frame_size = 0;
	necmon_parser_feed(&parser, bytes, count);
	return frame_size == count;
}

static void put_time(int64_t time)
{
	fprintf(file, "%lld.%06d ", (long long)(time / NS_PER_S), (int)(time % NS_PER_S / 1000));
}

/* Return: false if there is no log. */
static bool begin_line(int64_t start, int64_t end)
{
	if (!file)
		return false;
	put_time(start);
	put_time(end);
	return true;
}

void log_bytes(int64_t start, int64_t end, const char *direction, const u8 *bytes, size_t count)
{
	if (!begin_line(start, end))
		return;
	fprintf(file, "%s %s", direction, is_frame(bytes, count) ? "frame" : "junk");
	for (size_t i = 0; i < count; i++) {
		u8 text[3] = { ' ' };

		necmon_hex_put(text + 1, 2, bytes[i]);
		fwrite_unlocked(text, sizeof(text), 1, file);
	}
	fputc('\n', file);
}

void log_short_gap(int64_t start, int64_t end)
{
	if (begin_line(start, end))
		fputs("rx short_gap\n", file);
}

void log_expiry(int64_t start, int64_t end, unsigned int id)
{
	if (begin_line(start, end))
		fprintf(file, "rx watchdog_expired %02X\n", id);
}

void log_flush(void)
{
	if (file && fflush(file))
		err(EXIT_FAILURE, "cannot write the log");
}
