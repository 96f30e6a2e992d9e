/* SPDX-License-Identifier: GPL-2.0 */
/* The few kernel helpers that the pure files use, with versions for user space. */
#ifndef NECMON_PORTABLE_H
#define NECMON_PORTABLE_H

#ifdef __KERNEL__

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#include "compat.h"

#else

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define u8  uint8_t
#define u16 uint16_t
#define u32 uint32_t

#define U16_MAX	      UINT16_MAX
#define BIT(n)	      (1UL << (n))
#define ARRAY_SIZE(a) (sizeof(a) / sizeof(*(a)))

static inline int hex_to_bin(unsigned char c)
{
	if (!isxdigit(c))
		return -1;
	return isdigit(c) ? c - '0' : tolower(c) - 'a' + 10;
}

#endif

#endif
