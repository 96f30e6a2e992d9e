// SPDX-License-Identifier: GPL-2.0
/* A bus's own files. */
#include "core/watchdog_ops.h"
#include "device/device.h"
#include "device/params.h"
#include "frontend/sysfs/sysfs.h"

/* A tunable's or a counter's file. */
struct indexed_file {
	struct device_attribute attr;
	unsigned int index;
};

static unsigned int necmon_attr_index(struct device_attribute *attr)
{
	return container_of(attr, struct indexed_file, attr)->index;
}

static struct necmon_bus *necmon_dev_bus(struct device *dev)
{
	return &necmon_to_bus_dev(dev)->bus;
}

static ssize_t necmon_tty_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", necmon_tty_name(necmon_to_bus_dev(dev)));
}
static NECMON_ATTR_RO(tty);

static ssize_t necmon_address_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_bus_dev *bus_dev = necmon_to_bus_dev(dev);
	ssize_t len;

	necmon_bus_lock(&bus_dev->bus);
	len = sysfs_emit(buf, "%s\n", bus_dev->address);
	necmon_bus_run_and_unlock(&bus_dev->bus);
	return len;
}
static NECMON_ATTR_RO(address);

static ssize_t necmon_tunable_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n",
			  READ_ONCE(necmon_dev_bus(dev)
					    ->transport.tunables[necmon_attr_index(attr)]));
}

static ssize_t necmon_tunable_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	enum necmon_tunable tunable = necmon_attr_index(attr);
	struct necmon_bus *bus = necmon_dev_bus(dev);
	u32 value;
	int err;

	if (!necmon_sysfs_is_text(buf, count))
		return -EINVAL;
	err = necmon_number_parse(buf, &value) ?: necmon_tunable_check(tunable, value);
	if (err)
		return err;
	necmon_bus_lock(bus);
	err = necmon_watchdog_tune(bus, -1, tunable == NECMON_INTERVAL_MS ? value : -1,
				   tunable == NECMON_TIMEOUT_MS ? value : -1);
	if (!err)
		necmon_bus_tune(bus, tunable, value);
	necmon_bus_run_and_unlock(bus);
	return err ?: count;
}

static ssize_t necmon_pacing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	bool is_auto = READ_ONCE(necmon_dev_bus(dev)->transport.pace.is_auto);

	return sysfs_emit(buf, "%s\n", necmon_pacing_name(is_auto));
}

static ssize_t necmon_pacing_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	bool is_auto;
	int err;

	if (!necmon_sysfs_is_text(buf, count) || necmon_pacing_parse(buf, &is_auto))
		return -EINVAL;
	necmon_bus_lock(bus);
	err = necmon_watchdog_tune(bus, is_auto ? NECMON_PACING_AUTO : NECMON_PACING_FIXED, -1, -1);
	if (!err)
		necmon_pacing_set_auto(&bus->transport, is_auto);
	necmon_bus_run_and_unlock(bus);
	return err ?: count;
}
static NECMON_ATTR_RW(pacing);

static ssize_t necmon_watchdog_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(necmon_dev_bus(dev)->watchdog.id));
}

static int necmon_sysfs_set_watchdog(struct necmon_bus *bus, unsigned int id)
{
	int err;

	necmon_bus_lock(bus);
	err = necmon_bus_set_watchdog(bus, id);
	necmon_bus_run_and_unlock(bus);
	return err ?: necmon_watchdog_wait_for_device(bus);
}

static ssize_t necmon_watchdog_id_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	unsigned int before = READ_ONCE(bus->watchdog.id);
	u32 id;
	int err;

	if (!necmon_sysfs_is_text(buf, count))
		return -EINVAL;
	err = necmon_number_parse(buf, &id) ?: id > NECMON_ID_MAX ? -ERANGE : 0;
	if (err)
		return err;
	err = necmon_sysfs_set_watchdog(bus, id);
	if (err == -EOPNOTSUPP && id != before)
		necmon_sysfs_set_watchdog(bus, before);
	return err ?: count;
}
static NECMON_ATTR_RW(watchdog_id);

static int necmon_sysfs_parse_ids(const char *buf, size_t count, unsigned long *ids)
{
	return necmon_sysfs_is_text(buf, count) ? necmon_ids_parse(buf, ids) : -EINVAL;
}

/* An ID stays listed until its display, if it has one, can be used. */
static ssize_t necmon_scan_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);

	necmon_bus_lock(bus);
	necmon_bus_pending(bus, ids);
	bitmap_or(ids, ids, bus->discovery.to_scan, NECMON_IDS);
	necmon_bus_run_and_unlock(bus);
	return sysfs_emit(buf, "%*pbl\n", NECMON_IDS, ids);
}

static ssize_t necmon_scan_store(struct device *dev, struct device_attribute *attr, const char *buf,
				 size_t count)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);

	if (necmon_sysfs_parse_ids(buf, count, ids))
		return -EINVAL;
	necmon_bus_lock(bus);
	necmon_discovery_scan(bus, ids);
	necmon_bus_run_and_unlock(bus);
	return count;
}
static NECMON_ATTR_RW(scan);

static int necmon_check_added(struct necmon_bus *bus, const unsigned long *ids)
{
	unsigned int id;
	int err = 0;

	necmon_bus_lock(bus);
	for_each_set_bit(id, ids, NECMON_IDS) {
		/* The ID is vacant if registering failed. Otherwise somebody has removed it. */
		if (!bus->monitors[id])
			err = test_bit(id, bus->discovery.vacant) ? -ENOMEM : -ENODEV;
	}
	necmon_bus_run_and_unlock(bus);
	return err;
}

static ssize_t necmon_add_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);
	int err;

	if (necmon_sysfs_parse_ids(buf, count, ids) || bitmap_empty(ids, NECMON_IDS))
		return -EINVAL;
	necmon_bus_lock(bus);
	err = necmon_bus_add(bus, ids);
	necmon_bus_run_and_unlock(bus);
	if (!err)
		err = necmon_hotplug_wait(bus, ids) ?: necmon_check_added(bus, ids);
	return err ?: count;
}
static NECMON_ATTR_WO(add);

static ssize_t necmon_remove_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);

	if (necmon_sysfs_parse_ids(buf, count, ids) || bitmap_empty(ids, NECMON_IDS))
		return -EINVAL;
	necmon_bus_lock(bus);
	necmon_bus_remove(bus, ids);
	necmon_bus_run_and_unlock(bus);
	return necmon_hotplug_wait(bus, ids) ?: count;
}
static NECMON_ATTR_WO(remove);

static ssize_t necmon_stat_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_transport *tp = &necmon_dev_bus(dev)->transport;
	u64 value;

	necmon_transport_lock(tp);
	value = tp->stats[necmon_attr_index(attr)];
	necmon_transport_run_and_unlock(tp);
	return sysfs_emit(buf, "%llu\n", value);
}

#define INDEXED(file, mode, show, store, index) \
	(&(&(struct indexed_file){ __ATTR(file, mode, show, store), index })->attr.attr)
#define TUNABLE(NAME, name, ...) \
	INDEXED(name, 0644, necmon_tunable_show, necmon_tunable_store, NECMON_##NAME),
#define COUNTER(NAME, name) INDEXED(name, 0444, necmon_stat_show, NULL, NECMON_STAT_##NAME),

static struct attribute *tunable_attrs[] = { NECMON_TUNABLE_TABLE(TUNABLE) NULL };
static struct attribute *stat_attrs[] = { NECMON_STAT_TABLE(COUNTER) NULL };

static struct attribute *bus_attrs[] = {
	&dev_attr_tty.attr,	    &dev_attr_address.attr,
	&dev_attr_scan.attr,	    &dev_attr_add.attr,
	&dev_attr_remove.attr,	    &dev_attr_pacing.attr,
	&dev_attr_watchdog_id.attr, NULL,
};

static const struct attribute_group bus_group = { .attrs = bus_attrs };
static const struct attribute_group tunable_group = { .attrs = tunable_attrs };
static const struct attribute_group stat_group = { .name = "statistics", .attrs = stat_attrs };

const struct attribute_group *necmon_bus_groups[] = {
	&bus_group, &tunable_group, &stat_group, &necmon_all_group, NULL,
};
