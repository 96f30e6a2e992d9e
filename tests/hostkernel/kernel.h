/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Stand-ins for the kernel, so that the driver's codec/, transport/ and core/ build unchanged as a
 * program for the host. The Makefile makes each <linux/...> header that they use include this one.
 */
#ifndef HOSTKERNEL_KERNEL_H
#define HOSTKERNEL_KERNEL_H

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/types.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef unsigned long long u64;
typedef int16_t s16;
typedef long long s64;

#define KERNEL_VERSION(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define LINUX_VERSION_CODE		    KERNEL_VERSION(7, 0, 0)
#define IS_ENABLED(option)		    (option)
#define CONFIG_NECMON_WATCHDOG		    1

#define ERESTARTSYS  512
#define ERR_PTR(err) ((void *)(long)(err))
#define U8_MAX	     UINT8_MAX
#define U16_MAX	     UINT16_MAX

#define __printf(at, first) __attribute__((format(printf, at, first)))
#define __noreturn	    __attribute__((noreturn))
#define __weak		    __attribute__((weak))
#define fallthrough	    __attribute__((fallthrough))

#undef static_assert
#define static_assert(condition) _Static_assert(condition, #condition)

#define ARRAY_SIZE(array)	    (sizeof(array) / sizeof(*(array)))
#define container_of(ptr, type, at) ((type *)((char *)(ptr) - (offsetof(type, at))))
#define READ_ONCE(x)		    (x)
#define WRITE_ONCE(x, value)	    ((x) = (value))

#define PICK(a, op, b, x, y)       \
	({                         \
		typeof(a) x = (a); \
		typeof(b) y = (b); \
		x op y ? x : y;    \
	})
#define PASTE(a, b)		   a##b
#define PICK_NUMBERED(a, op, b, n) PICK(a, op, b, PASTE(left, n), PASTE(right, n))
#define min(a, b)		   PICK_NUMBERED(a, <, b, __COUNTER__)
#define max(a, b)		   PICK_NUMBERED(a, >, b, __COUNTER__)
#define min3(a, b, c)		   min(min(a, b), c)
#define min_t(type, a, b)	   min((type)(a), (type)(b))
#define max_t(type, a, b)	   max((type)(a), (type)(b))
#define clamp(value, low, high)	   min(max(value, low), high)
#define DIV_ROUND_UP(n, d)	   (((n) + (d) - (1)) / (d))
#define roundup(n, step)	   (DIV_ROUND_UP(n, step) * (step))

/* Text. The formats may have the kernel's %pe and %*pE. */
int kernel_vsnprintf(char *text, size_t size, const char *format, va_list args);
__printf(3, 4) int kernel_snprintf(char *text, size_t size, const char *format, ...);
#define snprintf kernel_snprintf
#define scnprintf(text, size, ...) \
	((size) ? min_t(int, snprintf(text, size, __VA_ARGS__), (size) - (1)) : 0)

ssize_t strscpy(char *to, const char *from, size_t size);
char *skip_spaces(const char *text);
int hex_to_bin(unsigned char digit);
int hex2bin(u8 *bytes, const char *text, size_t count);

/* The program defines these two. kernel_bug() is for what the kernel's own checkers would report. */
__printf(1, 2) void pr_warn_ratelimited(const char *format, ...);
__printf(1, 2) __noreturn void kernel_bug(const char *format, ...);

/* Memory. While @kmalloc_fails is set, it says whether the next allocation does. */
#define GFP_KERNEL 0
extern bool (*kmalloc_fails)(void);
extern long kmalloc_in_use;
void *kmalloc(size_t size, int flags);
void *kzalloc(size_t size, int flags);
void kfree(const void *memory);

struct rnd_state {
	u64 state;
};

static inline void prandom_seed_state(struct rnd_state *random, u64 seed)
{
	random->state = seed;
}

u32 prandom_u32_state(struct rnd_state *random);

/* A module's parameter is the variable NECMON_TEST_<NAME> of the environment. */
void module_param_read(const char *name, unsigned int *value);
#define module_param(name, type, mode)                             \
	static __attribute__((constructor)) void read_##name(void) \
	{                                                          \
		module_param_read(#name, &(name));                 \
	}
#define MODULE_PARM_DESC(name, text)
#define MODULE_DESCRIPTION(text)
#define MODULE_LICENSE(text)

#define ns_capable_noaudit(namespace, capability) (!current->unprivileged)
#define from_kuid(namespace, uid)		  (uid)
#define current_uid()				  (task_pid_nr(current) % 2)

/* A tracepoint calls probe_NAME(), if the program defines that. */
#define TP_PROTO(...) (__VA_ARGS__)
#define TP_ARGS(...)  (__VA_ARGS__)
#define TRACE_DEFINE_ENUM(name)
#define DECLARE_EVENT_CLASS(...)
#define DEFINE_EVENT(class, name, proto, args) TRACE_EVENT(name, proto, args)
#define TRACE_EVENT(name, proto, args, ...)   \
	__weak void probe_##name proto;       \
	static inline void trace_##name proto \
	{                                     \
		if (probe_##name)             \
			probe_##name args;    \
	}

#include "collections.h"
#include "tasks.h"

enum {
	WDOG_NO_WAY_OUT,
	WDOG_ACTIVE,
	WDOG_HW_RUNNING,
};

struct watchdog_device {
	unsigned int timeout, min_timeout;
	unsigned long status;
};

static inline void watchdog_set_nowayout(struct watchdog_device *device, bool nowayout)
{
	if (nowayout)
		set_bit(WDOG_NO_WAY_OUT, &device->status);
}

#endif
