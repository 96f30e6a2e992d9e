/* SPDX-License-Identifier: GPL-2.0 */
/* A display's place in a video wall. */
#ifndef NECSIM_DISPLAY_TILE_H
#define NECSIM_DISPLAY_TILE_H

#include "display/display.h"

bool tile_is_wall(unsigned int columns, unsigned int rows);

/* Also switches tiling on. @position counts from 1, at the top left. */
void tile_place(struct display *display, u8 columns, u8 rows, u8 position);

#endif
