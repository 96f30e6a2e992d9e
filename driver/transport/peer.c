// SPDX-License-Identifier: GPL-2.0
/*
 * A slow operation is followed by silence, then by NULLs, then by answers. But silence also comes
 * from a display that is off or dead, and NULL from one that does not know a command, so each is
 * excused only for as long as nothing shows that the display has settled.
 */
#include "codec/reply.h"
#include "transport/bus.h"

/* NEC's figure for a power change. Used where silence is likely to last. */
#define POWER_CHANGE_MS 15000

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

static void expect_nulls(struct necmon_bus *bus, struct necmon_peer *peer, unsigned int traits)
{
	peer->null_until = ktime_add_ms(bus->now, NECMON_BUSY_MS);
	peer->switched_off = traits & NECMON_SILENCES;
	memset(peer->selected, 0, sizeof(peer->selected));
}

static void become_busy(struct necmon_bus *bus, struct necmon_peer *peer, unsigned int traits)
{
	expect_nulls(bus, peer, traits);
	if (peer->switched_off || !peer->online)
		peer->silence_until = ktime_add_ms(bus->now, POWER_CHANGE_MS);
	else
		peer->silence_until = peer->null_until;
	peer->busy_until = peer->silence_until;
	/* A read of a display that is off may take long, and must not keep it from going on. */
	peer->passed_seq = peer->switched_off ? 0 : bus->queue.next_seq;
	peer->tried_at = bus->now;
}

void necmon_peer_sending(struct necmon_bus *bus, const struct necmon_request *req)
{
	int selector = necmon_selector_set_by(&req->msg);
	unsigned int target = necmon_request_id(req);
	bool wakes = necmon_msg_is_about_power(&req->msg) && !(req->traits & NECMON_SILENCES);

	if (selector >= 0)
		bus->peers[0].selected[selector] = req->msg.dest == NECMON_ADDR_ALL ?
							   necmon_msg_value(&req->msg) :
							   0;
	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
		struct necmon_peer *peer = &bus->peers[id];

		if (selector >= 0)
			peer->selected[selector] = 0;
		/* Nobody need acknowledge a broadcast, and we do not know who is in a group. */
		if (!target && req->traits & NECMON_SLOW &&
		    (peer->online || (peer->expected && wakes)))
			become_busy(bus, peer, req->traits);
	}
}

static bool note_silence(struct necmon_bus *bus, const struct necmon_request *req)
{
	unsigned int id = necmon_request_id(req);
	struct necmon_peer *peer = &bus->peers[id];

	/* It may have obeyed without a word. */
	if (req->traits & NECMON_SLOW)
		expect_nulls(bus, peer, req->traits);
	if (bus->now < peer->silence_until)
		return true;

	peer->busy_until = 0;
	if (req->flags & (NECMON_REQ_RAW | NECMON_REQ_OPTIONAL))
		return false;
	if (peer->silences < U8_MAX)
		peer->silences++;
	if (peer->silences > bus->tunables[NECMON_RETRIES])
		set_online(bus, id, false);
	return false;
}

static bool note_null(struct necmon_bus *bus, struct necmon_peer *peer,
		      const struct necmon_request *req)
{
	/* A display that is off may answer NULL to all else for good. */
	bool may_last = peer->switched_off && !necmon_msg_is_about_power(&req->msg);
	ktime_t until = may_last ? peer->silence_until : peer->null_until;

	if (bus->now >= until)
		return false;
	peer->busy_until = until;
	if (!peer->switched_off)
		peer->silence_until = until;
	return true;
}

static void note_answer(struct necmon_peer *peer, const struct necmon_request *req, bool refused)
{
	int selector = necmon_selector_set_by(&req->msg);

	peer->busy_until = 0;
	peer->silence_until = 0;
	/* Commands are served in standby too, so their answers do not show that it is up. */
	if (req->msg.type != NECMON_COMMAND && !peer->switched_off)
		peer->null_until = 0;

	if (selector >= 0 && !refused) {
		struct necmon_param param = necmon_reply_param(&req->reply);

		if (param.value <= param.max)
			peer->selected[selector] = param.value;
	}
}

bool necmon_peer_outcome(struct necmon_bus *bus, const struct necmon_request *req, int err)
{
	unsigned int id = necmon_request_id(req);
	struct necmon_peer *peer = &bus->peers[id];

	peer->tried_at = bus->now;
	if (err == -ETIMEDOUT)
		return note_silence(bus, req);

	necmon_peer_alive(bus, id);
	if (err == -EBUSY)
		return note_null(bus, peer, req);
	if (err != -EBADMSG)
		note_answer(peer, req, err);
	if (req->traits & NECMON_SLOW && err != -EOPNOTSUPP)
		become_busy(bus, peer, req->traits);
	return false;
}

bool necmon_peer_may_try(const struct necmon_request *req)
{
	/* Their owners would rather hear NULL or nothing than wait. */
	if (req->flags & (NECMON_REQ_RAW | NECMON_REQ_PROBE))
		return req->traits & NECMON_READS;
	if (!(req->flags & NECMON_REQ_REPEATABLE))
		return false;
	/* It may be all that the display listens to. */
	if (necmon_msg_is_about_power(&req->msg))
		return true;
	/* NULL to a command may mean "unknown"; a slow one would hold the line for too long. */
	return req->msg.type != NECMON_COMMAND && !(req->traits & NECMON_SLOW);
}

void necmon_peer_knock(const struct necmon_bus *bus, unsigned int id, struct necmon_msg *msg)
{
	if (bus->peers[id].switched_off)
		necmon_msg_command(msg, NECMON_ADDR_ID(id), NECMON_CMD_POWER_STATUS);
	else
		necmon_msg_get(msg, NECMON_ADDR_ID(id), NECMON_OP_INPUT);
}
