// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "bus/module.h"

#define MODULE	       "necmon"
#define DISCIPLINE_MAX 255
/* N_DEVELOPMENT, which older C libraries lack. */
#define DISCIPLINE_DEFAULT 29

#define CHOOSE_ADVICE  "choose an N below 30 that /proc/tty/ldiscs does not list, "
#define OPTIONS_ADVICE "put 'options necmon ldisc=N' in /etc/modprobe.d/necmon.conf"

int module_discipline(void)
{
	const char *text = file_read("/sys/module/" MODULE "/parameters/ldisc");
	const char *digits = text;

	return (int)text_parse_uint(&digits, DISCIPLINE_MAX);
}

/* Returns its exit status, or -1 if it could not be run. Both of its outputs go to @output. */
static int run_program(char *const *argv, const char **output)
{
	posix_spawn_file_actions_t actions;
	const char *path = text_format("/sbin/%s", argv[0]);
	int fds[2], err, status;
	size_t len = 0;
	char *buffer = text_buffer(BUFSIZ);
	ssize_t got;
	pid_t pid;

	*output = "";
	if (pipe2(fds, O_CLOEXEC))
		return -1;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fds[1], STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fds[1], STDERR_FILENO);
	/* A user's PATH often lacks /sbin. */
	err = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ) &&
	      posix_spawn(&pid, path, &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(fds[1]);
	while ((got = read(fds[0], buffer + len, BUFSIZ - 1 - len)) > 0)
		len += got;
	close(fds[0]);
	*output = text_trim(buffer);
	if (err || waitpid(pid, &status, 0) < 0 || !WIFEXITED(status))
		return -1;
	return WEXITSTATUS(status);
}

static bool needs_signature(void)
{
	const char *lockdown = file_read("/sys/kernel/security/lockdown");

	return (*lockdown && !strstr(lockdown, "[none]")) ||
	       *file_read("/sys/module/module/parameters/sig_enforce") == 'Y';
}

static void advise_signing(const char **why, const char *finding)
{
	text_reject(why, "%s, as under Secure Boot; ", finding);
	text_add(why, "install it with DKMS, which signs it, enroll the key with ");
	text_add(why, "'sudo mokutil --import /var/lib/dkms/mok.pub' and reboot; ");
	text_add(why, "or turn Secure Boot off");
}

static void advise_installing(const char **why)
{
	struct utsname system = {};

	uname(&system);
	text_reject(why, "the " MODULE " module is not installed for kernel %s; ", system.release);
	text_add(why, "in the source, run 'sudo ./install.sh', ");
	text_add(why, "or on a system without apt 'make && sudo make install'");
}

static void advise_insmod(const char **why)
{
	text_reject(why, "the " MODULE " module is not loaded, and there is no modprobe; ");
	text_add(why, "run 'insmod' on " MODULE ".ko, or build the driver into the kernel");
}

static bool sysfs_is_missing(const char **why)
{
	if (!access("/sys/kernel", F_OK))
		return false;
	text_reject(why, "/sys is not mounted; run 'mount -t sysfs none /sys'");
	return true;
}

/* Returns false if the table cannot be read. Otherwise @owner is a name, or empty. */
static bool find_discipline_owner(int discipline, const char **owner)
{
	char *table = file_read("/proc/tty/ldiscs");
	char *rest = table;

	*owner = "";
	if (!*table)
		return false;
	for (char *line; (line = strsep(&rest, "\n"));) {
		const char *name = strsep(&line, " ");

		if (line && strtol(line, NULL, 10) == discipline)
			*owner = text_format("%s", name);
	}
	return true;
}

/* Returns the number that modprobe would load the module with, or -1 if it would not load it. */
static int planned_discipline(void)
{
	int discipline = DISCIPLINE_DEFAULT;
	const char *plan;

	if (run_program((char *[]){ "modprobe", "-D", MODULE, NULL }, &plan))
		return -1;
	for (const char *at = plan; (at = strstr(at, " ldisc="));) {
		at += strlen(" ldisc=");
		discipline = (int)strtol(at + (*at == '"'), NULL, 0);
	}
	return discipline;
}

/* The kernel silently lets a module replace another's line discipline, so check first. */
static bool would_replace_discipline(const char **why)
{
	int discipline = planned_discipline();
	const char *owner;

	if (!find_discipline_owner(discipline, &owner) || !*owner)
		return false;
	text_reject(why, "line discipline %d belongs to %s, and loading " MODULE " would take it; ",
		    discipline, owner);
	text_add(why, CHOOSE_ADVICE "and " OPTIONS_ADVICE);
	return true;
}

const char *module_explain_absence(void)
{
	const char *signer, *why;
	int status;

	if (sysfs_is_missing(&why) || would_replace_discipline(&why))
		return why;
	status = run_program((char *[]){ "modinfo", "-F", "signer", MODULE, NULL }, &signer);
	if (status < 0)
		advise_insmod(&why);
	else if (status)
		advise_installing(&why);
	else if (!needs_signature())
		text_reject(&why,
			    "the " MODULE " module is not loaded; run 'sudo modprobe necmon'");
	else if (!*signer)
		advise_signing(&why, "the " MODULE " module is unsigned and will be refused");
	else
		advise_signing(
			&why,
			"the " MODULE
			" module is not loaded; if 'sudo modprobe necmon' fails, its key is not trusted");
	return why;
}

int module_load(const char **why)
{
	const char *output;
	int status;

	if (module_discipline() >= 0)
		return 0;
	if (sysfs_is_missing(why))
		return -ENOPKG;
	if (geteuid()) {
		text_reject(why, "the " MODULE
				 " module is not loaded, and only root may load it; use sudo");
		return -EPERM;
	}
	if (would_replace_discipline(why))
		return -ENOPKG;
	status = run_program((char *[]){ "modprobe", MODULE, NULL }, &output);
	if (module_discipline() >= 0)
		return 0;
	if (status < 0)
		advise_insmod(why);
	else if (strstr(output, "Key was rejected") || strstr(output, "key not available") ||
		 (strstr(output, "not permitted") && needs_signature()))
		advise_signing(why, "the kernel refused the " MODULE " module's signature");
	else if (!*output || strstr(output, "not found"))
		advise_installing(why);
	else
		text_reject(why,
			    "cannot load the " MODULE " module (%s); 'sudo dmesg' may tell why",
			    output);
	return -ENOPKG;
}

static bool is_built_in(void)
{
	return access("/sys/module/" MODULE "/initstate", F_OK) != 0;
}

bool module_lost_discipline(const char **why)
{
	int ours = module_discipline();
	const char *owner;

	if (!find_discipline_owner(ours, &owner) || strstr(owner, MODULE))
		return false;
	text_reject(why, "line discipline %d is not " MODULE "'s any more: %s has %s it; ", ours,
		    *owner ? owner : "another module", *owner ? "taken" : "removed");
	text_add(why, CHOOSE_ADVICE);
	if (is_built_in())
		text_add(why, "and boot with necmon.ldisc=N on the kernel's command line");
	else
		text_add(why, OPTIONS_ADVICE ", and reload both modules");
	return true;
}
