// SPDX-License-Identifier: GPL-2.0
/* The commands that number and tile a chain of displays. See chain_state.h. */
#include "base/loop.h"
#include "display/cmd.h"
#include "display/opcode.h"
#include "display/tile.h"

/* The arguments that start auto tile matrix. Only the M751 has the last. */
enum {
	ARG_COLUMNS,
	ARG_ROWS,
	ARG_ONE,
	ARG_INPUT,
	ARG_MEMORY,
	ARG_DP_VERSION
};

#define BASE_MAX 99

/* Completes the receipt. Return: false if the request is not @valid, or another job is waiting. */
static bool post(struct exchange *ex, enum job kind, bool valid)
{
	struct chain_state *chain = &ex->display->chain;
	bool ok = valid && chain->job == JOB_NONE;

	cmd_status(ex, ok);
	if (!ok)
		return false;
	chain->job = kind;
	chain->due = 0;
	if (kind == JOB_AUTO_ID || kind == JOB_AUTO_TILE)
		chain->due = ex->now +
			     (display_pace(ex->display).latency + chain->notice_delay) * NS_PER_MS;
	return true;
}

static enum response auto_id_start(struct exchange *ex)
{
	post(ex, JOB_AUTO_ID, true);
	return RESPONSE_REPLY;
}

static enum response auto_id_reset(struct exchange *ex)
{
	if (post(ex, JOB_RESET, true))
		ex->display->chain.phase = PHASE_IDLE;
	return RESPONSE_REPLY;
}

static enum response plan_read(struct exchange *ex)
{
	return cmd_reply_blob(ex, &ex->display->chain.plan);
}

static enum response plan_write(struct exchange *ex)
{
	const u8 *plan = ex->args;
	bool ok = plan[PLAN_SCOPE] <= SCOPE_BOTH && plan[PLAN_ONE] == 1 && plan[PLAN_BASE] &&
		  plan[PLAN_BASE] <= BASE_MAX;

	return cmd_store_blob(ex, &ex->display->chain.plan, ok);
}

static enum response search_start(struct exchange *ex)
{
	if (post(ex, JOB_SEARCH, true)) {
		ex->display->chain.phase = PHASE_SEARCHING;
		ex->display->chain.failed = false;
	}
	return RESPONSE_REPLY;
}

static enum response plan_apply(struct exchange *ex)
{
	if (post(ex, JOB_APPLY, ex->display->chain.phase == PHASE_FOUND))
		ex->display->chain.phase = PHASE_ASSIGNING;
	return RESPONSE_REPLY;
}

/* A phase of work lasts for one poll, so that a host sees each whatever its pace. */
static enum response progress_read(struct exchange *ex)
{
	struct chain_state *chain = &ex->display->chain;

	cmd_status(ex, !chain->failed);
	message_put_pair(ex->reply, chain->phase);
	message_put_pair(ex->reply, chain->phase >= PHASE_FOUND ? chain->found : 0);
	if (chain->phase == PHASE_SEARCHING || chain->phase == PHASE_ASSIGNING)
		chain->phase++;
	return RESPONSE_REPLY;
}

static void store_size(struct exchange *ex)
{
	ex->display->chain.columns = ex->args[ARG_COLUMNS];
	ex->display->chain.rows = ex->args[ARG_ROWS];
}

static enum response auto_tile_start(struct exchange *ex)
{
	const u8 *args = ex->args;
	bool valid = tile_is_wall(args[ARG_COLUMNS], args[ARG_ROWS]) && args[ARG_ONE] == 1 &&
		     model_has_input(ex->display->model, args[ARG_INPUT]) &&
		     args[ARG_MEMORY] <= 1 && args[ARG_DP_VERSION] <= 2;

	if (post(ex, JOB_AUTO_TILE, valid))
		store_size(ex);
	return RESPONSE_REPLY;
}

static enum response auto_tile_off(struct exchange *ex)
{
	post(ex, JOB_TILES_OFF, true);
	return RESPONSE_REPLY;
}

static enum response size_read(struct exchange *ex)
{
	message_put_pair(ex->reply, ex->display->chain.columns);
	message_put_pair(ex->reply, ex->display->chain.rows);
	return RESPONSE_REPLY;
}

static enum response size_write(struct exchange *ex)
{
	bool ok = ex->args[ARG_COLUMNS] <= TILES_MAX && ex->args[ARG_ROWS] <= TILES_MAX &&
		  ex->display->chain.job != JOB_AUTO_TILE;

	if (ok)
		store_size(ex);
	return cmd_status(ex, ok);
}

const struct cmd cmd_chain_table[] = {
	{ "CA0301", "CB0301", .handle = auto_tile_start, .args = 5, .only = G4 },
	{ "CA0301", "CB0301", .handle = auto_tile_start, .args = 6, .only = M751 },
	{ "CA0303", "CB0303", .handle = auto_tile_off, .only = M751 },
	{ "CA0304", "CB030400", .handle = size_read, .only = G4 | M751 },
	{ "CA0305", "CB0305", .handle = size_write, .args = 2, .only = G4 | M751 },
	{ "CA0306", "CB0306", .handle = auto_tile_off, .only = G4 },
	{ "CA0A01", "CB0A01", .handle = auto_id_start, .only = G3 | G4 },
	{ "CA0A03", "CB0A03", .handle = auto_id_reset, .only = G3 | G4 },
	{ "CA0A05", "CB0A05", .handle = search_start, .only = M751 },
	{ "CA0A06", "CB0A06", .handle = plan_apply, .only = M751 },
	{ "CA0A07", "CB0A07", .handle = progress_read, .only = M751 },
	{ "CA0A08", "CB0A08", .handle = auto_id_reset, .only = M751 },
	{ "CA0A0E", "CB0A0E", .handle = plan_write, .args = PLAN_SIZE, .only = M751 },
	{ "CA0A0F", "CB0A0F00", .handle = plan_read, .only = M751 },
	{},
};
