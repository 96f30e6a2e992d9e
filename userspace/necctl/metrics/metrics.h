/* SPDX-License-Identifier: GPL-2.0 */
/* Prometheus's text format, for other features that write metrics. */
#ifndef NECCTL_METRICS_H
#define NECCTL_METRICS_H

#include "base/ipc.h"

/* The HELP and TYPE lines. @type is "gauge" or "counter". */
void metrics_write_heading(FILE *file, const char *name, const char *type, const char *help);

/*
 * What goes between the braces, as bus="0",id="3",label="lobby". An empty label is left out. So are
 * the bus if it is ANY_BUS, and both bus and ID if the ID is 0.
 */
const char *metrics_monitor_labels(const struct monitor *monitor);

#endif
