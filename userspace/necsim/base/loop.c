// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "base/loop.h"
#include "codec/portable.h"

static struct pollfd watched[LOOP_SLOTS];
static void (*handlers[LOOP_SLOTS])(int slot);
static volatile sig_atomic_t stopped;
static sigset_t waiting_mask;

int64_t loop_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

void loop_watch(int slot, int fd, void (*ready)(int slot))
{
	watched[slot] = (struct pollfd){ .fd = fd, .events = POLLIN };
	handlers[slot] = ready;
}

void loop_stop(void)
{
	stopped = 1;
}

static void on_signal(int number)
{
	(void)number;
	stopped = 1;
}

/* The signals are unblocked only inside ppoll(), so that none is missed just before the wait. */
void loop_catch_signals(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP };
	const struct sigaction action = { .sa_handler = on_signal };
	sigset_t blocked;

	sigemptyset(&blocked);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		sigaddset(&blocked, numbers[i]);
		sigaction(numbers[i], &action, NULL);
	}
	sigprocmask(SIG_BLOCK, &blocked, &waiting_mask);
}

static void wait_until(int64_t deadline)
{
	struct timespec timeout = { 0 };
	int64_t left = deadline == NEVER ? 0 : deadline - loop_now();

	if (left > 0)
		timeout = (struct timespec){ left / NS_PER_S, left % NS_PER_S };
	if (ppoll(watched, LOOP_SLOTS, deadline == NEVER ? NULL : &timeout, &waiting_mask) < 0 &&
	    errno != EINTR)
		err(EXIT_FAILURE, "poll");
}

void loop_run(int64_t (*tick)(void))
{
	for (int slot = 0; slot < LOOP_SLOTS; slot++) {
		if (!handlers[slot])
			watched[slot].fd = -1;
	}
	while (!stopped) {
		wait_until(tick());
		for (int slot = 0; slot < LOOP_SLOTS && !stopped; slot++) {
			if (watched[slot].revents)
				handlers[slot](slot);
		}
	}
}
