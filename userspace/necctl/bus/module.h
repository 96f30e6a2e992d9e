/* SPDX-License-Identifier: GPL-2.0 */
/* Loading the kernel module, and explaining why it is missing. */
#ifndef NECCTL_MODULE_H
#define NECCTL_MODULE_H

#include "base/text.h"

/* The number of its line discipline, or -1 if the module is not loaded. */
int module_discipline(void);

/* The cause and what to do. It changes nothing. */
const char *module_explain_absence(void);

/*
 * Does nothing if the module is loaded, and refuses if its line discipline is taken. Returns 0, or
 * -EPERM or -ENOPKG with the cause in @why.
 */
int module_load(const char **why);

/* Whether another module has replaced or removed our line discipline. If so, sets @why. */
bool module_lost_discipline(const char **why);

#endif
