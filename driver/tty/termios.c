// SPDX-License-Identifier: GPL-2.0
/*
 * The termios calls of the tty's users. termios_locked does not cover the speed as a number, which
 * adapters such as the CP210x go by, nor TIOCSSOFTCAR. So no call that sets anything gets as far as
 * the port's driver: we keep what does not concern the line, and drop the rest.
 */
#include <linux/uaccess.h>

#include "tty/ldisc.h"

/* Each of the three structures has these members, in its own sizes. */
#define keep_settings(tty, type, arg)                                                              \
	({                                                                                         \
		int err = -EFAULT;                                                                 \
		type user;                                                                         \
                                                                                                   \
		if (!copy_from_user(&user, (void __user *)(arg), sizeof(user)))                    \
			err = keep(tty, user.c_oflag, user.c_lflag, user.c_cc, sizeof(user.c_cc)); \
		err;                                                                               \
	})

static int keep(struct tty_struct *tty, tcflag_t oflag, tcflag_t lflag, const cc_t *cc,
		size_t count)
{
	down_write(&tty->termios_rwsem);
	tty->termios.c_oflag = oflag;
	tty->termios.c_lflag = lflag;
	memcpy(tty->termios.c_cc, cc, min(count, ARRAY_SIZE(tty->termios.c_cc)));
	up_write(&tty->termios_rwsem);
	return 0;
}

static int flush_after(struct tty_struct *tty, bool flush, int err)
{
	if (flush && !err)
		necmon_client_flush(tty);
	return err;
}

int necmon_termios_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
		return flush_after(tty, cmd == TCSETSF, keep_settings(tty, struct termios, arg));
	case TCSETA:
	case TCSETAW:
	case TCSETAF:
		return flush_after(tty, cmd == TCSETAF, keep_settings(tty, struct termio, arg));
#ifdef TCGETS2
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
		return flush_after(tty, cmd == TCSETSF2, keep_settings(tty, struct termios2, arg));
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
