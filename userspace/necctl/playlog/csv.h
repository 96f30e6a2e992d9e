/* SPDX-License-Identifier: GPL-2.0 */
/* CSV that is safe to open in a spreadsheet. No I/O. */
#ifndef NECMON_LIB_CSV_H
#define NECMON_LIB_CSV_H

#include "base/text.h"

/*
 * Makes a cell of printable ASCII. A spreadsheet may split cells at ';' or at spaces and ignore
 * the quotes, so wherever a word could start a formula, an apostrophe is put before it.
 */
struct text csv_cell(const char *string);

#endif
