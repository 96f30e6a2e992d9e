// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <getopt.h>
#include <stdlib.h>

#include "base/config.h"
#include "ctl/command.h"
#include "ctl/parse.h"
#include "display/model.h"
#include "options.h"
#include "version.h"

#define EXIT_USAGE    2
#define SHORT_OPTIONS "e:hV"

static const char usage_options[] =
	"\n"
	"The port (by default a new pty):\n"
	"  --link PATH        a new pty, with a symbolic link to it\n"
	"  --tty PATH         an existing tty\n"
	"  --unix PATH        a Unix socket\n"
	"  --tcp PORT         a TCP port on 127.0.0.1; 0 takes a free one\n"
	"Timing:\n"
	"  --baud RATE        keep to this bit rate (9600); 0 lets bytes take no time\n"
	"  --latency MS       from a request to its reply (20)\n"
	"  --unpaced          no wire time, latency or busy periods\n"
	"  --interval MS      complain unless the gap before a request is longer\n"
	"Control:\n"
	"  --control PATH     take commands on this Unix socket, as on standard input\n"
	"  -e, --execute CMD  carry out a command at the start\n"
	"  --seed NUMBER      seed the random faults (0)\n"
	"  --log FILE         log each frame with its time; - is standard error\n"
	"  --quit-on-eof      exit when standard input ends\n"
	"  -h, --help         show this text\n"
	"  -V, --version      show the version\n"
	"\n"
	"Example: necsim --link /tmp/nec --log - 1-3 4:X461UNV\n"
	"While it runs, type 'help' for the commands. See necsim(1).\n";

enum {
	OPT_PORT = 256,
	OPT_CONFIG = OPT_PORT + PORT_TCP + 1,
	OPT_UNPACED,
	OPT_CONTROL,
	OPT_SEED,
	OPT_LOG,
	OPT_QUIT_ON_EOF,
};

static const struct option long_options[] = {
	{ "link", required_argument, NULL, OPT_PORT + PORT_PTY },
	{ "tty", required_argument, NULL, OPT_PORT + PORT_TTY },
	{ "unix", required_argument, NULL, OPT_PORT + PORT_UNIX },
	{ "tcp", required_argument, NULL, OPT_PORT + PORT_TCP },
	{ "baud", required_argument, NULL, OPT_CONFIG },
	{ "latency", required_argument, NULL, OPT_CONFIG },
	{ "interval", required_argument, NULL, OPT_CONFIG },
	{ "unpaced", no_argument, NULL, OPT_UNPACED },
	{ "control", required_argument, NULL, OPT_CONTROL },
	{ "execute", required_argument, NULL, 'e' },
	{ "seed", required_argument, NULL, OPT_SEED },
	{ "log", required_argument, NULL, OPT_LOG },
	{ "quit-on-eof", no_argument, NULL, OPT_QUIT_ON_EOF },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{}
};

static struct output output;

static void print_usage(void)
{
	printf("Usage: necsim [OPTION]... [IDS[:MODEL]]...\n"
	       "Simulate a chain of NEC MultiSync displays; by default one %s with ID 1.\n"
	       "IDS is a list like 1-4,7. MODEL is %s",
	       model_table->name, model_table->name);
	for (const struct model *model = model_table + 1; model->name; model++)
		printf("%s%s", model[1].name ? ", " : " or ", model->name);
	printf(".\n%s", usage_options);
}

/* Most of the command line is shorthand for control commands. */
static void run_command(const char *command, const char *first, const char *second)
{
	char *line;

	if (asprintf(&line, "%s %s %s", command, first, second) < 0)
		err(EXIT_FAILURE, "%s", command);
	for (size_t len = strlen(line); len && line[len - 1] == ' '; len--)
		line[len - 1] = '\0';
	if (!command_run(&output, line))
		errx(EXIT_USAGE, "%s%s%s", command, *command ? ": " : "", output.text);
	free(line);
}

static void choose_port(struct port_params *port, enum port_kind kind, const char *arg)
{
	if (port->path || port->kind != PORT_PTY)
		errx(EXIT_USAGE, "give only one of --link, --tty, --unix and --tcp");
	port->kind = kind;
	if (kind != PORT_TCP)
		port->path = arg;
	else if (!parse_number(&output, arg, U16_MAX, &port->tcp_port))
		errx(EXIT_USAGE, "--tcp: %s", output.text);
}

static void apply_option(int option, struct options *options)
{
	switch (option) {
	case OPT_PORT ... OPT_PORT + PORT_TCP:
		choose_port(&options->port, option - OPT_PORT, optarg);
		break;
	case OPT_UNPACED:
		config = (struct config){ .broadcast = config.broadcast, .unpaced = true };
		break;
	case OPT_CONTROL:
		options->control = optarg;
		break;
	case OPT_LOG:
		options->log = optarg;
		break;
	case OPT_QUIT_ON_EOF:
		options->quit_on_eof = true;
		break;
	case 'h':
		print_usage();
		exit(EXIT_SUCCESS);
	case 'V':
		puts("necsim " NECMON_VERSION);
		exit(EXIT_SUCCESS);
	case '?':
		errx(EXIT_USAGE, "try 'necsim --help'");
	}
}

static void add_displays(char *spec)
{
	const char *ids = strsep(&spec, ":");

	run_command("add", ids, spec ?: "");
}

void options_parse(int argc, char **argv, struct options *options)
{
	int option, index;

	while ((option = getopt_long(argc, argv, SHORT_OPTIONS, long_options, NULL)) >= 0)
		apply_option(option, options);
	if (optind == argc)
		run_command("add", "1", "");
	for (int i = optind; i < argc; i++)
		add_displays(argv[i]);

	/* These options wait for a second pass: they may need displays, or override --unpaced. */
	optind = 0;
	while ((option = getopt_long(argc, argv, SHORT_OPTIONS, long_options, &index)) >= 0) {
		if (option == OPT_CONFIG)
			run_command("config", long_options[index].name, optarg);
		else if (option == OPT_SEED)
			run_command("seed", optarg, "");
		else if (option == 'e')
			run_command("", optarg, "");
	}
}
