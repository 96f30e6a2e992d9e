// SPDX-License-Identifier: GPL-2.0
#include "core/cache.h"

#include <linux/timekeeping.h>

static struct necmon_cache_entry *necmon_cache_find(struct necmon_cache *cache,
						    const struct necmon_msg *read, u16 selection)
{
	for (size_t i = 0; i < NECMON_CACHE_ENTRIES; i++) {
		struct necmon_cache_entry *entry = &cache->entries[i];

		if (entry->stamp && entry->type == read->type && entry->selection == selection &&
		    entry->key_len == read->len && !memcmp(entry->key, read->body, entry->key_len))
			return entry;
	}
	return NULL;
}

static struct necmon_cache_entry *necmon_cache_oldest(struct necmon_cache *cache)
{
	struct necmon_cache_entry *found = cache->entries;

	for (size_t i = 0; i < NECMON_CACHE_ENTRIES; i++) {
		if (cache->entries[i].stamp < found->stamp)
			found = &cache->entries[i];
	}
	return found;
}

/*
 * Setting a selector does not drop the cache. So neither a selector can be cached, nor a value that
 * was read without a selection of its own.
 */
static bool necmon_depends_on_selector(const struct necmon_msg *read, u16 selection)
{
	for (int i = 0; i < NECMON_SELECTORS; i++) {
		if (necmon_msg_opcode(read) == necmon_selector_opcode(i))
			return true;
	}
	return !selection && necmon_selector_needed_by(read) >= 0;
}

void necmon_cache_put(struct necmon_cache *cache, const struct necmon_msg *read, u16 selection,
		      const struct necmon_msg *reply, int err)
{
	struct necmon_cache_entry *entry = necmon_cache_find(cache, read, selection);

	if (entry)
		entry->stamp = 0;
	if (read->len > sizeof(entry->key) || (reply && reply->len > sizeof(entry->reply)) ||
	    necmon_depends_on_selector(read, selection))
		return;

	entry = necmon_cache_oldest(cache);
	entry->stamp = ktime_get_boottime();
	entry->err = err;
	entry->selection = selection;
	entry->type = read->type;
	entry->key_len = read->len;
	memcpy(entry->key, read->body, read->len);
	entry->reply_len = reply ? reply->len : 0;
	if (reply)
		memcpy(entry->reply, reply->body, reply->len);
}

int necmon_cache_get(struct necmon_cache *cache, const struct necmon_msg *read, u16 selection,
		     u32 max_age_ms, struct necmon_msg *reply)
{
	const struct necmon_cache_entry *entry = necmon_cache_find(cache, read, selection);

	if (!entry || ktime_get_boottime() >= ktime_add_ms(entry->stamp, max_age_ms))
		return -ENOENT;
	reply->dest = NECMON_ADDR_HOST;
	reply->source = read->dest;
	reply->type = read->type + 1;
	reply->len = entry->reply_len;
	memcpy(reply->body, entry->reply, entry->reply_len);
	return entry->err;
}

void necmon_cache_drop(struct necmon_cache *cache)
{
	cache->generation++;
	for (size_t i = 0; i < NECMON_CACHE_ENTRIES; i++)
		cache->entries[i].stamp = 0;
}
