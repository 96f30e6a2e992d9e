/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver remembers of a display: its latest replies, its maxima, and its commands. */
#ifndef NECMON_CACHE_H
#define NECMON_CACHE_H

#include <linux/bitmap.h>
#include <linux/ktime.h>

#include "codec/reply.h"

/* A display's latest replies to reads. Long replies are not kept; they are all rarely asked for. */

#define NECMON_CACHE_ENTRIES 32

struct necmon_cache_entry {
	ktime_t stamp; /* by ktime_get_boottime(), which counts suspend; 0 if the entry is free */
	int err; /* 0, or the error if the display refused */
	u16 selection;
	u8 type;
	u8 key_len;
	u8 reply_len;
	u8 key[8]; /* the body of the read */
	u8 reply[39];
};

/* It is empty when zeroed. */
struct necmon_cache {
	unsigned int generation; /* how often it has been dropped */
	struct necmon_cache_entry entries[NECMON_CACHE_ENTRIES];
};

/* Stores either a @reply, or with @reply NULL the error @err of a refusal. */
void necmon_cache_put(struct necmon_cache *cache, const struct necmon_msg *read, u16 selection,
		      const struct necmon_msg *reply, int err);

/* Return: 0, the error of a refusal, or -ENOENT if there is no entry younger than @max_age_ms. */
int necmon_cache_get(struct necmon_cache *cache, const struct necmon_msg *read, u16 selection,
		     u32 max_age_ms, struct necmon_msg *reply);

void necmon_cache_drop(struct necmon_cache *cache);

/* The maxima that a display has reported. Unlike the cache, they outlast writes. */

/* NEC uses four pages of 256 codes. Nothing is remembered of any other. */
#define NECMON_PARAMETERS (4 * 256)

/* It is empty when zeroed. */
struct necmon_maxima {
	u16 values[NECMON_PARAMETERS]; /* 0 if unknown */
};

/* The display has answered a get or set. */
void necmon_maxima_store(struct necmon_maxima *maxima, int opcode, struct necmon_param reply);

/* Return: the maximum as last seen, or 0 if it has to be read. */
u16 necmon_maxima_get(const struct necmon_maxima *maxima, int opcode);

/*
 * Which commands a display has: by the name of its model where that tells, and otherwise by what it
 * has answered. A display sends NULL for a command that it lacks, just as when it is busy; query.c
 * tells the two apart. It is zeroed whenever the display may have been replaced.
 */

/* By enum necmon_wire. */
struct necmon_support {
	DECLARE_BITMAP(answered, NECMON_WIRE_COUNT);
	DECLARE_BITMAP(lacking, NECMON_WIRE_COUNT);
};

enum necmon_support_level {
	NECMON_SUPPORT_UNKNOWN,
	NECMON_SUPPORTED,
	NECMON_UNSUPPORTED,
};

enum necmon_support_level necmon_support_lookup(const struct necmon_support *support,
						const char *model,
						const struct necmon_msg *request);

void necmon_support_answered(struct necmon_support *support, const struct necmon_msg *request);

/* The display has sent NULL for @request, though it was ready. */
void necmon_support_got_null(struct necmon_support *support, const struct necmon_msg *request);

#endif
