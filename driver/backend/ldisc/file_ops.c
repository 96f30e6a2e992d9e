// SPDX-License-Identifier: GPL-2.0
/* To a program that opens it, the attached tty looks like a raw port with displays behind it. */
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "backend/ldisc/ldisc.h"

static struct necmon_stream *stream_of(struct tty_struct *tty)
{
	struct necmon_tty *attached = tty->disc_data;

	return attached->stream;
}

static struct necmon_closes *closes_of(struct tty_struct *tty)
{
	struct necmon_tty *attached = tty->disc_data;

	return attached->closes;
}

/* A reply arrives whole, so any VMIN above 0 is served as 1. */
static long read_timeout(struct tty_struct *tty)
{
	long timeout = MAX_SCHEDULE_TIMEOUT;

	down_read(&tty->termios_rwsem);
	if (!L_ICANON(tty) && !MIN_CHAR(tty))
		timeout = TIME_CHAR(tty) * HZ / 10;
	up_read(&tty->termios_rwsem);
	return timeout;
}

/* Detaching and hanging up wait for readers, and wake them first. */
static ssize_t wait_and_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count)
{
	struct necmon_stream *stream = stream_of(tty);
	long timeout = read_timeout(tty);

	necmon_closes_note_read(closes_of(tty), file);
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

/* The core reads through a small buffer, and calls again for as long as there is a cookie. */
ssize_t necmon_client_read(struct tty_struct *tty, struct file *file, u8 *buf, size_t count,
			   void **cookie, unsigned long offset)
{
	ssize_t size = 0;

	if (count && *cookie)
		size = max_t(ssize_t, necmon_stream_read(stream_of(tty), buf, count), 0);
	else if (count)
		size = wait_and_read(tty, file, buf, count);
	*cookie = size > 0 && necmon_stream_unread(stream_of(tty)) ? tty : NULL;
	return size;
}

/* A serial port takes any bytes, so what is no frame is dropped without an error. */
ssize_t necmon_client_write(struct tty_struct *tty, struct file *file, const u8 *buf, size_t count)
{
	struct necmon_stream_tally tally = {};
	ssize_t taken;

	necmon_closes_note_write(closes_of(tty), file);
	taken = necmon_stream_write(stream_of(tty), buf, count, &tally);
	return taken == -ENODEV ? -EIO : taken;
}

__poll_t necmon_client_poll(struct tty_struct *tty, struct file *file, poll_table *table)
{
	poll_wait(file, &tty->read_wait, table);
	return necmon_stream_poll(stream_of(tty));
}

void necmon_client_flush(struct tty_struct *tty)
{
	necmon_stream_flush(stream_of(tty));
}

/* What the port has yet to send is the bus's: nobody may flush it, stop it or add to it. */
int necmon_client_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case TIOCINQ:
		return put_user((int)necmon_stream_unread(stream_of(tty)), (int __user *)arg);
	case TIOCOUTQ:
		return put_user(0, (int __user *)arg);
	case TCFLSH:
		if (arg == TCIFLUSH || arg == TCIOFLUSH)
			necmon_client_flush(tty);
		else if (arg != TCOFLUSH)
			return -EINVAL;
		return 0;
	case TCXONC:
		return arg == TCOOFF || arg == TCOON || arg == TCIOFF || arg == TCION ? 0 : -EINVAL;
	default:
		return necmon_termios_ioctl(tty, cmd, arg);
	}
}
