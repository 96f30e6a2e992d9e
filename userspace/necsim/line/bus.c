// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>

#include "base/config.h"
#include "base/loop.h"
#include "display/factory.h"
#include "display/message.h"
#include "display/param_table.h"
#include "display/request.h"
#include "display/watchdog.h"
#include "line/bus.h"
#include "line/counter.h"
#include "line/fault.h"
#include "line/log.h"

static struct display *displays[NECMON_ID_MAX + 1];

struct display *bus_find_display(unsigned int id)
{
	return id <= NECMON_ID_MAX ? displays[id] : NULL;
}

void bus_add_display(unsigned int id, const struct model *model)
{
	if (!displays[id])
		displays[id] = malloc(sizeof(*displays[id]));
	if (!displays[id])
		err(EXIT_FAILURE, "cannot add display %u", id);
	factory_init(displays[id], id, model);
}

void bus_remove_display(unsigned int id)
{
	free(displays[id]);
	displays[id] = NULL;
}

void bus_apply_new_ids(void)
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct param *new_id;

		if (!displays[id])
			continue;
		new_id = display_param(displays[id], OP_MONITOR_ID);
		if (new_id->value == id)
			continue;
		if (!new_id->value || new_id->value > NECMON_ID_MAX || displays[new_id->value]) {
			new_id->value = id;
			continue;
		}
		displays[new_id->value] = displays[id];
		displays[id] = NULL;
	}
}

int64_t bus_run_watchdogs(void)
{
	int64_t next = NEVER, now = loop_now();

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		if (!displays[id])
			continue;
		if (watchdog_deadline(displays[id]) <= now) {
			log_expiry(displays[id]->watchdog.since, now, id);
			watchdog_expire(displays[id]);
		}
		if (watchdog_deadline(displays[id]) < next)
			next = watchdog_deadline(displays[id]);
	}
	return next;
}

/* For a single monitor ID, the caller has picked the display already. */
static bool is_addressed(struct display *display, u8 dest)
{
	if (necmon_addr_id(dest) || dest == NECMON_ADDR_ALL)
		return true;
	return display_param(display, OP_GROUPS)->value & BIT(dest - NECMON_ADDR_GROUP(1));
}

static void deliver(const struct necmon_msg *request, int64_t end, bool bad_check)
{
	unsigned int target = necmon_addr_id(request->dest), replies = 0;

	/* A keep-alive that is late must not save a watchdog that we have yet to look at. */
	bus_run_watchdogs();
	if (request->dest == NECMON_ADDR_HOST || request->source != NECMON_ADDR_HOST)
		return;
	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
		struct necmon_msg reply = { .dest = NECMON_ADDR_HOST,
					    .source = NECMON_ADDR_ID(id) };
		enum response response;

		if (!displays[id] || !is_addressed(displays[id], request->dest) ||
		    fault_drop_request(request, id))
			continue;
		response = request_handle(displays[id], bad_check ? NULL : request, end, &reply);
		if (response == RESPONSE_NONE || (!target && config.broadcast == BROADCAST_NONE) ||
		    (replies && config.broadcast == BROADCAST_ONE))
			continue;
		replies++;
		counters.nulls += response == RESPONSE_NULL;
		fault_send_reply(request, &reply, end + config.latency * NS_PER_MS);
	}
	counters.replies += replies;
	counters.unanswered += !replies;
	if (request->type == NECMON_SET && message_get_opcode(request) == OP_MONITOR_ID)
		bus_apply_new_ids();
}

void bus_deliver(const struct necmon_msg *request, int64_t end)
{
	deliver(request, end, false);
}

void bus_deliver_bad_check(const struct necmon_msg *header, int64_t end)
{
	deliver(header, end, true);
}
