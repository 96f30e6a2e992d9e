// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

#define FILE_SIZE_MAX (4 << 20)

char *file_read(const char *format, ...)
{
	char path[PATH_MAX], *text = text_buffer(FILE_START_SIZE);
	va_list args;
	FILE *file;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	file = fopen(path, "re");
	if (file) {
		text[fread(text, 1, FILE_START_SIZE - 1, file)] = '\0';
		fclose(file);
	}
	return text_trim(text);
}

static int read_all(FILE *file, u8 *bytes)
{
	struct stat status;
	size_t size;

	if (!fstat(fileno(file), &status) && status.st_size > FILE_SIZE_MAX)
		return -EFBIG;
	size = fread(bytes, 1, FILE_SIZE_MAX + 1, file);
	if (ferror(file))
		return -errno;
	return size > FILE_SIZE_MAX ? -EFBIG : (int)size;
}

int file_load(const char *path, u8 **bytes, const char **why)
{
	FILE *file = path ? fopen(path, "re") : stdin;
	int size = -errno;

	*bytes = NULL;
	if (file) {
		*bytes = malloc(FILE_SIZE_MAX + 1);
		size = *bytes ? read_all(file, *bytes) : -ENOMEM;
	}
	if (file && path)
		fclose(file);
	if (size >= 0)
		return size;
	free(*bytes);
	*bytes = NULL;
	if (size == -EFBIG)
		text_reject(why, "%s is larger than %d MiB, so it is the wrong file",
			    path ?: "standard input", FILE_SIZE_MAX >> 20);
	else
		text_reject(why, "%s: %s", path ?: "standard input", strerror(-size));
	return size;
}

int file_to_text(const u8 *bytes, size_t size, char **text, const char **why)
{
	char *end = *text = text_buffer(size + 1);

	if (memchr(bytes, '\0', size))
		return text_reject(
			why,
			"it holds NUL bytes, so it is not UTF-8; if Windows saved it as Unicode, convert it with 'iconv -f UTF-16 -t UTF-8', or else try -f UTF-32");
	for (size_t i = 0; i < size; i++) {
		if (bytes[i] != '\n' || !i || bytes[i - 1] != '\r')
			*end++ = (char)(bytes[i] == '\r' ? '\n' : bytes[i]);
	}
	*text = text_plain(*text);
	return 0;
}

static mode_t new_file_mode(void)
{
	mode_t mask = umask(0);

	umask(mask);
	return 0666 & ~mask;
}

/* Closes @fd. */
static int write_all(int fd, const char *text, mode_t mode)
{
	int err = fchmod(fd, mode) || dprintf(fd, "%s", text) < 0 || fsync(fd) ? -errno : 0;

	return close(fd) && !err ? -errno : err;
}

int file_replace(const char *path, const char *text, const char **why)
{
	char real[PATH_MAX], temporary[PATH_MAX + 8];
	struct stat old;
	bool exists = !stat(path, &old);
	const char *target = exists && realpath(path, real) ? real : path;
	int fd, err;

	if (exists && !S_ISREG(old.st_mode))
		return text_reject(why, "%s is no regular file, so it cannot be replaced", path);
	/* With this ending, a program that collects *.prom does not read it half written. */
	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", target);
	fd = mkostemp(temporary, O_CLOEXEC);
	err = fd < 0 ? -errno : write_all(fd, text, exists ? old.st_mode & 0777 : new_file_mode());
	if (!err && rename(temporary, target))
		err = -errno;
	if (err && fd >= 0)
		unlink(temporary);
	if (err)
		*why = text_format("cannot write %s: %s", path, strerror(-err));
	return err;
}
