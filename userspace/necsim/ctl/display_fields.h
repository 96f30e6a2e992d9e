/* SPDX-License-Identifier: GPL-2.0 */
/* What the control commands "get" and "set" can reach in a display: its fields and parameters. */
#ifndef NECSIM_CTL_DISPLAY_FIELDS_H
#define NECSIM_CTL_DISPLAY_FIELDS_H

#include "ctl/field.h"
#include "display/display.h"

extern const struct field display_fields[];

/*
 * As field_access(). @name is a field, or a parameter by name or as "02-1A". A parameter may have
 * a suffix, such as ".max".
 */
bool display_fields_access(struct output *output, struct display *display, const char *name,
			   const char *text);

#endif
