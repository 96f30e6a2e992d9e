// SPDX-License-Identifier: GPL-2.0
#include "core/poll.h"

#include "core/bus.h"

#define PROBE_EVERY_MS 5000
/* After so many failures the display probably lacks an item, so polling seldom asks for it. */
#define FAILURES_MAX  8
#define RARE_RETRY_MS 600000
/* A display can be swapped between two rounds, without ever going offline. */
#define RECHECK_MS 240000

/* The items that can be read: each enum necmon_polled, and then these. */
enum {
	ITEM_DIAGNOSIS = NECMON_POLLED_COUNT,
	ITEM_MODEL,
	ITEM_SERIAL,
	ITEM_GROUPS,
	ITEM_SENSORS,
	ITEM_BACKLIGHT,
	ITEMS
};

static const struct {
	enum necmon_wire command;
	u16 opcode;
} items[ITEMS] = {
	[ITEM_DIAGNOSIS] = { .command = NECMON_WIRE_DIAGNOSIS },
	[ITEM_MODEL] = { .command = NECMON_WIRE_MODEL },
	[ITEM_SERIAL] = { .command = NECMON_WIRE_SERIAL },
	[ITEM_GROUPS] = { .opcode = NECMON_OP_GROUPS },
	[ITEM_SENSORS] = { .opcode = NECMON_OP_SENSOR },
	[ITEM_BACKLIGHT] = { .opcode = NECMON_OP_BACKLIGHT },
};

#define POWER	    BIT(NECMON_POLLED_POWER)
#define IDENTITY    (BIT(ITEM_MODEL) | BIT(ITEM_SERIAL))
#define EACH_ROUND  GENMASK(ITEM_DIAGNOSIS, 0)
#define EVEN_IF_OFF (POWER | IDENTITY | BIT(ITEM_DIAGNOSIS))

static_assert(ITEMS <= BITS_PER_TYPE(unsigned int));

static void necmon_poll_done(struct necmon_request *req, int err);

static u16 necmon_poll_flags(const struct necmon_monitor *monitor)
{
	if (monitor->poll.reading != POWER)
		return NECMON_REQ_REPEATABLE | NECMON_REQ_OPTIONAL;
	if (monitor->status.online)
		return NECMON_REQ_REPEATABLE;
	if (monitor->stage == NECMON_STAGE_NEW ||
	    necmon_link_is_busy(&monitor->bus->transport, monitor->id))
		return NECMON_REQ_PROBE | NECMON_REQ_REPEATABLE;
	return NECMON_REQ_PROBE;
}

/*
 * The power mode goes first, since it decides what else can be read. Then come the items that are
 * read only once.
 * Return: false if there is nothing left to read.
 */
static bool necmon_poll_prepare(struct necmon_monitor *monitor)
{
	struct necmon_poll *poll = &monitor->poll;
	struct necmon_request *req = &poll->request;
	u8 dest = NECMON_ADDR_ID(monitor->id);
	unsigned int item;

	if (!(poll->todo & POWER)) {
		if (!monitor->status.online)
			poll->todo = 0;
		if (necmon_monitor_is_down(monitor))
			poll->todo &= EVEN_IF_OFF;
	}
	if (!poll->todo)
		return false;

	if (poll->todo & POWER)
		item = NECMON_POLLED_POWER;
	else if (poll->todo & ~EACH_ROUND)
		item = __ffs(poll->todo & ~EACH_ROUND);
	else
		item = __ffs(poll->todo);
	poll->reading = BIT(item);
	poll->todo &= ~poll->reading;
	if (item < NECMON_POLLED_COUNT)
		necmon_control_read_msg(necmon_polled_control(item), dest, &req->msg);
	else if (items[item].command)
		necmon_msg_command(&req->msg, dest, items[item].command);
	else
		necmon_msg_get(&req->msg, dest, items[item].opcode);
	req->prio = poll->routine ? NECMON_PRIO_POLL : NECMON_PRIO_SCAN;
	req->flags = necmon_poll_flags(monitor);
	req->done = necmon_poll_done;
	return true;
}

/* Return: the items to read from a display that is new to us, besides its power and identity. */
static unsigned int necmon_poll_forget_details(struct necmon_monitor *monitor)
{
	const struct necmon_bus *bus = monitor->bus;
	unsigned int once = BIT(ITEM_GROUPS) | BIT(ITEM_SENSORS) |
			    (bus->tracks_backlight ? BIT(ITEM_BACKLIGHT) : 0);

	monitor->poll.missing |= once;
	/* The first polling round needs values to compare with. */
	return once | (bus->transport.tunables[NECMON_POLL_MS] ? EACH_ROUND & ~POWER : 0);
}

/*
 * On a busy line the model may have been read a minute before the serial number, and from the display
 * before. So a new serial number counts once it has been read on both sides of the model.
 * Return: true if both are read again for that.
 */
static bool necmon_poll_confirm_replacement(struct necmon_monitor *monitor, const char *serial)
{
	struct necmon_poll *poll = &monitor->poll;

	if (!strcmp(serial, poll->serial) || poll->failures++ >= FAILURES_MAX)
		return false;
	strscpy(poll->serial, serial, sizeof(poll->serial));
	necmon_pacing_invalidate_model(&monitor->bus->transport, monitor->id);
	poll->missing |= IDENTITY;
	poll->todo |= BIT(ITEM_MODEL);
	return true;
}

/*
 * The model and the serial number are stored together, so that a replaced display makes one event.
 * If one cannot be read, its old value stays, unless the other shows that this is another display.
 * The monitor picks up all other items by observing the replies.
 */
static void necmon_poll_store_identity(struct necmon_monitor *monitor, int err)
{
	const struct necmon_status *known = &monitor->status;
	struct necmon_poll *poll = &monitor->poll;
	char text[NECMON_TEXT_SIZE] = "";

	if (!err)
		necmon_reply_text(&poll->request.reply, text);
	if (poll->reading == BIT(ITEM_MODEL)) {
		strscpy(poll->model, text, sizeof(poll->model));
		poll->todo |= BIT(ITEM_SERIAL);
		return;
	}

	if (!err && known->serial[0] && strcmp(text, known->serial)) {
		if (necmon_poll_confirm_replacement(monitor, text))
			return;
	} else if (!poll->model[0]) {
		strscpy(poll->model, known->model, sizeof(poll->model));
	}
	if (err && (!known->model[0] || !strcmp(poll->model, known->model)))
		strscpy(text, known->serial, sizeof(text));
	poll->serial[0] = '\0';
	poll->recheck_at = ktime_add_ms(ktime_get(), RECHECK_MS);
	if (necmon_monitor_set_identity(monitor, poll->model, text))
		poll->todo |= necmon_poll_forget_details(monitor);
}

static void necmon_poll_done(struct necmon_request *req, int err)
{
	struct necmon_monitor *monitor = container_of(req, typeof(*monitor), poll.request);
	bool unsupported = err == -EOPNOTSUPP && !necmon_monitor_is_down(monitor);
	struct necmon_transport *tp = &monitor->bus->transport;
	struct necmon_poll *poll = &monitor->poll;
	bool more, identifying;

	if (err == -ENODEV)
		return;
	if (poll->reading == BIT(ITEM_SENSORS) && unsupported)
		necmon_monitor_set_sensors(monitor, 0);
	if (poll->reading == BIT(ITEM_GROUPS) && unsupported && monitor->groups == NECMON_UNKNOWN)
		monitor->groups = 0;
	if (!err || unsupported) {
		poll->missing &= ~poll->reading;
	} else if (poll->missing & poll->reading) {
		poll->failures++;
		poll->failed_at = ktime_get();
	}
	if (poll->reading & IDENTITY)
		necmon_poll_store_identity(monitor, err);

	more = necmon_poll_prepare(monitor);
	identifying = more && poll->reading & (POWER | IDENTITY);
	poll->rescanning &= identifying;
	if (monitor->stage == NECMON_STAGE_NEW && !identifying &&
	    !necmon_monitor_identified(monitor))
		return;
	/* Once a display is usable, its remaining reads queue behind the search for others. */
	if (more && !poll->routine && monitor->stage != NECMON_STAGE_NEW)
		necmon_queue_append(tp, req);
	else if (more)
		necmon_queue_continue(tp, req);
}

static void necmon_poll_begin(struct necmon_monitor *monitor, unsigned int mask)
{
	monitor->poll.todo |= mask;
	if (necmon_poll_prepare(monitor))
		necmon_queue_append(&monitor->bus->transport, &monitor->poll.request);
}

/* Has the items in @mask read without waiting for the next round. */
static void necmon_poll_now(struct necmon_monitor *monitor, unsigned int mask)
{
	struct necmon_poll *poll = &monitor->poll;

	necmon_bus_assert_locked(monitor->bus);
	poll->routine = false;
	if (necmon_request_pending(&poll->request)) {
		poll->todo |= mask & ~poll->reading;
		necmon_queue_set_priority(&monitor->bus->transport, &poll->request,
					  NECMON_PRIO_SCAN);
	} else {
		necmon_poll_begin(monitor, mask);
	}
}

/* The serial number is stored only together with the model, so that is read again with it. */
static unsigned int necmon_poll_items_to_retry(const struct necmon_poll *poll)
{
	if (poll->failures >= FAILURES_MAX &&
	    ktime_get() < ktime_add_ms(poll->failed_at, RARE_RETRY_MS))
		return 0;
	return poll->missing | (poll->missing & IDENTITY ? BIT(ITEM_MODEL) : 0);
}

static void necmon_poll_invalidate_identity(struct necmon_monitor *monitor)
{
	necmon_pacing_invalidate_model(&monitor->bus->transport, monitor->id);
	memset(&monitor->support, 0, sizeof(monitor->support));
	monitor->poll.failures = 0;
	monitor->poll.missing |= IDENTITY;
}

void necmon_poll_identify(struct necmon_monitor *monitor)
{
	bool is_new = monitor->stage == NECMON_STAGE_NEW;
	unsigned int mask = POWER | IDENTITY | necmon_poll_forget_details(monitor);

	necmon_poll_invalidate_identity(monitor);
	if (is_new && necmon_monitor_power(monitor) != NECMON_UNKNOWN)
		mask &= ~POWER;
	necmon_poll_now(monitor, mask);
}

void necmon_poll_rescan(struct necmon_monitor *monitor, bool answered)
{
	if (answered && monitor->stage != NECMON_STAGE_NEW) {
		necmon_poll_invalidate_identity(monitor);
		necmon_poll_now(monitor, monitor->poll.missing);
	} else {
		necmon_poll_identify(monitor);
	}
	monitor->poll.rescanning = necmon_request_pending(&monitor->poll.request);
}

void necmon_poll_retry(struct necmon_monitor *monitor)
{
	monitor->poll.failures = 0;
	if (monitor->poll.missing)
		necmon_poll_now(monitor, necmon_poll_items_to_retry(&monitor->poll));
}

void necmon_poll_probe(struct necmon_monitor *monitor)
{
	ktime_t now = ktime_get();

	if (now < monitor->poll.next_probe)
		return;
	monitor->poll.next_probe = ktime_add_ms(now, PROBE_EVERY_MS);
	necmon_poll_now(monitor, POWER);
}

/* The reply to a set is only an echo, and a broadcast is not acknowledged at all. */
void necmon_poll_after_write(struct necmon_monitor *monitor, const struct necmon_request *req)
{
	int opcode = req->msg.type == NECMON_SET ? necmon_msg_opcode(&req->msg) : -1;
	int polled = necmon_polled_by_opcode(opcode);

	if (polled >= 0) {
		monitor->written |= BIT(polled);
		necmon_poll_now(monitor, BIT(polled));
	}
	if (necmon_request_id(req))
		return;
	if (necmon_msg_wire(&req->msg) == NECMON_WIRE_POWER_CONTROL)
		necmon_poll_now(monitor, POWER);
	else if (opcode == NECMON_OP_BACKLIGHT && monitor->bus->tracks_backlight)
		necmon_poll_now(monitor, BIT(ITEM_BACKLIGHT));
}

void necmon_poll_check_identity(struct necmon_monitor *monitor, const struct necmon_request *req)
{
	enum necmon_wire command = necmon_msg_wire(&req->msg);
	const struct necmon_status *status = &monitor->status;
	const char *known = command == NECMON_WIRE_MODEL ? status->model : status->serial;
	char text[NECMON_TEXT_SIZE];

	if ((command != NECMON_WIRE_MODEL && command != NECMON_WIRE_SERIAL) ||
	    req->done == necmon_poll_done)
		return;
	necmon_reply_text(&req->reply, text);
	if (*known && strcmp(text, known) && !(monitor->poll.missing & IDENTITY)) {
		necmon_poll_invalidate_identity(monitor);
		necmon_poll_now(monitor, IDENTITY);
	}
}

void necmon_poll_begin_round(struct necmon_monitor *monitor)
{
	necmon_bus_assert_locked(monitor->bus);
	if (necmon_request_pending(&monitor->poll.request))
		return;
	monitor->poll.routine = true;
	if (!(monitor->poll.missing & IDENTITY) && ktime_get() >= monitor->poll.recheck_at) {
		monitor->poll.failures = 0;
		monitor->poll.todo |= IDENTITY | BIT(ITEM_GROUPS);
	}
	necmon_poll_begin(monitor, EACH_ROUND | necmon_poll_items_to_retry(&monitor->poll));
}

void necmon_poll_cancel_round(struct necmon_monitor *monitor)
{
	if (!monitor->poll.routine)
		return;
	necmon_queue_cancel(&monitor->bus->transport, &monitor->poll.request);
	monitor->poll.todo = 0;
}
