// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>
#include <sys/param.h>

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
#include "line/tx.h"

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

bool bus_renumber(struct display *const *moved, const u8 *ids, size_t count)
{
	struct display *after[NECMON_IDS];

	memcpy(after, displays, sizeof(after));
	for (size_t i = 0; i < count; i++)
		after[display_param(moved[i], OP_MONITOR_ID)->value] = NULL;
	for (size_t i = 0; i < count; i++) {
		if (!ids[i] || ids[i] > NECMON_ID_MAX || after[ids[i]])
			return false;
		after[ids[i]] = moved[i];
	}
	memcpy(displays, after, sizeof(after));
	for (size_t i = 0; i < count; i++)
		display_param(moved[i], OP_MONITOR_ID)->value = ids[i];
	return true;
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

static bool is_from_host(const struct necmon_msg *msg)
{
	return msg->source == NECMON_ADDR_HOST && msg->dest != NECMON_ADDR_HOST;
}

/* For a single monitor ID, the caller has picked the display already. */
static bool is_addressed(struct display *display, u8 dest)
{
	if (necmon_addr_id(dest) || dest == NECMON_ADDR_ALL)
		return true;
	return display_param(display, OP_GROUPS)->value & BIT(dest - NECMON_ADDR_GROUP(1));
}

u32 bus_interval(const struct necmon_msg *request)
{
	unsigned int target = necmon_addr_id(request->dest);
	u32 longest = config.interval.ms;

	if (!is_from_host(request))
		return longest;
	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
		if (displays[id] && is_addressed(displays[id], request->dest))
			longest = MAX(longest, display_pace(displays[id]).interval);
	}
	return longest;
}

/* Only a request that changes the display can be ignored. Its counters go on all the same. */
static enum response handle(unsigned int id, const struct necmon_msg *request, int64_t end,
			    struct necmon_msg *reply)
{
	static struct display before;
	struct display *display = displays[id];
	enum response response;

	if (!request || !fault_is_waiting(FAULT_UNDOES_WRITE))
		return request_handle(display, request, end, reply);
	memcpy(&before, display, sizeof(before));
	response = request_handle(display, request, end, reply);
	before.requests = display->requests;
	// NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a copy has the same padding
	if (memcmp(&before, display, sizeof(before)) != 0 &&
	    fault_hits(FAULT_UNDOES_WRITE, request, id))
		memcpy(display, &before, sizeof(before));
	return response;
}

static void deliver(const struct necmon_msg *request, int64_t end, bool bad_check)
{
	unsigned int target = necmon_addr_id(request->dest), replies = 0;

	/* A keep-alive that is late must not save a watchdog that we have yet to look at. */
	bus_run_watchdogs();
	if (!is_from_host(request))
		return;
	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
		struct necmon_msg reply = { .dest = NECMON_ADDR_HOST,
					    .source = NECMON_ADDR_ID(id) };
		enum response response;
		int64_t start;

		if (!displays[id] || !is_addressed(displays[id], request->dest) ||
		    fault_hits(FAULT_DROPS_REQUEST, request, id))
			continue;
		response = handle(id, bad_check ? NULL : request, end, &reply);
		if (response == RESPONSE_NONE || (!target && config.broadcast == BROADCAST_NONE) ||
		    (replies && config.broadcast == BROADCAST_ONE))
			continue;
		replies++;
		counters.nulls += response == RESPONSE_NULL;
		start = end + display_pace(displays[id]).latency * NS_PER_MS;
		if (response == RESPONSE_ERR)
			tx_queue(start, (const u8 *)"ERR\r\n", strlen("ERR\r\n"));
		else
			fault_send_reply(request, &reply, start);
		for (u32 sent = 1; response == RESPONSE_MORE; sent++, replies++) {
			response = request_continue(displays[id], request, sent, &reply);
			fault_send_reply(request, &reply, start);
		}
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
