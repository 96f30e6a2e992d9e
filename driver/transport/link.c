// SPDX-License-Identifier: GPL-2.0
#include "codec/reply.h"
#include "transport/transport.h"

/* NEC's figure for a power change, and the longest power-on delay that a display can be set to. */
#define POWER_CHANGE_MS	  15000
#define POWER_ON_DELAY_MS 50000

#define TRIES_PER_POWER_CHECK 4

/* The manuals that ask for no interval ask for these waits after a slow operation instead. */
#define AFTER_POWER_MS	    15000
#define AFTER_OTHER_SLOW_MS 10000

static u32 necmon_pacing_auto_ms(const struct necmon_transport *tp)
{
	u32 interval = NECMON_NEC_INTERVAL_MS;

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		const struct necmon_link *link = &tp->links[id];

		if (!link->has_monitor)
			continue;
		if (!link->no_interval || (link->online && !link->identified))
			return NECMON_NEC_INTERVAL_MS;
		interval = 0;
	}
	return interval;
}

static void necmon_pacing_update(struct necmon_transport *tp)
{
	WRITE_ONCE(tp->tunables[NECMON_INTERVAL_MS],
		   tp->pacing.is_auto ? necmon_pacing_auto_ms(tp) : tp->pacing.fixed_ms);
}

void necmon_pacing_init(struct necmon_transport *tp)
{
	tp->pacing.fixed_ms = tp->tunables[NECMON_INTERVAL_MS];
	necmon_pacing_update(tp);
}

static void necmon_pacing_changed(struct necmon_transport *tp)
{
	necmon_pacing_update(tp);
	necmon_transport_mark_dirty(tp);
}

void necmon_pacing_set_auto(struct necmon_transport *tp, bool is_auto)
{
	WRITE_ONCE(tp->pacing.is_auto, is_auto);
	necmon_pacing_changed(tp);
}

void necmon_pacing_set_interval(struct necmon_transport *tp, u32 interval_ms)
{
	tp->pacing.fixed_ms = interval_ms;
	necmon_pacing_set_auto(tp, false);
}

void necmon_pacing_set_model(struct necmon_transport *tp, unsigned int id, bool no_interval)
{
	tp->links[id].no_interval = no_interval;
	tp->links[id].identified = true;
	necmon_pacing_changed(tp);
}

void necmon_pacing_invalidate_model(struct necmon_transport *tp, unsigned int id)
{
	tp->links[id].identified = false;
	necmon_pacing_changed(tp);
}

static bool necmon_goes_to_unknown(const struct necmon_transport *tp,
				   const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	const struct necmon_link *link = &tp->links[id];

	return id && (req->flags & NECMON_REQ_PROBE || !link->has_monitor || !link->online);
}

u32 necmon_pacing_interval_ms(const struct necmon_transport *tp, const struct necmon_request *req)
{
	if (tp->pacing.is_auto && (tp->pacing.was_to_unknown || necmon_goes_to_unknown(tp, req)))
		return NECMON_NEC_INTERVAL_MS;
	return tp->tunables[NECMON_INTERVAL_MS];
}

void necmon_pacing_tx_start(struct necmon_transport *tp, const struct necmon_request *req)
{
	tp->pacing.was_to_unknown = necmon_goes_to_unknown(tp, req);
}

/* A raw client keeps to the manual by itself, and would take a long wait for a dead display. */
ktime_t necmon_pacing_settled_at(const struct necmon_transport *tp, unsigned int id,
				 const struct necmon_request *req)
{
	const struct necmon_link *link = &tp->links[id];
	ktime_t at = ktime_add_ms(link->tried_at, tp->tunables[NECMON_SETTLE_MS]);
	u32 wait_ms = link->state == NECMON_LINK_SETTLING ? AFTER_OTHER_SLOW_MS : AFTER_POWER_MS;

	if (!tp->pacing.is_auto || !link->no_interval || !link->was_commanded ||
	    req->flags & NECMON_REQ_RAW)
		return at;
	return max(at, ktime_add_ms(link->since + tp->clock_step, wait_ms));
}

/* With no interval, all tries would be over before a display that said "not now" had recovered. */
ktime_t necmon_pacing_retry_at(const struct necmon_transport *tp, const struct necmon_request *req)
{
	if (!tp->pacing.is_auto || req->error != -EBUSY)
		return 0;
	return ktime_add_ms(req->sent_at, req->failures * NECMON_NEC_INTERVAL_MS);
}

/* Why we think that a display is in the middle of a slow operation. */
enum slow_cause {
	ACKNOWLEDGED,
	SENT_TO_ALL,
	SENT_TO_GROUP,
	UNANSWERED,
	SEEN_COMING_ON,
};

/*
 * For each cause, how long a timeout still means "busy": while settling, and while powering on.
 * (While powering off it is POWER_CHANGE_MS at most.) Then how long after power on the display may
 * still say "off". We do not know who is in a group, so after a frame to one, "off" is soon
 * believed.
 */
static const struct {
	u32 settling_ms;
	u32 powering_on_ms;
	u32 off_ms;
} slow_causes[] = {
	[ACKNOWLEDGED] = { NECMON_BUSY_MS, NECMON_BUSY_MS, POWER_CHANGE_MS + POWER_ON_DELAY_MS },
	[SENT_TO_ALL] = { POWER_CHANGE_MS, NECMON_BUSY_MS, POWER_CHANGE_MS + POWER_ON_DELAY_MS },
	[SENT_TO_GROUP] = { POWER_CHANGE_MS, NECMON_BUSY_MS, POWER_CHANGE_MS },
	[UNANSWERED] = { 0, 0, 0 },
	[SEEN_COMING_ON] = { 0, 0, 0 },
};

void necmon_link_set_has_monitor(struct necmon_transport *tp, unsigned int id, bool has_monitor)
{
	lockdep_assert_held(&tp->lock);
	tp->links[id].has_monitor = has_monitor;
	tp->links[id].no_interval = false;
	necmon_answers_reset(tp);
	necmon_pacing_invalidate_model(tp, id);
}

bool necmon_link_is_busy(const struct necmon_transport *tp, unsigned int id)
{
	lockdep_assert_held(&tp->lock);
	return tp->now < tp->links[id].busy_until;
}

static void necmon_link_set_online(struct necmon_transport *tp, unsigned int id, bool online)
{
	struct necmon_link *link = &tp->links[id];

	lockdep_assert_held(&tp->lock);
	if (link->online == online)
		return;
	link->online = online;
	memset(link->selected, 0, sizeof(link->selected));
	necmon_pacing_invalidate_model(tp, id);
	tp->observer->online(tp, id, online);
}

void necmon_link_alive(struct necmon_transport *tp, unsigned int id)
{
	tp->links[id].silences = 0;
	tp->links[id].told_off = false;
	tp->links[id].garbled = false;
	necmon_link_set_online(tp, id, true);
}

void necmon_link_unreachable(struct necmon_transport *tp, unsigned int id)
{
	tp->links[id].busy_until = 0;
	tp->links[id].silence_until = 0;
	tp->links[id].told_off = false;
	tp->links[id].unsent = true;
	necmon_link_set_online(tp, id, false);
}

static ktime_t necmon_link_busy_limit(const struct necmon_link *link)
{
	return link->since ? ktime_add_ms(link->since, NECMON_BUSY_MS) : 0;
}

static void necmon_link_end_busy(struct necmon_link *link, bool is_on)
{
	link->state = is_on ? NECMON_LINK_READY : NECMON_LINK_OFF;
	link->is_on = is_on;
	link->busy_until = 0;
	link->silence_until = 0;
}

static void necmon_link_expire_busy(const struct necmon_transport *tp, struct necmon_link *link)
{
	if (link->state == NECMON_LINK_POWERING_OFF && tp->now >= link->busy_until)
		necmon_link_end_busy(link, link->is_on);
	else if (link->state != NECMON_LINK_OFF && tp->now >= necmon_link_busy_limit(link))
		necmon_link_end_busy(link, true);
}

static enum necmon_link_state necmon_link_state_after(const struct necmon_request *slow)
{
	if (slow->traits & NECMON_SILENCES)
		return NECMON_LINK_POWERING_OFF;
	return necmon_msg_is_about_power(&slow->msg) ? NECMON_LINK_POWERING_ON :
						       NECMON_LINK_SETTLING;
}

static void necmon_link_begin_busy(struct necmon_transport *tp, struct necmon_link *link,
				   enum necmon_link_state state, enum slow_cause cause)
{
	bool was_off = link->state == NECMON_LINK_OFF || link->state == NECMON_LINK_POWERING_OFF;
	u32 busy_ms = state == NECMON_LINK_POWERING_OFF ? POWER_CHANGE_MS : NECMON_BUSY_MS;
	u32 silence_ms = slow_causes[cause].settling_ms;

	link->power_check_in = cause == ACKNOWLEDGED ? TRIES_PER_POWER_CHECK : 1;
	if (state == NECMON_LINK_POWERING_ON) {
		silence_ms = slow_causes[cause].powering_on_ms;
	} else if (state == NECMON_LINK_SETTLING && was_off && cause != ACKNOWLEDGED) {
		/* It was off, so it has probably ignored the write. Check its power mode first. */
		silence_ms = 0;
		link->power_check_in = 0;
	}
	silence_ms = min(silence_ms, link->online ? busy_ms : POWER_CHANGE_MS);

	link->state = state;
	link->is_on = state == NECMON_LINK_SETTLING && !was_off;
	link->was_commanded = cause != UNANSWERED && cause != SEEN_COMING_ON;
	link->since = tp->now;
	link->tried_at = tp->now;
	link->off_until = ktime_add_ms(tp->now, slow_causes[cause].off_ms);
	/* An unanswered frame must not shorten the time that an earlier operation has earned. */
	if (cause != UNANSWERED)
		link->silence_until = ktime_add_ms(tp->now, silence_ms);
	link->busy_until = max(ktime_add_ms(tp->now, busy_ms), link->silence_until);
	memset(link->selected, 0, sizeof(link->selected));
}

bool necmon_link_is_almost_offline(const struct necmon_transport *tp,
				   const struct necmon_request *req)
{
	const struct necmon_link *link = &tp->links[necmon_request_id(req)];

	return link->online && link->silences >= max(tp->tunables[NECMON_RETRIES], 1U) &&
	       !necmon_link_is_busy(tp, necmon_request_id(req));
}

u32 necmon_link_timeout_ms(const struct necmon_transport *tp, const struct necmon_request *req)
{
	const struct necmon_link *link = &tp->links[necmon_request_id(req)];
	u32 timeout = tp->tunables[NECMON_TIMEOUT_MS];

	if (req->flags & NECMON_REQ_PROBE)
		return min(timeout, NECMON_PROBE_TIMEOUT_MS);
	if (!necmon_request_id(req))
		return timeout;
	/*
	 * A slow request gets a long timeout. Its repeats do not, since they can also be answered
	 * by the late reply to the first try.
	 */
	if (req->traits & NECMON_SLOW && !(req->flags & NECMON_REQ_REPEATABLE && link->silences))
		return timeout * NECMON_SLOW_TIMEOUT_FACTOR;
	/*
	 * A read usually waits one packet interval before its first try. Take that off the last
	 * try's timeout, so that the defaults report a dead display in under 5 s.
	 */
	if (necmon_msg_asks_power(&req->msg) && necmon_link_is_almost_offline(tp, req))
		timeout -= min(tp->tunables[NECMON_INTERVAL_MS], timeout / 2);
	return timeout;
}

bool necmon_link_selector_msg(const struct necmon_transport *tp, const struct necmon_request *req,
			      struct necmon_msg *msg)
{
	unsigned int id = necmon_request_id(req);
	int selector;

	if (!req->selection)
		return false;
	selector = necmon_selector_needed_by(&req->msg);
	/* A raw client sets the selector itself. Set it again only if it may have changed. */
	if (selector < 0 ||
	    (req->flags & NECMON_REQ_RAW && tp->links[id].selected[selector] == req->selection))
		return false;
	necmon_msg_set(msg, req->msg.dest, necmon_selector_opcode(selector), req->selection);
	return true;
}

void necmon_link_tx_start(struct necmon_transport *tp, const struct necmon_request *req)
{
	int selector = necmon_selector_set_by(&req->msg);
	unsigned int target = necmon_request_id(req);

	tp->noise_before = tp->stats[NECMON_STAT_RX_NOISE_BYTES];
	if (selector < 0)
		return;
	necmon_for_each_target(id, target)
		tp->links[id].selected[selector] = 0;
	tp->links[0].selected[selector] = req->msg.dest == NECMON_ADDR_ALL ?
						  necmon_msg_value(&req->msg) :
						  0;
}

/* A power command has left the port, and drawn no reply. */
static void necmon_link_told_power(struct necmon_link *link, const struct necmon_request *req)
{
	if (req->traits & NECMON_SILENCES)
		link->told_off |= link->online && !link->silences;
	else if (necmon_msg_wire(&req->msg) == NECMON_WIRE_POWER_CONTROL)
		link->told_off = false;
}

void necmon_link_broadcast_sent(struct necmon_transport *tp, const struct necmon_request *req)
{
	enum slow_cause cause = req->msg.dest == NECMON_ADDR_ALL ? SENT_TO_ALL : SENT_TO_GROUP;
	enum necmon_link_state state = necmon_link_state_after(req);

	for (unsigned int id = 1; req->traits & NECMON_SLOW && id <= NECMON_ID_MAX; id++) {
		struct necmon_link *link = &tp->links[id];

		necmon_link_told_power(link, req);
		necmon_link_expire_busy(tp, link);
		if (link->online || (link->has_monitor && state == NECMON_LINK_POWERING_ON))
			necmon_link_begin_busy(tp, link, state, cause);
	}
}

/* Return: true if the display counts as still busy. */
static bool necmon_link_on_timeout(struct necmon_transport *tp, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	struct necmon_link *link = &tp->links[id];

	link->garbled = tp->stats[NECMON_STAT_RX_NOISE_BYTES] != tp->noise_before;
	link->unsent = tp->exchange.phase != NECMON_PHASE_WAITING;
	/* Silence shows nothing if the frame has not left. Eco standby does switch the LAN off. */
	if (link->unsent)
		link->told_off = false;
	else if (!tp->relay.error)
		necmon_link_told_power(link, req);
	if (req->traits & NECMON_SLOW)
		necmon_link_begin_busy(tp, link, necmon_link_state_after(req), UNANSWERED);
	if (tp->now < link->silence_until)
		return true;
	if (!(req->traits & NECMON_SLOW))
		link->busy_until = 0;

	if (req->flags & (NECMON_REQ_RAW | NECMON_REQ_OPTIONAL))
		return false;
	if (link->silences < U8_MAX)
		link->silences++;
	if (link->silences > tp->tunables[NECMON_RETRIES] && necmon_msg_asks_power(&req->msg))
		necmon_link_set_online(tp, id, false);
	return false;
}

/* Return: true if the display counts as still busy. */
static bool necmon_link_on_null(struct necmon_transport *tp, struct necmon_link *link,
				const struct necmon_request *req)
{
	bool users_power = req->prio <= NECMON_PRIO_READ && necmon_msg_is_about_power(&req->msg);

	if (link->state == NECMON_LINK_READY || tp->now >= necmon_link_busy_limit(link))
		return false;
	if (link->state == NECMON_LINK_SETTLING || link->state == NECMON_LINK_POWERING_ON) {
		link->silence_until = necmon_link_busy_limit(link);
	} else if (users_power) {
		/* A display that is off would answer this, so it must still be shutting down. */
		link->state = NECMON_LINK_POWERING_OFF;
	} else if (!link->is_on) {
		return link->state == NECMON_LINK_POWERING_OFF;
	}
	link->busy_until = necmon_link_busy_limit(link);
	return true;
}

static void necmon_link_on_power_mode(struct necmon_transport *tp, struct necmon_link *link,
				      unsigned int power)
{
	ktime_t ignore_until = link->off_until;

	if (power == NECMON_POWER_ON) {
		if (link->state == NECMON_LINK_OFF)
			necmon_link_begin_busy(tp, link, NECMON_LINK_POWERING_ON, SEEN_COMING_ON);
		link->is_on = true;
		return;
	}
	/* With no signal, a display goes to standby soon after it has come on. */
	if (power != NECMON_POWER_OFF)
		ignore_until = min(ignore_until, ktime_add_ms(link->since, POWER_CHANGE_MS));
	if (link->state != NECMON_LINK_POWERING_ON || link->is_on || tp->now >= ignore_until)
		necmon_link_end_busy(link, false);
}

/* Handles a readable reply other than NULL. */
static void necmon_link_on_answer(struct necmon_transport *tp, struct necmon_link *link,
				  const struct necmon_request *req, bool refused)
{
	int opcode = necmon_msg_opcode(&req->msg), selector = necmon_selector_set_by(&req->msg);
	bool served_in_standby = refused || opcode == NECMON_OP_INPUT || opcode == NECMON_OP_ID;

	link->silence_until = min(link->silence_until, ktime_add_ms(link->since, POWER_CHANGE_MS));
	if (necmon_msg_asks_power(&req->msg)) {
		if (!refused)
			necmon_link_on_power_mode(tp, link, necmon_reply_param(&req->reply).value);
	} else if (req->msg.type != NECMON_COMMAND) {
		if (link->is_on || !served_in_standby)
			necmon_link_end_busy(link, true);
		else if (refused)
			link->power_check_in = 0;
	}

	if (selector >= 0 && !refused) {
		struct necmon_param param = necmon_reply_param(&req->reply);

		if (!necmon_is_above_max(param.value, param.max))
			link->selected[selector] = param.value;
	}
}

static bool necmon_link_on_reply(struct necmon_transport *tp, const struct necmon_request *req,
				 int err)
{
	unsigned int id = necmon_request_id(req);
	struct necmon_link *link = &tp->links[id];

	necmon_link_alive(tp, id);
	if (err == -EBUSY)
		return necmon_link_on_null(tp, link, req);
	if (err != -EBADMSG)
		necmon_link_on_answer(tp, link, req, err);
	if (req->traits & NECMON_SLOW && err != -EOPNOTSUPP)
		necmon_link_begin_busy(tp, link, necmon_link_state_after(req), ACKNOWLEDGED);
	return false;
}

bool necmon_link_frame_done(struct necmon_transport *tp, const struct necmon_request *req, int err)
{
	struct necmon_link *link = &tp->links[necmon_request_id(req)];
	bool is_busy;

	necmon_link_expire_busy(tp, link);
	link->tried_at = tp->now;
	if (err && link->power_check_in)
		link->power_check_in--;
	is_busy = err == -ETIMEDOUT ? necmon_link_on_timeout(tp, req) :
				      necmon_link_on_reply(tp, req, err);
	link->was_asked_power = necmon_msg_asks_power(&req->msg);
	if (link->was_asked_power)
		link->power_check_in = TRIES_PER_POWER_CHECK;
	return is_busy;
}

/* While a stale reply to the last power query is expected, the next would wait, so skip it. */
static bool necmon_link_power_check_due(const struct necmon_transport *tp, unsigned int id)
{
	const struct necmon_link *link = &tp->links[id];

	return (link->state == NECMON_LINK_POWERING_OFF && !link->is_on) ||
	       (!link->power_check_in &&
		!necmon_late_reply_has_stale_power(tp, NECMON_ADDR_ID(id)));
}

bool necmon_link_is_power_turn(const struct necmon_transport *tp, unsigned int id)
{
	return !tp->links[id].was_asked_power || necmon_link_power_check_due(tp, id);
}

bool necmon_link_may_try(const struct necmon_transport *tp, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);

	if (!id)
		return false;
	/* The senders of these would rather get NULL or a timeout than wait. */
	if (req->flags & (NECMON_REQ_RAW | NECMON_REQ_PROBE))
		return req->traits & NECMON_READS;
	if (!(req->flags & NECMON_REQ_REPEATABLE))
		return false;
	/* A display that is off may ignore everything else. */
	if (necmon_msg_is_about_power(&req->msg))
		return true;
	/*
	 * NULL to a command may mean "unknown command" as well as "busy", so it shows nothing. A
	 * slow request would hold the line for its long timeout.
	 */
	return !necmon_link_power_check_due(tp, id) && req->msg.type != NECMON_COMMAND &&
	       !(req->traits & NECMON_SLOW);
}

void necmon_link_ready_probe(const struct necmon_transport *tp, unsigned int id,
			     const struct necmon_request *req, struct necmon_msg *msg)
{
	const struct necmon_link *link = &tp->links[id];

	/* For a power query with only one try, send a copy. The query shares the reply to that. */
	if (necmon_request_id(req) && req->traits & NECMON_READS &&
	    necmon_msg_asks_power(&req->msg))
		*msg = req->msg;
	else if (necmon_link_power_check_due(tp, id) || !necmon_link_is_busy(tp, id))
		necmon_msg_command(msg, NECMON_ADDR_ID(id), NECMON_WIRE_POWER_STATUS);
	else if (link->state == NECMON_LINK_SETTLING && link->is_on)
		necmon_msg_get(msg, NECMON_ADDR_ID(id), NECMON_OP_INPUT);
	else
		necmon_msg_get(msg, NECMON_ADDR_ID(id), NECMON_OP_BACKLIGHT);
}
