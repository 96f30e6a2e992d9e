/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Carries out auto ID and auto tile matrix, and sends their completion notices. The chain is the
 * display that was asked, and then the others from GEN_3 on, by monitor ID.
 */
#ifndef NECSIM_LINE_CHAIN_H
#define NECSIM_LINE_CHAIN_H

#include "codec/frame.h"

/* Carries out the jobs that are due. Return: when the next one is, or %NEVER. */
int64_t chain_run_jobs(void);

/* Return: true if @msg is the host's answer to a notice, which is then counted. */
bool chain_take_answer(const struct necmon_msg *msg);

#endif
