/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A raw client: request frames in, its own reply frames out, in pieces of any size. Its frames go
 * to the bus one at a time, in order. None of this sleeps for the line; all of it takes the bus
 * lock.
 */
#ifndef NECMON_STREAM_H
#define NECMON_STREAM_H

#include <linux/poll.h>

#include "device/bus_dev.h"

/* Unanswered frames and unread replies of one stream, together. */
#define NECMON_STREAM_DEPTH 64
/* Files of one port that have frames waiting. */
#define NECMON_BUSY_STREAMS_MAX 128
/* How long a reply waits to be read. */
#define NECMON_REPLY_KEEP_MS 30000

/**
 * enum necmon_stream_kind - who the client is
 * @NECMON_STREAM_FILE: an open character device
 * @NECMON_STREAM_WRITE_ONLY: one that cannot be read, and so keeps no replies
 * @NECMON_STREAM_TTY: the tty. As on any serial port, unread input is overrun and is no error.
 */
enum necmon_stream_kind {
	NECMON_STREAM_FILE,
	NECMON_STREAM_WRITE_ONLY,
	NECMON_STREAM_TTY,
};

/**
 * struct necmon_stream_counts - what became of the bytes of a write
 * @accepted: how many requests were among them
 * @rejected: how many frames that are damaged, or no request
 */
struct necmon_stream_counts {
	unsigned int accepted;
	unsigned int rejected;
};

struct necmon_stream;

/**
 * necmon_stream_open() - make a stream
 * @bus_dev: its port, to which the caller has a reference until necmon_stream_close()
 * @kind: who the client is
 * @wait: woken when necmon_stream_poll() may have changed, the port's removal aside
 * @fasync: signalled when a reply has come, and when there is room after a write had none
 *
 * Return: the stream, or NULL.
 */
struct necmon_stream *necmon_stream_open(struct necmon_bus_dev *bus_dev,
					 enum necmon_stream_kind kind, wait_queue_head_t *wait,
					 struct fasync_struct **fasync);

/**
 * necmon_stream_close() - give up a stream; the frames that it has accepted are still sent
 * @stream: the stream
 */
void necmon_stream_close(struct necmon_stream *stream);

/**
 * necmon_stream_write() - take bytes from the client
 * @stream: the stream
 * @bytes: the bytes
 * @count: how many
 * @counts: gets added to
 *
 * Return: how many were taken; if none, -EAGAIN at a limit, -ENOMEM or -ENODEV.
 */
ssize_t necmon_stream_write(struct necmon_stream *stream, const u8 *bytes, size_t count,
			    struct necmon_stream_counts *counts);

/**
 * necmon_stream_read() - fetch bytes of replies
 * @stream: the stream
 * @bytes: where to
 * @count: how many at most, above 0
 *
 * Return: how many; if none, -EAGAIN or -ENODEV.
 */
ssize_t necmon_stream_read(struct necmon_stream *stream, u8 *bytes, size_t count);

/**
 * necmon_stream_unread() - how much there is to read; it takes no lock
 * @stream: the stream
 *
 * Return: the number of bytes.
 */
size_t necmon_stream_unread(const struct necmon_stream *stream);

/**
 * necmon_stream_readable() - whether necmon_stream_read() has news; it takes no lock
 * @stream: the stream
 *
 * Return: true unless it would return -EAGAIN.
 */
bool necmon_stream_readable(const struct necmon_stream *stream);

/**
 * necmon_stream_poll() - say what can be done
 * @stream: the stream
 *
 * Return: a mask for poll().
 */
__poll_t necmon_stream_poll(struct necmon_stream *stream);

/**
 * necmon_stream_flush() - drop the replies that would have arrived by now on a plain serial port
 * @stream: the stream
 */
void necmon_stream_flush(struct necmon_stream *stream);

/* Drop the replies to all that was written so far, come or not. The frames are still sent. */
void necmon_stream_drop_replies(struct necmon_stream *stream);

#endif
