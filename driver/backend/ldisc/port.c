// SPDX-License-Identifier: GPL-2.0
/* The tty as a bus's serial port: its settings, and sending. */
#include "backend/ldisc/ldisc.h"

#include <linux/fs.h>

#include "compat.h"

static size_t necmon_port_write(void *data, const u8 *bytes, size_t count)
{
	struct tty_struct *tty = data;
	ssize_t taken;

	/* The last close shuts the port down before it detaches us. */
	if (tty_io_error(tty))
		return 0;
	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	taken = tty->ops->write(tty, bytes, count);
	if (taken == count)
		clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return max_t(ssize_t, taken, 0);
}

static bool necmon_port_tx_pending(void *data)
{
	struct tty_struct *tty = data;

	return !tty_io_error(tty) && tty_chars_in_buffer(tty);
}

static bool necmon_port_tx_flush(void *data)
{
	struct tty_struct *tty = data;

	if (tty_io_error(tty))
		return true;
	tty_driver_flush_buffer(tty);
	return tty->ops->flush_buffer;
}

/* Takes a reference to the oldest open file, which is normally the holder's. */
static void necmon_port_keep_open(void *data)
{
	struct tty_struct *tty = data;
	struct necmon_tty *attached = necmon_tty_of(tty);
	struct tty_file_private *entry;

	spin_lock(&tty->files_lock);
	list_for_each_entry_reverse(entry, &tty->tty_files, list) {
		if (!attached || attached->kept)
			break;
		attached->kept = get_file_active(&entry->file);
	}
	spin_unlock(&tty->files_lock);
}

const struct necmon_backend_ops necmon_port_ops = {
	.write = necmon_port_write,
	.tx_pending = necmon_port_tx_pending,
	.tx_flush = necmon_port_tx_flush,
	.keep_open = necmon_port_keep_open,
};

void necmon_port_claim(struct tty_struct *tty, struct ktermios *old_lock)
{
	struct ktermios termios;

	down_write(&tty->termios_rwsem);
	*old_lock = tty->termios_locked;
	memset(&tty->termios_locked, 0, sizeof(tty->termios_locked));
	termios = tty->termios;
	up_write(&tty->termios_rwsem);

	/* Raw 8N1 with no flow control. Only three wires are used, so there is no carrier either. */
	termios.c_iflag = IGNBRK | INPCK;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = (termios.c_cflag & HUPCL) | CS8 | CREAD | CLOCAL;
	termios.c_cc[VMIN] = 1;
	termios.c_cc[VTIME] = 0;
	tty_termios_encode_baud_rate(&termios, NECMON_BAUD, NECMON_BAUD);
	tty_set_termios(tty, &termios);

	down_write(&tty->termios_rwsem);
	tty->termios_locked.c_iflag = ~0;
	tty->termios_locked.c_cflag = ~0;
	tty->termios_locked.c_line = 1;
	up_write(&tty->termios_rwsem);

	/* Restart the output. We ignore XON and tcflow(), so a stop would last for ever. */
	spin_lock_irq(&tty->flow.lock);
	tty->flow.tco_stopped = false;
	spin_unlock_irq(&tty->flow.lock);
	start_tty(tty);
	/* N_TTY stops the receiver when nobody reads, and leaves it so. */
	tty_unthrottle(tty);
}

void necmon_port_release(struct tty_struct *tty, const struct ktermios *old_lock)
{
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	down_write(&tty->termios_rwsem);
	tty->termios_locked = *old_lock;
	/* After a hangup, the next open() would attach the line discipline that this names. */
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}
