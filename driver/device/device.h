/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The devices in /sys/class/necmon: necmonN for a bus, and necmonN-ID for each of its monitors. The
 * front ends hang their files and interfaces on these. This layer calls them only through the table
 * that main.c hands it.
 */
#ifndef NECMON_DEVICE_H
#define NECMON_DEVICE_H

#include <linux/device.h>
#include <linux/types.h>

#include "core/bus.h"
#include "watchdog/watchdog.h"

#define NECMON_BAUD 9600

#define NECMON_ADDRESS_SIZE 280

/* It lives for as long as its device has references, which may be long after its removal. */
struct necmon_bus_dev {
	struct device dev;
	struct necmon_bus bus;
	struct necmon_watchdog watchdog;
	char port_name[64];
	dev_t tty_devt; /* 0 if the port is a serdev device, which has no tty */
	struct mutex removal_lock; /* held throughout necmon_bus_dev_remove() */
	bool removed;
	/* By monitor ID. Only the bus's hotplug work changes these, in necmon_labels_set_device(). */
	struct necmon_monitor_dev *monitor_devs[NECMON_IDS];

	/* For the front ends; the first five are under the bus lock. */
	char address[NECMON_ADDRESS_SIZE]; /* where a relay forwards its frames, or empty */
	struct list_head netlink_jobs; /* the netlink requests in progress */
	struct list_head netlink_watchers; /* the sockets that get its events by unicast */
	struct sock *lock_owners[NECMON_IDS]; /* who has locked each display over netlink */
	unsigned int busy_streams; /* how many raw streams have a request queued */
	wait_queue_head_t files; /* where users of the character device wait */
	struct fasync_struct *fasync; /* those of them who want SIGIO */
};

struct necmon_monitor_dev {
	struct device dev;
	struct necmon_bus *bus; /* valid until the last listener has been called */
	unsigned int id;
	spinlock_t lock; /* guards the status, which a read of "uevent" may want at any time */
	struct necmon_status status; /* as of the last event that was delivered */

	/* For the front ends; NULL if it has none. */
	struct necmon_hwmon *hwmon;
	struct necmon_backlight *backlight;
	struct necmon_wdt *wdt;
};

/**
 * struct necmon_listener - a front end that follows the devices; each callback is optional
 * @bus_added: after the bus's uevent
 * @bus_removed: after its device is gone, and before its number can be used again
 * @monitor_event: after any uevent for it. The first event is %NECMON_EVENT_ADDED.
 * @monitor_removing: the monitor's device is about to go, so its children must be removed now
 * @monitor_removed: it has gone
 * @exit: the module is being unloaded, and all buses have gone
 *
 * They are called without the bus lock, and may sleep.
 */
struct necmon_listener {
	void (*bus_added)(struct necmon_bus_dev *bus_dev);
	void (*bus_removed)(struct necmon_bus_dev *bus_dev);
	void (*monitor_event)(struct necmon_monitor_dev *monitor_dev,
			      const struct necmon_monitor_event *event);
	void (*monitor_removing)(struct necmon_monitor_dev *monitor_dev);
	void (*monitor_removed)(struct necmon_monitor_dev *monitor_dev);
	void (*exit)(void);
};

struct necmon_frontends {
	const struct attribute_group **bus_groups;
	const struct attribute_group **monitor_groups;
	unsigned int major; /* of /dev/necmonN */
	const struct necmon_listener *const *listeners; /* ends with NULL */
};

extern struct class necmon_class;
extern struct necmon_frontends necmon_frontends;

int necmon_device_init(const struct necmon_frontends *frontends);
void necmon_device_exit(void);

#define necmon_call_listeners(callback, ...)                                          \
	do {                                                                          \
		for (size_t i = 0; necmon_frontends.listeners[i]; i++) {              \
			if (necmon_frontends.listeners[i]->callback)                  \
				necmon_frontends.listeners[i]->callback(__VA_ARGS__); \
		}                                                                     \
	} while (0)

#define necmon_to_bus_dev(d)	 container_of(d, struct necmon_bus_dev, dev)
#define necmon_to_monitor_dev(d) container_of(d, struct necmon_monitor_dev, dev)

static inline const char *necmon_tty_name(const struct necmon_bus_dev *bus_dev)
{
	return bus_dev->tty_devt ? bus_dev->port_name : "";
}

/* Logs the failure to register a child. Return: @result, or NULL if that is an error pointer. */
static inline void *necmon_class_result(struct necmon_monitor_dev *monitor_dev, const char *class,
					void *result)
{
	if (!IS_ERR(result))
		return result;
	dev_warn_ratelimited(&monitor_dev->dev, "cannot register its %s device: %pe\n", class,
			     result);
	return NULL;
}

static inline struct necmon_bus_dev *necmon_bus_dev_of(struct necmon_bus *bus)
{
	return container_of(bus, struct necmon_bus_dev, bus);
}

/**
 * struct necmon_backend - what carries the bytes of a new bus
 * @ops: how to send
 * @data: passed to @ops
 * @parent: the device that the bus appears under, or NULL
 * @port_name: the name of the tty, or of the serdev device
 * @tty_devt: the tty's device number, or 0 for a serdev device
 */
struct necmon_backend {
	const struct necmon_backend_ops *ops;
	void *data;
	struct device *parent;
	const char *port_name;
	dev_t tty_devt;
};

/*
 * Makes a bus with the lowest free number and the module's parameters, and starts its scan.
 * Return: a reference to it, or an error pointer.
 */
struct necmon_bus_dev *necmon_bus_dev_create(const struct necmon_backend *backend);

/* Ends the bus's requests, removes its devices and frees its number. It may be called twice. */
void necmon_bus_dev_remove(struct necmon_bus_dev *bus_dev);

/* Return: a reference to bus @number, or NULL. */
struct necmon_bus_dev *necmon_bus_dev_get(unsigned long number);

/* Return: a reference to the first bus from @number up, whose number is stored there; or NULL. */
struct necmon_bus_dev *necmon_bus_dev_get_next(unsigned long *number);

static inline void necmon_bus_dev_put(struct necmon_bus_dev *bus_dev)
{
	put_device(&bus_dev->dev);
}

/* In monitor_dev.c. */
extern const struct necmon_hotplug_ops necmon_monitor_dev_ops;

/* In label.c. Call them without the bus lock. */

int necmon_labels_init(void);
void necmon_labels_exit(void);

/*
 * @changes has an entry for each ID: its new label, "" for none, or NULL to keep what it has.
 * Return: 0; or, with nothing changed, -EINVAL, -ENODEV, or -EEXIST if a label would not be unique.
 */
int necmon_labels_set(struct necmon_bus_dev *bus_dev, const char *const *changes);

/* Stores the device of @id, or NULL before it is deleted, and makes or removes its label's link. */
void necmon_labels_set_device(struct necmon_bus_dev *bus_dev, unsigned int id,
			      struct necmon_monitor_dev *monitor_dev);

/* The module's parameters, which are the defaults of each new bus. */
void necmon_params_get(u32 *tunables, bool *auto_pacing, unsigned long *scan_ids,
		       bool *backlight_class);

/* The text of "pacing", as a parameter or a bus's file. Return: 0 or -EINVAL. */
int necmon_pacing_parse(const char *text, bool *is_auto);
const char *necmon_pacing_name(bool is_auto);

#endif
