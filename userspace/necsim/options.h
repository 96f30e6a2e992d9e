/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. */
#ifndef NECSIM_OPTIONS_H
#define NECSIM_OPTIONS_H

#include "line/port.h"

/**
 * struct options - what the command line asks to be opened
 * @port: the port, without its callbacks
 * @control: the control socket, or NULL
 * @log: the frame log, or NULL
 * @quit_on_eof: the end of standard input ends the program
 */
struct options {
	struct port_params port;
	const char *control;
	const char *log;
	bool quit_on_eof;
};

/**
 * options_parse() - set up the chain as the command line says, or end the program with a message
 * @argc: as for main()
 * @argv: as for main()
 * @options: given the rest
 */
void options_parse(int argc, char **argv, struct options *options);

#endif
