// SPDX-License-Identifier: GPL-2.0
/* A fortified siglongjmp() refuses to go to another stack. */
#undef _FORTIFY_SOURCE

#include <ucontext.h>

#include "kernel.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#else
#define __sanitizer_start_switch_fiber(fake, bottom, size)  ((void)(fake))
#define __sanitizer_finish_switch_fiber(fake, bottom, size) ((void)(bottom), (void)(size))
#endif

#define STACK_SIZE     (256 * 1024)
#define PREEMPT_ONE_IN 8

/* Late enough for a test to make up a time in the past. */
ktime_t virtual_time = 1000 * NSEC_PER_SEC;
struct task_struct *current;
u32 (*task_dice)(u32 limit);

static LIST_HEAD(timers); /* the soonest first */
static LIST_HEAD(ready);
static LIST_HEAD(spare);
static LIST_HEAD(flushers);

/* The scheduler runs on the program's own stack. */
static sigjmp_buf scheduler;
static const void *scheduler_stack;
static size_t scheduler_stack_size;

bool hrtimer_cancel(struct hrtimer *timer)
{
	if (!hrtimer_is_queued(timer))
		return false;
	list_del(&timer->node);
	return true;
}

void hrtimer_start(struct hrtimer *timer, ktime_t time, enum hrtimer_mode mode)
{
	struct hrtimer *later;

	hrtimer_cancel(timer);
	/* The kernel takes a negative delay for an overflow, and such a timer never expires. */
	if (mode == HRTIMER_MODE_REL)
		time = time < 0 ? KTIME_MAX : virtual_time + time;
	timer->expires = time;
	list_for_each_entry(later, &timers, node) {
		if (later->expires > time)
			break;
	}
	list_add_tail(&timer->node, &later->node);
}

static void run_next_timers(void)
{
	struct hrtimer *timer = list_first_entry_or_null(&timers, struct hrtimer, node);

	if (!timer || timer->expires == KTIME_MAX)
		kernel_bug("every task sleeps, and no timer will wake one");
	virtual_time = max(virtual_time, timer->expires);
	while (timer && timer->expires <= virtual_time) {
		hrtimer_cancel(timer);
		timer->function(timer);
		timer = list_first_entry_or_null(&timers, struct hrtimer, node);
	}
}

/* swapcontext() would make a system call each time, for the signal mask. */
static void switch_to_scheduler(void)
{
	void *fake_stack;

	if (!current || current->locks)
		kernel_bug("sleeping in a timer, or with a lock held");
	__sanitizer_start_switch_fiber(&fake_stack, scheduler_stack, scheduler_stack_size);
	if (!sigsetjmp(current->context, 0))
		siglongjmp(scheduler, 1);
	__sanitizer_finish_switch_fiber(fake_stack, &scheduler_stack, &scheduler_stack_size);
}

static void task_main(void)
{
	__sanitizer_finish_switch_fiber(NULL, &scheduler_stack, &scheduler_stack_size);
	for (;;) {
		current->function(current->data);
		current->function = NULL;
		list_add(&current->node, &spare);
		switch_to_scheduler();
	}
}

static void enter_new_stack(void)
{
	static ucontext_t start;

	getcontext(&start);
	start.uc_stack = (stack_t){ .ss_sp = current->stack, .ss_size = STACK_SIZE };
	makecontext(&start, task_main, 0);
	current->has_run = true;
	setcontext(&start);
}

static void switch_to(struct task_struct *task)
{
	void *fake_stack;

	current = task;
	__sanitizer_start_switch_fiber(&fake_stack, task->stack, STACK_SIZE);
	if (!sigsetjmp(scheduler, 0)) {
		if (current->has_run)
			siglongjmp(current->context, 1);
		enter_new_stack();
	}
	__sanitizer_finish_switch_fiber(fake_stack, NULL, NULL);
	current = NULL;
}

static void task_wake(struct task_struct *task)
{
	if (task->sleeping)
		list_add_tail(&task->node, &ready);
	task->sleeping = false;
}

static enum hrtimer_restart task_timeout(struct hrtimer *timer)
{
	task_wake(container_of(timer, struct task_struct, timeout));
	return HRTIMER_NORESTART;
}

struct task_struct *task_start(void (*function)(void *data), void *data)
{
	struct task_struct *task = list_first_entry_or_null(&spare, struct task_struct, node);
	static pid_t last_pid;

	if (task)
		list_del(&task->node);
	else
		task = calloc(1, sizeof(*task) + STACK_SIZE);
	if (!task)
		kernel_bug("no memory for a task");
	task->pid = ++last_pid;
	task->unprivileged = false;
	task->signaled = false;
	task->killed = false;
	task->function = function;
	task->data = data;
	task->timeout.function = task_timeout;
	list_add_tail(&task->node, &ready);
	return task;
}

static struct task_struct *take_ready_task(void)
{
	struct list_head *node = ready.next;

	while (task_dice && node->next != &ready && task_dice(2))
		node = node->next;
	list_del(node);
	return container_of(node, struct task_struct, node);
}

void tasks_run(void (*function)(void *data), void *data)
{
	struct task_struct *first = task_start(function, data);

	while (first->function) {
		if (list_empty(&ready))
			run_next_timers();
		else
			switch_to(take_ready_task());
	}
}

void task_signal(struct task_struct *task, bool fatal)
{
	task->signaled = true;
	task->killed |= fatal;
	task_wake(task);
}

/* It may return early. */
static void sleep_until(ktime_t time)
{
	if (time != KTIME_MAX)
		hrtimer_start(&current->timeout, time, HRTIMER_MODE_ABS);
	current->sleeping = true;
	switch_to_scheduler();
	hrtimer_cancel(&current->timeout);
}

void msleep(unsigned int ms)
{
	ktime_t end = ktime_add_ms(virtual_time, ms);

	while (virtual_time < end)
		sleep_until(end);
}

/* No task sleeps with a lock held, so one that is taken already is a deadlock. */
void mutex_lock(struct mutex *lock)
{
	if (!current || lock->owner)
		kernel_bug("a mutex is taken twice, or in a timer");
	if (task_dice && !list_empty(&ready) && !task_dice(PREEMPT_ONE_IN)) {
		list_add_tail(&current->node, &ready);
		switch_to_scheduler();
	}
	lock->owner = current;
	current->locks++;
}

void mutex_unlock(struct mutex *lock)
{
	lockdep_assert_held(lock);
	lock->owner = NULL;
	current->locks--;
}

struct waiter {
	struct list_head node;
	struct task_struct *task;
};

void wake_up_all(wait_queue_head_t *queue)
{
	struct waiter *waiter;

	list_for_each_entry(waiter, queue, node)
		task_wake(waiter->task);
}

long wait_woken(wait_queue_head_t *queue, enum task_state state, long timeout)
{
	bool endless = timeout == MAX_SCHEDULE_TIMEOUT;
	struct waiter waiter = { .task = current };
	long end = endless ? 0 : jiffies + timeout;

	if (state == TASK_KILLABLE ? current->killed : state && current->signaled)
		return -ERESTARTSYS;
	list_add_tail(&waiter.node, queue);
	sleep_until(endless ? KTIME_MAX : end * NSEC_PER_JIFFY);
	list_del(&waiter.node);
	return endless ? timeout : max_t(long, end - jiffies, 0);
}

void init_completion(struct completion *completion)
{
	completion->done = 0;
	init_waitqueue_head(&completion->wait);
}

void complete(struct completion *completion)
{
	completion->done++;
	wake_up_all(&completion->wait);
}

long wait_for_common(struct completion *completion, long timeout, enum task_state state)
{
	long left = WAIT_EVENT(completion->wait, completion->done, state, timeout);

	completion->done -= left > 0;
	return left;
}

/* Each work item has a task of its own while it is queued or running. */
static void worker(void *data)
{
	struct work_struct *work = data;

	while (work->pending) {
		work->pending = false;
		work->function(work);
	}
	work->has_worker = false;
	wake_up_all(&flushers);
}

void queue_work(void *queue, struct work_struct *work)
{
	work->pending = true;
	if (!work->has_worker)
		task_start(worker, work);
	work->has_worker = true;
}

void flush_work(struct work_struct *work)
{
	wait_event(flushers, !work->has_worker);
}

void cancel_work_sync(struct work_struct *work)
{
	work->pending = false;
	flush_work(work);
}

static enum hrtimer_restart delay_over(struct hrtimer *timer)
{
	queue_work(NULL, &container_of(timer, struct delayed_work, timer)->work);
	return HRTIMER_NORESTART;
}

void queue_delayed_work(void *queue, struct delayed_work *dwork, unsigned long delay)
{
	if (delayed_work_pending(dwork))
		return;
	dwork->timer.function = delay_over;
	hrtimer_start(&dwork->timer, (jiffies + delay) * NSEC_PER_JIFFY, HRTIMER_MODE_ABS);
}

void cancel_delayed_work(struct delayed_work *dwork)
{
	hrtimer_cancel(&dwork->timer);
	dwork->work.pending = false;
}

void mod_delayed_work(void *queue, struct delayed_work *dwork, unsigned long delay)
{
	cancel_delayed_work(dwork);
	queue_delayed_work(queue, dwork, delay);
}

/* As in the kernel, it also stops an item that queues itself again. */
void cancel_delayed_work_sync(struct delayed_work *dwork)
{
	cancel_delayed_work(dwork);
	flush_work(&dwork->work);
	cancel_delayed_work(dwork);
}
