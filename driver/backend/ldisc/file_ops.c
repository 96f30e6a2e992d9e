// SPDX-License-Identifier: GPL-2.0
/* To a program that opens it, the attached tty looks like a raw port with displays behind it. */
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "backend/ldisc/ldisc.h"

/* A reply arrives whole, so any VMIN above 0 is served as 1. */
static long necmon_tty_read_timeout(struct tty_struct *tty)
{
	long timeout = MAX_SCHEDULE_TIMEOUT;

	down_read(&tty->termios_rwsem);
	if (!L_ICANON(tty) && !MIN_CHAR(tty))
		timeout = TIME_CHAR(tty) * HZ / 10;
	up_read(&tty->termios_rwsem);
	return timeout;
}

/* Detach and hangup wake the readers and then wait for them, so a reader must return then. */
static ssize_t necmon_tty_wait_and_read(struct tty_struct *tty, struct file *file, u8 *buf,
					size_t count)
{
	struct necmon_stream *stream = necmon_tty_of(tty)->stream;
	long timeout = necmon_tty_read_timeout(tty);

	necmon_close_watch_note_read(necmon_tty_of(tty)->watch, file);
	for (;;) {
		ssize_t size = necmon_stream_read(stream, buf, count);

		if (size > 0)
			return size;
		if (size == -ENODEV || tty_hung_up_p(file) || !timeout)
			return 0;
		if (tty_io_nonblock(tty, file))
			return -EAGAIN;
		timeout = wait_event_interruptible_timeout(tty->read_wait,
							   necmon_stream_readable(stream) ||
								   tty_hung_up_p(file) ||
								   tty_io_nonblock(tty, file),
							   timeout);
		if (timeout < 0)
			return timeout;
	}
}

/* The tty core reads through a small buffer, and calls again for as long as *@cookie is set. */
ssize_t necmon_tty_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			void **cookie, unsigned long offset)
{
	ssize_t size = 0;

	if (count && *cookie)
		size = max_t(ssize_t, necmon_stream_read(necmon_tty_of(tty)->stream, buf, count),
			     0);
	else if (count)
		size = necmon_tty_wait_and_read(tty, file, buf, count);
	*cookie = size > 0 && necmon_stream_unread(necmon_tty_of(tty)->stream) ? tty : NULL;
	return size;
}

/* A serial port takes any bytes, so what is no frame is dropped without an error. */
ssize_t necmon_tty_write(struct tty_struct *tty, struct file *file, const u8 *buf, size_t count)
{
	struct necmon_stream_counts counts = {};
	ssize_t taken;

	necmon_close_watch_note_write(necmon_tty_of(tty)->watch, file);
	taken = necmon_stream_write(necmon_tty_of(tty)->stream, buf, count, &counts);
	return taken == -ENODEV ? -EIO : taken;
}

__poll_t necmon_tty_poll(struct tty_struct *tty, struct file *file, poll_table *table)
{
	poll_wait(file, &tty->read_wait, table);
	return necmon_stream_poll(necmon_tty_of(tty)->stream);
}

void necmon_tty_flush(struct tty_struct *tty)
{
	/* A UART's last close flushes us just before it shuts down. Our close() comes too late. */
	if (tty->closing)
		necmon_backend_closing(necmon_tty_of(tty)->bus_dev);
	necmon_stream_flush(necmon_tty_of(tty)->stream);
}

/* Unsent bytes belong to the bus, so the tty's users may not flush, stop or add to them. */
int necmon_tty_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case TIOCINQ:
		return put_user((int)necmon_stream_unread(necmon_tty_of(tty)->stream),
				(int __user *)arg);
	case TIOCOUTQ:
		return put_user(0, (int __user *)arg);
	case TCFLSH:
		if (arg == TCIFLUSH || arg == TCIOFLUSH)
			necmon_tty_flush(tty);
		else if (arg != TCOFLUSH)
			return -EINVAL;
		return 0;
	case TCXONC:
		return arg == TCOOFF || arg == TCOON || arg == TCIOFF || arg == TCION ? 0 : -EINVAL;
	default:
		return necmon_termios_ioctl(tty, cmd, arg);
	}
}
