// SPDX-License-Identifier: GPL-2.0
#include "base/loop.h"
#include "display/message.h"
#include "display/param.h"
#include "display/tile.h"
#include "line/bus.h"
#include "line/chain.h"
#include "line/tx.h"

struct chain {
	unsigned int count;
	struct display *displays[NECMON_ID_MAX];
};

static unsigned int id_of(struct display *display)
{
	return display_param(display, OP_MONITOR_ID)->value;
}

static void collect(struct chain *chain, struct display *first)
{
	*chain = (struct chain){ 1, { first } };
	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct display *display = bus_find_display(id);

		if (display && display != first && model_is(display->model, FROM_G3))
			chain->displays[chain->count++] = display;
	}
}

static bool assign_ids(const struct chain *chain, unsigned int base)
{
	u8 old[NECMON_ID_MAX] = { 0 }, ids[NECMON_ID_MAX];

	for (unsigned int i = 0; i < chain->count; i++) {
		old[i] = id_of(chain->displays[i]);
		ids[i] = base + i;
	}
	if (!bus_renumber(chain->displays, ids, chain->count))
		return false;
	for (unsigned int i = 0; i < chain->count; i++)
		chain->displays[i]->chain.old_id = old[i];
	return true;
}

static bool apply_plan(const struct chain *chain, const u8 *plan)
{
	if (plan[PLAN_SCOPE] != SCOPE_IPS && !assign_ids(chain, plan[PLAN_BASE]))
		return false;
	for (unsigned int i = 0; plan[PLAN_SCOPE] != SCOPE_IDS && i < chain->count; i++) {
		u8 *ip = chain->displays[i]->ip.bytes;

		memcpy(chain->displays[i]->chain.old_ip, ip, IP_SIZE);
		memcpy(ip, plan + PLAN_NETWORK, IP_SIZE - 1);
		ip[IP_SIZE - 1] = plan[PLAN_BASE] + i;
	}
	return true;
}

/* The bus cannot hold two displays at one ID, so each gets back the one that it had. */
static void reset(const struct chain *chain, enum scope scope)
{
	u8 ids[NECMON_ID_MAX];

	for (unsigned int i = 0; i < chain->count; i++) {
		struct display *display = chain->displays[i];

		ids[i] = display->chain.old_id ?: id_of(display);
		if (scope != SCOPE_IDS && display->chain.old_ip[0])
			blob_set(&display->ip, display->chain.old_ip, IP_SIZE);
	}
	if (scope != SCOPE_IPS)
		bus_renumber(chain->displays, ids, chain->count);
}

/* Displays beyond the last tile are only renumbered. */
static bool make_wall(const struct chain *chain, u8 columns, u8 rows)
{
	unsigned int tiles = columns * rows;

	if (chain->count < tiles || !assign_ids(chain, 1))
		return false;
	for (unsigned int i = 0; i < tiles; i++)
		tile_place(chain->displays[i], columns, rows, i + 1);
	return true;
}

/* The SDK's forms differ: auto ID has no status, and auto tile has the code of a reply. */
static void send_notice(const struct chain *chain, bool ok)
{
	const struct chain_state *state = &chain->displays[0]->chain;
	bool sdk = state->notice == NOTICE_SDK, as_request = state->notice == NOTICE_MANUAL;
	u8 address = NECMON_ADDR_ID(id_of(chain->displays[0])), frame[NECMON_FRAME_MAX];
	struct necmon_msg notice = {
		.dest = as_request ? address : NECMON_ADDR_HOST,
		.source = as_request ? NECMON_ADDR_HOST : address,
		.type = sdk ? NECMON_COMMAND_REPLY : NECMON_COMMAND,
	};

	if (state->job == JOB_AUTO_TILE) {
		message_put_string(&notice, sdk ? "CB0302" : "CA0302");
		message_put_pair(&notice, !ok);
	} else {
		message_put_string(&notice, "CA0A02");
		if (!sdk)
			message_put_pair(&notice, !ok);
		message_put_pair(&notice, sdk && !ok ? 0 : chain->count);
	}
	if (state->notice != NOTICE_NONE)
		tx_queue(state->due, frame, necmon_frame_encode(&notice, frame));
}

static void run_job(struct display *first)
{
	struct chain_state *state = &first->chain;
	struct chain chain;

	collect(&chain, first);
	switch (state->job) {
	case JOB_AUTO_ID:
		send_notice(&chain, assign_ids(&chain, 1));
		break;
	case JOB_AUTO_TILE:
		send_notice(&chain, make_wall(&chain, state->columns, state->rows));
		break;
	case JOB_TILES_OFF:
		for (unsigned int i = 0; i < chain.count; i++)
			param_store(chain.displays[i], OP_TILE_ENABLE, TILE_OFF);
		break;
	case JOB_SEARCH:
		state->found = chain.count;
		break;
	case JOB_APPLY:
		state->failed = !apply_plan(&chain, state->plan.bytes);
		if (state->failed)
			state->phase = PHASE_IDLE;
		break;
	case JOB_RESET:
		reset(&chain, state->reset_scope);
		break;
	case JOB_NONE:
		break;
	}
	state->job = JOB_NONE;
}

/* Return: the display whose job is due first, or NULL. */
static struct display *find_next(void)
{
	struct display *next = NULL;

	for (unsigned int id = 1; id <= NECMON_ID_MAX; id++) {
		struct display *display = bus_find_display(id);

		if (display && display->chain.job &&
		    (!next || display->chain.due < next->chain.due))
			next = display;
	}
	return next;
}

int64_t chain_run_jobs(void)
{
	struct display *next;

	while ((next = find_next()) && next->chain.due <= loop_now())
		run_job(next);
	return next ? next->chain.due : NEVER;
}

bool chain_take_answer(const struct necmon_msg *msg)
{
	u8 address = msg->dest == NECMON_ADDR_HOST ? msg->source : msg->dest;
	struct display *display = bus_find_display(necmon_addr_id(address));

	if (msg->type != NECMON_COMMAND_REPLY || msg->len != strlen("CB0A0200") || !display ||
	    !model_is(display->model, FROM_G3))
		return false;
	if (!message_starts_with(msg, "CB0A0200") && !message_starts_with(msg, "CB030200"))
		return false;
	display->chain.notice_answers++;
	return true;
}
