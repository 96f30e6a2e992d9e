/* SPDX-License-Identifier: GPL-2.0 */
/* The sysfs files of a bus and of a monitor. docs/sysfs-class-necmon describes each. */
#ifndef NECMON_SYSFS_H
#define NECMON_SYSFS_H

#include <linux/device.h>
#include <linux/string.h>

/* As DEVICE_ATTR_RO() and so on, but the functions are necmon_NAME_show() and necmon_NAME_store(). */
#define NECMON_ATTR(name, mode, show, store) \
	struct device_attribute dev_attr_##name = __ATTR(name, mode, show, store)
#define NECMON_ATTR_RO(name) NECMON_ATTR(name, 0444, necmon_##name##_show, NULL)
#define NECMON_ATTR_WO(name) NECMON_ATTR(name, 0200, NULL, necmon_##name##_store)
#define NECMON_ATTR_RW(name) NECMON_ATTR(name, 0644, necmon_##name##_show, necmon_##name##_store)

extern const struct attribute_group *necmon_bus_groups[];
extern const struct attribute_group *necmon_monitor_groups[];

/* Made from the controls table: a monitor's files, and those in a bus's all/. */
extern const struct attribute_group necmon_controls_group;
extern const struct attribute_group necmon_all_group;

/* Fills those two groups. Call it before any device is added. */
void necmon_sysfs_controls_init(void);

/* Whether what was written is one string, with nothing but NULs after its first NUL. */
static inline bool necmon_sysfs_is_text(const char *buf, size_t count)
{
	size_t len = strnlen(buf, count);

	return !memchr_inv(buf + len, 0, count - len);
}

#endif
