/* SPDX-License-Identifier: GPL-2.0 */
/* The record of what happened on the line: the frame log and the counters. */
#ifndef NECSIM_LINE_LOG_H
#define NECSIM_LINE_LOG_H

#include "codec/portable.h"

/**
 * log_open() - start the frame log, or end the program with a message
 * @path: the file, which is emptied; "-" is standard error
 */
void log_open(const char *path);

/**
 * log_bytes() - log bytes that crossed the line, as a frame if they are exactly one, else as junk
 * @start: when the first began
 * @end: when the last was over
 * @direction: "rx" for what the displays received, "tx" for what they sent
 * @bytes: the bytes
 * @count: how many
 */
void log_bytes(int64_t start, int64_t end, const char *direction, const u8 *bytes, size_t count);

/**
 * log_short_gap() - complain that a request came too soon
 * @start: when the last byte before it was over
 * @end: when the request began
 */
void log_short_gap(int64_t start, int64_t end);

/** log_flush() - write out what has been logged */
void log_flush(void);

#endif
