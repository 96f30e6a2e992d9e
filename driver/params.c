// SPDX-License-Identifier: GPL-2.0
#include "params.h"

#include <linux/module.h>
#include <linux/tty.h>

static unsigned int ldisc = N_DEVELOPMENT;

/* The tty core falls back on N_TTY and then on N_NULL, and would let us replace either. */
static int ldisc_set(const char *text, const struct kernel_param *param)
{
	unsigned int number;

	if (!text || kstrtouint(text, 0, &number) || number == N_TTY || number == N_NULL ||
	    number >= NR_LDISCS)
		return -EINVAL;
	ldisc = number;
	return 0;
}

static const struct kernel_param_ops ldisc_ops = { .set = ldisc_set, .get = param_get_uint };
module_param_cb(ldisc, &ldisc_ops, &ldisc, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (29)");

static bool backlight;
module_param(backlight, bool, 0644);
MODULE_PARM_DESC(backlight, "Give each display a backlight class device (0)");

static char scan[NECMON_IDS_SIZE] = "1-100";

static int scan_set(const char *text, const struct kernel_param *param)
{
	DECLARE_BITMAP(ids, NECMON_IDS);

	if (necmon_ids_parse(text ?: "", ids))
		return -EINVAL;
	snprintf(scan, sizeof(scan), "%*pbl", NECMON_IDS, ids);
	return 0;
}

static int scan_get(char *buf, const struct kernel_param *param)
{
	return sysfs_emit(buf, "%s\n", scan);
}

static const struct kernel_param_ops scan_ops = { .set = scan_set, .get = scan_get };
module_param_cb(scan, &scan_ops, NULL, 0644);
MODULE_PARM_DESC(scan, "Monitor IDs that a new bus probes (1-100)");

static u32 tunables[NECMON_TUNABLES] = {
	[NECMON_INTERVAL_MS] = 600, [NECMON_TIMEOUT_MS] = 1500, [NECMON_RETRIES] = 2,
	[NECMON_SETTLE_MS] = 1000,  [NECMON_CACHE_MS] = 2000,	[NECMON_POLL_MS] = 30000,
};

static int tunable_set(const char *text, const struct kernel_param *param)
{
	u32 *tunable = param->arg;
	u32 value;
	int err;

	err = necmon_number_parse(text, &value) ?: necmon_tunable_check(tunable - tunables, value);
	if (!err)
		*tunable = value;
	return err;
}

static const struct kernel_param_ops tunable_ops = { .set = tunable_set, .get = param_get_uint };

module_param_cb(interval_ms, &tunable_ops, &tunables[NECMON_INTERVAL_MS], 0644);
MODULE_PARM_DESC(interval_ms, "Pause before each frame (600)");
module_param_cb(timeout_ms, &tunable_ops, &tunables[NECMON_TIMEOUT_MS], 0644);
MODULE_PARM_DESC(timeout_ms, "Wait for a reply (1500)");
module_param_cb(retries, &tunable_ops, &tunables[NECMON_RETRIES], 0644);
MODULE_PARM_DESC(retries, "Tries after a failed one (2)");
module_param_cb(settle_ms, &tunable_ops, &tunables[NECMON_SETTLE_MS], 0644);
MODULE_PARM_DESC(settle_ms, "Time between tries at a busy display (1000)");
module_param_cb(cache_ms, &tunable_ops, &tunables[NECMON_CACHE_MS], 0644);
MODULE_PARM_DESC(cache_ms, "Age up to which an answer is reused (2000)");
module_param_cb(poll_ms, &tunable_ops, &tunables[NECMON_POLL_MS], 0644);
MODULE_PARM_DESC(poll_ms, "Least time between polling rounds; 0 is off (30000)");

unsigned int necmon_params_ldisc(void)
{
	return ldisc;
}

void necmon_params_get(struct necmon_port_config *config)
{
	kernel_param_lock(THIS_MODULE);
	memcpy(config->tunables, tunables, sizeof(tunables));
	necmon_ids_parse(scan, config->scan);
	config->backlight = backlight;
	kernel_param_unlock(THIS_MODULE);
}
