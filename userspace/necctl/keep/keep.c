// SPDX-License-Identifier: GPL-2.0
/* keep: the loop that waits for the driver's events, for signals and for the clock. */
#include "keep/keep.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/buses.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/report.h"
#include "subcommands.h"

#define METRICS_RETRY_MS 60000

static const struct option_spec opt_metrics = { "metrics", "FILE",
						"tell Prometheus which displays are as wanted",
						.is_path = true, .choices = COMPLETE_FILES };

enum {
	FD_EVENTS,
	FD_SIGNALS,
	FD_CLOCK,
	FDS
};

/*
 * @path: NULL without --metrics
 * @text: what was last written or tried, or NULL
 * @due_ms: when to write it again even if it is the same, so that its age shows that we are alive
 * @err: how the last write ended
 */
struct metrics_file {
	const char *path;
	char *text;
	long long due_ms;
	int err;
};

/* Only of the displays that are there now. A check tells of those that come later. */
static int fail_if_refused(const struct wanted *wanted)
{
	struct monitor *monitors;
	int err = 0, count = ipc_list_monitors(ANY_BUS, &monitors);

	for (int i = 0; i < count; i++) {
		const char *why = check_why_refused(wanted, &monitors[i]);
		struct bus bus;

		if (why && (!wanted->bus || (!ipc_get_bus(monitors[i].bus, &bus) &&
					     buses_match_name(&bus, wanted->bus))))
			err = fail_usage("%s: %s", monitor_title(&monitors[i]), why);
	}
	free(monitors);
	return err;
}

/* After a failure, @wanted is as it was. */
static int load(const char *path, struct wanted *wanted)
{
	struct wanted loaded = { .bus = wanted->bus };
	int err = profile_load(path, &loaded.profile);

	if (!err && profile_has_gaps(&loaded.profile))
		err = fail_usage("an incomplete dump cannot be kept");
	err = err ?: fail_if_refused(&loaded);
	profile_free(err ? &loaded.profile : &wanted->profile);
	if (!err)
		*wanted = loaded;
	return err;
}

/* SIGCHLD only has to end the wait. */
static void read_signal(int fd, const char *path, struct wanted *wanted)
{
	struct signalfd_siginfo info;

	if (read(fd, &info, sizeof(info)) != sizeof(info) || info.ssi_signo != SIGHUP)
		return;
	if (load(path, wanted)) {
		report_note("%s is not taken, and the last good file stays in force", path);
		return;
	}
	report_line("%s was read again", path);
	site_check_all();
}

/* Returns 0, or a negative errno if no more will come. New and removed displays show in the list. */
static int read_event(void)
{
	struct event event;
	int err = event_receive(&event);

	if (err == -ENOBUFS)
		site_check_all();
	else if (!err && event.monitor.id && event.change != NECMON_EVENT_DIAGNOSIS)
		site_changed(&event.monitor);
	return err == -ENOBUFS || err == -ENOMSG || err == -EINTR ? 0 : err;
}

/* Returns a descriptor, or a negative errno. @before is what it last returned, or 0. */
static int subscribe(int before)
{
	int fd = event_subscribe();

	if (fd >= 0)
		site_check_all();
	else if (fd != before && fd != -EINTR)
		report_note("waiting: %s", fail_explain(NULL, fd));
	return fd;
}

/* Returns in how many ms to call it again at the latest. */
static long long update_metrics(struct metrics_file *file)
{
	char *text = NULL;
	const char *why;
	size_t size;
	FILE *stream = file->path && !interrupt_pending() ? open_memstream(&text, &size) : NULL;

	if (!stream)
		return KEEP_PERIOD_MS;
	site_write_metrics(stream);
	if (!fclose(stream) && text &&
	    (monotonic_ms() >= file->due_ms || !file->text || strcmp(text, file->text) != 0)) {
		int err = file_replace(file->path, text, &why);

		if (err && err != file->err)
			report_note("%s", why);
		file->err = err;
		file->due_ms = monotonic_ms() + (err ? METRICS_RETRY_MS : KEEP_PERIOD_MS);
	}
	free(file->text);
	file->text = text;
	return MAX(file->due_ms - monotonic_ms(), 1);
}

/* @fd becomes readable at that time, or when the clock is stepped. Setting it makes it unreadable. */
static void set_alarm(int fd, time_t when)
{
	struct itimerspec alarm = { .it_value = { when } };

	timerfd_settime(fd, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &alarm, NULL);
}

static void run_loop(const struct args *args, struct wanted *wanted, struct pollfd *fds)
{
	struct metrics_file metrics = { option(args, &opt_metrics) };
	int *events = &fds[FD_EVENTS].fd;

	*events = subscribe(0);
	while (!interrupt_pending()) {
		const void *mark = text_mark();
		/* There event_receive() itself waits for a moment, and looks for new buses. */
		bool always_receives = *events >= 0 && ipc_in_container();
		long long wait_ms, metrics_ms;

		/* The time zone may have changed. */
		tzset();
		wait_ms = site_update(wanted);
		metrics_ms = update_metrics(&metrics);
		wait_ms = MIN(MIN(wait_ms, metrics_ms),
			      *events < 0 ? KEEP_DRIVER_RETRY_MS : INT_MAX);
		set_alarm(fds[FD_CLOCK].fd, site_next_edge(&wanted->profile));
		interrupt_poll(fds, FDS, always_receives ? 0 : (int)wait_ms);

		if (fds[FD_SIGNALS].revents)
			read_signal(fds[FD_SIGNALS].fd, args->words[0], wanted);
		if (*events < 0 || ((fds[FD_EVENTS].revents || always_receives) && read_event()))
			*events = subscribe(*events);
		text_release(mark);
	}
	site_clear();
	free(metrics.text);
	interrupt_clear();
	report_clear_status();
}

static int keep(const struct args *args)
{
	struct pollfd fds[FDS] = { [0 ... FDS - 1] = { .events = POLLIN } };
	struct wanted wanted = { .bus = option(args, &opt_bus) };
	sigset_t signals;
	int err;

	if (report_is_json())
		return fail_usage("keep has no JSON; use --metrics");
	if (!strcmp(args->words[0], "-"))
		return fail_usage("keep needs a file that it can read again, not standard input");
	if (option(args, &opt_metrics) && !*option(args, &opt_metrics))
		return fail_usage("--metrics needs its FILE");
	/* Even on a bus that trusts acknowledgments: "as wanted" has to be true. */
	ipc_set_verify(NECMON_F_VERIFY);
	setlinebuf(stdout);
	/* If our parent ignores it, we could not learn how a check has ended. */
	signal(SIGCHLD, SIG_DFL);
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGHUP);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	fds[FD_SIGNALS].fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	fds[FD_CLOCK].fd = timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC);
	if (fds[FD_SIGNALS].fd < 0 || fds[FD_CLOCK].fd < 0)
		return fail(-EIO, "cannot wait for signals and the clock: %s", strerror(errno));

	err = load(args->words[0], &wanted);
	if (!err)
		run_loop(args, &wanted, fds);
	profile_free(&wanted.profile);
	return err;
}

const struct subcommand cmd_keep = {
	.name = "keep",
	.usage = "FILE",
	.summary = "keep displays as a profile says",
	.help = "Restore a profile now, whenever a display appears or changes its power or input,\n"
		"and every 15 minutes; and switch displays on and off at their power_hours. It\n"
		"writes only what differs, and never saves. SIGHUP reads FILE again. For example:\n\n"
		"  [all]\n"
		"  input = hdmi\n"
		"  power_hours = 07:30-22:00 mon-fri, 09:00-01:00 sat\n"
		"  [monitor lobby]\n"
		"  backlight = 60\n\n"
		"necmon-keep.service runs this on /etc/necmon-site.ini.",
	.options = OPTIONS(&opt_bus, &opt_metrics),
	.min = 1,
	.max = 1,
	.verbatim = true,
	.choices = { COMPLETE_FILES },
	.run = keep,
};
