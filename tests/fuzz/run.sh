#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: run.sh DIR TARGET...
#
# Run the fuzzers that the Makefile built in DIR. With FUZZ_SECONDS they share that much time and
# add to a corpus that is kept. Otherwise each tries FUZZ_RUNS inputs, starting from FUZZ_SEED, and
# one runs on each core.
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
	corpora=$out/corpus at_once=1
	limits=(-max_total_time=$(((FUZZ_SECONDS + $# - 1) / $#)) -seed="${FUZZ_SEED:-0}")
else
	corpora=$out/scratch at_once=$(nproc)
	# Traced comparisons hold addresses, which differ from run to run.
	limits=(-runs="${FUZZ_RUNS:-3000}" -seed="${FUZZ_SEED:-1}" -reload=0 -use_cmp=0)
	rm -rf "$corpora"
fi

for target; do
	mkdir -p "$corpora/$target"
	write_seeds "$target" "$corpora/$target"
	rm -f "$out/$target.passed"
done

# shellcheck disable=SC2016 # The inner shell expands it.
printf '%s\n' "$@" | xargs -P "$at_once" -I{} \
	sh -c 'if "$0" "$@" >"$0.log" 2>&1; then touch "$0.passed"; fi' "$out/{}" \
	"${limits[@]}" -max_len=1024 -timeout=30 -artifact_prefix="$out/{}-" "$corpora/{}"

failed=0
for target; do
	log=$out/$target.log
	if [ -e "$out/$target.passed" ]; then
		echo "ok   $target: $(sed -n 's/^Done //p' "$log")"
	else
		grep -vE '^#[0-9]+\s' "$log" >&2
		echo "FAIL $target: to repeat it, run $out/$target on the file named above"
		failed=$((failed + 1))
	fi
done
echo "$(($# - failed)) passed, $failed failed"
[ "$failed" = 0 ]
