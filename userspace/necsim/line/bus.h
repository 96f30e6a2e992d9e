/* SPDX-License-Identifier: GPL-2.0 */
/* The displays on the line, and which of them a frame is for. */
#ifndef NECSIM_LINE_BUS_H
#define NECSIM_LINE_BUS_H

#include "display/display.h"

/**
 * bus_find_display() - look for a display
 * @id: its monitor ID
 *
 * Return: the display, or NULL.
 */
struct display *bus_find_display(unsigned int id);

/**
 * bus_add_display() - connect a display fresh from the factory, in place of any that has its ID
 * @id: its monitor ID, 1 to 100
 * @model: its model
 */
void bus_add_display(unsigned int id, const struct model *model);

/**
 * bus_remove_display() - disconnect a display, if there is one
 * @id: its monitor ID, 1 to 100
 */
void bus_remove_display(unsigned int id);

/** bus_apply_new_ids() - move displays whose ID parameter has changed; a taken ID is not accepted */
void bus_apply_new_ids(void);

/**
 * bus_deliver() - deliver a valid frame, and send the replies
 * @request: its message
 * @end: when its last byte is over
 */
void bus_deliver(const struct necmon_msg *request, int64_t end);

/**
 * bus_deliver_bad_check() - deliver a frame with a wrong check byte
 * @header: its addresses and type
 * @end: when its last byte is over
 */
void bus_deliver_bad_check(const struct necmon_msg *header, int64_t end);

#endif
