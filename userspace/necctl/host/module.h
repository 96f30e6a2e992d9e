/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel module: whether it is there, and why not. */
#ifndef NECCTL_MODULE_H
#define NECCTL_MODULE_H

#include "lib/text.h"

/**
 * module_discipline() - the number of the module's line discipline
 *
 * Return: the number, or -1 if the module is not loaded.
 */
int module_discipline(void);

/**
 * module_explain_absence() - find out why the module is not loaded, changing nothing
 *
 * Return: the cause and what to do.
 */
struct text module_explain_absence(void);

/**
 * module_load() - load the module, unless it is loaded or its line discipline is taken
 * @why: the cause of a failure and what to do
 *
 * Return: 0, -EPERM if we are not root, or -ENOPKG.
 */
int module_load(struct text *why);

/**
 * module_lost_discipline() - whether another module has taken over our line discipline, or removed it
 * @why: who, and what to do
 *
 * Return: true if so.
 */
bool module_lost_discipline(struct text *why);

#endif
