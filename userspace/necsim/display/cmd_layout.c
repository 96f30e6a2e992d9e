// SPDX-License-Identifier: GPL-2.0
/* The commands for the stored layouts of tiles and of windows. The first argument is a slot. */
#include "display/cmd.h"
#include "display/param.h"
#include "display/tile.h"

enum {
	TILE_COLUMNS,
	TILE_ROWS,
	TILE_POSITION,
	TILE_BEZEL
};

/* A layout of windows starts with the mode, and then has their inputs. */
#define WINDOWS	       4
#define RESERVED_BYTES 12

static struct blob *requested_layout(const struct exchange *ex, struct blob *layouts)
{
	return ex->args[0] < LAYOUTS ? &layouts[ex->args[0]] : NULL;
}

static enum response store(struct exchange *ex, struct blob *layouts, bool valid)
{
	struct blob *layout = requested_layout(ex, layouts);

	if (layout && valid)
		blob_set(layout, ex->args + 1, layout->len);
	return cmd_status(ex, layout && valid);
}

static enum response reply_with(struct exchange *ex, struct blob *layouts)
{
	const struct blob *layout = requested_layout(ex, layouts);
	const struct blob zeros = { .len = layouts->len };

	cmd_acknowledge(ex, layout);
	return cmd_reply_blob(ex, layout ?: &zeros);
}

static enum response tiles_store(struct exchange *ex)
{
	const u8 *tile = ex->args + 1;
	bool valid = tile_is_wall(tile[TILE_COLUMNS], tile[TILE_ROWS]) && tile[TILE_POSITION] &&
		     tile[TILE_POSITION] <= tile[TILE_COLUMNS] * tile[TILE_ROWS] &&
		     tile[TILE_BEZEL] && tile[TILE_BEZEL] <= TILE_ON;

	return store(ex, ex->display->tile_layouts, valid);
}

static enum response tiles_read(struct exchange *ex)
{
	return reply_with(ex, ex->display->tile_layouts);
}

static enum response tiles_apply(struct exchange *ex)
{
	const struct blob *layout = requested_layout(ex, ex->display->tile_layouts);

	if (layout) {
		const u8 *tile = layout->bytes;

		tile_place(ex->display, tile[TILE_COLUMNS], tile[TILE_ROWS], tile[TILE_POSITION]);
		param_store(ex->display, OP_TILE_BEZEL, tile[TILE_BEZEL]);
	}
	return cmd_status(ex, layout);
}

static enum response windows_store(struct exchange *ex)
{
	const u8 mode = ex->args[1], *inputs = ex->args + 2;
	bool valid = mode <= display_param(ex->display, OP_PIP_MODE)->max;

	for (size_t i = 0; i < WINDOWS; i++)
		valid = valid && (!inputs[i] || model_has_input(ex->display->model, inputs[i]));
	return store(ex, ex->display->pip_layouts, valid);
}

static enum response windows_read(struct exchange *ex)
{
	return reply_with(ex, ex->display->pip_layouts);
}

/* Only the mode takes effect. */
static enum response windows_apply(struct exchange *ex)
{
	const struct blob *layout = requested_layout(ex, ex->display->pip_layouts);

	if (layout && layout->bytes[0])
		param_store(ex->display, OP_PIP_MODE, layout->bytes[0]);
	return cmd_status(ex, layout);
}

const struct cmd cmd_layout_table[] = {
	{ "CA1700", "CB1700", .handle = tiles_store, .args = 1 + TILE_LAYOUT_SIZE, .only = G4 },
	{ "CA1701", "CB1701", .handle = tiles_read, .args = 1, .only = G4 },
	{ "CA1702", "CB1702", .handle = tiles_apply, .args = 1, .only = G4 },
	{ "CA2000", "CB2000", .handle = windows_store, .args = 1 + PIP_LAYOUT_SIZE + RESERVED_BYTES,
	  .only = G4 },
	{ "CA2001", "CB2001", .handle = windows_read, .args = 1, .only = G4 },
	{ "CA2002", "CB2002", .handle = windows_apply, .args = 1, .only = G4 },
	{},
};
