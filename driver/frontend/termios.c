// SPDX-License-Identifier: GPL-2.0
#include "frontend/termios.h"

#include <linux/sched.h>
#include <linux/uaccess.h>

/* The kernel's own conversions are not exported. Its structure starts like those of programs. */
static_assert(offsetof(struct ktermios, c_cc) == offsetof(struct termios, c_cc));

void necmon_termios_make_raw(struct ktermios *settings)
{
	/* 8N1 with no flow control. Only three wires are used, so there is no carrier either. */
	settings->c_iflag = IGNBRK | INPCK;
	settings->c_oflag = 0;
	settings->c_lflag = 0;
	settings->c_cflag = (settings->c_cflag & HUPCL) | CS8 | CREAD | CLOCAL;
	settings->c_cc[VMIN] = 1;
	settings->c_cc[VTIME] = 0;
	tty_termios_encode_baud_rate(settings, NECMON_BAUD, NECMON_BAUD);
}

static struct ktermios necmon_termios_copy(const struct necmon_termios *termios)
{
	struct ktermios settings;

	down_read(termios->lock);
	settings = *termios->settings;
	up_read(termios->lock);
	return settings;
}

/* A reply arrives whole, so any VMIN above 0 is served as 1. */
long necmon_termios_read_timeout(const struct necmon_termios *termios)
{
	struct ktermios settings = necmon_termios_copy(termios);

	if (settings.c_lflag & ICANON || settings.c_cc[VMIN])
		return MAX_SCHEDULE_TIMEOUT;
	return settings.c_cc[VTIME] * HZ / 10;
}

static int necmon_get_termios(const struct necmon_termios *termios, void __user *to, size_t size)
{
	struct ktermios settings = necmon_termios_copy(termios);

	return copy_to_user(to, &settings, size) ? -EFAULT : 0;
}

static int necmon_get_termio(const struct necmon_termios *termios, void __user *to)
{
	struct ktermios settings = necmon_termios_copy(termios);
	struct termio user;

	memset(&user, 0, sizeof(user));
	user.c_iflag = settings.c_iflag;
	user.c_oflag = settings.c_oflag;
	user.c_cflag = settings.c_cflag;
	user.c_lflag = settings.c_lflag;
	user.c_line = settings.c_line;
	memcpy(user.c_cc, settings.c_cc, sizeof(user.c_cc));
	return copy_to_user(to, &user, sizeof(user)) ? -EFAULT : 0;
}

/* Keeps what does not concern the line, and drops the rest. @count is that of the c_cc in use. */
static void necmon_termios_apply(const struct necmon_termios *termios, const struct termios *wanted,
				 size_t count, bool flush)
{
	struct ktermios *settings = termios->settings;

	down_write(termios->lock);
	if (!termios->is_shared)
		settings->c_iflag = wanted->c_iflag;
	settings->c_oflag = wanted->c_oflag;
	settings->c_lflag = wanted->c_lflag;
	memcpy(settings->c_cc, wanted->c_cc, count);
	up_write(termios->lock);
	if (flush)
		necmon_stream_flush(termios->stream);
}

/* A struct termios2 starts with a struct termios on every architecture. */
static int necmon_set_termios(const struct necmon_termios *termios, void __user *from, bool flush)
{
	struct termios user;

	if (copy_from_user(&user, from, sizeof(user)))
		return -EFAULT;
	necmon_termios_apply(termios, &user, NCCS, flush);
	return 0;
}

static int necmon_set_termio(const struct necmon_termios *termios, void __user *from, bool flush)
{
	struct termios wanted;
	struct termio user;

	if (copy_from_user(&user, from, sizeof(user)))
		return -EFAULT;
	wanted.c_iflag = user.c_iflag;
	wanted.c_oflag = user.c_oflag;
	wanted.c_lflag = user.c_lflag;
	memcpy(wanted.c_cc, user.c_cc, NCC);
	necmon_termios_apply(termios, &wanted, NCC, flush);
	return 0;
}

int necmon_termios_ioctl(const struct necmon_termios *termios, unsigned int cmd, unsigned long arg)
{
	int __user *user = (int __user *)arg;

	switch (cmd) {
	case TCGETS:
		return necmon_get_termios(termios, user, sizeof(struct termios));
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
		return necmon_set_termios(termios, user, cmd == TCSETSF);
#ifdef TCGETS2
	case TCGETS2:
		return necmon_get_termios(termios, user, sizeof(struct termios2));
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
		return necmon_set_termios(termios, user, cmd == TCSETSF2);
#endif
	case TCGETA:
		return necmon_get_termio(termios, user);
	case TCSETA:
	case TCSETAW:
	case TCSETAF:
		return necmon_set_termio(termios, user, cmd == TCSETAF);
	case TIOCGSOFTCAR:
		return put_user(1, user);
	case TIOCSSOFTCAR:
		return 0;
	case TIOCINQ:
		return put_user((int)necmon_stream_unread(termios->stream), user);
	case TIOCOUTQ:
		return put_user(0, user);
	case TCFLSH:
		if (arg == TCIFLUSH || arg == TCIOFLUSH)
			necmon_stream_flush(termios->stream);
		else if (arg != TCOFLUSH)
			return -EINVAL;
		return 0;
	case TCXONC:
		return arg == TCOOFF || arg == TCOON || arg == TCIOFF || arg == TCION ? 0 : -EINVAL;
	default:
		return -ENOIOCTLCMD;
	}
}
