// SPDX-License-Identifier: GPL-2.0
#include "line/counter.h"

struct counters counters;
