// SPDX-License-Identifier: GPL-2.0
#include "cli/subcommand.h"
#include "lib/encoding.h"
#include "lib/interrupt.h"
#include "output/report.h"
#include "version.h"

const struct command *const commands[] = {
	&attach_command,  &detach_command,   &list_command,   &scan_command,	 &status_command,
	&info_command,	  &watch_command,    &get_command,    &set_command,	 &power_command,
	&save_command,	  &controls_command, &clock_command,  &schedule_command, &asset_command,
	&lock_command,	  &channel_command,  &key_command,    &wall_command,	 &dump_command,
	&restore_command, &raw_command,	     &doctor_command, &complete_command, NULL,
};

const struct command *command_find(const char *name)
{
	for (const struct command *const *command = commands; *command; command++) {
		if (!strcmp(name, (*command)->name))
			return *command;
	}
	return NULL;
}

static struct text synopsis(const struct command *command)
{
	return text_of("%s%s%s", command->name, command->usage ? " " : "", command->usage ?: "");
}

static void print_overview(void)
{
	puts("Usage: necctl [-b BUS] [-m SELECTOR] [--json] COMMAND\n\n"
	     "Control NEC MultiSync displays through the necmon driver.\n\nCommands:");
	for (const struct command *const *command = commands; *command; command++) {
		if ((*command)->summary)
			printf("  %-29s%s\n", synopsis(*command).s, (*command)->summary);
	}
	puts("\nOptions, before or after the command:");
	options_print(TAKES_DISPLAY | TAKES_ALWAYS | TAKES(VERSION));
	puts("\nExamples:\n"
	     "  sudo necctl attach /dev/ttyUSB0\n"
	     "  necctl status\n"
	     "  necctl -m 1 set backlight 80 --save\n"
	     "  necctl -m all power off\n\n"
	     "Exit status: 0 done, 1 other failure, 2 bad usage or value, 3 unsupported,\n"
	     "4 display busy or off, 5 no answer or no such display, 6 not allowed.\n\n"
	     "'necctl COMMAND --help' tells more, and so does 'man necctl'.");
}

static void print_help(const struct command *command)
{
	printf("Usage: necctl [OPTION]... %s\n\n%s\n\nOptions:\n", synopsis(command).s,
	       command->help);
	options_print(command->options | TAKES_ALWAYS);
}

static int reject_command(const char *name)
{
	struct guess guess = { .word = name };

	for (const struct command *const *command = commands; *command; command++) {
		if ((*command)->summary)
			guess_offer(&guess, (*command)->name);
	}
	if (guess.best)
		return fail_usage("unknown command '%s'; did you mean %s?", name, guess.best);
	return fail_usage("unknown command '%s'; see 'necctl --help'", name);
}

static int check_usage(const struct command *command, const struct args *args)
{
	for (int id = 0; id < OPT_COUNT; id++) {
		if (args->option[id] && !((command->options | TAKES_ALWAYS) & BIT(id)))
			return fail_usage("%s does not take --%s; see 'necctl %s --help'",
					  command->name, option_specs[id].name, command->name);
	}
	if (args->count < command->min || args->count > command->max)
		return fail_usage("usage: necctl %s; see 'necctl %s --help'", synopsis(command).s,
				  command->name);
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
	const struct command *command;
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
	command = command_find(name);
	if (!command)
		return reject_command(name);
	if (wants_help) {
		print_help(command);
		return 0;
	}
	for (int i = 0; i < args->count && !command->verbatim; i++)
		encoding_tidy_word(args->words[i]);
	report_begin(args->option[OPT_JSON]);
	report_layout(command->layout);
	return check_usage(command, args) ?: command->run(args);
}

int main(int argc, char **argv)
{
	struct args args;
	struct text why;
	int err, status;

	interrupt_catch();
	err = options_parse(argc, argv, &args, &why) ? fail_usage("%s", why.s) : dispatch(&args);
	if (err)
		report_status(err);
	ipc_close();
	status = report_end();
	interrupt_obey();
	return status;
}
