// SPDX-License-Identifier: GPL-2.0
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

#define GETTY_ADVICE \
	"stop it with 'sudo systemctl mask --now serial-getty@PORT', or take it out of /etc/inittab"
#define MODEM_ADVICE \
	"give the port ENV{ID_MM_DEVICE_IGNORE}=\"1\" in a udev rule, or stop ModemManager"

static const struct known_user {
	const char *name;
	enum port_user kind;
	const char *advice;
} known_users[] = {
	{ "necctl", PORT_HOLDER, NULL },
	{ "ldattach", PORT_HOLDER, NULL },
	{ "agetty", PORT_CONFLICTING, GETTY_ADVICE },
	{ "getty", PORT_CONFLICTING, GETTY_ADVICE },
	{ "mgetty", PORT_CONFLICTING, GETTY_ADVICE },
	{ "login", PORT_CONFLICTING, GETTY_ADVICE },
	{ "ModemManager", PORT_CONFLICTING, MODEM_ADVICE },
	{ NULL, PORT_OTHER, NULL },
};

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

bool port_of_bus(const struct bus *bus, char *path)
{
	const char *pty = text_after(bus->tty, "pts");

	if (*bus->serdev)
		return false;
	snprintf(path, PATH_MAX, "/dev/%s%s", pty ? "pts/" : "", pty ?: bus->tty);
	if (is_device(AT_FDCWD, path, bus->device))
		return true;
	snprintf(path, PATH_MAX, "/dev/char/%u:%u", major(bus->device), minor(bus->device));
	return is_device(AT_FDCWD, path, bus->device);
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

bool port_is_console(dev_t device, const char *path, const char **why)
{
	const char *consoles = file_read("/proc/consoles"), *number = "", *name = kernel_name(path);

	if ((major(device) == VT_MAJOR && minor(device) < VT_MINORS) ||
	    (major(device) == ALIAS_MAJOR && minor(device) < ALIAS_MINORS)) {
		text_reject(why, "%s is a console; name a serial port, such as /dev/ttyUSB0", path);
		return true;
	}
	text_add(&consoles, "\n");
	text_add(&number, " %u:%u\n", major(device), minor(device));
	if (strstr(consoles, number)) {
		text_reject(why, "%s is the kernel's console; to free it, take console=%s ", path,
			    name);
		text_add(why, "off the kernel command line (console=serial0 in a Raspberry Pi's ");
		text_add(why, "cmdline.txt), run 'sudo systemctl mask serial-getty@%s' and reboot",
			 name);
		return true;
	}
	text_reject(why, "%s is the console that you are typing on; name another port", path);
	return is_own_terminal(device);
}

/* A UART that serdev has taken is still a console, but has no entry in /sys/class/tty. */
bool port_is_serdev_console(const char **why)
{
	char *active = file_read("/sys/class/tty/console/active");
	char *rest = active;
	const char *name;

	while ((name = strsep(&rest, " "))) {
		if (!access(text_format("/sys/class/tty/%s", name), F_OK))
			continue;
		text_reject(why, "the kernel's console, %s, is on a UART that the device tree ",
			    name);
		text_add(why,
			 "gives to a driver; if that is necmon, the log goes to the displays: ");
		text_add(why, "take console=%s off the kernel command line ", name);
		text_add(why, "(console=serial0 in a Raspberry Pi's cmdline.txt) and reboot");
		return true;
	}
	return false;
}

static bool has_open(const char *pid, dev_t device)
{
	const char *path = text_format("/proc/%s/fd", pid);
	struct dirent *entry;
	bool found = false;
	DIR *fds;

	fds = opendir(path);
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
	struct dirent *entry;
	bool found = false;

	if (!processes)
		return false;
	while (!found && (entry = readdir(processes))) {
		const struct known_user *user = known_users;
		const char *pid = entry->d_name, *placeholder;
		const char *name;

		if (!isdigit((u8)*pid) || strtol(pid, NULL, 10) == getpid())
			continue;
		name = file_read("/proc/%s/comm", pid);
		while (user->name && strcmp(user->name, name) != 0)
			user++;
		found = user->kind == kind && has_open(pid, device);
		if (!found)
			continue;
		text_reject(why, "%s is held by %s (process %s)", path, name, pid);
		placeholder = user->advice ? strstr(user->advice, "PORT") : NULL;
		if (placeholder)
			text_add(why, "; %.*s%s%s", (int)(placeholder - user->advice), user->advice,
				 kernel_name(path), placeholder + strlen("PORT"));
		else if (user->advice)
			text_add(why, "; %s", user->advice);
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
