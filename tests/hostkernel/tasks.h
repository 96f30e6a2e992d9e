/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Virtual time, timers, tasks and work items. Part of kernel.h.
 *
 * Tasks are coroutines in one thread. Code takes no time: the clock moves only when every task
 * sleeps, and then jumps to the next timer.
 */
#ifndef HOSTKERNEL_TASKS_H
#define HOSTKERNEL_TASKS_H

#include <setjmp.h>
#include <time.h>

typedef s64 ktime_t;

#define KTIME_MAX	     LLONG_MAX
#define MSEC_PER_SEC	     1000L
#define NSEC_PER_USEC	     1000L
#define NSEC_PER_MSEC	     1000000L
#define NSEC_PER_SEC	     1000000000L
#define HZ		     250
#define NSEC_PER_JIFFY	     (NSEC_PER_SEC / HZ)
#define MAX_SCHEDULE_TIMEOUT LONG_MAX

extern ktime_t virtual_time;

static inline ktime_t ktime_get(void)
{
	return virtual_time;
}

#define ktime_get_boottime	   ktime_get
#define ms_to_ktime(ms)		   (NSEC_PER_MSEC * (ktime_t)(ms))
#define ktime_add_us(time, us)	   ((time) + NSEC_PER_USEC * (ktime_t)(us))
#define ktime_add_ms(time, ms)	   ((time) + ms_to_ktime(ms))
#define ktime_sub_ms(time, ms)	   ((time) - (ms_to_ktime(ms)))
#define ktime_ms_delta(late, soon) (((late) - (soon)) / NSEC_PER_MSEC)
#define get_jiffies_64()	   ((u64)virtual_time / NSEC_PER_JIFFY)
#define jiffies			   ((unsigned long)get_jiffies_64())
#define msecs_to_jiffies(ms)	   ((unsigned long)DIV_ROUND_UP(ms_to_ktime(ms), NSEC_PER_JIFFY))

typedef s64 atomic64_t;
#define atomic64_read(at)	    (*(at))
#define atomic64_set(at, value)	    (*(at) = (value))
#define atomic64_fetch_add(add, at) __atomic_fetch_add(at, add, __ATOMIC_RELAXED)
#define atomic64_add		    atomic64_fetch_add

enum hrtimer_restart {
	HRTIMER_NORESTART
};

enum hrtimer_mode {
	HRTIMER_MODE_ABS,
	HRTIMER_MODE_REL
};

struct hrtimer {
	struct list_head node;
	ktime_t expires;
	enum hrtimer_restart (*function)(struct hrtimer *timer);
};

#define hrtimer_resolution			1
#define hrtimer_setup(timer, call, clock, mode) (*(timer) = (struct hrtimer){ .function = (call) })
#define hrtimer_is_queued(timer)		((timer)->node.next != NULL)
#define hrtimer_get_remaining(timer)		((timer)->expires - virtual_time)
#define hrtimer_try_to_cancel			hrtimer_cancel
void hrtimer_start(struct hrtimer *timer, ktime_t time, enum hrtimer_mode mode);
bool hrtimer_cancel(struct hrtimer *timer);

struct task_struct {
	pid_t pid;
	bool unprivileged;
	bool signaled; /* a signal is pending, until the task clears this */
	bool killed; /* that signal is fatal */

	/* private: */
	void (*function)(void *data);
	void *data;
	bool has_run;
	bool sleeping;
	unsigned int locks;
	struct list_head node; /* in the list of tasks that are ready, or spare */
	struct hrtimer timeout;
	sigjmp_buf context;
	char stack[];
};

extern struct task_struct *current;

#define task_pid_nr(task)	   ((task)->pid)
#define fatal_signal_pending(task) ((task)->killed)
#define cond_resched()		   ((void)0)

/*
 * If set, this chooses among the tasks that are ready, and a task may be preempted before it takes
 * a mutex. It returns a number below @limit. Otherwise tasks run in turn, each until it sleeps.
 */
extern u32 (*task_dice)(u32 limit);

/* Runs @function as a task, and with it all others, until it returns. */
void tasks_run(void (*function)(void *data), void *data);

/* The task is valid until @function returns. */
struct task_struct *task_start(void (*function)(void *data), void *data);

void task_signal(struct task_struct *task, bool fatal);
void msleep(unsigned int ms);

struct mutex {
	struct task_struct *owner;
};

#define mutex_init(lock) ((lock)->owner = NULL)
#define lockdep_assert_held(lock)                                                 \
	do {                                                                      \
		if (!current || (lock)->owner != current)                         \
			kernel_bug("%s() was called without its lock", __func__); \
	} while (0)
void mutex_lock(struct mutex *lock);
void mutex_unlock(struct mutex *lock);

typedef struct list_head wait_queue_head_t;

/* Which signals end a wait. */
enum task_state {
	TASK_UNINTERRUPTIBLE,
	TASK_KILLABLE,
	TASK_INTERRUPTIBLE
};

#define init_waitqueue_head INIT_LIST_HEAD
void wake_up_all(wait_queue_head_t *queue);

/* Return: the jiffies that are left of @timeout once it is woken, or -ERESTARTSYS. */
long wait_woken(wait_queue_head_t *queue, enum task_state state, long timeout);

#define WAIT_EVENT(queue, condition, state, timeout)                  \
	({                                                            \
		long __left = (timeout);                              \
		bool __met;                                           \
		while (!(__met = (condition)) && __left > 0)          \
			__left = wait_woken(&(queue), state, __left); \
		__met ? max(__left, 1L) : __left;                     \
	})
#define wait_event(queue, condition) \
	((void)WAIT_EVENT(queue, condition, TASK_UNINTERRUPTIBLE, MAX_SCHEDULE_TIMEOUT))
#define wait_event_timeout(queue, condition, timeout) \
	WAIT_EVENT(queue, condition, TASK_UNINTERRUPTIBLE, timeout)
#define wait_event_interruptible_timeout(queue, condition, timeout) \
	WAIT_EVENT(queue, condition, TASK_INTERRUPTIBLE, timeout)
#define wait_event_interruptible(queue, condition) \
	min(wait_event_interruptible_timeout(queue, condition, MAX_SCHEDULE_TIMEOUT), 0L)

struct completion {
	unsigned int done;
	wait_queue_head_t wait;
};

void init_completion(struct completion *completion);
void complete(struct completion *completion);
long wait_for_common(struct completion *completion, long timeout, enum task_state state);
#define wait_for_completion_killable_timeout(completion, timeout) \
	wait_for_common(completion, timeout, TASK_KILLABLE)
#define wait_for_completion_interruptible_timeout(completion, timeout) \
	wait_for_common(completion, timeout, TASK_INTERRUPTIBLE)

struct work_struct {
	void (*function)(struct work_struct *work);
	bool pending;
	bool has_worker;
};

struct delayed_work {
	struct work_struct work;
	struct hrtimer timer;
};

#define system_freezable_wq	       NULL
#define INIT_WORK(work, call)	       (*(work) = (struct work_struct){ .function = (call) })
#define INIT_DELAYED_WORK(dwork, call) (*(dwork) = (struct delayed_work){ .work.function = (call) })
#define delayed_work_pending(dwork)    ((dwork)->work.pending || hrtimer_is_queued(&(dwork)->timer))
void queue_work(void *queue, struct work_struct *work);
void flush_work(struct work_struct *work);
void cancel_work_sync(struct work_struct *work);
void queue_delayed_work(void *queue, struct delayed_work *dwork, unsigned long delay);
void mod_delayed_work(void *queue, struct delayed_work *dwork, unsigned long delay);
void cancel_delayed_work(struct delayed_work *dwork);
void cancel_delayed_work_sync(struct delayed_work *dwork);

#endif
