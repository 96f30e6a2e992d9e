// SPDX-License-Identifier: GPL-2.0
/* The displays that are kept: when each is checked, and what became of its last check. */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/buses.h"
#include "base/interrupt.h"
#include "base/label.h"
#include "base/report.h"
#include "keep/keep.h"
#include "metrics/metrics.h"
#include "transport/tunables.h"

#define METRIC "necmon_monitor_as_wanted"

/* A udev rule gives a display its label just after it has appeared. */
#define NEW_DELAY_MS 1000
/* At boot the buses may come later than we do. */
#define MISSING_DELAY_MS 10000

/* Each further retry waits twice as long, up to KEEP_PERIOD_MS. */
#define FIRST_RETRY_MS 10000LL

/*
 * A display may undo a correction by itself, as by going back to standby without a signal. So after
 * this many in a row, each within CALM_MS of the last, its changes are answered less and less often.
 */
#define PROMPT_CORRECTIONS 8
#define CALM_MS		   180000

/* Routine checks keep to about a tenth of a line's time: after each, it rests nine times as long. */
#define REST_FACTOR 9

/*
 * A check has one request waiting at a time, and other programs' reads queue behind it. With two, a
 * changed input need not wait for a routine check. Those of busy or offline displays do not count.
 */
#define CHECKS_PER_BUS 2

/* How often to ask which displays have become busy, while a check waits for its turn. */
#define TURN_MS 500

enum cause {
	CAUSE_ROUTINE,
	CAUSE_RETRY,
	CAUSE_CHANGE,
};

/*
 * @monitor: absent if the file names a label or an ID that no display has
 * @listed: the last look at the driver's list found it
 * @power: as from check_wanted_power()
 * @as_wanted: 1 or 0; -1 until the first check has ended
 * @announced: the log says that it is as wanted, and has no failure since
 * @due_ms, @cause: of the next check
 * @changed: it has changed since its last check began
 * @failures: how many checks in a row have failed
 * @corrections: how many changes in a row have led to a correction or a failure
 * @corrected_ms: when the last of those checks ended
 * @check: the one that is running, if its @pid is not 0. @errors is a file with its standard error.
 * @last_errors, @complete_errors: those of the last check, and of the last that was complete; or NULL
 */
struct display {
	struct display *next;
	struct monitor monitor;
	bool listed;
	int power;
	int as_wanted;
	bool announced;
	long long due_ms;
	enum cause cause;
	bool changed;
	unsigned int failures;
	unsigned int corrections;
	long long corrected_ms;
	struct {
		pid_t pid;
		int errors;
		enum cause cause;
		long long started_ms;
	} check;
	char *last_errors;
	char *complete_errors;
};

static struct display *displays;

/* By bus: no routine check starts before this time. */
static long long rest_until_ms[NECMON_BUSES_MAX];

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare
#define for_each_display(each) for (struct display *each = displays; each; each = each->next)

/* time() may lag behind a timer that has expired. */
static time_t wall_clock(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	return now.tv_sec;
}

static long long retry_ms(unsigned int failures)
{
	return MIN(FIRST_RETRY_MS << MIN(failures - 1, 16), KEEP_PERIOD_MS);
}

static void schedule_check(struct display *display, long long due_ms, enum cause cause)
{
	/* One that is due already may be waiting for its bus to rest. */
	if (due_ms <= MAX(display->due_ms, monotonic_ms()))
		display->cause = MAX(display->cause, cause);
	display->due_ms = MIN(display->due_ms, due_ms);
}

static void check_afresh(struct display *display, long long delay_ms)
{
	display->failures = 0;
	display->corrections = 0;
	schedule_check(display, monotonic_ms() + delay_ms, CAUSE_RETRY);
}

static void answer_change(struct display *display)
{
	long long due_ms = monotonic_ms();

	if (due_ms - display->corrected_ms > CALM_MS)
		display->corrections = 0;
	if (display->corrections > PROMPT_CORRECTIONS) {
		due_ms = MAX(due_ms, display->corrected_ms +
					     retry_ms(display->corrections - PROMPT_CORRECTIONS));
		if (display->as_wanted > 0)
			report_note("%s keeps changing, so it is corrected less often",
				    monitor_title(&display->monitor));
		display->as_wanted = 0;
	}
	schedule_check(display, due_ms, CAUSE_CHANGE);
}

static struct display *find_display(const struct monitor *monitor)
{
	for_each_display(display) {
		const struct monitor *own = &display->monitor;

		if (own->bus == monitor->bus && own->id == monitor->id &&
		    (own->id || !strcmp(own->label, monitor->label)))
			return display;
	}
	return NULL;
}

void site_changed(const struct monitor *monitor)
{
	struct display *display = find_display(monitor);

	if (display)
		display->changed = true;
}

void site_check_all(void)
{
	for_each_display(display)
		check_afresh(display, 0);
}

static bool has_line(const char *text, const char *line)
{
	return text && strstr(text_format("\n%s\n", text), text_format("\n%s\n", line));
}

static void keep_text(char **kept, const char *text)
{
	free(*kept);
	*kept = text ? strdup(text) : NULL;
}

/* A check while the display is off or silent tells nothing new of what it lacks or refuses. */
static void print_new_errors(struct display *display, const char *errors, bool is_complete)
{
	char *rest = text_format("%s", errors);
	const char *line;

	while ((line = strsep(&rest, "\n"))) {
		/* In one write, since checks print too. musl's fprintf() would make several. */
		if (*line && !has_line(display->last_errors, line) &&
		    !has_line(display->complete_errors, line))
			fputs(text_format("%s\n", line), stderr);
	}
	keep_text(&display->last_errors, errors);
	if (is_complete)
		keep_text(&display->complete_errors, errors);
}

static void end_check(struct display *display, int result, const char *errors)
{
	long long now = monotonic_ms(), started_ms = display->check.started_ms;

	display->check.pid = 0;
	print_new_errors(display, errors, result & CHECK_COMPLETE);
	display->as_wanted = !(result & (CHECK_FAILED | CHECK_SWITCHED_ON));
	if (display->as_wanted && !display->announced)
		report_line("%s is as wanted", monitor_title(&display->monitor));
	display->announced = !(result & CHECK_FAILED) && (display->announced || display->as_wanted);
	if (display->check.cause == CAUSE_ROUTINE && result & CHECK_COMPLETE)
		rest_until_ms[display->monitor.bus] = now + REST_FACTOR * (now - started_ms);
	if (result & (CHECK_FAILED | CHECK_CHANGED)) {
		display->corrections += display->check.cause == CAUSE_CHANGE;
		display->corrected_ms = now;
	}
	if (result & CHECK_FAILED)
		schedule_check(display, now + retry_ms(++display->failures), CAUSE_RETRY);
	else if (result & CHECK_SWITCHED_ON)
		display->changed = true;
	else
		display->failures = 0;
	if (!(result & CHECK_FAILED))
		schedule_check(display, started_ms + KEEP_PERIOD_MS, CAUSE_ROUTINE);
}

static const char *read_errors(int fd)
{
	size_t size = MAX(lseek(fd, 0, SEEK_END), 0);
	char *text = text_buffer(size + 1);

	return pread(fd, text, size, 0) < 0 ? "" : text;
}

static void reap_check(struct display *display)
{
	const char *errors;
	int status;

	if (waitpid(display->check.pid, &status, WNOHANG) <= 0)
		return;
	errors = read_errors(display->check.errors);
	close(display->check.errors);
	if (!WIFEXITED(status))
		text_add(&errors, "necctl: %s: its check ended early: %s\n",
			 monitor_title(&display->monitor), strsignal(WTERMSIG(status)));
	end_check(display, WIFEXITED(status) ? WEXITSTATUS(status) : CHECK_FAILED, errors);
}

static const char *explain_missing(const struct monitor *monitor)
{
	return text_format("necctl: no display has %s; see 'necctl list'",
			   monitor->id ? text_format("the ID %u", monitor->id) :
					 text_format("the label %s", monitor->label));
}

static void start_check(const struct wanted *wanted, struct display *display)
{
	pid_t pid, parent = getpid();
	int errors;

	display->check.cause = display->cause;
	display->check.started_ms = monotonic_ms();
	display->cause = CAUSE_ROUTINE;
	display->due_ms = LLONG_MAX;
	if (display->monitor.absent) {
		end_check(display, CHECK_FAILED, explain_missing(&display->monitor));
		return;
	}
	errors = memfd_create("errors", MFD_CLOEXEC);
	pid = errors < 0 ? -1 : fork();
	if (!pid) {
		/* The socket is the parent's, and so would its replies be. */
		ipc_close();
		if (prctl(PR_SET_PDEATHSIG, SIGTERM) || getppid() != parent ||
		    dup2(errors, STDERR_FILENO) < 0)
			_exit(CHECK_FAILED);
		_exit(check_display(wanted, &display->monitor, display->power));
	}
	if (pid < 0) {
		end_check(display, CHECK_FAILED,
			  text_format("necctl: %s: cannot start a check: %s",
				      monitor_title(&display->monitor), strerror(errno)));
		close(errors);
		return;
	}
	display->check.pid = pid;
	display->check.errors = errors;
}

static void drop_unlisted(void)
{
	for (struct display **link = &displays, *display; (display = *link);) {
		if (display->listed) {
			link = &display->next;
			continue;
		}
		*link = display->next;
		/* Not SIGKILL: it may have something to put back. */
		if (display->check.pid) {
			kill(display->check.pid, SIGTERM);
			while (waitpid(display->check.pid, NULL, 0) < 0 && errno == EINTR)
				;
			close(display->check.errors);
		}
		free(display->last_errors);
		free(display->complete_errors);
		free(display);
	}
}

void site_clear(void)
{
	for_each_display(display)
		display->listed = false;
	drop_unlisted();
}

static struct display *add_display(const struct monitor *monitor)
{
	struct display **link = &displays;

	while (*link)
		link = &(*link)->next;
	*link = malloc(sizeof(**link));
	if (!*link)
		return NULL;
	**link = (struct display){ .monitor = *monitor,
				   .as_wanted = monitor->absent ? 0 : -1,
				   .due_ms = LLONG_MAX };
	check_afresh(*link, monitor->absent ? MISSING_DELAY_MS : NEW_DELAY_MS);
	return *link;
}

static void list_display(const struct profile *profile, const struct monitor *monitor)
{
	struct display *display = find_display(monitor);
	int power = check_wanted_power(profile, monitor, wall_clock());
	bool is_other = display && (strcmp(display->monitor.serial, monitor->serial) != 0 ||
				    strcmp(display->monitor.model, monitor->model) != 0 ||
				    strcmp(display->monitor.label, monitor->label) != 0);

	if (is_other) {
		display->announced = false;
		keep_text(&display->last_errors, NULL);
		keep_text(&display->complete_errors, NULL);
	}
	if (display && (is_other || display->power != power))
		check_afresh(display, 0);
	display = display ?: add_display(monitor);
	if (!display)
		return;
	display->monitor = *monitor;
	display->power = power;
	display->listed = true;
}

static const struct bus *find_bus(const struct bus *buses, int count, int number)
{
	for (int i = 0; i < count; i++) {
		if (buses[i].number == number)
			return &buses[i];
	}
	return NULL;
}

/* Returns false if the driver cannot be asked. The displays that the file names are missing then. */
static bool list_displays(const struct wanted *wanted, const struct bus *buses, int bus_count)
{
	const struct profile *profile = &wanted->profile;
	struct ids named = profile_ids(profile), found = {};
	struct monitor *monitors;
	struct labels labels = {};
	int count = ipc_list_monitors(ANY_BUS, &monitors);
	const char *label;

	for_each_display(display)
		display->listed = false;
	for (int i = 0; i < count; i++) {
		const struct bus *bus = find_bus(buses, bus_count, monitors[i].bus);

		labels_add(&labels, monitors[i].label);
		if (wanted->bus && !(bus && buses_match_name(bus, wanted->bus)))
			continue;
		ids_add(&found, monitors[i].id);
		if (profile_covers(profile, &monitors[i]))
			list_display(profile, &monitors[i]);
	}
	free(monitors);
	for (unsigned int i = 0; i < named.count; i++) {
		if (!ids_has(&found, named.id[i]))
			list_display(profile,
				     &(struct monitor){ ANY_BUS, named.id[i], .absent = true });
	}
	for (size_t i = 0; (label = profile_label(profile, i)); i++) {
		struct monitor missing = { ANY_BUS, .absent = true };

		snprintf(missing.label, sizeof(missing.label), "%s", label);
		if (!labels_has(&labels, label))
			list_display(profile, &missing);
	}
	drop_unlisted();
	return count >= 0 && bus_count >= 0;
}

static long long start_time(const struct display *display)
{
	if (display->check.pid)
		return LLONG_MAX;
	if (display->cause != CAUSE_ROUTINE)
		return display->due_ms;
	return MAX(display->due_ms, rest_until_ms[display->monitor.bus]);
}

static bool has_turn(const struct display *display, const struct bus *bus)
{
	int running = 0;

	for_each_display(other) {
		if (bus && other->check.pid && other->monitor.bus == bus->number &&
		    other->monitor.online && !ids_has(&bus->busy, other->monitor.id))
			running++;
	}
	return running < (display->cause == CAUSE_ROUTINE ? 1 : CHECKS_PER_BUS);
}

/* Of the checks that may start now, the one that has been due for longest; or NULL. */
static struct display *next_to_check(const struct bus *buses, int bus_count)
{
	struct display *first = NULL;
	long long now = monotonic_ms();

	for_each_display(display) {
		if (start_time(display) <= now && (!first || display->due_ms < first->due_ms) &&
		    has_turn(display, find_bus(buses, bus_count, display->monitor.bus)))
			first = display;
	}
	return first;
}

long long site_update(const struct wanted *wanted)
{
	long long wait_ms = KEEP_PERIOD_MS;
	struct display *next;
	struct bus *buses;
	int bus_count = ipc_list_buses(&buses);

	for_each_display(display) {
		if (display->check.pid)
			reap_check(display);
		if (display->changed && !display->check.pid) {
			display->changed = false;
			answer_change(display);
		}
	}
	if (!list_displays(wanted, buses, bus_count))
		wait_ms = KEEP_DRIVER_RETRY_MS;
	while (!interrupt_pending() && (next = next_to_check(buses, bus_count)))
		start_check(wanted, next);
	free(buses);

	for_each_display(display) {
		long long left_ms = start_time(display) - monotonic_ms();

		wait_ms = MIN(wait_ms, left_ms > 0 ? left_ms : TURN_MS);
	}
	return wait_ms;
}

/* Minute by minute, so that summer time needs no rule of its own. */
time_t site_next_edge(const struct profile *profile)
{
	time_t now = wall_clock(), when = now - now % 60;

	for (; when < now + KEEP_PERIOD_MS / 1000 - 60; when += 60) {
		for_each_display(display) {
			if (check_wanted_power(profile, &display->monitor, when) != display->power)
				return when;
		}
	}
	return when;
}

void site_write_metrics(FILE *file)
{
	metrics_write_heading(file, METRIC, "gauge",
			      "Whether the display's last check left it as the profile says.");
	for_each_display(display) {
		if (display->as_wanted >= 0)
			fprintf(file, METRIC "{%s} %d\n", metrics_monitor_labels(&display->monitor),
				display->as_wanted);
	}
}
