/* SPDX-License-Identifier: GPL-2.0 */
/* A bus's counters: one row for each. necctl includes this too. */
#ifndef NECMON_STATS_H
#define NECMON_STATS_H

/*
 * X(NAME, name) gives the index NECMON_STAT_NAME into a bus's stats[], the sysfs file
 * statistics/name, and the metric necmon_bus_name_total. Netlink reports it as NECMON_A_STATS_NAME,
 * which gets its number in uapi/. docs/sysfs-class-necmon says what each counts.
 */
#define NECMON_STAT_TABLE(X)                      \
	X(TX_FRAMES, tx_frames)                   \
	X(TX_STALLS, tx_stalls)                   \
	X(RX_FRAMES, rx_frames)                   \
	X(RX_NULLS, rx_nulls)                     \
	X(RX_ERRORS, rx_errors)                   \
	X(RX_BAD_CHECK, rx_bad_check)             \
	X(RX_BAD_LENGTH, rx_bad_length)           \
	X(RX_MALFORMED, rx_malformed)             \
	X(RX_NOISE_BYTES, rx_noise_bytes)         \
	X(RX_LINE_ERRORS, rx_line_errors)         \
	X(RX_ECHOES, rx_echoes)                   \
	X(RX_LATE, rx_late)                       \
	X(RX_STRAY, rx_stray)                     \
	X(TIMEOUTS, timeouts)                     \
	X(SILENT_PROBES, silent_probes)           \
	X(RETRIES, retries)                       \
	X(CACHE_HITS, cache_hits)                 \
	X(SHARED_READS, shared_reads)             \
	X(MERGED_WRITES, merged_writes)           \
	X(QUEUE_FULL, queue_full)                 \
	X(RAW_BAD_FRAMES, raw_bad_frames)         \
	X(RAW_NOISE_BYTES, raw_noise_bytes)       \
	X(RAW_UNREAD_REPLIES, raw_unread_replies) \
	X(LOST_EVENTS, lost_events)

#define NECMON_STAT_ENUM(NAME, name) NECMON_STAT_##NAME,

enum necmon_stat {
	NECMON_STAT_TABLE(NECMON_STAT_ENUM) NECMON_STATS
};

#endif
