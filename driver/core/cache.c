// SPDX-License-Identifier: GPL-2.0
#include "core/cache.h"

#include <linux/timekeeping.h>

#include "core/models.h"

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

static const u8 pages[] = { 0x00, 0x02, 0x10, 0x11 };

static_assert(ARRAY_SIZE(pages) * 256 == NECMON_PARAMETERS);

/* The maxima of these follow the signal or other settings, so they are asked for each time. */
static const u16 varying[] = {
	0x000e, 0x003e, /* pixel clock and its phase */
	0x0020, 0x0030, /* position of the picture */
	0x0238, 0x0239, /* position of the menu */
	0x0250, 0x0251, /* resolution */
	0x02cc, 0x02cd, /* position of the zoomed picture */
	0x02d2, /* position in a wall */
	0x1198, 0x1199, /* offset within the bezel */
};

/* Return: the index into the tables, or -1. */
static int necmon_parameter_index(int opcode)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(pages); i++) {
		if (opcode >> 8 == pages[i])
			return i << 8 | (opcode & 0xff);
	}
	return -1;
}

void necmon_maxima_store(struct necmon_maxima *maxima, int opcode, struct necmon_param reply)
{
	int index = necmon_parameter_index(opcode);

	if (index < 0)
		return;
	maxima->values[index] = necmon_param_has_max(reply) ? reply.max : 0;
}

u16 necmon_maxima_get(const struct necmon_maxima *maxima, int opcode)
{
	int index = necmon_parameter_index(opcode);

	for (unsigned int i = 0; i < ARRAY_SIZE(varying); i++) {
		if (opcode == varying[i])
			return 0;
	}
	return index < 0 ? 0 : maxima->values[index];
}

enum necmon_support_level necmon_support_lookup(const struct necmon_support *support,
						const char *model, const struct necmon_msg *request)
{
	unsigned int generation = necmon_model_find(model).generation;
	enum necmon_wire wire = necmon_msg_wire(request);
	const struct necmon_wire_cmd *command = &necmon_wire_cmds[wire];

	if (test_bit(wire, support->answered) || command->manuals & generation)
		return NECMON_SUPPORTED;
	if (test_bit(wire, support->lacking) || (command->later && generation == NECMON_GEN_EARLY))
		return NECMON_UNSUPPORTED;
	return NECMON_SUPPORT_UNKNOWN;
}

void necmon_support_answered(struct necmon_support *support, const struct necmon_msg *request)
{
	enum necmon_wire wire = necmon_msg_wire(request);

	if (wire)
		__set_bit(wire, support->answered);
}

/*
 * The cause may also be an argument, such as an entry past the last. So only a read of the first or
 * only value counts. It must have the right length too, since any user may send it.
 */
void necmon_support_got_null(struct necmon_support *support, const struct necmon_msg *request)
{
	enum necmon_wire wire = necmon_msg_wire(request);

	if (!wire || necmon_wire_cmds[wire].varies || !(necmon_msg_traits(request) & NECMON_READS))
		return;
	for (size_t at = strlen(necmon_wire_cmds[wire].code); at < request->len; at++) {
		if (request->body[at] != '0')
			return;
	}
	__set_bit(wire, support->lacking);
}
