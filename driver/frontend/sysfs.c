// SPDX-License-Identifier: GPL-2.0
/* The sysfs files of a bus and of a monitor. docs/sysfs-class-necmon describes each. */
#include <linux/device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core/sync.h"
#include "device/device.h"
#include "frontend/frontend.h"
#include "watchdog/watchdog.h"

/* As DEVICE_ATTR_RO() and so on, but the functions are necmon_NAME_show() and necmon_NAME_store(). */
#define NECMON_ATTR(name, mode, show, store) \
	struct device_attribute dev_attr_##name = __ATTR(name, mode, show, store)
#define NECMON_ATTR_RO(name) NECMON_ATTR(name, 0444, necmon_##name##_show, NULL)
#define NECMON_ATTR_WO(name) NECMON_ATTR(name, 0200, NULL, necmon_##name##_store)
#define NECMON_ATTR_RW(name) NECMON_ATTR(name, 0644, necmon_##name##_show, necmon_##name##_store)

/* Whether what was written is one string, with nothing but NULs after its first NUL. */
static bool necmon_sysfs_is_text(const char *buf, size_t count)
{
	size_t len = strnlen(buf, count);

	return !memchr_inv(buf + len, 0, count - len);
}

/* The files that come from the controls table. */

struct control_file {
	struct device_attribute attr;
	const struct necmon_control *control;
};

static struct {
	struct control_file value;
	struct control_file max;
	struct control_file all;
	char max_name[32];
} files[NECMON_CONTROLS_MAX];

static struct attribute *monitor_attrs[2 * NECMON_CONTROLS_MAX + 1];
static struct attribute *all_attrs[NECMON_CONTROLS_MAX + 1];

static const struct attribute_group necmon_controls_group = { .attrs = monitor_attrs };
static const struct attribute_group necmon_all_group = { .name = "all", .attrs = all_attrs };

static const struct necmon_control *necmon_attr_control(struct device_attribute *attr)
{
	return container_of(attr, struct control_file, attr)->control;
}

static ssize_t necmon_control_show(struct device *dev, const struct necmon_control *control,
				   bool max, char *buf)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);
	struct necmon_msg msg;
	size_t len;
	int err;

	necmon_control_read_msg(control, NECMON_ADDR_ID(monitor_dev->id), &msg);
	err = necmon_sync_read(monitor_dev->bus, &msg, 0, MAX_SCHEDULE_TIMEOUT);
	if (err)
		return err;
	if (max ? !necmon_param_has_max(necmon_reply_param(&msg)) :
		  necmon_control_is_blank(control, necmon_reply_param(&msg).value))
		return -EOPNOTSUPP;
	if (max)
		necmon_control_format(control, necmon_reply_param(&msg).max, buf,
				      NECMON_VALUE_SIZE);
	else
		necmon_control_format_reply(control, &msg, buf, NECMON_DIAGNOSIS_SIZE);
	len = strlen(buf);
	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t necmon_value_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return necmon_control_show(dev, necmon_attr_control(attr), false, buf);
}

static ssize_t necmon_max_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return necmon_control_show(dev, necmon_attr_control(attr), true, buf);
}

static ssize_t necmon_control_store(struct necmon_bus *bus, u8 dest,
				    const struct necmon_control *control, const char *buf,
				    size_t count)
{
	u16 value;
	int err;

	if (!necmon_sysfs_is_text(buf, count))
		return -EINVAL;
	err = necmon_control_parse(control, buf, &value);
	if (!err)
		err = necmon_sync_write(bus, dest, control, value, MAX_SCHEDULE_TIMEOUT);
	return err ?: count;
}

static ssize_t necmon_value_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);

	return necmon_control_store(monitor_dev->bus, NECMON_ADDR_ID(monitor_dev->id),
				    necmon_attr_control(attr), buf, count);
}

static ssize_t necmon_all_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	return necmon_control_store(&necmon_to_bus_dev(dev)->bus, NECMON_ADDR_ALL,
				    necmon_attr_control(attr), buf, count);
}

static struct attribute *__init necmon_control_file_init(struct control_file *file,
							 const struct necmon_control *control,
							 const char *name)
{
	file->control = control;
	file->attr.attr.name = name;
	file->attr.attr.mode = (file->attr.show ? 0444 : 0) | (file->attr.store ? 0200 : 0);
	return &file->attr.attr;
}

void __init necmon_sysfs_controls_init(void)
{
	struct attribute **own = monitor_attrs, **all = all_attrs;

	for (unsigned int i = 0; i < necmon_control_count; i++) {
		const struct necmon_control *control = &necmon_controls[i];
		typeof(*files) *row = &files[i];

		if (control->flags & NECMON_CTL_READ)
			row->value.attr.show = necmon_value_show;
		if (control->flags & NECMON_CTL_WRITE) {
			row->value.attr.store = necmon_value_store;
			row->all.attr.store = necmon_all_store;
			*all++ = necmon_control_file_init(&row->all, control, control->name);
		}
		*own++ = necmon_control_file_init(&row->value, control, control->name);
		if (control->flags & NECMON_CTL_MAX_FILE) {
			snprintf(row->max_name, sizeof(row->max_name), "%s_max", control->name);
			row->max.attr.show = necmon_max_show;
			*own++ = necmon_control_file_init(&row->max, control, row->max_name);
		}
	}
}

/* A monitor's files that show its status, and send nothing. */

static int necmon_dev_status(struct device *dev, struct necmon_status *status)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);

	return necmon_sync_status(monitor_dev->bus, monitor_dev->id, status);
}

static ssize_t necmon_id_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", necmon_to_monitor_dev(dev)->id);
}
static NECMON_ATTR_RO(id);

static ssize_t necmon_model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%s\n", status.model);
}
static NECMON_ATTR_RO(model);

static ssize_t necmon_serial_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%s\n", status.serial);
}
static NECMON_ATTR_RO(serial);

static ssize_t necmon_online_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%d\n", status.online);
}
static NECMON_ATTR_RO(online);

static ssize_t necmon_label_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct necmon_status status;

	return necmon_dev_status(dev, &status) ?: sysfs_emit(buf, "%s\n", status.label);
}

static ssize_t necmon_label_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct necmon_monitor_dev *monitor_dev = necmon_to_monitor_dev(dev);
	const char *changes[NECMON_IDS] = {};
	char *text;
	int err;

	if (!necmon_sysfs_is_text(buf, count))
		return -EINVAL;
	text = kstrdup(buf, GFP_KERNEL);
	if (!text)
		return -ENOMEM;
	changes[monitor_dev->id] = strim(text);
	err = necmon_labels_set(necmon_bus_dev_of(monitor_dev->bus), changes);
	kfree(text);
	return err ?: count;
}
static NECMON_ATTR_RW(label);

static struct attribute *status_attrs[] = {
	&dev_attr_id.attr,     &dev_attr_model.attr, &dev_attr_serial.attr,
	&dev_attr_online.attr, &dev_attr_label.attr, NULL,
};

static const struct attribute_group status_group = { .attrs = status_attrs };

const struct attribute_group *necmon_monitor_groups[] = {
	&status_group,
	&necmon_controls_group,
	NULL,
};

/* A bus's own files. */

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
	bool is_auto = READ_ONCE(necmon_dev_bus(dev)->transport.pacing.is_auto);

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
	return sysfs_emit(buf, "%u\n", READ_ONCE(necmon_dev_bus(dev)->watchdog->id));
}

static int necmon_sysfs_set_watchdog(struct necmon_bus *bus, unsigned int id)
{
	int err;

	necmon_bus_lock(bus);
	err = necmon_watchdog_set_id(bus, id);
	necmon_bus_run_and_unlock(bus);
	return err ?: necmon_watchdog_wait_for_device(bus);
}

static ssize_t necmon_watchdog_id_store(struct device *dev, struct device_attribute *attr,
					const char *buf, size_t count)
{
	struct necmon_bus *bus = necmon_dev_bus(dev);
	unsigned int before = READ_ONCE(bus->watchdog->id);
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
