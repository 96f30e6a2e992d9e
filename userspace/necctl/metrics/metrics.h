/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver knows, in Prometheus's text format. docs/monitoring.md lists the metrics. */
#ifndef NECCTL_METRICS_H
#define NECCTL_METRICS_H

#include "base/ipc.h"
#include "transport/stats.h"

/* @has_stats is false if the loaded module is too old to report its counters. */
struct bus_metrics {
	struct bus bus;
	uint64_t stats[NECMON_STATS];
	bool has_stats;
};

struct metrics {
	struct bus_metrics *buses;
	int bus_count;
	struct monitor *monitors;
	int monitor_count;
};

void prometheus_write(FILE *file, const struct metrics *metrics);

#endif
