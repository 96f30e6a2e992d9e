/* SPDX-License-Identifier: GPL-2.0 */
/* The displays on the line: hands each request to those it addresses, and queues their replies. */
#ifndef NECSIM_LINE_BUS_H
#define NECSIM_LINE_BUS_H

#include "display/display.h"

/* Return: the display that has this monitor ID, or NULL. */
struct display *bus_find_display(unsigned int id);

/* In these two, @id must be 1 to 100. A new display replaces any that has its ID. */
void bus_add_display(unsigned int id, const struct model *model);
void bus_remove_display(unsigned int id);

/*
 * To be called after the monitor ID parameter of any display may have been changed. The display
 * moves to its new ID; if that is invalid or taken, the parameter is put back.
 */
void bus_apply_new_ids(void);

/* Moves displays to @ids, all at once. Return: false, with none moved, if one is invalid or taken. */
bool bus_renumber(struct display *const *moved, const u8 *ids, size_t count);

/* Lets the watchdogs expire that are due. Return: when the next one is, or %NEVER. */
int64_t bus_run_watchdogs(void);

/* Return: the milliseconds that the gap before @request must exceed, or 0 if any gap will do. */
u32 bus_interval(const struct necmon_msg *request);

/* @end is when the frame's last byte has arrived. */
void bus_deliver(const struct necmon_msg *request, int64_t end);

/* The same for a frame with a wrong check byte, of which only the addresses and type are known. */
void bus_deliver_bad_check(const struct necmon_msg *header, int64_t end);

#endif
