/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between kernel versions. The rest is written for the newest. */
#ifndef NECMON_COMPAT_H
#define NECMON_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/slab.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "necmon needs Linux 6.1 or later"
#endif

/* hex_to_bin() */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#include <linux/kernel.h>
#else
#include <linux/hex.h>
#endif

/* The device that a uevent callback gets. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define NECMON_UEVENT_DEVICE struct device
#else
#define NECMON_UEVENT_DEVICE const struct device
#endif

/* The parameters of a class interface's callbacks. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define NECMON_INTERFACE_PARAMS(dev) struct device *dev, struct class_interface *interface
#else
#define NECMON_INTERFACE_PARAMS(dev) struct device *dev
#endif

/* The types of receive_buf()'s flags and count, and a dump's attributes. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define NECMON_TTY_FLAG	   char
#define NECMON_TTY_COUNT   int
#define genl_info_dump(cb) genl_dumpit_info(cb)
#else
#define NECMON_TTY_FLAG	 u8
#define NECMON_TTY_COUNT size_t
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 7, 0)
#define get_file_active(file) (get_file_rcu(*(file)) ? *(file) : NULL)
#endif

/* What a serdev driver's receive_buf() returns. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define NECMON_SERDEV_COUNT int
#elif LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define NECMON_SERDEV_COUNT ssize_t
#else
#define NECMON_SERDEV_COUNT size_t
#endif

/* How a backlight is asked whether it belongs to a framebuffer. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#define controls_device	      check_fb
#define NECMON_BLANKED_DEVICE struct fb_info
#define NECMON_BLANKED_RESULT int
#else
#define NECMON_BLANKED_DEVICE struct device
#define NECMON_BLANKED_RESULT bool
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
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
