/* SPDX-License-Identifier: GPL-2.0 */
/* The proof-of-play log. Its state is in struct display. */
#ifndef NECSIM_DISPLAY_PLAYLOG_H
#define NECSIM_DISPLAY_PLAYLOG_H

#include "display/display.h"

/* Adds a record to a running log if the power or the input has changed since the last call. */
void playlog_update(struct display *display);

static inline u32 playlog_count(const struct playlog *log)
{
	return log->patterned + log->added;
}

/* Replaces the records with @count of the fixed pattern. */
void playlog_fill(struct playlog *log, u32 count);

/* Appends a status, @number and that record; or an error and zeros, if there is no such record. */
void playlog_put_record(const struct playlog *log, u32 number, struct necmon_msg *reply);

#endif
