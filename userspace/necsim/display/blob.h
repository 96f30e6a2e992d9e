/* SPDX-License-Identifier: GPL-2.0 */
/* A string of bytes that need not be text. */
#ifndef NECSIM_DISPLAY_BLOB_H
#define NECSIM_DISPLAY_BLOB_H

#include "codec/frame.h"

/* As many bytes as a reply can hold as hex pairs, behind its code. */
#define PAIRS_MAX ((NECMON_BODY_MAX - 4) / 2)

/* A capabilities string is longer, and is read in pieces. */
#define BLOB_MAX 512

struct blob {
	size_t len;
	u8 bytes[BLOB_MAX]; /* zero from @len on */
};

static inline void blob_set(struct blob *blob, const void *bytes, size_t len)
{
	memset(blob, 0, sizeof(*blob));
	memcpy(blob->bytes, bytes, len);
	blob->len = len;
}

#endif
