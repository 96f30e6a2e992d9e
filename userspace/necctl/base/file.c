// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"

#define BYTE_ORDER_MARK	 0xfeff
#define ZERO_WIDTH_SPACE 0x200b
#define FULL_WIDTH_BASE	 0xfee0
#define DOS_END		 0x1a
#define DEGREE_SIGN	 0xb0

/* @width is the size of a code unit, in bytes. */
struct decoder {
	const u8 *at;
	const u8 *end;
	size_t width;
	bool big_endian;
};

static u32 peek(const struct decoder *decoder)
{
	u32 unit = 0;

	for (size_t i = 0; i < decoder->width; i++)
		unit = unit << 8 | decoder->at[decoder->big_endian ? i : decoder->width - 1 - i];
	return unit;
}

/*
 * Finds the width and byte order. A file starts with a byte-order mark or with ASCII, and only one
 * reading of its first bytes gives that.
 */
static void detect(struct decoder *decoder)
{
	for (decoder->width = 4; decoder->width > 1; decoder->width /= 2) {
		for (int big = 0; big < 2 && decoder->at + decoder->width <= decoder->end; big++) {
			decoder->big_endian = big;
			if (peek(decoder) == BYTE_ORDER_MARK || peek(decoder) < 0x80)
				return;
		}
	}
}

/* Four-byte UTF-8 and code pages come out as several characters; none of them is ASCII. */
static u32 next_character(struct decoder *decoder)
{
	u32 code = peek(decoder);
	int more;

	decoder->at += decoder->width;
	if (decoder->width > 1 || code < 0xc2 || code > 0xef)
		return code;
	more = code < 0xe0 ? 1 : 2;
	code &= 0x3f >> more;
	for (; more; more--) {
		if (decoder->at == decoder->end || (*decoder->at & 0xc0) != 0x80)
			return '?';
		code = code << 6 | (*decoder->at++ & 0x3f);
	}
	return code < 0x80 ? '?' : code;
}

static bool is_space(u32 code)
{
	return code == '\t' || code == '\f' || code == 0xa0 || (code >= 0x2000 && code <= 0x200a) ||
	       code == 0x202f || code == 0x3000;
}

/* What a word processor makes of - ' " and x, in Unicode and in code page 1252. */
static char plain_character(u32 code, char unknown)
{
	static const struct {
		u16 first, last;
		char plain;
	} marks[] = {
		{ 0x2010, 0x2015, '-' },
		{ 0x2212, 0x2212, '-' },
		{ 0x96, 0x97, '-' },
		{ 0x2018, 0x201b, '\'' },
		{ 0x91, 0x92, '\'' },
		{ 0x201c, 0x201f, '"' },
		{ 0x93, 0x94, '"' },
		{ 0xd7, 0xd7, 'x' },
		{ DEGREE_SIGN, DEGREE_SIGN, ' ' },
	};

	for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
		if (code >= marks[i].first && code <= marks[i].last)
			return marks[i].plain;
	}
	return (char)(code >= ' ' && code <= '~' ? (char)code : unknown);
}

bool encoding_to_ascii(const u8 *bytes, size_t size, char unknown, char *text)
{
	struct decoder decoder = { .at = bytes, .end = bytes + size };
	u32 code = 0;

	detect(&decoder);
	if (size % decoder.width)
		return false;
	while (decoder.at < decoder.end) {
		bool after_cr = code == '\r';

		code = next_character(&decoder);
		if (!code)
			return false;
		if (code == BYTE_ORDER_MARK || code == ZERO_WIDTH_SPACE ||
		    (code == '\n' && after_cr) || (code == DOS_END && decoder.at == decoder.end))
			continue;
		if (code > FULL_WIDTH_BASE + ' ' && code <= FULL_WIDTH_BASE + '~')
			*text++ = (char)(code - FULL_WIDTH_BASE);
		else if (code == '\r' || code == '\n')
			*text++ = '\n';
		else if (is_space(code))
			*text++ = ' ';
		else
			*text++ = plain_character(code, unknown);
	}
	*text = '\0';
	return true;
}

#define FILE_SIZE_MAX (4 << 20)

char *file_read(const char *format, ...)
{
	char path[PATH_MAX], *text = text_buffer(BUFSIZ);
	va_list args;
	FILE *file;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	file = fopen(path, "re");
	if (file) {
		text[fread(text, 1, BUFSIZ - 1, file)] = '\0';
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
			"it holds NUL bytes, so it is not UTF-8; if Windows saved it as Unicode, convert it with 'iconv -f UTF-16 -t UTF-8'");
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
