// SPDX-License-Identifier: GPL-2.0
#include "device/params.h"

#include <linux/module.h>
#include <linux/tty.h>

static unsigned int ldisc = N_DEVELOPMENT;

/* The tty core falls back on N_TTY and then on N_NULL, and would let us replace either. */
static int necmon_ldisc_param_set(const char *text, const struct kernel_param *param)
{
	unsigned int number;

	if (!text || kstrtouint(text, 0, &number) || number == N_TTY || number == N_NULL ||
	    number >= NR_LDISCS)
		return -EINVAL;
	ldisc = number;
	return 0;
}

static const struct kernel_param_ops ldisc_ops = { .set = necmon_ldisc_param_set,
						   .get = param_get_uint };
module_param_cb(ldisc, &ldisc_ops, &ldisc, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (29)");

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

static const struct kernel_param_ops scan_ops = { .set = necmon_scan_param_set,
						  .get = necmon_scan_param_get };
module_param_cb(scan, &scan_ops, NULL, 0644);
MODULE_PARM_DESC(scan, "Monitor IDs that a new bus probes (1-100)");

#define INITIAL(NAME, name, initial, ...) (initial),

static u32 tunables[NECMON_TUNABLES] = { NECMON_TUNABLE_TABLE(INITIAL) };

static int necmon_tunable_param_set(const char *text, const struct kernel_param *param)
{
	u32 *tunable = param->arg;
	u32 value;
	int err;

	err = necmon_number_parse(text, &value) ?: necmon_tunable_check(tunable - tunables, value);
	if (!err)
		*tunable = value;
	return err;
}

static const struct kernel_param_ops tunable_ops = { .set = necmon_tunable_param_set,
						     .get = param_get_uint };

#define PARAMETER(NAME, name, initial, min, max, text, ...)                  \
	module_param_cb(name, &tunable_ops, &tunables[NECMON_##NAME], 0644); \
	MODULE_PARM_DESC(name, text " (" #initial ")");

NECMON_TUNABLE_TABLE(PARAMETER)

unsigned int necmon_params_ldisc(void)
{
	return ldisc;
}

void necmon_params_get(struct necmon_bus_dev_config *config)
{
	kernel_param_lock(THIS_MODULE);
	memcpy(config->tunables, tunables, sizeof(tunables));
	necmon_ids_parse(scan, config->scan);
	config->backlight = backlight;
	kernel_param_unlock(THIS_MODULE);
}
