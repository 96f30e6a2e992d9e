// SPDX-License-Identifier: GPL-2.0
#include "core/bus.h"

#define PROBE_EVERY_MS 5000
/* After so many failures, polling no longer asks for what a display has never told. */
#define MISSES_MAX 8

#define IDENTITY   (NECMON_POLL_MODEL | NECMON_POLL_SERIAL)
#define WATCHED	   (NECMON_POLL_POWER | NECMON_POLL_INPUT | NECMON_POLL_DIAGNOSIS)
#define ONLY_IF_ON (NECMON_POLL_SENSORS | NECMON_POLL_BACKLIGHT | NECMON_POLL_INPUT)

/* By the bit of each &enum necmon_question. */
static const struct {
	enum necmon_wire command;
	u16 opcode;
} questions[] = {
	{ .command = NECMON_WIRE_POWER_STATUS }, { .command = NECMON_WIRE_MODEL },
	{ .command = NECMON_WIRE_SERIAL },	 { .opcode = NECMON_OP_SENSOR },
	{ .opcode = NECMON_OP_BACKLIGHT },	 { .opcode = NECMON_OP_INPUT },
	{ .command = NECMON_WIRE_DIAGNOSIS },
};

static void answered(struct necmon_request *req, int err);

static u8 request_flags(const struct necmon_monitor *monitor)
{
	if (monitor->poll.asking != NECMON_POLL_POWER)
		return NECMON_REQ_REPEATABLE | NECMON_REQ_OPTIONAL;
	if (monitor->status.online)
		return NECMON_REQ_REPEATABLE;
	if (monitor->stage == NECMON_STAGE_NEW ||
	    necmon_link_is_busy(&monitor->bus->transport, monitor->id))
		return NECMON_REQ_PROBE | NECMON_REQ_REPEATABLE;
	return NECMON_REQ_PROBE;
}

/* Return: false if there is nothing left to ask. */
static bool prepare_next(struct necmon_monitor *monitor)
{
	struct necmon_poll *poll = &monitor->poll;
	struct necmon_request *req = &poll->request;
	u8 dest = NECMON_ADDR_ID(monitor->id);
	unsigned int next;

	if (!(poll->todo & NECMON_POLL_POWER)) {
		if (!monitor->status.online)
			poll->todo = 0;
		if (necmon_monitor_is_down(monitor))
			poll->todo &= ~ONLY_IF_ON;
	}
	if (!poll->todo) {
		poll->urgent = false;
		return false;
	}

	next = __ffs(poll->todo);
	poll->asking = BIT(next);
	poll->todo &= ~poll->asking;
	if (questions[next].command)
		necmon_msg_command(&req->msg, dest, questions[next].command);
	else
		necmon_msg_get(&req->msg, dest, questions[next].opcode);
	req->prio = poll->urgent ? NECMON_PRIO_SCAN : NECMON_PRIO_POLL;
	req->flags = request_flags(monitor) | (poll->routine ? 0 : NECMON_REQ_EXPEDITED);
	req->done = answered;
	return true;
}

/* The monitor sees other answers for itself, as it does when somebody else has asked. */
static void take_identity(struct necmon_monitor *monitor, int err)
{
	struct necmon_poll *poll = &monitor->poll;
	char serial[NECMON_TEXT_SIZE];
	bool is_model = poll->asking == NECMON_POLL_MODEL;
	char *text = is_model ? poll->model : serial;

	if (!err)
		necmon_reply_text(&poll->request.reply, text);
	else if (is_model)
		strscpy(text, monitor->status.model, NECMON_TEXT_SIZE);
	else if (monitor->status.model[0] && strcmp(poll->model, monitor->status.model))
		text[0] = '\0'; /* Another model does not have the old serial number. */
	else
		strscpy(text, monitor->status.serial, NECMON_TEXT_SIZE);

	if (is_model)
		poll->todo |= NECMON_POLL_SERIAL;
	else
		necmon_monitor_set_identity(monitor, poll->model, serial);
}

static void answered(struct necmon_request *req, int err)
{
	struct necmon_monitor *monitor = container_of(req, typeof(*monitor), poll.request);
	bool lacks_it = err == -EOPNOTSUPP && !necmon_monitor_is_down(monitor);
	struct necmon_poll *poll = &monitor->poll;
	struct necmon_transport *tp = &monitor->bus->transport;
	bool more, identified;

	if (err == -ENODEV)
		return;
	if (poll->asking & IDENTITY)
		take_identity(monitor, err);
	if (poll->asking == NECMON_POLL_SENSORS && lacks_it)
		necmon_monitor_set_sensors(monitor, 0);
	if (!err || lacks_it)
		poll->missing &= ~poll->asking;
	else if (poll->missing & poll->asking)
		poll->misses++;

	more = prepare_next(monitor);
	identified = !(more && poll->asking & (NECMON_POLL_POWER | IDENTITY));
	poll->rescanning &= !identified;
	if (monitor->stage == NECMON_STAGE_NEW && identified && !necmon_monitor_identified(monitor))
		return;
	/* Once a display can be used, the rest of its discovery yields to that of others. */
	if (more && poll->urgent && monitor->stage != NECMON_STAGE_NEW)
		necmon_queue_append(tp, req);
	else if (more)
		necmon_queue_continue(tp, req);
}

static void begin(struct necmon_monitor *monitor, unsigned int asked)
{
	monitor->poll.todo |= asked;
	if (prepare_next(monitor))
		necmon_queue_append(&monitor->bus->transport, &monitor->poll.request);
}

void necmon_poll_request(struct necmon_monitor *monitor, unsigned int asked)
{
	struct necmon_poll *poll = &monitor->poll;

	poll->routine = false;
	if (necmon_request_pending(&poll->request)) {
		poll->todo |= asked & ~poll->asking;
		poll->request.flags |= NECMON_REQ_EXPEDITED;
	} else {
		begin(monitor, asked);
	}
}

/* The model name brings the serial number with it. */
static unsigned int still_missing(const struct necmon_poll *poll)
{
	if (poll->misses >= MISSES_MAX)
		return 0;
	return poll->missing | (poll->missing & IDENTITY ? NECMON_POLL_MODEL : 0);
}

void necmon_poll_identify(struct necmon_monitor *monitor)
{
	struct necmon_poll *poll = &monitor->poll;
	struct necmon_bus *bus = monitor->bus;
	bool is_new = monitor->stage == NECMON_STAGE_NEW;
	unsigned int asked;

	poll->misses = 0;
	poll->missing = IDENTITY | NECMON_POLL_SENSORS;
	if (bus->tracks_backlight)
		poll->missing |= NECMON_POLL_BACKLIGHT;
	poll->urgent |= is_new || !monitor->status.model[0];

	/* Polling needs something to compare with. */
	asked = poll->missing |
		(bus->transport.tunables[NECMON_POLL_MS] ? WATCHED : NECMON_POLL_POWER);
	if (is_new && monitor->status.power != NECMON_UNKNOWN)
		asked &= ~NECMON_POLL_POWER;
	necmon_poll_request(monitor, asked);
}

void necmon_poll_rescan(struct necmon_monitor *monitor)
{
	monitor->poll.urgent = true;
	necmon_poll_identify(monitor);
	monitor->poll.rescanning = necmon_request_pending(&monitor->poll.request);
}

void necmon_poll_retry(struct necmon_monitor *monitor)
{
	monitor->poll.misses = 0;
	if (monitor->poll.missing)
		necmon_poll_request(monitor, still_missing(&monitor->poll));
}

void necmon_poll_probe(struct necmon_monitor *monitor)
{
	ktime_t now = ktime_get();

	if (now < monitor->poll.next_probe)
		return;
	monitor->poll.next_probe = ktime_add_ms(now, PROBE_EVERY_MS);
	necmon_poll_request(monitor, NECMON_POLL_POWER);
}

void necmon_poll_begin_round(struct necmon_monitor *monitor)
{
	if (necmon_request_pending(&monitor->poll.request))
		return;
	monitor->poll.routine = true;
	begin(monitor, WATCHED | still_missing(&monitor->poll));
}

void necmon_poll_cancel_round(struct necmon_monitor *monitor)
{
	if (!monitor->poll.routine)
		return;
	necmon_queue_cancel(&monitor->bus->transport, &monitor->poll.request);
	monitor->poll.todo = 0;
}
