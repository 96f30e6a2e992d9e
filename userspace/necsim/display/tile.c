// SPDX-License-Identifier: GPL-2.0
#include "display/param.h"
#include "display/tile.h"

bool tile_is_wall(unsigned int columns, unsigned int rows)
{
	return columns && columns <= TILES_MAX && rows && rows <= TILES_MAX;
}

void tile_place(struct display *display, u8 columns, u8 rows, u8 position)
{
	param_store(display, OP_TILE_COLUMNS, columns);
	param_store(display, OP_TILE_ROWS, rows);
	param_store(display, OP_TILE_POSITION, position);
	param_store(display, OP_TILE_ENABLE, TILE_ON);
}
