// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: stopwatch COUNT line TTY | set TTY | file PATH | write PATH | spawn PROGRAM [ARGUMENT...]
 *
 * Do one thing COUNT times, and print the seconds that each took. Python is too slow for this under
 * emulation. "line" and "set" are the baselines: the least that any program must do to read a
 * backlight, and to set it and read it back.
 */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define REPLY_SIZE 27

static int open_line(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY);
	struct termios termios;

	if (fd < 0 || tcgetattr(fd, &termios))
		err(1, "%s", path);
	cfmakeraw(&termios);
	termios.c_cflag |= CLOCAL;
	if (cfsetspeed(&termios, B9600) || tcsetattr(fd, TCSAFLUSH, &termios))
		err(1, "%s", path);
	return fd;
}

static void exchange(char **args, const char *request)
{
	static int fd = -1;
	char reply[REPLY_SIZE];
	ssize_t size;

	if (fd < 0)
		fd = open_line(args[0]);
	if (write(fd, request, strlen(request)) < 0)
		err(1, "%s", args[0]);
	for (size_t done = 0; done < sizeof(reply); done += size) {
		size = read(fd, reply + done, sizeof(reply) - done);
		if (size <= 0)
			err(1, "%s", args[0]);
	}
}

static void get(char **args)
{
	exchange(args, "\0010A0C06\0020010\003\004\r");
}

static void set_and_get(char **args)
{
	exchange(args, "\0010A0E0A\00200100050\003p\r");
	get(args);
}

static void write_file(char **args)
{
	int fd = open(args[0], O_WRONLY);

	if (fd < 0 || write(fd, "80", 2) != 2)
		err(1, "%s", args[0]);
	close(fd);
}

static void read_file(char **args)
{
	int fd = open(args[0], O_RDONLY);
	char text[64];

	if (fd < 0 || read(fd, text, sizeof(text)) <= 0)
		err(1, "%s", args[0]);
	close(fd);
}

static void spawn(char **args)
{
	posix_spawn_file_actions_t actions;
	char *environment[1] = { NULL };
	int status;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	if (posix_spawn(&pid, args[0], &actions, NULL, args, environment) ||
	    waitpid(pid, &status, 0) < 0 || status)
		errx(1, "%s failed", args[0]);
	posix_spawn_file_actions_destroy(&actions);
}

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void measure(void (*work)(char **args), char **args, size_t count)
{
	double *times = calloc(count + 1, sizeof(*times));

	if (!times)
		err(1, "calloc");
	/* Once more, unmeasured, to warm the caches and to fall in step with the line. */
	work(args);
	times[0] = now();
	for (size_t i = 1; i <= count; i++) {
		work(args);
		times[i] = now();
	}
	for (size_t i = 1; i <= count; i++)
		printf("%.9f\n", times[i] - times[i - 1]);
	free(times);
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*work)(char **args);
	} works[] = {
		{ "line", get },	 { "set", set_and_get }, { "file", read_file },
		{ "write", write_file }, { "spawn", spawn },
	};

	for (size_t i = 0; argc > 3 && i < sizeof(works) / sizeof(*works); i++) {
		if (!strcmp(argv[2], works[i].name)) {
			measure(works[i].work, argv + 3, strtoul(argv[1], NULL, 10));
			return 0;
		}
	}
	errx(2,
	     "usage: stopwatch COUNT line|set TTY | file|write PATH | spawn PROGRAM [ARGUMENT...]");
}
