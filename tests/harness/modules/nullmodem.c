// SPDX-License-Identifier: GPL-2.0
/*
 * ttyNM0 and ttyNM1, joined by a three-wire cable: carrier detect is always low. The parameters
 * make ttyNM0 take only a few bytes with each write, omit the write wakeup, or see framing errors.
 * Like many USB adapters, it can hold back bytes that no flush discards, and it takes its speed
 * from c_ospeed and not from c_cflag.
 */
#include <linux/module.h>
#include <linux/tty.h>
#include <linux/tty_flip.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 14, 0)
#define BYTE_COUNT int
#else
#define BYTE_COUNT unsigned int
#endif

#define PORTS	 2
#define ROOM_MAX 1024U

static unsigned int room = ROOM_MAX;
module_param(room, uint, 0644);
MODULE_PARM_DESC(room, "Bytes that ttyNM0 takes at a time; may be 0");

static bool wakes = true;
module_param(wakes, bool, 0644);
MODULE_PARM_DESC(wakes, "Wake the writer after each write that has taken something");

static int bad_byte = -1;
module_param(bad_byte, int, 0644);
MODULE_PARM_DESC(bad_byte, "A byte that ttyNM0 always receives with a framing error");

static unsigned int speed;
module_param(speed, uint, 0444);
MODULE_PARM_DESC(speed, "The speed that ttyNM0 was last told");

static bool stuck;
static u8 held[ROOM_MAX];
static size_t held_size;

static struct tty_driver *driver;
static struct tty_port port0, port1;
static struct tty_port *const ports[PORTS] = { &port0, &port1 };
static DEFINE_SPINLOCK(cable_lock);

static int stuck_set(const char *text, const struct kernel_param *param)
{
	unsigned long flags;
	int err;

	spin_lock_irqsave(&cable_lock, flags);
	err = param_set_bool(text, param);
	if (!stuck && held_size) {
		tty_insert_flip_string(&port1, held, held_size);
		tty_flip_buffer_push(&port1);
		WRITE_ONCE(held_size, 0);
	}
	spin_unlock_irqrestore(&cable_lock, flags);
	return err;
}

static const struct kernel_param_ops stuck_ops = { .set = stuck_set, .get = param_get_bool };
module_param_cb(stuck, &stuck_ops, &stuck, 0644);
MODULE_PARM_DESC(stuck, "Hold what is written to ttyNM0, until this is cleared");

static BYTE_COUNT nullmodem_chars_in_buffer(struct tty_struct *tty)
{
	return tty->index ? 0 : READ_ONCE(held_size);
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
static void nullmodem_set_termios(struct tty_struct *tty, struct ktermios *old)
#else
static void nullmodem_set_termios(struct tty_struct *tty, const struct ktermios *old)
#endif
{
	if (!tty->index)
		WRITE_ONCE(speed, tty->termios.c_ospeed);
}

static int nullmodem_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void nullmodem_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void nullmodem_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

static BYTE_COUNT nullmodem_write_room(struct tty_struct *tty)
{
	return tty->index ? ROOM_MAX : min(READ_ONCE(room), ROOM_MAX);
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
static int nullmodem_write(struct tty_struct *tty, const u8 *bytes, int count)
#else
static ssize_t nullmodem_write(struct tty_struct *tty, const u8 *bytes, size_t count)
#endif
{
	size_t taken = min_t(size_t, count, nullmodem_write_room(tty));
	struct tty_port *far = ports[!tty->index];
	unsigned long flags;

	/* As a UART does, it wakes the writer with a lock held and interrupts off. */
	spin_lock_irqsave(&cable_lock, flags);
	if (stuck && !tty->index) {
		taken = min(taken, sizeof(held) - held_size);
		memcpy(held + held_size, bytes, taken);
		WRITE_ONCE(held_size, held_size + taken);
	} else if (tty_port_initialized(far)) {
		for (size_t i = 0; i < taken; i++) {
			bool bad = tty->index && bytes[i] == READ_ONCE(bad_byte);

			tty_insert_flip_char(far, bytes[i], bad ? TTY_FRAME : TTY_NORMAL);
		}
		tty_flip_buffer_push(far);
	}
	if (taken && READ_ONCE(wakes))
		tty_wakeup(tty);
	spin_unlock_irqrestore(&cable_lock, flags);
	return taken;
}

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
static int nullmodem_carrier_raised(struct tty_port *port)
#else
static bool nullmodem_carrier_raised(struct tty_port *port)
#endif
{
	return false;
}

static const struct tty_operations tty_ops = {
	.open = nullmodem_open,
	.close = nullmodem_close,
	.hangup = nullmodem_hangup,
	.write = nullmodem_write,
	.write_room = nullmodem_write_room,
	.chars_in_buffer = nullmodem_chars_in_buffer,
	.set_termios = nullmodem_set_termios,
};

static const struct tty_port_operations port_ops = { .carrier_raised = nullmodem_carrier_raised };

static void free_driver(void)
{
	tty_driver_kref_put(driver);
	for (int i = 0; i < PORTS; i++)
		tty_port_destroy(ports[i]);
}

static int __init nullmodem_init(void)
{
	int err;

	/* Each first open finds CLOCAL off again, so a blocking one waits for the carrier. */
	driver = tty_alloc_driver(PORTS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_RESET_TERMIOS);
	if (IS_ERR(driver))
		return PTR_ERR(driver);
	driver->driver_name = "nullmodem";
	driver->name = "ttyNM";
	driver->type = TTY_DRIVER_TYPE_SERIAL;
	driver->subtype = SERIAL_TYPE_NORMAL;
	driver->init_termios = tty_std_termios;
	tty_set_operations(driver, &tty_ops);
	for (int i = 0; i < PORTS; i++) {
		tty_port_init(ports[i]);
		ports[i]->ops = &port_ops;
		tty_port_link_device(ports[i], driver, i);
	}

	err = tty_register_driver(driver);
	if (err)
		free_driver();
	return err;
}
module_init(nullmodem_init);

static void __exit nullmodem_exit(void)
{
	tty_unregister_driver(driver);
	free_driver();
}
module_exit(nullmodem_exit);

MODULE_DESCRIPTION("Two serial ports on one cable, with fault injection");
MODULE_LICENSE("GPL");
