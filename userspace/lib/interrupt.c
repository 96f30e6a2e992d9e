// SPDX-License-Identifier: GPL-2.0
#include <signal.h>
#include <time.h>

#include "codec/portable.h"
#include "lib/interrupt.h"

/* timeout(1) and a closing terminal send two at once, which is not yet impatience. */
#define REPEAT_MS 1000

static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
static sig_atomic_t caught;

static void die_of(int number)
{
	signal(number, SIG_DFL);
	raise(number);
}

/* A later signal kills, whatever we are stuck in. */
static void note(int number)
{
	static long long first_ms;

	if (!interrupted()) {
		first_ms = now_ms();
		__atomic_store_n(&caught, number, __ATOMIC_RELAXED);
	} else if (now_ms() - first_ms >= REPEAT_MS) {
		die_of(number);
	}
}

void interrupt_catch(void)
{
	struct sigaction action = { .sa_handler = note }, old;

	sigfillset(&action.sa_mask);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		sigaction(signals[i], &action, &old);
		/* As under nohup. */
		if (signals[i] == SIGHUP && old.sa_handler == SIG_IGN)
			sigaction(SIGHUP, &old, NULL);
	}
}

bool interrupted(void)
{
	return __atomic_load_n(&caught, __ATOMIC_RELAXED);
}

void interrupt_forgive(void)
{
	__atomic_store_n(&caught, 0, __ATOMIC_RELAXED);
}

void interrupt_obey(void)
{
	if (interrupted())
		die_of(caught);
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
		ready = ppoll(fds, count, interrupted() ? &none : limit, &before);
	} while (ready < 0 && errno == EINTR);
	if (ready < 0)
		ready = -errno;
	sigprocmask(SIG_SETMASK, &before, NULL);
	return !ready && interrupted() ? -EINTR : ready;
}

long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}
