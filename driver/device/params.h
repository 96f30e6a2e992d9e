/* SPDX-License-Identifier: GPL-2.0 */
/* The module parameters that are the defaults of each new bus. */
#ifndef NECMON_PARAMS_H
#define NECMON_PARAMS_H

#include <linux/types.h>

void necmon_params_get(u32 *tunables, unsigned long *scan_ids, bool *backlight_class);

#endif
