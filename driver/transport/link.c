// SPDX-License-Identifier: GPL-2.0
/* The state machine that peer.h describes. */
#include "codec/reply.h"
#include "transport/transport.h"

/* NEC's figure for a power change, and the longest power-on delay that a display can be set to. */
#define POWER_CHANGE_MS	  15000
#define POWER_ON_DELAY_MS 50000

#define TRIES_PER_POWER_CHECK 4

/* Why we think that a display is in the middle of a slow operation. */
enum slow_cause {
	ACKNOWLEDGED,
	SENT_TO_ALL,
	SENT_TO_GROUP,
	UNANSWERED,
	SEEN_COMING_ON,
};

/*
 * For how long silence is excused while it settles and while it wakes; after power off it is
 * POWER_CHANGE_MS at most. Then for how long it may go on saying "off" after power on. We do not
 * know who is in a group, so there a display that stays off is soon believed.
 */
static const struct {
	u32 settling_ms;
	u32 waking_ms;
	u32 off_ms;
} slow_causes[] = {
	[ACKNOWLEDGED] = { NECMON_BUSY_MS, NECMON_BUSY_MS, POWER_CHANGE_MS + POWER_ON_DELAY_MS },
	[SENT_TO_ALL] = { POWER_CHANGE_MS, NECMON_BUSY_MS, POWER_CHANGE_MS + POWER_ON_DELAY_MS },
	[SENT_TO_GROUP] = { POWER_CHANGE_MS, NECMON_BUSY_MS, POWER_CHANGE_MS },
	[UNANSWERED] = { 0, 0, 0 },
	[SEEN_COMING_ON] = { 0, 0, 0 },
};

bool necmon_peer_expect(struct necmon_bus *bus, unsigned int id, bool expected)
{
	bus->peers[id].expected = expected;
	return bus->peers[id].online;
}

bool necmon_peer_is_busy(const struct necmon_bus *bus, unsigned int id)
{
	return bus->now < bus->peers[id].busy_until;
}

static void set_online(struct necmon_bus *bus, unsigned int id, bool online)
{
	struct necmon_peer *peer = &bus->peers[id];

	if (peer->online == online)
		return;
	peer->online = online;
	memset(peer->selected, 0, sizeof(peer->selected));
	bus->observer->online(bus, id, online);
}

void necmon_peer_alive(struct necmon_bus *bus, unsigned int id)
{
	bus->peers[id].silences = 0;
	set_online(bus, id, true);
}

void necmon_peer_unreachable(struct necmon_bus *bus, unsigned int id)
{
	bus->peers[id].busy_until = 0;
	bus->peers[id].silence_until = 0;
	set_online(bus, id, false);
}

static ktime_t busy_limit(const struct necmon_peer *peer)
{
	return peer->since ? ktime_add_ms(peer->since, NECMON_BUSY_MS) : 0;
}

static void come_to_rest(struct necmon_peer *peer, bool is_on)
{
	peer->state = is_on ? NECMON_PEER_READY : NECMON_PEER_ASLEEP;
	peer->is_on = is_on;
	peer->busy_until = 0;
	peer->silence_until = 0;
}

static void catch_up(const struct necmon_bus *bus, struct necmon_peer *peer)
{
	if (peer->state == NECMON_PEER_STOPPING && bus->now >= peer->busy_until)
		come_to_rest(peer, peer->is_on);
	else if (peer->state != NECMON_PEER_ASLEEP && bus->now >= busy_limit(peer))
		come_to_rest(peer, true);
}

static enum necmon_peer_state state_after(const struct necmon_request *slow)
{
	if (slow->traits & NECMON_SILENCES)
		return NECMON_PEER_STOPPING;
	return necmon_msg_is_about_power(&slow->msg) ? NECMON_PEER_WAKING : NECMON_PEER_SETTLING;
}

static void become_busy(struct necmon_bus *bus, struct necmon_peer *peer,
			enum necmon_peer_state state, enum slow_cause cause)
{
	bool was_off = peer->state == NECMON_PEER_ASLEEP || peer->state == NECMON_PEER_STOPPING;
	u32 busy_ms = state == NECMON_PEER_STOPPING ? POWER_CHANGE_MS : NECMON_BUSY_MS;
	u32 silence_ms = slow_causes[cause].settling_ms;

	peer->power_check_in = cause == ACKNOWLEDGED ? TRIES_PER_POWER_CHECK : 1;
	if (state == NECMON_PEER_WAKING) {
		silence_ms = slow_causes[cause].waking_ms;
	} else if (state == NECMON_PEER_SETTLING && was_off && cause != ACKNOWLEDGED) {
		/* Unless somebody has switched it on since, it has taken no notice. */
		silence_ms = 0;
		peer->power_check_in = 0;
	}
	silence_ms = min(silence_ms, peer->online ? busy_ms : POWER_CHANGE_MS);

	peer->state = state;
	peer->is_on = state == NECMON_PEER_SETTLING && !was_off;
	peer->since = bus->now;
	peer->tried_at = bus->now;
	peer->off_until = ktime_add_ms(bus->now, slow_causes[cause].off_ms);
	/* A frame that nobody answered takes nothing from an earlier excuse. */
	if (cause != UNANSWERED)
		peer->silence_until = ktime_add_ms(bus->now, silence_ms);
	peer->busy_until = max(ktime_add_ms(bus->now, busy_ms), peer->silence_until);
	memset(peer->selected, 0, sizeof(peer->selected));
}

void necmon_peer_sending(struct necmon_bus *bus, const struct necmon_request *req)
{
	int selector = necmon_selector_set_by(&req->msg);
	unsigned int target = necmon_request_id(req);

	if (selector < 0)
		return;
	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++)
		bus->peers[id].selected[selector] = 0;
	bus->peers[0].selected[selector] = req->msg.dest == NECMON_ADDR_ALL ?
						   necmon_msg_value(&req->msg) :
						   0;
}

void necmon_peer_broadcast(struct necmon_bus *bus, const struct necmon_request *req)
{
	enum slow_cause cause = req->msg.dest == NECMON_ADDR_ALL ? SENT_TO_ALL : SENT_TO_GROUP;
	enum necmon_peer_state state = state_after(req);

	for (unsigned int id = 1; req->traits & NECMON_SLOW && id <= NECMON_ID_MAX; id++) {
		struct necmon_peer *peer = &bus->peers[id];

		catch_up(bus, peer);
		if (peer->online || (peer->expected && state == NECMON_PEER_WAKING))
			become_busy(bus, peer, state, cause);
	}
}

static bool note_silence(struct necmon_bus *bus, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	struct necmon_peer *peer = &bus->peers[id];

	if (req->traits & NECMON_SLOW)
		become_busy(bus, peer, state_after(req), UNANSWERED);
	if (bus->now < peer->silence_until)
		return true;
	if (!(req->traits & NECMON_SLOW))
		peer->busy_until = 0;

	if (req->flags & (NECMON_REQ_RAW | NECMON_REQ_OPTIONAL))
		return false;
	if (peer->silences < U8_MAX)
		peer->silences++;
	if (peer->silences > bus->tunables[NECMON_RETRIES] && !necmon_readback_applies(req))
		set_online(bus, id, false);
	return false;
}

static bool note_null(struct necmon_bus *bus, struct necmon_peer *peer,
		      const struct necmon_request *req)
{
	bool users_power = req->class <= NECMON_CLASS_READ && necmon_msg_is_about_power(&req->msg);

	if (peer->state == NECMON_PEER_READY || bus->now >= busy_limit(peer))
		return false;
	if (peer->state == NECMON_PEER_SETTLING || peer->state == NECMON_PEER_WAKING) {
		peer->silence_until = busy_limit(peer);
	} else if (users_power) {
		/* Even a display that is off should take these, so it is still shutting down. */
		peer->state = NECMON_PEER_STOPPING;
	} else if (!peer->is_on) {
		return peer->state == NECMON_PEER_STOPPING;
	}
	peer->busy_until = busy_limit(peer);
	return true;
}

static void note_power(struct necmon_bus *bus, struct necmon_peer *peer, unsigned int power)
{
	ktime_t doubted_until = peer->off_until;

	if (power == NECMON_POWER_ON) {
		if (peer->state == NECMON_PEER_ASLEEP)
			become_busy(bus, peer, NECMON_PEER_WAKING, SEEN_COMING_ON);
		peer->is_on = true;
		return;
	}
	/* With no signal, a display goes to standby soon after it has come on. */
	if (power != NECMON_POWER_OFF)
		doubted_until = min(doubted_until, ktime_add_ms(peer->since, POWER_CHANGE_MS));
	if (peer->state != NECMON_PEER_WAKING || peer->is_on || bus->now >= doubted_until)
		come_to_rest(peer, false);
}

static void note_answer(struct necmon_bus *bus, struct necmon_peer *peer,
			const struct necmon_request *req, bool refused)
{
	int opcode = necmon_msg_opcode(&req->msg), selector = necmon_selector_set_by(&req->msg);
	bool served_in_standby = refused || opcode == NECMON_OP_INPUT || opcode == NECMON_OP_ID;

	peer->silence_until = min(peer->silence_until, ktime_add_ms(peer->since, POWER_CHANGE_MS));
	if (necmon_msg_asks_power(&req->msg)) {
		if (!refused)
			note_power(bus, peer, necmon_reply_param(&req->reply).value);
	} else if (req->msg.type != NECMON_COMMAND) {
		if (peer->is_on || !served_in_standby)
			come_to_rest(peer, true);
		else if (refused)
			peer->power_check_in = 0;
	}

	if (selector >= 0 && !refused) {
		struct necmon_param param = necmon_reply_param(&req->reply);

		if (!necmon_is_above_max(param.value, param.max))
			peer->selected[selector] = param.value;
	}
}

static bool note_reply(struct necmon_bus *bus, const struct necmon_request *req, int err)
{
	unsigned int id = necmon_request_id(req);
	struct necmon_peer *peer = &bus->peers[id];

	necmon_peer_alive(bus, id);
	if (err == -EBUSY)
		return note_null(bus, peer, req);
	if (err != -EBADMSG)
		note_answer(bus, peer, req, err);
	if (req->traits & NECMON_SLOW && err != -EOPNOTSUPP)
		become_busy(bus, peer, state_after(req), ACKNOWLEDGED);
	return false;
}

bool necmon_peer_outcome(struct necmon_bus *bus, const struct necmon_request *req, int err)
{
	struct necmon_peer *peer = &bus->peers[necmon_request_id(req)];
	bool excused;

	catch_up(bus, peer);
	peer->tried_at = bus->now;
	if (err && peer->power_check_in)
		peer->power_check_in--;
	excused = err == -ETIMEDOUT ? note_silence(bus, req) : note_reply(bus, req, err);
	peer->was_asked_power = necmon_msg_asks_power(&req->msg);
	if (peer->was_asked_power)
		peer->power_check_in = TRIES_PER_POWER_CHECK;
	return excused;
}

/* While a late reply to the last check holds up the next, the other tries go on. */
static bool power_check_is_due(const struct necmon_bus *bus, unsigned int id)
{
	const struct necmon_peer *peer = &bus->peers[id];

	return (peer->state == NECMON_PEER_STOPPING && !peer->is_on) ||
	       (!peer->power_check_in && !necmon_overdue_has_stale_power(bus, NECMON_ADDR_ID(id)));
}

bool necmon_peer_is_power_turn(const struct necmon_bus *bus, unsigned int id)
{
	return !bus->peers[id].was_asked_power || power_check_is_due(bus, id);
}

bool necmon_peer_may_try(const struct necmon_bus *bus, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);

	if (!id)
		return false;
	/* Their owners would rather hear NULL or nothing than wait. */
	if (req->flags & (NECMON_REQ_RAW | NECMON_REQ_PROBE))
		return req->traits & NECMON_READS;
	if (!(req->flags & NECMON_REQ_REPEATABLE) && !req->reading_back)
		return false;
	/* It may be all that the display listens to. */
	if (necmon_msg_is_about_power(&req->msg))
		return true;
	/* NULL to a command may mean "unknown"; a slow one would hold the line for too long. */
	return !power_check_is_due(bus, id) && req->msg.type != NECMON_COMMAND &&
	       !(req->traits & NECMON_SLOW);
}

void necmon_peer_knock(const struct necmon_bus *bus, unsigned int id,
		       const struct necmon_request *req, struct necmon_msg *msg)
{
	const struct necmon_peer *peer = &bus->peers[id];

	/* A power query that has only one try shares the answer to its copy. */
	if (necmon_request_id(req) && req->traits & NECMON_READS &&
	    necmon_msg_asks_power(&req->msg))
		*msg = req->msg;
	else if (power_check_is_due(bus, id))
		necmon_msg_command(msg, NECMON_ADDR_ID(id), NECMON_WIRE_POWER_STATUS);
	else if (peer->state == NECMON_PEER_SETTLING && peer->is_on)
		necmon_msg_get(msg, NECMON_ADDR_ID(id), NECMON_OP_INPUT);
	else
		necmon_msg_get(msg, NECMON_ADDR_ID(id), NECMON_OP_BACKLIGHT);
}
