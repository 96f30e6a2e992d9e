/* SPDX-License-Identifier: GPL-2.0 */
/* The module parameters that are the defaults of each new bus. */
#ifndef NECMON_PARAMS_H
#define NECMON_PARAMS_H

#include <linux/types.h>

void necmon_params_get(u32 *tunables, bool *auto_pacing, unsigned long *scan_ids,
		       bool *backlight_class);

/* The text of "pacing", as a parameter or a bus's file. Return: 0 or -EINVAL. */
int necmon_pacing_parse(const char *text, bool *is_auto);
const char *necmon_pacing_name(bool is_auto);

#endif
