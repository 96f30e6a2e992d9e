// SPDX-License-Identifier: GPL-2.0
#include "kernel.h"

#define FLAGS_AND_WIDTH "-+ #.0123456789"

bool (*kmalloc_fails)(void);
long kmalloc_in_use;

/* Fresh memory is filled with a pattern, so that a run does not depend on what it held. */
void *kmalloc(size_t size, int flags)
{
	void *memory = kmalloc_fails && kmalloc_fails() ? NULL : malloc(size);

	if (!memory)
		return NULL;
	kmalloc_in_use++;
	return memset(memory, 0x5a, size);
}

void *kzalloc(size_t size, int flags)
{
	void *memory = kmalloc(size, flags);

	return memory ? memset(memory, 0, size) : NULL;
}

void kfree(const void *memory)
{
	kmalloc_in_use -= !!memory;
	free((void *)memory);
}

static void print_escaped(FILE *out, const u8 *bytes, int count)
{
	for (int i = 0; i < count; i++)
		fprintf(out, isprint(bytes[i]) ? "%c" : "\\%03o", bytes[i]);
}

/* Prints the conversion at @format with the C library. Return: the rest of the format. */
static const char *print_plain(FILE *out, const char *format, va_list *args)
{
	size_t size = 2 + strspn(format + 1, FLAGS_AND_WIDTH "hlz");
	char *spec = strndupa(format, size);

	if (spec[size - 1] == '%')
		fputc('%', out);
	else if (strchr("sp", spec[size - 1]))
		fprintf(out, spec, va_arg(*args, void *));
	else if (strpbrk(spec, "lz"))
		fprintf(out, spec, va_arg(*args, long));
	else
		fprintf(out, spec, va_arg(*args, int));
	return format + size;
}

static const char *print_next(FILE *out, const char *format, va_list *args)
{
	int count;

	if (*format != '%') {
		fputc(*format, out);
		return format + 1;
	}
	if (!strncmp(format, "%pe", 3)) {
		fprintf(out, "-%s", strerrorname_np(-(long)va_arg(*args, void *)));
		return format + 3;
	}
	if (strncmp(format, "%*pE", 4) && strncmp(format, "%.*s", 4))
		return print_plain(out, format, args);
	count = va_arg(*args, int);
	if (format[3] == 'E')
		print_escaped(out, va_arg(*args, const u8 *), count);
	else
		fprintf(out, "%.*s", count, va_arg(*args, const char *));
	return format + 4;
}

int kernel_vsnprintf(char *text, size_t size, const char *format, va_list args)
{
	size_t length;
	va_list rest;
	char *whole;
	FILE *out = open_memstream(&whole, &length);

	va_copy(rest, args);
	while (*format)
		format = print_next(out, format, &rest);
	va_end(rest);
	fclose(out);
	strscpy(text, whole, size);
	free(whole);
	return length;
}

int kernel_snprintf(char *text, size_t size, const char *format, ...)
{
	va_list args;
	int length;

	va_start(args, format);
	length = kernel_vsnprintf(text, size, format, args);
	va_end(args);
	return length;
}

ssize_t strscpy(char *to, const char *from, size_t size)
{
	size_t length = strnlen(from, size);

	if (size)
		*(char *)mempcpy(to, from, min(length, size - 1)) = '\0';
	return length < size ? (ssize_t)length : -E2BIG;
}

char *skip_spaces(const char *text)
{
	while (isspace(*text))
		text++;
	return (char *)text;
}

int hex_to_bin(unsigned char digit)
{
	if (digit >= '0' && digit <= '9')
		return digit - '0';
	digit |= 'a' - 'A';
	return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

int hex2bin(u8 *bytes, const char *text, size_t count)
{
	for (; count--; text += 2) {
		if (hex_to_bin(text[0]) < 0 || hex_to_bin(text[1]) < 0)
			return -EINVAL;
		*bytes++ = hex_to_bin(text[0]) << 4 | hex_to_bin(text[1]);
	}
	return 0;
}

/* SplitMix64, which gives unrelated sequences for neighboring seeds. */
u32 prandom_u32_state(struct rnd_state *random)
{
	u64 mixed = random->state += 0x9e3779b97f4a7c15;

	mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
	mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
	return (mixed ^ mixed >> 31) >> 32;
}

void module_param_read(const char *name, unsigned int *value)
{
	char variable[64];

	snprintf(variable, sizeof(variable), "NECMON_TEST_%s", name);
	for (char *letter = variable; *letter; letter++)
		*letter = toupper(*letter);
	if (getenv(variable) && sscanf(getenv(variable), "%u", value) != 1)
		kernel_bug("%s is not a number", variable);
}

unsigned int find_next_bit(const unsigned long *map, unsigned int bits, unsigned int from)
{
	for (; from < bits; from = roundup(from + 1, BITS_PER_LONG)) {
		unsigned long rest = map[from / BITS_PER_LONG] >> from % BITS_PER_LONG;

		if (rest)
			return min(from + __ffs(rest), bits);
	}
	return bits;
}

unsigned int bitmap_weight(const unsigned long *map, unsigned int bits)
{
	unsigned int bit, weight = 0;

	for_each_set_bit(bit, map, bits)
		weight++;
	return weight;
}

void bitmap_complement(unsigned long *to, const unsigned long *from, unsigned int bits)
{
	for (unsigned int i = 0; i < BITS_TO_LONGS(bits); i++)
		to[i] = ~from[i];
}

bool bitmap_intersects(const unsigned long *a, const unsigned long *b, unsigned int bits)
{
	unsigned int bit;

	for_each_set_bit(bit, a, bits) {
		if (test_bit(bit, b))
			return true;
	}
	return false;
}

int bitmap_parselist(const char *text, unsigned long *map, unsigned int bits)
{
	bitmap_zero(map, bits);
	while (isdigit(*text)) {
		char *end;
		unsigned long first = strtoul(text, &end, 10);
		unsigned long last = *end == '-' ? strtoul(end + 1, &end, 10) : first;

		if (first > last || last >= bits)
			return -EINVAL;
		while (first <= last)
			set_bit(first++, map);
		text = end + (*end == ',');
	}
	return *skip_spaces(text) ? -EINVAL : 0;
}
