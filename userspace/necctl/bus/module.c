// SPDX-License-Identifier: GPL-2.0
/*
 * Loading the kernel module. The kernel lets a module replace another's line discipline without a
 * warning, so the number is checked both before and after.
 */
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "base/file.h"
#include "bus/module.h"

/* N_DEVELOPMENT, which the headers of older kernels lack. */
#define DEFAULT_DISCIPLINE 29

#define CHOOSE_ADVICE  "choose an N below 30 that /proc/tty/ldiscs does not list"
#define OPTIONS_ADVICE "put 'options necmon ldisc=N' in /etc/modprobe.d/necmon.conf"

int module_discipline(void)
{
	const char *digits = file_read("/sys/module/necmon/parameters/ldisc");

	return (int)text_parse_uint(&digits, UINT8_MAX);
}

/* Returns a name, which is empty if @discipline is free; or NULL if the table cannot be read. */
static const char *discipline_owner(int discipline)
{
	char *table = file_read("/proc/tty/ldiscs");

	if (!*table)
		return NULL;
	for (char *line; (line = strsep(&table, "\n"));) {
		const char *name = strsep(&line, " ");

		if (line && strtol(line, NULL, 10) == discipline)
			return name;
	}
	return "";
}

/* The one that the kernel runs, unless its loading of modules is turned off. */
static const char *modprobe_path(void)
{
	const char *path = file_read("/proc/sys/kernel/modprobe");

	return *path ? path : "/sbin/modprobe";
}

/* Returns what it prints. */
static const char *modprobe(const char *options)
{
	FILE *program = popen(text_format("'%s' %s necmon 2>&1", modprobe_path(), options), "re");
	char *output = text_buffer(FILE_START_SIZE);

	if (!program)
		return strerror(errno);
	output[fread(output, 1, FILE_START_SIZE - 1, program)] = '\0';
	pclose(program);
	return text_trim(output);
}

/* The number that the module would get. -D prints its options, and loads nothing. */
static int planned_discipline(void)
{
	int discipline = DEFAULT_DISCIPLINE;

	for (const char *at = modprobe("-D"); (at = strstr(at, " ldisc="));) {
		at += strlen(" ldisc=");
		discipline = (int)strtol(at + (*at == '"'), NULL, 0);
	}
	return discipline;
}

/* Returns why the module must not be loaded as @discipline, or NULL. */
static const char *find_obstacle(int discipline)
{
	const char *owner = discipline_owner(discipline);

	if (access("/sys/kernel", F_OK))
		return "/sys is not mounted; run 'mount -t sysfs none /sys'";
	if (!owner || !*owner)
		return NULL;
	return text_format(
		"line discipline %d belongs to %s, and loading necmon would take it; %s, and %s",
		discipline, owner, CHOOSE_ADVICE, OPTIONS_ADVICE);
}

static bool needs_signature(void)
{
	const char *lockdown = file_read("/sys/kernel/security/lockdown");

	return (*lockdown && !strstr(lockdown, "[none]")) ||
	       *file_read("/sys/module/module/parameters/sig_enforce") == 'Y';
}

/* DKMS makes its key when it first builds a module. On Ubuntu it takes that of shim-signed. */
static const char *signing_advice(void)
{
	static const char *const keys[] = { "/var/lib/dkms/mok.pub",
					    "/var/lib/shim-signed/mok/MOK.der" };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (!access(keys[i], F_OK))
			return text_format("enroll its key with 'sudo mokutil --import %s'",
					   keys[i]);
	}
	return "which has no key so far, enroll the one that it makes with mokutil";
}

/* Returns @finding and what to do. @if_enforced is added if the kernel takes only signed modules. */
static const char *advise(const char *finding, const char *if_enforced)
{
	struct utsname system = {};

	if (access(modprobe_path(), X_OK))
		return "the necmon module is not loaded, and there is no modprobe; run 'insmod' on necmon.ko, or build the driver into the kernel";
	uname(&system);
	text_add(
		&finding,
		"; if the module is not installed for kernel %s, run 'sudo ./install.sh' in the source, or without apt 'make && sudo make install'",
		system.release);
	if (needs_signature())
		text_add(
			&finding,
			"; only signed modules load here, as under Secure Boot, %s: install with DKMS, %s and reboot",
			if_enforced, signing_advice());
	return finding;
}

const char *module_explain_absence(void)
{
	return find_obstacle(planned_discipline()) ?:
		       advise("the necmon module is not loaded; run 'sudo modprobe necmon'",
			      "and without DKMS the module is unsigned and will be refused");
}

int module_load(int tty, const char **why)
{
	const char *output;
	int discipline;

	if (module_discipline() >= 0)
		return 0;
	discipline = planned_discipline();
	*why = find_obstacle(discipline);
	if (*why)
		return -ENOPKG;
	if (geteuid()) {
		*why = "the necmon module is not loaded, and only root may load it; use sudo";
		return -EPERM;
	}
	/* The kernel loads a missing line discipline by its alias, which has the default number. */
	if (discipline == DEFAULT_DISCIPLINE)
		ioctl(tty, TIOCSETD, &discipline);
	output = module_discipline() < 0 ? modprobe("") : "";
	if (module_discipline() >= 0)
		return 0;
	*why = advise(text_format("cannot load the necmon module (%s)",
				  *output ? output : "modprobe gives no reason"),
		      "so perhaps the kernel refused the necmon module's signature");
	return -ENOPKG;
}

bool module_lost_discipline(const char **why)
{
	int ours = module_discipline();
	const char *owner = discipline_owner(ours);
	bool is_built_in = access("/sys/module/necmon/initstate", F_OK);

	if (!owner || strstr(owner, "necmon"))
		return false;
	*why = text_format("line discipline %d is not necmon's any more: %s has %s it; %s, %s",
			   ours, *owner ? owner : "another module", *owner ? "taken" : "removed",
			   CHOOSE_ADVICE,
			   is_built_in ?
				   "and boot with necmon.ldisc=N on the kernel's command line" :
				   OPTIONS_ADVICE ", and reload both modules");
	return true;
}
