// SPDX-License-Identifier: GPL-2.0
/* A bus's own files. */
#include "device/bus_dev.h"
#include "frontend/sysfs/sysfs.h"

/* A tunable's or a counter's file. */
struct indexed_file {
	struct device_attribute attr;
	unsigned int index;
};

static unsigned int index_of(struct device_attribute *attr)
{
	return container_of(attr, struct indexed_file, attr)->index;
}

static struct necmon_chain *chain_of(struct device *dev)
{
	return &necmon_to_port(dev)->chain;
}

static ssize_t tty_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", necmon_to_port(dev)->tty_name);
}
static DEVICE_ATTR_RO(tty);

static ssize_t address_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_port *port = necmon_to_port(dev);
	ssize_t len;

	necmon_bus_lock(&port->chain.bus);
	len = sysfs_emit(buf, "%s\n", port->address);
	necmon_bus_unlock(&port->chain.bus);
	return len;
}
static DEVICE_ATTR_RO(address);

static ssize_t tunable_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(chain_of(dev)->bus.tunables[index_of(attr)]));
}

static ssize_t tunable_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct necmon_chain *chain = chain_of(dev);
	u32 value;
	int err;

	if (!necmon_sysfs_is_text(buf, count))
		return -EINVAL;
	err = necmon_number_parse(buf, &value) ?: necmon_tunable_check(index_of(attr), value);
	if (err)
		return err;
	necmon_bus_lock(&chain->bus);
	necmon_chain_tune(chain, index_of(attr), value);
	necmon_bus_unlock(&chain->bus);
	return count;
}

static int parse_ids(const char *buf, size_t count, unsigned long *ids)
{
	return necmon_sysfs_is_text(buf, count) ? necmon_ids_parse(buf, ids) : -EINVAL;
}

/* An ID counts as done once its display, if it has one, can be used. */
static ssize_t scan_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_chain *chain = chain_of(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);

	necmon_bus_lock(&chain->bus);
	necmon_chain_pending(chain, ids);
	bitmap_or(ids, ids, chain->discovery.to_scan, NECMON_IDS);
	necmon_bus_unlock(&chain->bus);
	return sysfs_emit(buf, "%*pbl\n", NECMON_IDS, ids);
}

static ssize_t scan_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct necmon_chain *chain = chain_of(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);

	if (parse_ids(buf, count, ids))
		return -EINVAL;
	necmon_bus_lock(&chain->bus);
	necmon_discovery_scan(chain, ids);
	necmon_bus_unlock(&chain->bus);
	return count;
}
static DEVICE_ATTR_RW(scan);

static int check_added(struct necmon_chain *chain, const unsigned long *ids)
{
	unsigned int id;
	int err = 0;

	necmon_bus_lock(&chain->bus);
	for_each_set_bit(id, ids, NECMON_IDS) {
		/* Polling looks for those that could not be registered; others were removed. */
		if (!chain->monitors[id])
			err = test_bit(id, chain->discovery.sought) ? -ENOMEM : -ENODEV;
	}
	necmon_bus_unlock(&chain->bus);
	return err;
}

static ssize_t add_store(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count)
{
	struct necmon_chain *chain = chain_of(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);
	int err;

	if (parse_ids(buf, count, ids) || bitmap_empty(ids, NECMON_IDS))
		return -EINVAL;
	necmon_bus_lock(&chain->bus);
	err = necmon_chain_add(chain, ids);
	necmon_bus_unlock(&chain->bus);
	if (!err)
		err = necmon_publisher_wait(chain, ids) ?: check_added(chain, ids);
	return err ?: count;
}
static DEVICE_ATTR_WO(add);

static ssize_t remove_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct necmon_chain *chain = chain_of(dev);
	DECLARE_BITMAP(ids, NECMON_IDS);

	if (parse_ids(buf, count, ids) || bitmap_empty(ids, NECMON_IDS))
		return -EINVAL;
	necmon_bus_lock(&chain->bus);
	necmon_chain_remove(chain, ids);
	necmon_bus_unlock(&chain->bus);
	return necmon_publisher_wait(chain, ids) ?: count;
}
static DEVICE_ATTR_WO(remove);

static ssize_t stat_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_bus *bus = &chain_of(dev)->bus;
	u64 value;

	necmon_bus_lock(bus);
	value = bus->stats[index_of(attr)];
	necmon_bus_unlock(bus);
	return sysfs_emit(buf, "%llu\n", value);
}

#define INDEXED(file, mode, show, store, index) \
	(&(&(struct indexed_file){ __ATTR(file, mode, show, store), index })->attr.attr)
#define TUNABLE(NAME, name, ...) INDEXED(name, 0644, tunable_show, tunable_store, NECMON_##NAME),
#define COUNTER(NAME, name)	 INDEXED(name, 0444, stat_show, NULL, NECMON_STAT_##NAME),

static struct attribute *tunable_attrs[] = { NECMON_TUNABLE_TABLE(TUNABLE) NULL };
static struct attribute *stat_attrs[] = { NECMON_STAT_TABLE(COUNTER) NULL };

static struct attribute *bus_attrs[] = {
	&dev_attr_tty.attr, &dev_attr_address.attr, &dev_attr_scan.attr,
	&dev_attr_add.attr, &dev_attr_remove.attr,  NULL,
};

static const struct attribute_group bus_group = { .attrs = bus_attrs };
static const struct attribute_group tunable_group = { .attrs = tunable_attrs };
static const struct attribute_group stat_group = { .name = "statistics", .attrs = stat_attrs };

const struct attribute_group *necmon_bus_groups[] = {
	&bus_group, &tunable_group, &stat_group, &necmon_all_group, NULL,
};
