// SPDX-License-Identifier: GPL-2.0
/* metrics: what the driver knows, in Prometheus's text format. It sends no frame. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/ipc.h"
#include "base/report.h"
#include "controls/control.h"
#include "metrics/metrics.h"
#include "subcommands.h"

static const struct option_spec opt_output = { "output", "FILE", "replace this file, in one step",
					       .is_path = true, .choices = COMPLETE_FILES };

#define STAT_NAME(NAME, name) #name,

static const char *const stat_names[NECMON_STATS] = { NECMON_STAT_TABLE(STAT_NAME) };

struct metrics {
	struct bus_metrics {
		struct bus bus;
		uint64_t stats[NECMON_STATS];
	} * buses;
	int bus_count;
	struct monitor *monitors;
	int monitor_count;
};

/* The start of a line: the metric's name, and the labels that it has so far. */
struct sample {
	FILE *file;
	const char *name;
	const char *labels;
};

void metrics_write_heading(FILE *file, const char *name, const char *type, const char *help)
{
	fprintf(file, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

/* A display's text may hold quotes and backslashes, but is printable ASCII. */
static void add_label(const char **labels, const char *name, const char *value)
{
	text_join(labels, ",", "%s=\"", name);
	for (; *value; value++)
		text_add(labels, "%s%c", strchr("\"\\", *value) ? "\\" : "", *value);
	text_add(labels, "\"");
}

const char *metrics_monitor_labels(const struct monitor *monitor)
{
	const char *labels = "";

	if (monitor->id && monitor->bus != ANY_BUS)
		add_label(&labels, "bus", text_format("%d", monitor->bus));
	if (monitor->id)
		add_label(&labels, "id", text_format("%u", monitor->id));
	if (*monitor->label)
		add_label(&labels, "label", monitor->label);
	return labels;
}

static void write_sample(const struct sample *sample, bool value)
{
	fprintf(sample->file, "%s{%s} %d\n", sample->name, sample->labels, value);
}

static void write_labelled(struct sample sample, const char *label, const char *text, bool value)
{
	add_label(&sample.labels, label, text);
	write_sample(&sample, value);
}

static void write_up(struct sample sample, const struct monitor *monitor)
{
	write_sample(&sample, monitor->online);
}

static void write_info(struct sample sample, const struct monitor *monitor)
{
	add_label(&sample.labels, "model", monitor->model);
	write_labelled(sample, "serial", monitor->serial, true);
}

/* All else that was last seen of an offline display is out of date, but many are silent while off. */
static void write_power(struct sample sample, const struct monitor *monitor)
{
	struct control power = control_named("power_mode");

	if (monitor->online ? monitor->power < 0 : monitor->power != NECMON_POWER_OFF)
		return;
	for (const struct necmon_name *mode = power.spec.names; mode->name; mode++)
		write_labelled(sample, "mode", mode->name, mode->value == monitor->power);
}

static void write_input(struct sample sample, const struct monitor *monitor)
{
	struct control input = control_named("input");

	if (monitor->online && monitor->input >= 0)
		write_labelled(sample, "input", value_format(&input, monitor->input), true);
}

/* A fault that has no name appears only while it lasts, as its code. */
static void write_faults(struct sample sample, const struct monitor *monitor)
{
	const char *words = text_format(" %s ", monitor->diagnosis);

	if (!monitor->online || !*monitor->diagnosis)
		return;
	for (unsigned int code = 1; code <= UINT8_MAX; code++) {
		const void *mark = text_mark();
		const char *name = necmon_fault_name(code), *word = name ?: text_format("%u", code);
		bool present = strstr(words, text_format(" %s ", word));

		if (name || present)
			write_labelled(sample, "fault", word, present);
		text_release(mark);
	}
}

static const struct {
	const char *name;
	const char *help;
	void (*write)(struct sample sample, const struct monitor *monitor);
} monitor_gauges[] = {
	{ "necmon_monitor_up", "Whether the display answers.", write_up },
	{ "necmon_monitor_info", "The display's model and serial number.", write_info },
	{ "necmon_monitor_power", "Whether the display is in this power mode.", write_power },
	{ "necmon_monitor_input", "The display's input.", write_input },
	{ "necmon_monitor_fault", "Whether the display reports this fault.", write_faults },
};

static void write_monitors(FILE *file, const struct metrics *metrics)
{
	for (size_t i = 0; i < ARRAY_SIZE(monitor_gauges); i++) {
		metrics_write_heading(file, monitor_gauges[i].name, "gauge",
				      monitor_gauges[i].help);
		for (int j = 0; j < metrics->monitor_count; j++) {
			const struct monitor *monitor = &metrics->monitors[j];
			struct sample sample = { file, monitor_gauges[i].name,
						 metrics_monitor_labels(monitor) };

			monitor_gauges[i].write(sample, monitor);
		}
	}
}

static void write_buses(FILE *file, const struct metrics *metrics)
{
	const struct bus_metrics *end = metrics->buses + metrics->bus_count;

	metrics_write_heading(file, "necmon_bus_info", "gauge", "The bus's port or LAN address.");
	for (const struct bus_metrics *each = metrics->buses; each < end; each++) {
		struct sample sample = { file, "necmon_bus_info",
					 text_format("bus=\"%d\"", each->bus.number) };

		write_labelled(sample, "port", bus_endpoint(&each->bus), true);
	}
	for (int i = 0; i < NECMON_STATS; i++) {
		const char *name = text_format("necmon_bus_%s_total", stat_names[i]);

		metrics_write_heading(file, name, "counter",
				      text_format("The bus's file statistics/%s.", stat_names[i]));
		for (const struct bus_metrics *each = metrics->buses; each < end; each++)
			fprintf(file, "%s{bus=\"%d\"} %" PRIu64 "\n", name, each->bus.number,
				each->stats[i]);
	}
}

static void write_metrics(FILE *file, const struct metrics *metrics)
{
	metrics_write_heading(file, "necmon_buses", "gauge", "How many ports are attached.");
	fprintf(file, "necmon_buses %d\n", metrics->bus_count);
	if (metrics->monitor_count)
		write_monitors(file, metrics);
	if (metrics->bus_count)
		write_buses(file, metrics);
}

/* Leaves out a bus that is detached meanwhile. */
static int collect_buses(const char *name, struct metrics *metrics)
{
	struct bus *buses = NULL;
	int err = 0, count = name ? buses_find(name, &buses) : ipc_list_buses(&buses);

	if (count < 1)
		return name ? count : fail_if(NULL, count, NULL);
	metrics->buses = text_buffer(count * sizeof(*metrics->buses));
	for (int i = 0; i < count && !err; i++) {
		struct bus_metrics *each = &metrics->buses[metrics->bus_count];

		each->bus = buses[i];
		err = ipc_get_stats(buses[i].number, each->stats);
		if (!err)
			metrics->bus_count++;
		else if (err == -ENODEV && !name)
			err = 0;
	}
	free(buses);
	return fail_if(NULL, err, NULL);
}

static int collect(const char *name, struct metrics *metrics)
{
	int count, err = collect_buses(name, metrics);

	if (err || !metrics->bus_count)
		return err;
	count = ipc_list_monitors(name ? metrics->buses->bus.number : ANY_BUS, &metrics->monitors);
	metrics->monitor_count = MAX(count, 0);
	return fail_if(NULL, MIN(count, 0), NULL);
}

static int write_file(const char *path, const struct metrics *metrics)
{
	char *text = NULL;
	const char *why;
	size_t size;
	FILE *stream = open_memstream(&text, &size);
	int err;

	if (stream)
		write_metrics(stream, metrics);
	if (!stream || fclose(stream)) {
		err = fail_if(NULL, -ENOMEM, NULL);
	} else {
		err = file_replace(path, text, &why);
		if (err)
			fail_report(NULL, err, "%s", why);
	}
	free(text);
	return err;
}

static int run_metrics(const struct args *args)
{
	const char *path = option(args, &opt_output);
	struct metrics metrics = {};
	int err;

	if (report_is_json())
		return fail_usage("metrics has Prometheus's format; for JSON, use list or status");
	if (path && !*path)
		return fail_usage("--output needs its FILE");
	err = collect(option(args, &opt_bus), &metrics);
	/* Without the module or the bus too: the old file would go on saying that all is well. */
	if (path && (!err || err == -ENOPKG || err == -ENODEV || err == -EPERM))
		err = write_file(path, &metrics) ?: err;
	else if (!err)
		write_metrics(stdout, &metrics);
	free(metrics.monitors);
	return err;
}

const struct subcommand cmd_metrics = {
	.name = "metrics",
	.summary = "print metrics for Prometheus",
	.help = "Print the state of each display and the counters of each bus, in Prometheus's\n"
		"text format. Nothing is sent: the values are those that polling last saw.\n"
		"necmon-metrics.timer runs this for node exporter's textfile collector:\n\n"
		"  necctl metrics --output /var/lib/prometheus/node-exporter/necmon.prom",
	.options = OPTIONS(&opt_bus, &opt_output),
	.run = run_metrics,
};
