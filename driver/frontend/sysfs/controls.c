// SPDX-License-Identifier: GPL-2.0
/* The files that come from the controls table. */
#include "core/sync.h"
#include "device/device.h"
#include "frontend/sysfs/sysfs.h"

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

const struct attribute_group necmon_controls_group = { .attrs = monitor_attrs };
const struct attribute_group necmon_all_group = { .name = "all", .attrs = all_attrs };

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
