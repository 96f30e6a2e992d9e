// SPDX-License-Identifier: GPL-2.0
#include <signal.h>
#include <time.h>

#include "base/interrupt.h"
#include "codec/portable.h"

/* timeout(1) and a closing terminal send two signals at once. Those count as one. */
#define REPEAT_MS 1000

static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
static sig_atomic_t caught;

static void raise_default(int number)
{
	signal(number, SIG_DFL);
	raise(number);
}

/* The first signal is only recorded. A later one kills, in case the program is stuck. */
static void handle_signal(int number)
{
	static long long first_ms;

	if (!interrupt_pending()) {
		first_ms = monotonic_ms();
		__atomic_store_n(&caught, number, __ATOMIC_RELAXED);
	} else if (monotonic_ms() - first_ms >= REPEAT_MS) {
		raise_default(number);
	}
}

void interrupt_catch(void)
{
	struct sigaction action = { .sa_handler = handle_signal }, old;

	sigfillset(&action.sa_mask);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		sigaction(signals[i], &action, &old);
		/* Keep ignoring SIGHUP under nohup. */
		if (signals[i] == SIGHUP && old.sa_handler == SIG_IGN)
			sigaction(SIGHUP, &old, NULL);
	}
}

bool interrupt_pending(void)
{
	return __atomic_load_n(&caught, __ATOMIC_RELAXED);
}

void interrupt_clear(void)
{
	__atomic_store_n(&caught, 0, __ATOMIC_RELAXED);
}

int interrupt_suspend(void)
{
	return __atomic_exchange_n(&caught, 0, __ATOMIC_RELAXED);
}

void interrupt_resume(int suspended)
{
	if (suspended)
		__atomic_store_n(&caught, suspended, __ATOMIC_RELAXED);
}

void interrupt_ignore(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		signal(signals[i], SIG_IGN);
	interrupt_clear();
}

void interrupt_reraise(void)
{
	if (interrupt_pending())
		raise_default(caught);
}

int interrupt_poll(struct pollfd *fds, nfds_t count, int timeout_ms)
{
	struct timespec timeout = { timeout_ms / 1000, timeout_ms % 1000 * 1000000L }, none = {};
	const struct timespec *limit = timeout_ms < 0 ? NULL : &timeout;
	sigset_t all, before;
	int ready;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	do {
		ready = ppoll(fds, count, interrupt_pending() ? &none : limit, &before);
	} while (ready < 0 && errno == EINTR);
	if (ready < 0)
		ready = -errno;
	sigprocmask(SIG_SETMASK, &before, NULL);
	return !ready && interrupt_pending() ? -EINTR : ready;
}
