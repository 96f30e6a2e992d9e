#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: run.sh DIR TARGET...
#
# Run the fuzzers that the Makefile built in DIR. With FUZZ_SECONDS they share that much time and
# add to a corpus that is kept. Otherwise each tries FUZZ_RUNS inputs, starting from FUZZ_SEED.
set -euo pipefail

here=$(dirname "$0")
out=$(realpath "$1")
shift

# write_seeds TARGET DIR: a file for each line of the target's seeds.
write_seeds() {
	local line count=0

	while IFS= read -r line; do
		count=$((count + 1))
		[[ $line == \#* ]] || printf %b "$line" >"$2/seed-$count"
	done <"$here/$1.seeds"
}

if [ -n "${FUZZ_SECONDS:-}" ]; then
	if ! [[ $FUZZ_SECONDS =~ ^[1-9][0-9]*$ ]]; then
		echo "error: FUZZ_SECONDS is a number of seconds, not '$FUZZ_SECONDS'" >&2
		exit 2
	fi
	corpora=$out/corpus
	limits=(-max_total_time=$(((FUZZ_SECONDS + $# - 1) / $#)) -seed="${FUZZ_SEED:-0}")
else
	corpora=$out/scratch
	# Traced comparisons hold addresses, which differ from run to run.
	limits=(-runs="${FUZZ_RUNS:-50000}" -seed="${FUZZ_SEED:-1}" -reload=0 -use_cmp=0)
	rm -rf "$corpora"
fi

failed=0
for target; do
	log=$out/$target.log
	mkdir -p "$corpora/$target"
	write_seeds "$target" "$corpora/$target"
	if "$out/$target" "${limits[@]}" -max_len=1024 -timeout=30 \
		-artifact_prefix="$out/$target-" "$corpora/$target" >"$log" 2>&1; then
		echo "ok   $target: $(sed -n 's/^Done //p' "$log")"
	else
		grep -vE '^#[0-9]+\s' "$log" >&2
		echo "FAIL $target: to repeat it, run $out/$target on the file named above"
		failed=$((failed + 1))
	fi
done
echo "$(($# - failed)) passed, $failed failed"
[ "$failed" = 0 ]
