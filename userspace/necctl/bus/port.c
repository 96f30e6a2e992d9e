// SPDX-License-Identifier: GPL-2.0
/* Serial ports: their device files, and the consoles and processes that use them. */
#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/fail.h"
#include "base/file.h"
#include "bus/port.h"

#define VT_MAJOR     4
#define VT_MINORS    64
#define ALIAS_MAJOR  5 /* /dev/tty and /dev/console */
#define ALIAS_MINORS 2

int port_find(const char *path, dev_t *device, const char **why)
{
	struct stat file;

	if (stat(path, &file)) {
		int err = errno;

		text_reject(why, "%s: %s", path, strerror(err));
		if (err != ENOENT)
			return -err;
		text_add(why, "; is the adapter plugged in? Look in /dev/serial/by-id");
		return -ENODEV;
	}
	*device = file.st_rdev;
	return S_ISCHR(file.st_mode) ? 0 : text_reject(why, "%s is not a serial port", path);
}

static bool is_device(int directory, const char *path, dev_t device)
{
	struct stat file;

	return !fstatat(directory, path, &file, 0) && S_ISCHR(file.st_mode) &&
	       file.st_rdev == device;
}

const char *port_of_bus(const struct bus *bus)
{
	const char *pty = text_after(bus->tty, "pts");
	const char *path = text_format("/dev/%s%s", pty ? "pts/" : "", pty ?: bus->tty);

	if (*bus->serdev)
		return NULL;
	if (!is_device(AT_FDCWD, path, bus->device))
		path = text_format("/dev/char/%u:%u", major(bus->device), minor(bus->device));
	return is_device(AT_FDCWD, path, bus->device) ? path : NULL;
}

/* Returns the name that the kernel and systemd know the port by. */
static const char *kernel_name(const char *path)
{
	char real[PATH_MAX];

	if (realpath(path, real))
		path = real;
	return text_format("%s", text_after(path, "/dev/") ?: path);
}

static bool is_own_terminal(dev_t device)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
		struct stat file;

		if (!fstat(fd, &file) && file.st_rdev == device && tcgetpgrp(fd) >= 0)
			return true;
	}
	return false;
}

static const char *console_advice(const char *name)
{
	return text_format(
		"take console=%s off the kernel command line (console=serial0 in a Raspberry Pi's cmdline.txt)",
		name);
}

bool port_is_console(dev_t device, const char *path, const char **why)
{
	const char *consoles = text_format("%s\n", file_read("/proc/consoles"));
	const char *name = kernel_name(path);

	if ((major(device) == VT_MAJOR && minor(device) < VT_MINORS) ||
	    (major(device) == ALIAS_MAJOR && minor(device) < ALIAS_MINORS))
		*why = text_format("%s is a console; name a serial port, such as /dev/ttyUSB0",
				   path);
	else if (strstr(consoles, text_format(" %u:%u\n", major(device), minor(device))))
		*why = text_format(
			"%s is the kernel's console; to free it, %s, run 'sudo systemctl mask serial-getty@%s' and reboot",
			path, console_advice(name), name);
	else if (is_own_terminal(device))
		*why = text_format("%s is the console that you are typing on; name another port",
				   path);
	else
		return false;
	return true;
}

/* A UART that serdev has taken is still a console, but has no entry in /sys/class/tty. */
bool port_is_serdev_console(const char **why)
{
	char *active = file_read("/sys/class/tty/console/active");

	for (const char *name; (name = strsep(&active, " "));) {
		if (!access(text_format("/sys/class/tty/%s", name), F_OK))
			continue;
		*why = text_format(
			"the kernel's console, %s, is on a UART that the device tree gives to a driver; if that is necmon, the log goes to the displays: %s and reboot",
			name, console_advice(name));
		return true;
	}
	return false;
}

static enum port_user kind_of(const char *program)
{
	static const struct necmon_name kinds[] = {
		{ "necctl", PORT_HOLDER },
		{ "ldattach", PORT_HOLDER },
		{ "agetty", PORT_CONFLICTING },
		{ "getty", PORT_CONFLICTING },
		{ "mgetty", PORT_CONFLICTING },
		{ "login", PORT_CONFLICTING },
		{ "ModemManager", PORT_CONFLICTING },
		{},
	};
	int kind = text_lookup(kinds, program);

	return kind < 0 ? PORT_OTHER : kind;
}

static const char *conflict_advice(const char *program, const char *path)
{
	if (text_match(program, "ModemManager"))
		return "give the port ENV{ID_MM_DEVICE_IGNORE}=\"1\" in a udev rule, or stop ModemManager";
	return text_format(
		"stop it with 'sudo systemctl mask --now serial-getty@%s', or take it out of /etc/inittab",
		kernel_name(path));
}

static bool has_open(const char *pid, dev_t device)
{
	DIR *fds = opendir(text_format("/proc/%s/fd", pid));
	struct dirent *entry;
	bool found = false;

	if (!fds)
		return false;
	while (!found && (entry = readdir(fds))) {
		char target[sizeof("/dev/")] = "";

		/* A stat() of any other file could hang on a dead network mount. */
		if (readlinkat(dirfd(fds), entry->d_name, target, sizeof(target) - 1) > 0 &&
		    !strcmp(target, "/dev/"))
			found = is_device(dirfd(fds), entry->d_name, device);
	}
	closedir(fds);
	return found;
}

bool port_has_user(dev_t device, const char *path, enum port_user kind, const char **why)
{
	DIR *processes = opendir("/proc");
	const void *mark = text_mark();
	struct dirent *entry;
	bool found = false;

	if (!processes)
		return false;
	while (!found && (entry = readdir(processes))) {
		const char *pid = entry->d_name, *program;

		if (!isdigit((u8)*pid) || strtol(pid, NULL, 10) == getpid())
			continue;
		program = file_read("/proc/%s/comm", pid);
		found = kind_of(program) == kind && has_open(pid, device);
		if (!found) {
			text_release(mark);
			continue;
		}
		*why = text_format("%s is held by %s (process %s)", path, program, pid);
		if (kind == PORT_CONFLICTING)
			text_add(why, "; %s", conflict_advice(program, path));
	}
	closedir(processes);
	return found;
}

int port_fail(const char *path, int err)
{
	if (err == -EPERM || err == -EACCES)
		return fail(err, "%s: not allowed; use sudo", path);
	if (err == -ENOTTY || err == -EINVAL || err == -EOPNOTSUPP)
		return fail_usage("%s is not a serial port that can be attached", path);
	if (err == -EIO || err == -ENXIO || err == -ENODEV)
		return fail(-ENODEV, "%s: there is no working port behind this name", path);
	return fail(-EIO, "%s: %s; 'sudo necctl doctor %s' may tell why", path, strerror(-err),
		    path);
}
