// SPDX-License-Identifier: GPL-2.0
#include "codec/match.h"
#include "transport/transport.h"

/* A reply is expected for twice timeout_ms after its deadline, and for at least this long. */
#define EXPECTED_MIN_MS 1000U

#define for_each_late_reply(entry, tp)                                                         \
	for (entry = (tp)->late_replies; entry < (tp)->late_replies + NECMON_LATE_REPLIES_MAX; \
	     entry++)

static bool necmon_late_reply_is_for(const struct necmon_late_reply *entry,
				     const struct necmon_msg *msg, u16 selection)
{
	return entry->selection == selection && necmon_msg_equal(&entry->msg, msg);
}

static struct necmon_late_reply *necmon_late_reply_oldest(struct necmon_transport *tp)
{
	struct necmon_late_reply *entry, *found = tp->late_replies;

	for_each_late_reply(entry, tp) {
		if (entry->until < found->until)
			found = entry;
	}
	return found;
}

static struct necmon_late_reply *necmon_late_reply_find(struct necmon_transport *tp,
							const struct necmon_request *req)
{
	struct necmon_late_reply *entry;

	for_each_late_reply(entry, tp) {
		if (tp->now < entry->until &&
		    necmon_late_reply_is_for(entry, &req->msg, req->selection))
			return entry;
	}
	return NULL;
}

static struct necmon_late_reply *necmon_late_reply_add(struct necmon_transport *tp,
						       const struct necmon_request *req)
{
	struct necmon_late_reply *entry = necmon_late_reply_oldest(tp);

	memset(entry, 0, sizeof(*entry));
	entry->msg = req->msg;
	entry->selection = req->selection;
	entry->probe = req->flags & NECMON_REQ_PROBE;
	/* Without a selection of its own, a repeat may refer to another sensor. */
	entry->stale = !req->selection && necmon_selector_needed_by(&req->msg) >= 0;
	return entry;
}

static ktime_t necmon_late_reply_until(const struct necmon_transport *tp, u32 timeout_ms)
{
	return ktime_add_ms(tp->exchange.deadline, max(2 * timeout_ms, EXPECTED_MIN_MS));
}

void necmon_late_reply_expect_urgent(struct necmon_transport *tp)
{
	tp->urgent.late_until = necmon_late_reply_until(tp, tp->tunables[NECMON_TIMEOUT_MS]);
}

bool necmon_late_reply_is_expected(const struct necmon_transport *tp, u8 address)
{
	const struct necmon_late_reply *entry;

	if (tp->now < tp->urgent.late_until && tp->urgent.sent.dest == address)
		return true;
	for_each_late_reply(entry, tp) {
		if (tp->now < entry->until &&
		    (entry->msg.dest == address || !necmon_addr_id(entry->msg.dest)))
			return true;
	}
	return false;
}

bool necmon_late_reply_is_missing(const struct necmon_transport *tp)
{
	const struct necmon_late_reply *entry;

	for_each_late_reply(entry, tp) {
		if (tp->now < entry->missed_until)
			return true;
	}
	return false;
}

bool necmon_late_reply_has_stale_power(const struct necmon_transport *tp, u8 address)
{
	const struct necmon_late_reply *entry;

	for_each_late_reply(entry, tp) {
		if (tp->now < entry->until && entry->stale && entry->msg.dest == address &&
		    necmon_msg_asks_power(&entry->msg))
			return true;
	}
	return false;
}

/*
 * A NULL reply does not name its request. If an earlier reply from this display is still expected,
 * the NULL may be that one, and the reply to @req is yet to come. So it is with a broadcast's answers.
 */
static bool necmon_may_have_taken_late_reply(const struct necmon_transport *tp,
					     const struct necmon_request *req, int err)
{
	if (!necmon_request_id(req))
		return tp->answers.may_be_late;
	return err == -EBUSY && necmon_late_reply_is_expected(tp, req->msg.dest);
}

void necmon_late_reply_frame_done(struct necmon_transport *tp, const struct necmon_request *req,
				  int err)
{
	/* A broadcast's caller has returned, and may have changed the timeout since. */
	bool has_returned = !necmon_request_id(req) && !(req->flags & NECMON_REQ_PROBE);
	u32 timeout_ms = has_returned ? tp->exchange.timeout_ms : tp->tunables[NECMON_TIMEOUT_MS];
	/*
	 * The reply was missed after a timeout or a damaged frame. It may also have been if the
	 * exchange ran to its deadline with a NULL or refusal that could belong to an earlier
	 * frame; @err then equals the exchange's stored error. After a broadcast, another display
	 * may reply, unless all have.
	 */
	bool missed = err == -ETIMEDOUT || err == -EBADMSG || err == tp->exchange.error ||
		      (!necmon_request_id(req) && !necmon_answers_are_complete(tp));
	struct necmon_late_reply *entry = necmon_late_reply_find(tp, req);

	if (!entry && (missed || necmon_may_have_taken_late_reply(tp, req, err)))
		entry = necmon_late_reply_add(tp, req);
	if (!entry)
		return;
	entry->until = max(entry->until, necmon_late_reply_until(tp, timeout_ms));
	if (missed)
		entry->missed_until = entry->until;
}

void necmon_late_reply_tx_start(struct necmon_transport *tp, const struct necmon_request *req)
{
	struct necmon_late_reply *entry;

	if (req->traits & (NECMON_READS | NECMON_SELECTS))
		return;
	for_each_late_reply(entry, tp) {
		if ((entry->msg.dest == req->msg.dest || !necmon_request_id(req)) &&
		    !necmon_late_reply_is_for(entry, &req->msg, req->selection))
			entry->stale = true;
	}
}

bool necmon_late_reply_matches(const struct necmon_transport *tp, const struct necmon_msg *reply)
{
	const struct necmon_late_reply *entry;

	if (tp->now < tp->urgent.late_until &&
	    necmon_reply_match(&tp->urgent.sent, reply) != NECMON_MATCH_NONE)
		return true;
	for_each_late_reply(entry, tp) {
		if (tp->now < entry->until &&
		    necmon_reply_match(&entry->msg, reply) != NECMON_MATCH_NONE)
			return true;
	}
	return false;
}

bool necmon_late_reply_defer(struct necmon_transport *tp, const struct necmon_msg *msg,
			     u16 selection, bool idempotent)
{
	bool is_broadcast = !necmon_addr_id(msg->dest);
	struct necmon_late_reply *entry;
	ktime_t at = 0;
	bool wait;

	for_each_late_reply(entry, tp) {
		if (tp->now >= entry->until || !necmon_replies_alike(&entry->msg, msg))
			continue;
		/* A scan always has unanswered probes, so a broadcast would wait for its end. */
		if (entry->probe && !entry->stale && is_broadcast)
			continue;
		if (is_broadcast && !necmon_addr_id(entry->msg.dest)) {
			/* A broadcast follows a broadcast, unless that starves a third request. */
			wait = entry->has_waiter;
		} else if (idempotent && necmon_late_reply_is_for(entry, msg, selection)) {
			/*
			 * A repeat may take the late reply, unless that is stale. But each answered
			 * repeat extends the entry, which must not starve another request.
			 */
			wait = entry->stale ||
			       (entry->has_waiter && tp->now >= entry->missed_until);
		} else {
			/* Any other request waits, and tells the two cases above that it does. */
			entry->has_waiter = true;
			wait = true;
		}
		if (wait)
			at = max(at, entry->until);
	}
	return necmon_defer_until(tp, at);
}

bool necmon_late_reply_defer_if_full(struct necmon_transport *tp, unsigned int spare)
{
	const struct necmon_late_reply *entry;
	ktime_t next_free = KTIME_MAX;
	unsigned int free = 0;

	for_each_late_reply(entry, tp) {
		if (tp->now >= entry->until)
			free++;
		else
			next_free = min(next_free, entry->until);
	}
	return free <= spare && necmon_defer_until(tp, next_free);
}
