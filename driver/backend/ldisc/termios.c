// SPDX-License-Identifier: GPL-2.0
/*
 * The termios calls of the tty's users. termios_locked does not cover the speed as a number, which
 * adapters such as the CP210x go by, nor TIOCSSOFTCAR. So no call that sets anything gets as far as
 * the port's driver: we keep what does not concern the line, and drop the rest.
 */
#include <linux/uaccess.h>

#include "backend/ldisc/ldisc.h"

static void necmon_termios_apply(struct tty_struct *tty, tcflag_t oflag, tcflag_t lflag,
				 const cc_t *cc, size_t count, bool flush)
{
	down_write(&tty->termios_rwsem);
	tty->termios.c_oflag = oflag;
	tty->termios.c_lflag = lflag;
	memcpy(tty->termios.c_cc, cc, min(count, ARRAY_SIZE(tty->termios.c_cc)));
	up_write(&tty->termios_rwsem);
	if (flush)
		necmon_stream_flush(necmon_tty_of(tty)->stream);
}

/* A struct termios2 starts with a struct termios on every architecture. */
static int necmon_set_termios(struct tty_struct *tty, unsigned long arg, bool flush)
{
	struct termios user;

	if (copy_from_user(&user, (void __user *)arg, sizeof(user)))
		return -EFAULT;
	necmon_termios_apply(tty, user.c_oflag, user.c_lflag, user.c_cc, sizeof(user.c_cc), flush);
	return 0;
}

static int necmon_set_termio(struct tty_struct *tty, unsigned long arg, bool flush)
{
	struct termio user;

	if (copy_from_user(&user, (void __user *)arg, sizeof(user)))
		return -EFAULT;
	necmon_termios_apply(tty, user.c_oflag, user.c_lflag, user.c_cc, sizeof(user.c_cc), flush);
	return 0;
}

int necmon_termios_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
		return necmon_set_termios(tty, arg, cmd == TCSETSF);
	case TCSETA:
	case TCSETAW:
	case TCSETAF:
		return necmon_set_termio(tty, arg, cmd == TCSETAF);
#ifdef TCGETS2
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
		return necmon_set_termios(tty, arg, cmd == TCSETSF2);
	case TCGETS2:
#endif
	case TCGETS:
	case TCGETA:
	case TIOCGSOFTCAR:
	case TIOCGLCKTRMIOS:
	case TIOCSLCKTRMIOS:
		return tty_mode_ioctl(tty, cmd, arg);
	case TIOCSSOFTCAR:
		return 0;
	default:
		return -ENOIOCTLCMD;
	}
}
