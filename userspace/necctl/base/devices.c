// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/devices.h"
#include "transport/tunables.h"

#define OPEN_FLAGS (O_CLOEXEC | O_NOCTTY | O_NONBLOCK)

static const char *const patterns[] = { "/dev/necmon[0-9]*", "/dev/necmon/by-*/*" };

static bool is_bus_path(const char *path)
{
	return !fnmatch(patterns[0], path, 0) || !fnmatch(patterns[1], path, 0);
}

int device_bus(const char *path)
{
	char real[PATH_MAX];
	struct stat file;

	if (!realpath(path, real) || !is_bus_path(real) || stat(real, &file) ||
	    !S_ISCHR(file.st_mode) || minor(file.st_rdev) >= NECMON_BUSES_MAX)
		return -1;
	return (int)minor(file.st_rdev);
}

/* As device_next(), and sets *@path if there is one. */
static int find_from(int first, const char **path)
{
	glob_t found = {};
	int lowest = -1;

	glob(patterns[0], 0, NULL, &found);
	glob(patterns[1], GLOB_APPEND, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		int bus = device_bus(found.gl_pathv[i]);

		if (bus >= first && (lowest < 0 || bus < lowest)) {
			lowest = bus;
			*path = text_format("%s", found.gl_pathv[i]);
		}
	}
	globfree(&found);
	return lowest;
}

int device_next(int bus)
{
	const char *path;

	return find_from(bus, &path);
}

/* Returns /dev/necmonN if the bus has no device file here. */
static const char *device_path(int bus)
{
	const char *usual = text_format("/dev/necmon%d", bus), *other = usual;

	return device_bus(usual) != bus && find_from(bus, &other) == bus ? other : usual;
}

int device_open(int bus)
{
	const void *mark = text_mark();
	const char *path = device_path(bus);
	int fd = open(path, O_WRONLY | OPEN_FLAGS);

	if (fd < 0)
		fd = open(path, O_RDONLY | OPEN_FLAGS);
	if (fd < 0)
		fd = -errno;
	text_release(mark);
	return fd;
}

/* A container sees the host's buses in sysfs, whether it was given them or not. */
static const char *list_host_devices(void)
{
	const char *list = "";
	glob_t found = {};

	glob("/sys/class/necmon/necmon*/dev", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		char *rest = found.gl_pathv[i] + strlen("/sys/class/necmon/");

		text_join(&list, " or ", "/dev/%s", strsep(&rest, "/"));
	}
	globfree(&found);
	return list;
}

const char *device_explain(int bus)
{
	const char *path, *wanted;
	int fd;

	bus = bus < 0 ? device_next(0) : bus;
	path = bus < 0 ? "" : device_path(bus);
	if (bus < 0 || device_bus(path) != bus) {
		wanted = bus < 0 ? list_host_devices() : path;
		return text_format(
			"this container was not given %s; hand it in, as with Docker's --device",
			*wanted ? wanted : "any /dev/necmonN");
	}
	fd = open(path, O_WRONLY | OPEN_FLAGS);
	if (fd >= 0) {
		close(fd);
		return NULL;
	}
	return text_format(
		"cannot open %s for writing: %s; the container needs it with write access, and its user needs the device's group",
		path, strerror(errno));
}
