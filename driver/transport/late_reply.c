// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"
#include "transport/transport.h"

/* A reply is expected for twice the timeout after it was given up, and for this long at least. */
#define EXPECTED_MIN_MS 1000U

#define for_each_overdue(entry, bus) \
	for (entry = (bus)->overdue; entry < (bus)->overdue + NECMON_OVERDUE_MAX; entry++)

static bool is_same(const struct necmon_overdue *entry, const struct necmon_msg *msg, u16 selection)
{
	return entry->selection == selection && necmon_msg_equal(&entry->msg, msg);
}

static struct necmon_overdue *oldest(struct necmon_bus *bus)
{
	struct necmon_overdue *entry, *found = bus->overdue;

	for_each_overdue(entry, bus) {
		if (entry->until < found->until)
			found = entry;
	}
	return found;
}

static struct necmon_overdue *find(struct necmon_bus *bus, const struct necmon_request *req)
{
	struct necmon_overdue *entry;

	for_each_overdue(entry, bus) {
		if (bus->now < entry->until && is_same(entry, &req->msg, req->selection))
			return entry;
	}
	return NULL;
}

static struct necmon_overdue *add(struct necmon_bus *bus, const struct necmon_request *req)
{
	struct necmon_overdue *entry = oldest(bus);

	memset(entry, 0, sizeof(*entry));
	entry->msg = req->msg;
	entry->selection = req->selection;
	entry->probe = req->flags & NECMON_REQ_PROBE;
	/* Nothing keeps the selector as it was. */
	entry->stale = !req->selection && necmon_selector_needed_by(&req->msg) >= 0;
	return entry;
}

bool necmon_overdue_is_owed(const struct necmon_bus *bus, u8 address)
{
	const struct necmon_overdue *entry;

	for_each_overdue(entry, bus) {
		if (bus->now < entry->until &&
		    (entry->msg.dest == address || !necmon_addr_id(entry->msg.dest)))
			return true;
	}
	return false;
}

bool necmon_overdue_has_stale_power(const struct necmon_bus *bus, u8 address)
{
	const struct necmon_overdue *entry;

	for_each_overdue(entry, bus) {
		if (bus->now < entry->until && entry->stale && entry->msg.dest == address &&
		    necmon_msg_asks_power(&entry->msg))
			return true;
	}
	return false;
}

void necmon_overdue_outcome(struct necmon_bus *bus, const struct necmon_request *req, int err)
{
	/* A broadcast's caller has returned, and may have changed the timeout since. */
	u32 timeout_ms = necmon_request_id(req) ? bus->tunables[NECMON_TIMEOUT_MS] :
						  bus->exchange.timeout_ms;
	u32 expected_ms = max(2 * timeout_ms, EXPECTED_MIN_MS);
	/*
	 * The exchange's own error stands for a reply that was doubted. And whichever displays have
	 * answered a broadcast, another still may.
	 */
	bool missed = err == -ETIMEDOUT || err == -EBADMSG || err == bus->exchange.error ||
		      !necmon_request_id(req);
	struct necmon_overdue *entry = find(bus, req);

	/*
	 * A NULL does not name its request. If the display owes an earlier reply, the NULL may be
	 * that one, and this request's own may still come.
	 */
	if (!entry && (missed || (err == -EBUSY && necmon_overdue_is_owed(bus, req->msg.dest))))
		entry = add(bus, req);
	if (!entry)
		return;
	entry->until = max(entry->until, ktime_add_ms(bus->exchange.deadline, expected_ms));
	if (missed)
		entry->missed_until = entry->until;
}

void necmon_overdue_sending(struct necmon_bus *bus, const struct necmon_request *req)
{
	struct necmon_overdue *entry;

	if (req->traits & (NECMON_READS | NECMON_SELECTS))
		return;
	for_each_overdue(entry, bus) {
		if ((entry->msg.dest == req->msg.dest || !necmon_request_id(req)) &&
		    !is_same(entry, &req->msg, req->selection))
			entry->stale = true;
	}
}

bool necmon_overdue_fits(const struct necmon_bus *bus, const struct necmon_msg *reply)
{
	const struct necmon_overdue *entry;

	for_each_overdue(entry, bus) {
		if (bus->now < entry->until &&
		    necmon_reply_match(&entry->msg, reply) != NECMON_MATCH_NONE)
			return true;
	}
	return false;
}

ktime_t necmon_overdue_clear_at(struct necmon_bus *bus, const struct necmon_msg *msg, u16 selection,
				bool idempotent)
{
	bool is_broadcast = !necmon_addr_id(msg->dest);
	struct necmon_overdue *entry;
	ktime_t at = 0;

	for_each_overdue(entry, bus) {
		if (bus->now >= entry->until || !necmon_replies_alike(&entry->msg, msg))
			continue;
		/* A scan always has some of these, so a broadcast would wait for all of it. */
		if (entry->probe && !entry->stale && is_broadcast)
			continue;
		if (is_broadcast && !necmon_addr_id(entry->msg.dest)) {
			/* Any number of replies will do for it; it only lets others have a turn. */
			if (!entry->contested)
				continue;
		} else if (!idempotent || !is_same(entry, msg, selection)) {
			entry->contested = true;
		} else if (!entry->stale && (!entry->contested || bus->now < entry->missed_until)) {
			continue;
		}
		at = max(at, entry->until);
	}
	return at;
}

ktime_t necmon_overdue_room_at(const struct necmon_bus *bus, unsigned int spare)
{
	const struct necmon_overdue *entry;
	ktime_t next_free = KTIME_MAX;
	unsigned int free = 0;

	for_each_overdue(entry, bus) {
		if (bus->now >= entry->until)
			free++;
		else
			next_free = min(next_free, entry->until);
	}
	return free > spare ? 0 : next_free;
}
