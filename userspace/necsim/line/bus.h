/* SPDX-License-Identifier: GPL-2.0 */
/* The displays on the line, and which of them a frame is for. */
#ifndef NECSIM_LINE_BUS_H
#define NECSIM_LINE_BUS_H

#include "display/display.h"

/**
 * chain_find() - look for a display
 * @id: its monitor ID
 *
 * Return: the display, or NULL.
 */
struct display *chain_find(unsigned int id);

/**
 * chain_add() - connect a display fresh from the factory, in place of any that has its ID
 * @id: its monitor ID, 1 to 100
 * @model: its model
 */
void chain_add(unsigned int id, const struct model *model);

/**
 * chain_remove() - disconnect a display, if there is one
 * @id: its monitor ID, 1 to 100
 */
void chain_remove(unsigned int id);

/** chain_renumber() - move displays whose ID parameter has changed; a taken ID is not accepted */
void chain_renumber(void);

/**
 * chain_request() - deliver a valid frame, and send the replies
 * @request: its message
 * @end: when its last byte is over
 */
void chain_request(const struct necmon_msg *request, int64_t end);

/**
 * chain_damaged() - deliver a frame with a wrong check byte
 * @header: its addresses and type
 * @end: when its last byte is over
 */
void chain_damaged(const struct necmon_msg *header, int64_t end);

#endif
