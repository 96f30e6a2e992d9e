/* SPDX-License-Identifier: GPL-2.0 */
/* The checks of "doctor" on the display that holds this computer. */
#ifndef NECCTL_DOCTOR_COMPUTE_MODULE_H
#define NECCTL_DOCTOR_COMPUTE_MODULE_H

#include "base/monitor.h"

/* From a task, for a display that answers. It does nothing unless that is its bus's watchdog. */
void compute_module_check(const struct monitor *monitor);

#endif
