/* SPDX-License-Identifier: GPL-2.0 */
/* A display's latest answers to reads. Long ones, which are all rarely asked for, are not kept. */
#ifndef NECMON_CACHE_H
#define NECMON_CACHE_H

#include <linux/ktime.h>

#include "codec/message.h"

#define NECMON_CACHE_ENTRIES 32

/**
 * struct necmon_cache_entry - an answer
 * @stamp: when it came, on a clock that runs during suspend; 0 if the entry is free
 * @err: 0, or the error for a refusal
 * @selection: what was selected for the read
 * @type: the type of the read
 * @key_len: bytes in @key
 * @reply_len: bytes in @reply
 * @key: the body of the read
 * @reply: the body of the answer
 */
struct necmon_cache_entry {
	ktime_t stamp;
	int err;
	u16 selection;
	u8 type;
	u8 key_len;
	u8 reply_len;
	u8 key[8];
	u8 reply[39];
};

/**
 * struct necmon_cache - a cache; empty when zeroed
 * @generation: how often it has been emptied
 * @entries: in no order
 */
struct necmon_cache {
	unsigned int generation;
	struct necmon_cache_entry entries[NECMON_CACHE_ENTRIES];
};

/**
 * necmon_cache_put() - remember an answer
 * @cache: the cache
 * @read: the request, which changes nothing
 * @selection: what was selected for it, or 0
 * @reply: the answer, or NULL for a refusal
 * @err: for a refusal, its error; otherwise 0
 */
void necmon_cache_put(struct necmon_cache *cache, const struct necmon_msg *read, u16 selection,
		      const struct necmon_msg *reply, int err);

/**
 * necmon_cache_get() - look for an answer
 * @cache: the cache
 * @read: the request
 * @selection: what is to be selected for it, or 0
 * @max_age_ms: the answer must be younger than this
 * @reply: where to
 *
 * Return: 0, the error of a refusal, or -ENOENT.
 */
int necmon_cache_get(struct necmon_cache *cache, const struct necmon_msg *read, u16 selection,
		     u32 max_age_ms, struct necmon_msg *reply);

/**
 * necmon_cache_drop() - forget everything
 * @cache: the cache
 */
void necmon_cache_drop(struct necmon_cache *cache);

#endif
