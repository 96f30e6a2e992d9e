// SPDX-License-Identifier: GPL-2.0
/* metrics: what the driver knows, for Prometheus. */
#include <stdlib.h>

#include "subcommands.h"
#include "base/file.h"
#include "base/ipc.h"
#include "base/fail.h"
#include "metrics/prometheus.h"
#include "base/report.h"
#include "base/buses.h"

static int collect_buses(const char *name, struct metrics *metrics)
{
	struct bus *buses = NULL;
	int count = name ? buses_find(name, &buses) : ipc_list_buses(&buses);

	if (count < 1)
		return name ? count : fail_if(NULL, count, NULL);
	metrics->buses = calloc(count, sizeof(*metrics->buses));
	for (int i = 0; metrics->buses && i < count; i++) {
		struct bus_metrics *each = &metrics->buses[metrics->bus_count++];

		each->bus = buses[i];
		each->has_stats = !ipc_get_stats(buses[i].number, each->stats);
	}
	free(buses);
	return metrics->buses ? 0 : fail_if(NULL, -ENOMEM, NULL);
}

static int collect(const char *name, struct metrics *metrics)
{
	int count, err = collect_buses(name, metrics);

	if (!metrics->bus_count)
		return err;
	count = ipc_list_monitors(name ? metrics->buses->bus.number : ANY_BUS, &metrics->monitors);
	metrics->monitor_count = MAX(count, 0);
	return fail_if(NULL, MIN(count, 0), NULL);
}

static int write_file(const char *path, const struct metrics *metrics)
{
	char *text = NULL;
	struct text why;
	size_t size;
	FILE *stream = open_memstream(&text, &size);
	int err;

	if (stream)
		prometheus_write(stream, metrics);
	if (!stream || fclose(stream)) {
		err = fail_if(NULL, -ENOMEM, NULL);
	} else {
		err = file_replace(path, text, &why);
		if (err)
			fail_report(NULL, err, "%s", why.s);
	}
	free(text);
	return err;
}

static int run_metrics(const struct args *args)
{
	const char *path = args->option[OPT_OUTPUT];
	struct metrics metrics = {};
	int err;

	if (report_is_json())
		return fail_usage("metrics has Prometheus's format; for JSON, use list or status");
	if (path && !*path)
		return fail_usage("--output needs its FILE");
	err = collect(args->option[OPT_BUS], &metrics);
	/* Without the module or the bus too: the old file would go on saying that all is well. */
	if (path && (!err || err == -ENOPKG || err == -ENODEV))
		err = write_file(path, &metrics) ?: err;
	else if (!err)
		prometheus_write(stdout, &metrics);
	free(metrics.monitors);
	free(metrics.buses);
	return err;
}

const struct subcommand cmd_metrics = {
	.name = "metrics",
	.summary = "print metrics for Prometheus",
	.help = "Print the state of each display and the counters of each bus, in Prometheus's\n"
		"text format. Nothing is sent: the values are those that polling last saw.\n"
		"necmon-metrics.timer runs this for node exporter's textfile collector:\n\n"
		"  necctl metrics --output /var/lib/prometheus/node-exporter/necmon.prom",
	.options = TAKES(BUS) | TAKES(OUTPUT),
	.run = run_metrics,
};
