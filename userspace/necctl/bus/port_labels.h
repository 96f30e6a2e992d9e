/* SPDX-License-Identifier: GPL-2.0 */
/* The labels that "attach --labels" gives to the IDs of one port. */
#ifndef NECCTL_PORT_LABELS_H
#define NECCTL_PORT_LABELS_H

#include "base/label.h"

/* Empty for an ID that has none. */
struct port_labels {
	char of_id[NECMON_ID_MAX + 1][NECMON_LABEL_SIZE];
};

/* Parses a list such as "1=Lobby, 2=menu", or "". Returns 0, or -EINVAL with the cause in @why. */
int port_labels_parse(const char *word, struct port_labels *labels, const char **why);

/* Whether @text starts as such a list does. */
bool port_labels_begin(const char *text);

/* As "1=lobby,2=menu". */
const char *port_labels_format(const struct port_labels *labels);

/* Returns 0, or -EEXIST with the cause in @why if a bus other than @port's has one of @labels. */
int port_labels_check_free(const struct port_labels *labels, const char *port, const char **why);

/* Replaces all labels of @bus in one step. Returns 0 or a negative errno. */
int port_labels_apply(const struct port_labels *labels, int bus);

#endif
