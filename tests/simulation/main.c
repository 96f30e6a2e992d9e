// SPDX-License-Identifier: GPL-2.0
/* Runs each seed in a process of its own, so that none depends on those before it. */
#include <err.h>
#include <getopt.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "simulation.h"

#define DAY_S	     86400
#define FAILURES_MAX 10
#define TAIL_LINES   40

/* Real seconds. A seed takes less than one, unless it loops without letting time pass. */
#define SEED_LIMIT_S 120

static const char usage[] = "Usage: simulation [--seed FIRST] [--seeds COUNT | --days DAYS]\n"
			    "       simulation --seed SEED --trace\n"
			    "\n"
			    "Run COUNT seeds, or as many as keep the line busy for DAYS days.\n";

static const char *const tally_names[TALLIES] = {
	[TALLY_FRAMES] = "frames",	   [TALLY_FAULTS] = "spoilt replies",
	[TALLY_VALUES] = "values checked", [TALLY_WRITES] = "writes checked",
	[TALLY_ERRORS] = "errors",	   [TALLY_EVENTS] = "events",
	[TALLY_PINGS] = "pings",
};

/* Shared with the children. */
static u64 *totals;

static struct child {
	pid_t pid;
	u32 seed;
} children[64];

static unsigned int running, passed, failed;

static pid_t start_child(u32 seed, FILE *trace_file)
{
	pid_t pid;

	fflush(stdout);
	pid = fork();
	if (pid < 0)
		err(EXIT_FAILURE, "fork");
	if (pid)
		return pid;

	/* What a failure says is shown with its trace. */
	tracing = trace_file;
	if (!trace_file)
		trace_file = fopen("/dev/null", "w");
	dup2(fileno(trace_file), STDOUT_FILENO);
	dup2(fileno(trace_file), STDERR_FILENO);
	setlinebuf(stdout);
	alarm(SEED_LIMIT_S);
	run_seed(seed);
	for (enum tally i = 0; i < TALLIES; i++)
		__atomic_fetch_add(&totals[i], tallies[i], __ATOMIC_RELAXED);
	exit(EXIT_SUCCESS);
}

static void print_tail(FILE *file)
{
	unsigned long lines = 0;
	char text[1024];

	for (rewind(file); fgets(text, sizeof(text), file);)
		lines++;
	for (rewind(file); fgets(text, sizeof(text), file); lines--) {
		if (lines <= TAIL_LINES)
			fputs(text, stdout);
	}
}

static void report_failure(u32 seed)
{
	FILE *file = tmpfile();
	int status;

	if (!file)
		err(EXIT_FAILURE, "cannot make a file for the trace");
	waitpid(start_child(seed, file), &status, 0);
	printf("FAIL seed %u. Its trace ends:\n", seed);
	print_tail(file);
	if (WIFSIGNALED(status))
		printf("It was ended by the signal %s.\n", sigabbrev_np(WTERMSIG(status)));
	else if (!status)
		printf("It passes when it is traced, so the simulation is not deterministic.\n");
	printf("To replay it: %s --seed %u --trace\n\n", program_invocation_name, seed);
	fclose(file);
}

static void reap_child(void)
{
	struct child *child = children;
	int status;
	pid_t pid = wait(&status);

	while (child->pid != pid)
		child++;
	if (status)
		report_failure(child->seed);
	failed += !!status;
	passed += !status;
	*child = children[--running];
}

static void print_totals(double seconds)
{
	printf("%.1f days in %.1f s, or %.0f simulated seconds a second; the line was busy for %.1f days\n",
	       (double)totals[TALLY_SIMULATED_S] / DAY_S, seconds,
	       totals[TALLY_SIMULATED_S] / seconds, (double)totals[TALLY_BUSY_S] / DAY_S);
	for (enum tally i = TALLY_FRAMES; i < TALLIES; i++)
		printf("%llu %s%s", totals[i], tally_names[i], i + 1 < TALLIES ? ", " : "\n");
	printf("%u passed, %u failed\n", passed, failed);
}

static double real_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static void run_seeds(u32 seed, u32 count, u32 days)
{
	unsigned int at_once = min_t(long, sysconf(_SC_NPROCESSORS_ONLN), ARRAY_SIZE(children));
	double started = real_seconds();

	totals = mmap(NULL, sizeof(tallies), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		      0);
	if (totals == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	while (failed < FAILURES_MAX &&
	       (days ? totals[TALLY_BUSY_S] < (u64)days * DAY_S : count--)) {
		children[running++] = (struct child){ start_child(seed, NULL), seed };
		seed++;
		if (running == at_once)
			reap_child();
	}
	while (running)
		reap_child();
	print_totals(real_seconds() - started);
}

static u32 parse_number(const char *text)
{
	char *end;
	unsigned long number = strtoul(text, &end, 10);

	if (!isdigit(*text) || *end || !number || number > UINT32_MAX)
		errx(2, "'%s' is not a number from 1 to %u", text, UINT32_MAX);
	return number;
}

int main(int argc, char **argv)
{
	static const struct option options[] = { { "seed", required_argument, NULL, 's' },
						 { "seeds", required_argument, NULL, 'n' },
						 { "days", required_argument, NULL, 'd' },
						 { "trace", no_argument, NULL, 't' },
						 {} };
	u32 seed = 1, count = 1, days = 0;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) > 0 && option != '?') {
		if (option == 't')
			tracing = true;
		else
			*(option == 's' ? &seed :
			  option == 'n' ? &count :
					  &days) = parse_number(optarg);
	}
	if (option == '?' || optind < argc || (tracing && (count > 1 || days)) ||
	    (days && count > 1)) {
		fputs(usage, stderr);
		return 2;
	}
	if (tracing) {
		setlinebuf(stdout);
		run_seed(seed);
	} else {
		run_seeds(seed, count, days);
	}
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
