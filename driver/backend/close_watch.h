/* SPDX-License-Identifier: GPL-2.0 */
/* Noticing when the programs that use an attached tty have all closed it. */
#ifndef NECMON_CLOSE_WATCH_H
#define NECMON_CLOSE_WATCH_H

#include <linux/tty.h>

#include "frontend/stream.h"

struct necmon_close_watch;

#ifdef CONFIG_FSNOTIFY

int necmon_close_watch_init(void);
void necmon_close_watch_exit(void);

/* @stream must live until the watch is stopped. Starting may return an error pointer. */
struct necmon_close_watch *necmon_close_watch_start(struct tty_struct *tty,
						    struct necmon_stream *stream);
void necmon_close_watch_stop(struct necmon_close_watch *watch);

/* Call these before a file reads from the tty's stream, or writes to it. */
void necmon_close_watch_note_read(struct necmon_close_watch *watch, const struct file *file);
void necmon_close_watch_note_write(struct necmon_close_watch *watch, const struct file *file);

#else

static inline int necmon_close_watch_init(void)
{
	return 0;
}

static inline void necmon_close_watch_exit(void)
{
}

static inline struct necmon_close_watch *necmon_close_watch_start(struct tty_struct *tty,
								  struct necmon_stream *stream)
{
	return NULL;
}

static inline void necmon_close_watch_stop(struct necmon_close_watch *watch)
{
}

static inline void necmon_close_watch_note_read(struct necmon_close_watch *watch,
						const struct file *file)
{
}

static inline void necmon_close_watch_note_write(struct necmon_close_watch *watch,
						 const struct file *file)
{
}

#endif

#endif
