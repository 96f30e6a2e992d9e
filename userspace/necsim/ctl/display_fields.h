/* SPDX-License-Identifier: GPL-2.0 */
/* A display's state by name, as a remote control or a screwdriver would reach it. */
#ifndef NECSIM_CTL_DISPLAY_FIELDS_H
#define NECSIM_CTL_DISPLAY_FIELDS_H

#include "ctl/field.h"
#include "display/display.h"

extern const struct field display_fields[];

/**
 * display_fields_access() - read or change a field or a parameter of a display
 * @output: given the value that is read, or what is wrong
 * @display: the display
 * @name: a field; or a parameter by name or as "02-1A", perhaps with ".max", ".supported",
 *	".sets" or ".reported" behind it
 * @text: the new value, or NULL to read it
 *
 * Return: true if that was done.
 */
bool display_fields_access(struct output *output, struct display *display, const char *name,
			   const char *text);

#endif
