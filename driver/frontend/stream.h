/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A raw stream: one client writes request frames and reads the replies to them, in pieces of any
 * size. Its frames are queued one at a time, in order. These functions take the bus lock unless
 * they say otherwise, and none of them waits for the line.
 */
#ifndef NECMON_STREAM_H
#define NECMON_STREAM_H

#include <linux/poll.h>

#include "device/device.h"

/* How many unanswered frames and unread replies a stream may have, together. */
#define NECMON_STREAM_DEPTH 64
/* How many open files of one bus may have frames waiting. */
#define NECMON_BUSY_STREAMS_MAX 128
/* How long a reply waits to be read. */
#define NECMON_REPLY_KEEP_MS 30000

enum necmon_stream_kind {
	NECMON_STREAM_FILE, /* an open character device */
	NECMON_STREAM_WRITE_ONLY, /* one that cannot be read, and so keeps no replies */
	NECMON_STREAM_TTY, /* the tty; as on any serial port, unread input is overrun silently */
};

/* The frames that were found in the bytes of a write. */
struct necmon_stream_counts {
	unsigned int accepted;
	unsigned int rejected; /* damaged, or not requests */
};

struct necmon_stream;

/**
 * necmon_stream_open() - make a stream
 * @bus_dev: the caller must hold a reference to it until necmon_stream_close()
 * @kind: who the client is
 * @wait: woken when necmon_stream_poll() may have changed, except by the bus's removal
 * @fasync: signalled when a reply has come, and when there is room after a write had none
 *
 * Return: the stream, or NULL for lack of memory.
 */
struct necmon_stream *necmon_stream_open(struct necmon_bus_dev *bus_dev,
					 enum necmon_stream_kind kind, wait_queue_head_t *wait,
					 struct fasync_struct **fasync);

/* The frames that it has accepted are still sent. */
void necmon_stream_close(struct necmon_stream *stream);

/* Adds to @counts. Return: how many bytes were taken; if none, -EAGAIN, -ENOMEM or -ENODEV. */
ssize_t necmon_stream_write(struct necmon_stream *stream, const u8 *bytes, size_t count,
			    struct necmon_stream_counts *counts);

/* @count is above 0. Return: how many bytes were read; if none, -EAGAIN or -ENODEV. */
ssize_t necmon_stream_read(struct necmon_stream *stream, u8 *bytes, size_t count);

/* These take no lock: how many bytes there are to read, and whether a read would not wait. */
size_t necmon_stream_unread(const struct necmon_stream *stream);
bool necmon_stream_readable(const struct necmon_stream *stream);

__poll_t necmon_stream_poll(struct necmon_stream *stream);

/* For tcflush(): drops the replies that would have arrived by now on a plain serial port. */
void necmon_stream_flush(struct necmon_stream *stream);

/* Drops the replies, present and future, to all that was written. The frames are still sent. */
void necmon_stream_drop_replies(struct necmon_stream *stream);

#endif
