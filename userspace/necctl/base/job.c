// SPDX-License-Identifier: GPL-2.0
#include <pthread.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/job.h"
#include "base/report.h"

/* A busy display is tried once a second, so this many are enough to fill the fastest line. */
#define RUNNING_MAX 16

/* How long the driver waits for a busy display. */
#define BUSY_MAX_MS 120000

/* How often the progress is shown, and the driver is asked which displays have become busy. */
#define TICK_MS 250

/* The default differs between C libraries from 128 KiB to 8 MiB. */
#define STACK_SIZE (512 << 10)

enum task_state {
	TASK_NEW, /* it has no thread yet */
	TASK_WAITING, /* it has a request, and waits for its turn */
	TASK_RUNNING,
	TASK_NO_THREAD, /* none could be had, so the main thread runs it after the others */
	TASK_DONE,
};

/*
 * @next: the next task on the same bus
 * @sleeps: it waits for something other than the line
 * @sent: how many requests it has made
 * @expected: how many it thinks that it will have made in the end
 * @what: its present step, or ""
 */
struct task {
	const struct monitor *monitor;
	struct bus_tasks *on_bus;
	struct task *next;
	enum task_state state;
	pthread_cond_t turn;
	struct report_part report;
	int err;
	bool sleeps;
	size_t sent;
	size_t expected;
	char what[48];
};

/*
 * The tasks on one bus.
 * @bus: as last read from the driver
 * @answered: how many of their requests have ended
 * @answered_ms: when the last of those did, or else when the job began
 * @busy_ms: since when all that are left have been waiting for busy displays; or 0
 */
struct bus_tasks {
	struct bus bus;
	struct task *first;
	size_t answered;
	long long answered_ms;
	long long busy_ms;
};

/* A task for a whole bus, such as a broadcast, waits for every busy display. */
static bool task_is_busy(const struct task *task)
{
	const struct ids *busy = &task->on_bus->bus.busy;

	return task->monitor->id ? ids_has(busy, task->monitor->id) : busy->count;
}

/*
 * Returns the new or waiting task that is to run now, or NULL.
 *
 * A line carries one request at a time, so queueing more would only make other programs wait. The
 * turn goes to the first task whose display is not busy, one request at a time. When only busy
 * displays are left, several tasks send at once, and the driver serves each as it gets ready.
 *
 * A task for the whole bus starts when all before it are done.
 */
static struct task *next_task(const struct bus_tasks *on_bus)
{
	struct task *ready = NULL, *busy = NULL;
	bool is_first = true;
	int running = 0;

	for (struct task *task = on_bus->first; task; task = task->next) {
		bool may_start = task->monitor->id || is_first;

		if (task->state == TASK_DONE || task->state == TASK_NO_THREAD)
			continue;
		is_first = false;
		if (task->sleeps)
			continue;
		if (task->state == TASK_RUNNING && !task_is_busy(task))
			return NULL;
		if (task->state == TASK_RUNNING)
			running++;
		else if (may_start && task_is_busy(task))
			busy = busy ?: task;
		else if (may_start)
			ready = ready ?: task;
	}
	return ready ?: running < RUNNING_MAX ? busy : NULL;
}

static bool has_several_tasks_left(const struct bus_tasks *on_bus)
{
	int left = 0;

	for (const struct task *task = on_bus->first; task && left < 2; task = task->next)
		left += task->state != TASK_DONE;
	return left > 1;
}

static size_t requests_left(const struct task *task)
{
	return MAX(task->expected, task->sent + 1) - task->sent;
}

/* A task that has not begun is taken to be like the last that succeeded, or else like the first. */
static size_t bus_requests_left(const struct bus_tasks *on_bus)
{
	size_t left = 0, usual = 0;

	for (const struct task *task = on_bus->first; task; task = task->next) {
		if (task->state == TASK_DONE) {
			usual = !task->err && task->sent ? task->sent : usual;
		} else if (task->state == TASK_NEW) {
			left += task->monitor->absent ? 0 : usual ?: 1;
		} else {
			usual = usual ?: task->sent + requests_left(task);
			left += requests_left(task);
		}
	}
	return left;
}

/* The pace so far, which includes retries and other programs' requests, predicts the rest. */
static long long bus_ms_left(const struct bus_tasks *on_bus, long long started_ms)
{
	long long each = (on_bus->answered_ms - started_ms + bus_request_ms(&on_bus->bus)) /
			 (long long)(on_bus->answered + 1);
	long long left = (long long)bus_requests_left(on_bus);

	return left ? left * each - MIN(monotonic_ms() - on_bus->answered_ms, each) : 0;
}

static bool waits_for_busy(const struct bus_tasks *on_bus)
{
	for (const struct task *task = on_bus->first; task; task = task->next) {
		if (task->state != TASK_DONE && !task_is_busy(task))
			return false;
	}
	return true;
}

/* Returns since when every bus that has work left has been waiting for busy displays, or 0. */
static long long busy_since(const struct task *tasks, int count)
{
	long long since = 0;
	bool any_works = false;

	for (int i = 0; i < count; i++) {
		struct bus_tasks *on_bus = tasks[i].on_bus;

		if (tasks[i].state != TASK_RUNNING)
			continue;
		on_bus->busy_ms = waits_for_busy(on_bus) ? on_bus->busy_ms ?: monotonic_ms() : 0;
		any_works = any_works || !on_bus->busy_ms;
		since = MAX(since, on_bus->busy_ms);
	}
	return any_works ? 0 : since;
}

/* As "necmon0-3 (3 of 9), volume: 31%, about 40 s left". */
static void show_time_left(const struct task *tasks, int count, long long started_ms)
{
	long long now = monotonic_ms(), left = 0, busy_ms = busy_since(tasks, count);
	const struct task *shown = NULL;
	const char *line;
	int done = 0;

	for (int i = 0; i < count; i++) {
		done += tasks[i].state == TASK_DONE;
		if (tasks[i].state == TASK_RUNNING && !shown)
			shown = &tasks[i];
		if (&tasks[i] == tasks[i].on_bus->first)
			left = MAX(left, bus_ms_left(tasks[i].on_bus, started_ms));
	}
	if (!shown)
		return;
	line = monitor_title(shown->monitor);
	if (count > 1)
		text_add(&line, " (%d of %d)", done + 1, count);
	if (busy_ms) {
		progress_show("%s: waiting for a busy display, up to %s left", line,
			      progress_duration(busy_ms + BUSY_MAX_MS - now + left));
		return;
	}
	if (*shown->what)
		text_add(&line, ", %s", shown->what);
	progress_show("%s: %lld%%, about %s left", line,
		      100 * (now - started_ms) / (now - started_ms + left + 1),
		      progress_duration(left));
}

/*
 * @lock: held by whichever thread is running
 * @released: the tasks before this one are done, and their reports are out
 * @threads: how many threads there are, besides the main one
 * @idle: an eventfd that is signaled when that number falls to 0
 * @cancel: an eventfd that is signaled after Ctrl-C; only the main thread gets signals
 */
static struct {
	pthread_mutex_t lock;
	int (*visit)(const struct monitor *monitor, const void *context);
	const void *context;
	struct task *tasks;
	int count;
	struct bus_tasks *buses;
	int bus_count;
	int released;
	int threads;
	int idle;
	int cancel;
} job = { .lock = PTHREAD_MUTEX_INITIALIZER };

static __thread struct task *current;

static void release_reports(void)
{
	for (; job.released < job.count; job.released++) {
		report_release(&job.tasks[job.released].report);
		if (job.tasks[job.released].state != TASK_DONE)
			break;
	}
}

static void run_task(struct task *task)
{
	const void *mark = text_mark();

	current = task;
	task->state = TASK_RUNNING;
	report_hold(&task->report);
	task->err = job.visit(task->monitor, job.context);
	report_hold(NULL);
	text_release(mark);
	current = NULL;
	task->state = TASK_DONE;
	release_reports();
}

static void *task_thread(void *argument);

static bool start_thread(struct task *task)
{
	pthread_attr_t attributes;
	sigset_t all, before;
	pthread_t thread;
	int err;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_SIZE);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	sigfillset(&all);
	/* A closed pipe is to end the program, whichever thread prints. */
	sigdelset(&all, SIGPIPE);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	err = pthread_create(&thread, &attributes, task_thread, task);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	pthread_attr_destroy(&attributes);
	job.threads += !err;
	return !err;
}

/* If the bus is gone, the tasks' own requests report that. */
static void read_bus(struct bus_tasks *on_bus)
{
	if (ipc_get_bus(on_bus->bus.number, &on_bus->bus))
		on_bus->bus.busy.count = 0;
}

static void give_turns(const struct bus_tasks *on_bus)
{
	struct task *task;

	while (!interrupt_pending() && (task = next_task(on_bus))) {
		bool has_thread = task->state != TASK_NEW || start_thread(task);

		task->state = has_thread ? TASK_RUNNING : TASK_NO_THREAD;
		pthread_cond_signal(&task->turn);
	}
}

static void wait_for_turn(void)
{
	if (!has_several_tasks_left(current->on_bus))
		return;
	read_bus(current->on_bus);
	current->state = TASK_WAITING;
	give_turns(current->on_bus);
	while (current->state != TASK_RUNNING && !interrupt_pending())
		pthread_cond_wait(&current->turn, &job.lock);
	current->state = TASK_RUNNING;
}

/* Lets the other threads run meanwhile. */
static void wait_for(int fd, int ms)
{
	struct pollfd fds[] = { { fd, POLLIN, 0 }, { job.cancel, POLLIN, 0 } };

	pthread_mutex_unlock(&job.lock);
	interrupt_poll(fds, ARRAY_SIZE(fds), ms);
	pthread_mutex_lock(&job.lock);
}

static void wait_for_reply(int fd)
{
	wait_for(fd, -1);
	current->sent++;
	current->on_bus->answered++;
	current->on_bus->answered_ms = monotonic_ms();
	current->on_bus->busy_ms = 0;
}

static void *task_thread(void *argument)
{
	static const struct ipc_hooks hooks = { wait_for_turn, wait_for_reply };
	struct task *task = argument;
	const struct bus_tasks *on_bus = task->on_bus;

	pthread_mutex_lock(&job.lock);
	ipc_set_hooks(&hooks);
	/* Unless displays are busy, one thread and one socket serve the whole bus. */
	do {
		run_task(task);
		task = next_task(on_bus);
	} while (task && task->state == TASK_NEW);
	ipc_close();
	give_turns(on_bus);
	if (!--job.threads)
		eventfd_write(job.idle, 1);
	pthread_mutex_unlock(&job.lock);
	return NULL;
}

void job_expect(size_t requests, const char *what)
{
	current->expected = current->sent + requests;
	snprintf(current->what, sizeof(current->what), "%s", what ?: "");
}

int job_sleep(int ms)
{
	if (!current)
		return interrupt_poll(NULL, 0, ms);
	current->sleeps = true;
	if (job.threads)
		give_turns(current->on_bus);
	wait_for(-1, ms);
	current->sleeps = false;
	return interrupt_pending() ? -EINTR : 0;
}

static void cancel_tasks(void)
{
	struct pollfd idle = { job.idle, POLLIN, 0 };

	eventfd_write(job.cancel, 1);
	for (int i = 0; i < job.count; i++)
		pthread_cond_signal(&job.tasks[i].turn);
	while (job.threads) {
		pthread_mutex_unlock(&job.lock);
		poll(&idle, 1, -1);
		pthread_mutex_lock(&job.lock);
	}
}

static void run_threads(void)
{
	long long started_ms = monotonic_ms();

	for (int i = 0; i < job.bus_count; i++) {
		job.buses[i].answered_ms = started_ms;
		read_bus(&job.buses[i]);
		give_turns(&job.buses[i]);
	}
	while (job.threads) {
		const void *mark = text_mark();

		wait_for(job.idle, TICK_MS);
		if (interrupt_pending())
			cancel_tasks();
		for (int i = 0; job.threads && i < job.bus_count; i++) {
			read_bus(&job.buses[i]);
			give_turns(&job.buses[i]);
		}
		show_time_left(job.tasks, job.count, started_ms);
		text_release(mark);
	}
}

static void add_task(struct task *task, const struct monitor *monitor)
{
	struct bus_tasks *on_bus = job.buses;
	struct task **link;

	while (on_bus->first && on_bus->bus.number != monitor->bus)
		on_bus++;
	job.bus_count += !on_bus->first;
	on_bus->bus.number = monitor->bus;
	for (link = &on_bus->first; *link;)
		link = &(*link)->next;
	*link = task;
	*task = (struct task){ monitor, on_bus, .turn = PTHREAD_COND_INITIALIZER };
}

static int run_tasks(const struct monitor *monitors)
{
	int err = 0;

	job.bus_count = 0;
	job.released = 0;
	for (int i = 0; i < job.count; i++)
		add_task(&job.tasks[i], &monitors[i]);
	release_reports();
	/* A script that reads one value does not pay for a thread and a second socket. */
	if (job.count > 1 || progress_has_terminal())
		run_threads();
	/* Tasks are also left after Ctrl-C, or if no thread could be had. */
	for (int i = 0; i < job.count; i++) {
		if (job.tasks[i].state != TASK_DONE)
			run_task(&job.tasks[i]);
		err = err ?: job.tasks[i].err;
	}
	return err;
}

int job_run(const struct monitor *monitors, int count,
	    int (*visit)(const struct monitor *monitor, const void *context), const void *context)
{
	int err;

	if (count < 1)
		return 0;
	pthread_mutex_lock(&job.lock);
	job.visit = visit;
	job.context = context;
	job.count = count;
	job.tasks = text_buffer(count * sizeof(*job.tasks));
	job.buses = text_buffer(count * sizeof(*job.buses));
	job.idle = eventfd(0, EFD_CLOEXEC);
	job.cancel = eventfd(0, EFD_CLOEXEC);
	if (job.idle >= 0 && job.cancel >= 0)
		err = run_tasks(monitors);
	else
		err = fail(-EIO, "cannot start the job: %s", strerror(errno));
	close(job.idle);
	close(job.cancel);
	pthread_mutex_unlock(&job.lock);
	return err;
}
