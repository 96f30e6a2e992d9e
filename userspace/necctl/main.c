// SPDX-License-Identifier: GPL-2.0
/* necctl: parses the command line, prints the help, and runs a subcommand. */
#include "base/fail.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/ipc.h"
#include "base/report.h"
#include "base/subcommand.h"
#include "base/text.h"
#include "subcommands.h"
#include "version.h"

#define SUBCOMMAND_ADDRESS(name) &cmd_##name,

/* Not in cmd/, because it needs the table that it is in. */
static const struct subcommand cmd_complete;

/* clang-format off */
static const struct subcommand *const subcommands[] = {
	SUBCOMMAND_TABLE(SUBCOMMAND_ADDRESS)
	&cmd_complete,
	NULL
};

/* clang-format on */

static int complete(const struct args *args)
{
	complete_line(subcommands, args->words, args->count);
	return 0;
}

static const struct subcommand cmd_complete = {
	.name = "complete",
	.usage = "-- necctl WORD...",
	.help = "Print what the last word of a command line may be. The bash completion calls this.",
	.min = 2,
	.max = MANY,
	.verbatim = true,
	.run = complete,
};

static const char *synopsis(const struct subcommand *subcommand)
{
	return text_format("%s%s%s", subcommand->name, subcommand->usage ? " " : "",
			   subcommand->usage ?: "");
}

static void print_overview(void)
{
	puts("Usage: necctl [-b BUS] [-m SELECTOR] [--json] COMMAND\n\n"
	     "Control NEC MultiSync displays through the necmon driver.\n\nCommands:");
	for (const struct subcommand *const *subcommand = subcommands; *subcommand; subcommand++) {
		if ((*subcommand)->summary)
			printf("  %-29s%s\n", synopsis(*subcommand), (*subcommand)->summary);
	}
	puts("\nOptions, before or after the command:");
	options_print(TAKES_TARGETS | TAKES_ALWAYS | TAKES(VERSION));
	puts("\nExamples:\n"
	     "  sudo necctl attach /dev/ttyUSB0\n"
	     "  necctl status\n"
	     "  necctl -m 1 set backlight 80 --save\n"
	     "  necctl -m all power off\n\n"
	     "Exit status: 0 done, 1 other failure, 2 bad usage or value, 3 unsupported,\n"
	     "4 display busy or off, 5 no answer or no such display, 6 not allowed.\n\n"
	     "'necctl COMMAND --help' tells more, and so does 'man necctl'.");
}

static void print_help(const struct subcommand *subcommand)
{
	printf("Usage: necctl [OPTION]... %s\n\n%s\n\nOptions:\n", synopsis(subcommand),
	       subcommand->help);
	options_print(subcommand->options | TAKES_ALWAYS);
}

static int reject_subcommand(const char *name)
{
	struct guess guess = { .word = name };

	for (const struct subcommand *const *subcommand = subcommands; *subcommand; subcommand++) {
		if ((*subcommand)->summary)
			guess_consider(&guess, (*subcommand)->name);
	}
	if (guess.best)
		return fail_usage("unknown command '%s'; did you mean %s?", name, guess.best);
	return fail_usage("unknown command '%s'; see 'necctl --help'", name);
}

static int check_usage(const struct subcommand *subcommand, const struct args *args)
{
	for (int id = 0; id < OPT_COUNT; id++) {
		if (args->option[id] && !((subcommand->options | TAKES_ALWAYS) & OPTION_BIT(id)))
			return fail_usage("%s does not take --%s; see 'necctl %s --help'",
					  subcommand->name, options_spec(id)->name,
					  subcommand->name);
	}
	if (args->option[OPT_VERIFY] && args->option[OPT_NO_VERIFY])
		return fail_usage("give --verify or --no-verify, not both");
	if (args->count < subcommand->min || args->count > subcommand->max)
		return fail_usage("usage: necctl %s; see 'necctl %s --help'", synopsis(subcommand),
				  subcommand->name);
	return 0;
}

static const char *shift(struct args *args)
{
	if (!args->count)
		return NULL;
	args->count--;
	return *args->words++;
}

static int dispatch(struct args *args)
{
	bool wants_help = args->option[OPT_HELP];
	const struct subcommand *subcommand;
	const char *name = shift(args);

	if (name && !strcmp(name, "help")) {
		wants_help = true;
		name = shift(args);
	}
	if (args->option[OPT_VERSION]) {
		puts("necctl " NECMON_VERSION);
		return 0;
	}
	if (!name) {
		print_overview();
		return wants_help ? 0 : fail_usage("no command was given");
	}
	subcommand = subcommand_find(subcommands, name);
	if (!subcommand)
		return reject_subcommand(name);
	if (wants_help) {
		print_help(subcommand);
		return 0;
	}
	for (int i = 0; i < args->count && !subcommand->verbatim; i++)
		encoding_tidy_word(args->words[i]);
	if (args->option[OPT_VERIFY] || args->option[OPT_NO_VERIFY])
		ipc_set_verify(args->option[OPT_VERIFY] ? NECMON_F_VERIFY : NECMON_F_NO_VERIFY);
	report_begin(args->option[OPT_JSON]);
	report_layout(subcommand->layout);
	return check_usage(subcommand, args) ?: subcommand->run(args);
}

int main(int argc, char **argv)
{
	struct args args;
	const char *why;
	int err, status;

	interrupt_catch();
	err = options_parse(argc, argv, &args, &why) ? fail_usage("%s", why) : dispatch(&args);
	if (err)
		report_status(err);
	ipc_close();
	status = report_end();
	interrupt_reraise();
	return status;
}
