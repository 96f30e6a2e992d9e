/* SPDX-License-Identifier: GPL-2.0 */
#ifndef NECMON_VERSION_H
#define NECMON_VERSION_H

#define NECMON_VERSION "0.5.0"

#endif
