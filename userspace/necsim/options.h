/* SPDX-License-Identifier: GPL-2.0 */
/* Parses the command line. */
#ifndef NECSIM_OPTIONS_H
#define NECSIM_OPTIONS_H

#include "line/port.h"

/* What main() is to open. */
struct options {
	struct port_params port; /* its callbacks are left alone */
	const char *control; /* the control socket, or NULL */
	const char *log; /* the frame log, or NULL */
	bool quit_on_eof;
};

/* Also adds the displays and runs the -e commands. A mistake ends the program with a message. */
void options_parse(int argc, char **argv, struct options *options);

#endif
