// SPDX-License-Identifier: GPL-2.0
#include <linux/module.h>
#include <linux/sysfs.h>

#include "core/bus.h"
#include "core/controls.h"
#include "device/device.h"
#include "transport/tunables.h"
#include "uapi/necmon.h"

static bool backlight;
module_param(backlight, bool, 0644);
MODULE_PARM_DESC(backlight, "Give each display a backlight class device (0)");

static char scan[NECMON_IDS_SIZE] = "1-100";

static int necmon_scan_param_set(const char *text, const struct kernel_param *param)
{
	DECLARE_BITMAP(ids, NECMON_IDS);

	if (necmon_ids_parse(text ?: "", ids))
		return -EINVAL;
	snprintf(scan, sizeof(scan), "%*pbl", NECMON_IDS, ids);
	return 0;
}

static int necmon_scan_param_get(char *buf, const struct kernel_param *param)
{
	return sysfs_emit(buf, "%s\n", scan);
}

static const struct kernel_param_ops scan_ops = {
	.set = necmon_scan_param_set,
	.get = necmon_scan_param_get,
};
module_param_cb(scan, &scan_ops, NULL, 0644);
MODULE_PARM_DESC(scan, "Monitor IDs that a new bus probes (1-100)");

static bool pacing_is_auto = true;

int necmon_pacing_parse(const char *text, bool *is_auto)
{
	int pacing = necmon_name_parse(necmon_pacing_names, text);

	if (pacing < 0)
		return pacing;
	*is_auto = pacing == NECMON_PACING_AUTO;
	return 0;
}

const char *necmon_pacing_name(bool is_auto)
{
	return necmon_pacing_names[is_auto ? NECMON_PACING_AUTO : NECMON_PACING_FIXED].name;
}

static int necmon_pacing_param_set(const char *text, const struct kernel_param *param)
{
	return necmon_pacing_parse(text, &pacing_is_auto);
}

static int necmon_pacing_param_get(char *buf, const struct kernel_param *param)
{
	return sysfs_emit(buf, "%s\n", necmon_pacing_name(pacing_is_auto));
}

static const struct kernel_param_ops pacing_ops = {
	.set = necmon_pacing_param_set,
	.get = necmon_pacing_param_get,
};
module_param_cb(pacing, &pacing_ops, NULL, 0644);
MODULE_PARM_DESC(pacing, "auto: pause as the displays' models need; fixed: interval_ms (auto)");

#define INITIAL(NAME, name, initial, ...) (initial),

static u32 defaults[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(INITIAL) };

static int necmon_tunable_param_set(const char *text, const struct kernel_param *param)
{
	u32 *tunable = param->arg;
	u32 value;
	int err;

	err = necmon_number_parse(text, &value) ?: necmon_tunable_check(tunable - defaults, value);
	if (err)
		return err;
	*tunable = value;
	if (tunable == &defaults[NECMON_INTERVAL_MS])
		pacing_is_auto = false;
	return 0;
}

static const struct kernel_param_ops tunable_ops = {
	.set = necmon_tunable_param_set,
	.get = param_get_uint,
};

#define PARAMETER(NAME, name, initial, min, max, text)                       \
	module_param_cb(name, &tunable_ops, &defaults[NECMON_##NAME], 0644); \
	MODULE_PARM_DESC(name, text " (" #initial ")");

NECMON_TUNABLE_TABLE(PARAMETER)

void necmon_params_get(u32 *tunables, bool *auto_pacing, unsigned long *scan_ids,
		       bool *backlight_class)
{
	kernel_param_lock(THIS_MODULE);
	memcpy(tunables, defaults, sizeof(defaults));
	*auto_pacing = pacing_is_auto;
	necmon_ids_parse(scan, scan_ids);
	*backlight_class = backlight;
	kernel_param_unlock(THIS_MODULE);
}
