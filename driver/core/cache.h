/* SPDX-License-Identifier: GPL-2.0 */
/* A display's latest replies to reads. Long replies are not kept; they are all rarely asked for. */
#ifndef NECMON_CACHE_H
#define NECMON_CACHE_H

#include <linux/ktime.h>

#include "codec/message.h"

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

#endif
