/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel module and its line discipline. Each text gives a cause and what to do. */
#ifndef NECCTL_MODULE_H
#define NECCTL_MODULE_H

#include "base/text.h"

/* The number of its line discipline, or -1 if the module is not loaded. */
int module_discipline(void);

/* It changes nothing. */
const char *module_explain_absence(void);

/*
 * Loads the module if need be, which may attach @tty already. Returns 0, or -EPERM or -ENOPKG with
 * the cause in @why.
 */
int module_load(int tty, const char **why);

/* Whether another module has replaced or removed our line discipline. If so, sets @why. */
bool module_lost_discipline(const char **why);

#endif
