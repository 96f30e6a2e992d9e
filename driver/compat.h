/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that differs between kernels. The rest is written for the newest.
 *
 * Vendors and the stable series backport, so a version number says little. A difference is found by
 * a macro of the kernel's, or else by Kbuild.compat, which looks for the old declaration and
 * defines NECMON_OLD_*. The comments name the mainline release that made each change.
 */
#ifndef NECMON_COMPAT_H
#define NECMON_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/version.h>

/* Until 5.10.20, a line discipline read straight into user space. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 10, 0) || defined(NECMON_OLD_LDISC_READ)
#error "necmon needs Linux 5.10.20 or later"
#endif

/* The tty layer. */

/* 5.14: a line discipline's number is in its operations. */
#ifdef NECMON_OLD_LDISC_REGISTER
#include <linux/tty.h>
#define tty_register_ldisc(ops)	  tty_register_ldisc((ops)->num, ops)
#define tty_unregister_ldisc(ops) tty_unregister_ldisc((ops)->num)
#endif

/* 5.14: the state of flow control is a structure of its own. */
#ifdef NECMON_OLD_TTY_FLOW
#define NECMON_TTY_FLOW_LOCK   flow_lock
#define NECMON_TTY_TCO_STOPPED flow_stopped
#else
#define NECMON_TTY_FLOW_LOCK   flow.lock
#define NECMON_TTY_TCO_STOPPED flow.tco_stopped
#endif

/* 5.14, 6.6: the types of receive_buf()'s flags and count. */
#if defined(NECMON_OLD_LDISC_FLAGS)
#define NECMON_TTY_FLAG char
#elif defined(NECMON_OLD_LDISC_CONST_FLAGS)
#define NECMON_TTY_FLAG const char
#else
#define NECMON_TTY_FLAG const u8
#endif

#ifdef NECMON_OLD_LDISC_COUNT
#define NECMON_TTY_COUNT int
#else
#define NECMON_TTY_COUNT size_t
#endif

/* 5.16: hangup() returns nothing. */
#ifdef NECMON_OLD_LDISC_HANGUP
#define NECMON_HANGUP_RESULT int
#else
#define NECMON_HANGUP_RESULT void
#endif

/* 5.16: tty_mode_ioctl() takes no file. It never used it, but insisted that it was not NULL. */
#ifdef NECMON_OLD_TTY_MODE_IOCTL
#include <linux/tty.h>
#define tty_mode_ioctl(tty, cmd, arg) tty_mode_ioctl(tty, ERR_PTR(-EBADF), cmd, arg)
#endif

/* 5.17: nor does a line discipline's ioctl(). */
#ifdef NECMON_OLD_LDISC_IOCTL
#define NECMON_IOCTL_TTY(tty) struct tty_struct *tty, struct file *file
#else
#define NECMON_IOCTL_TTY(tty) struct tty_struct *tty
#endif

/* 5.18: the number has a name. It was free before. */
#ifdef NECMON_OLD_LDISC_NUMBERS
#define N_DEVELOPMENT 29
#endif

/* 6.1: set_termios() may not change the old settings. */
#ifdef NECMON_OLD_LDISC_TERMIOS
#define NECMON_KTERMIOS struct ktermios
#else
#define NECMON_KTERMIOS const struct ktermios
#endif

/* 6.8, 6.9: what a serdev driver's receive_buf() returns. */
#if defined(NECMON_OLD_SERDEV_INT)
#define NECMON_SERDEV_COUNT int
#elif defined(NECMON_OLD_SERDEV_SSIZE)
#define NECMON_SERDEV_COUNT ssize_t
#else
#define NECMON_SERDEV_COUNT size_t
#endif

/* Devices. */

/* 5.17. Some stable series have a first form of the macro, which includes "static". */
#ifdef NECMON_OLD_PM_OPS
#include <linux/pm.h>
#undef DEFINE_SIMPLE_DEV_PM_OPS
#define DEFINE_SIMPLE_DEV_PM_OPS(name, sleep, wake) \
	const struct dev_pm_ops name = {            \
		.suspend = (sleep),                 \
		.resume = (wake),                   \
		.freeze = (sleep),                  \
		.thaw = (wake),                     \
		.poweroff = (sleep),                \
		.restore = (wake),                  \
	}
#ifndef pm_sleep_ptr
#define pm_sleep_ptr(pointer) (IS_ENABLED(CONFIG_PM_SLEEP) ? (pointer) : NULL)
#endif
#endif

/*
 * 5.16: a read of a backlight's "actual_brightness" can fail. Before, it printed the error's number
 * as the level, so the file is replaced. No header shows this, but it does no harm after a backport.
 */
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 16, 0)
#include <linux/backlight.h>

static inline ssize_t actual_brightness_show(struct device *dev, struct device_attribute *attr,
					     char *buf)
{
	struct backlight_device *device = to_backlight_device(dev);
	int level;

	mutex_lock(&device->ops_lock);
	level = device->ops ? device->ops->get_brightness(device) : -ENODEV;
	mutex_unlock(&device->ops_lock);
	return level < 0 ? level : sysfs_emit(buf, "%d\n", level);
}

static inline struct backlight_device *necmon_backlight_mend(struct backlight_device *device)
{
	static const struct device_attribute attribute = __ATTR_RO(actual_brightness);
	int err;

	if (IS_ERR(device))
		return device;
	/* Files are removed by name, here and when the class removes the device. */
	device_remove_file(&device->dev, &attribute);
	err = device_create_file(&device->dev, &attribute);
	if (!err)
		return device;
	backlight_device_unregister(device);
	return ERR_PTR(err);
}

#define backlight_device_register(...) necmon_backlight_mend(backlight_device_register(__VA_ARGS__))
#endif

/* 6.3: the device that a uevent callback gets. */
#ifdef NECMON_OLD_UEVENT
#define NECMON_UEVENT_DEVICE struct device
#else
#define NECMON_UEVENT_DEVICE const struct device
#endif

/* 6.4: the parameters of a class interface's callbacks. */
#ifdef NECMON_OLD_CLASS_INTERFACE
#define NECMON_INTERFACE_PARAMS(dev) struct device *dev, struct class_interface *interface
#else
#define NECMON_INTERFACE_PARAMS(dev) struct device *dev
#endif

/* 6.10: how a backlight is asked whether it belongs to a framebuffer. */
#ifdef NECMON_OLD_BACKLIGHT
#define controls_device	      check_fb
#define NECMON_BLANKED_DEVICE struct fb_info
#define NECMON_BLANKED_RESULT int
#else
#define NECMON_BLANKED_DEVICE struct device
#define NECMON_BLANKED_RESULT bool
#endif

/* Generic netlink. */

/* 6.1: the kernel can tell a program which attribute is missing. */
#ifdef NECMON_OLD_GENL_MISSING
#define GENL_REQ_ATTR_CHECK(info, type) (!(info)->attrs[type])
#endif

/* 6.6: a dump's attributes. */
#ifdef NECMON_OLD_GENL_DUMP
#define genl_info_dump(cb) genl_dumpit_info(cb)
#endif

/* Files. */

/* 5.19: a group has flags. */
#ifdef NECMON_OLD_FSNOTIFY_GROUP
#include <linux/fsnotify_backend.h>
#define fsnotify_alloc_group(ops, flags) fsnotify_alloc_group(ops)
#endif

/* 6.7 */
#ifdef NECMON_OLD_FILE_RCU
#define get_file_active(file) (get_file_rcu(*(file)) ? *(file) : NULL)
#endif

/* Helpers. */

/* 6.4: hex_to_bin() has a header of its own. */
#ifndef NECMON_OLD_HEX
#include <linux/hex.h>
#endif

/* 6.13 */
#ifdef NECMON_OLD_HRTIMER
static inline void necmon_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *timer),
					clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup necmon_hrtimer_setup
#endif

/* Typed allocations. The kernel's own make the flags optional. */
#ifndef kzalloc_obj
#define kmalloc_obj(object, gfp) kmalloc(sizeof(object), gfp)
#define kzalloc_obj(object, gfp) kzalloc(sizeof(object), gfp)
#endif

#endif
