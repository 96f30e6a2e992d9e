/* SPDX-License-Identifier: GPL-2.0 */
/* Telling a comment in a profile from a value that goes on behind a ';'. Pure. */
#ifndef NECCTL_SEMICOLON_H
#define NECCTL_SEMICOLON_H

/**
 * semicolon_cuts_value() - whether a ';' was meant to separate, and not to start a comment
 * @name: the setting's name
 * @is_schedule: it is a schedule
 * @value: what stands before the ';'
 * @comment: what follows it
 * @touches: there is no space before it
 *
 * Return: true if a part of @comment would fit the value and change it, or is another setting.
 */
bool semicolon_cuts_value(const char *name, bool is_schedule, const char *value,
			  const char *comment, bool touches);

#endif
