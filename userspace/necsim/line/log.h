/* SPDX-License-Identifier: GPL-2.0 */
/* Writes the frame log. Until log_open() has been called, nothing is written. */
#ifndef NECSIM_LINE_LOG_H
#define NECSIM_LINE_LOG_H

#include "codec/portable.h"

/* Truncates @path; "-" is standard error. A failure ends the program with a message. */
void log_open(const char *path);

/*
 * Logs bytes as "frame" if they are exactly one valid frame, and otherwise as "junk". @direction
 * is "rx" or "tx", as the displays see it.
 */
void log_bytes(int64_t start, int64_t end, const char *direction, const u8 *bytes, size_t count);

/* Logs that the gap before a request, from @start to @end, was too short. */
void log_short_gap(int64_t start, int64_t end);

/* Logs that the watchdog of display @id has expired at @end, having run since @start. */
void log_expiry(int64_t start, int64_t end, unsigned int id);

void log_flush(void);

#endif
