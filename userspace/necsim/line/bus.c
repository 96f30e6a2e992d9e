// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <stdlib.h>

#include "base/config.h"
#include "base/loop.h"
#include "display/request.h"
#include "line/bus.h"
#include "line/fault.h"
#include "line/log.h"

static struct display *displays[NECMON_ID_MAX + 1];

struct display *chain_find(unsigned int id)
{
	return id <= NECMON_ID_MAX ? displays[id] : NULL;
}

void chain_add(unsigned int id, const struct model *model)
{
	if (!displays[id])
		displays[id] = malloc(sizeof(*displays[id]));
	if (!displays[id])
		err(EXIT_FAILURE, "cannot add display %u", id);
	display_init(displays[id], id, model);
}

void chain_remove(unsigned int id)
{
	free(displays[id]);
	displays[id] = NULL;
}

void chain_renumber(void)
{
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct param *wanted = displays[id] ? display_param(displays[id], OP_ID) : NULL;

		if (!wanted || wanted->value == id)
			continue;
		if (!wanted->value || wanted->value > NECMON_ID_MAX || displays[wanted->value]) {
			wanted->value = id;
			continue;
		}
		displays[wanted->value] = displays[id];
		displays[id] = NULL;
	}
}

static bool is_for(struct display *display, u8 dest)
{
	if (necmon_addr_id(dest) || dest == NECMON_ADDR_ALL)
		return true;
	return display_param(display, OP_GROUPS)->value & BIT(dest - NECMON_ADDR_GROUP(1));
}

static void deliver(const struct necmon_msg *request, int64_t end, bool damaged)
{
	unsigned int target = necmon_addr_id(request->dest), replies = 0;

	if (request->dest == NECMON_ADDR_HOST || request->source != NECMON_ADDR_HOST)
		return;
	for (unsigned int id = target ?: 1; id <= (target ?: NECMON_ID_MAX); id++) {
		struct necmon_msg reply = { .dest = NECMON_ADDR_HOST,
					    .source = NECMON_ADDR_ID(id) };
		enum response response;

		if (!displays[id] || !is_for(displays[id], request->dest) ||
		    faults_lose(request, id))
			continue;
		response = respond(displays[id], damaged ? NULL : request, end, &reply);
		if (response == RESPONSE_NONE ||
		    (!target && settings.broadcast == BROADCAST_NONE) ||
		    (replies && settings.broadcast == BROADCAST_ONE))
			continue;
		replies++;
		counters[COUNT_NULLS] += response == RESPONSE_NULL;
		faults_send(request, &reply, end + settings.latency * NS_PER_MS);
	}
	counters[COUNT_REPLIES] += replies;
	counters[COUNT_UNANSWERED] += !replies;
	if (request->type == NECMON_SET && necmon_msg_opcode(request) == OP_ID)
		chain_renumber();
}

void chain_request(const struct necmon_msg *request, int64_t end)
{
	deliver(request, end, false);
}

void chain_damaged(const struct necmon_msg *header, int64_t end)
{
	deliver(header, end, true);
}
