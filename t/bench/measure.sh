# shellcheck shell=bash
# What the benchmarks share. They take a build tree as their first argument, and work in a folder of their own.

bench=$(cd "$(dirname "$0")" && pwd)
# shellcheck disable=SC2034
bin=$(realpath "${1:?usage: $0 BUILD-TREE}")/bin
[ -x /usr/bin/time ] || { echo "$0: this needs GNU time" >&2 && exit 2; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TEXINPUTS=.:$bench/documents: LC_ALL=C.UTF-8

# measure PASSES PROGRAM FILE: prints the median seconds and the most megabytes of that many passes.
measure() {
    local folder=$scratch/${2##*/} pass start
    mkdir -p "$folder"
    for ((pass = 0; pass < $1; pass++)); do
        start=$EPOCHREALTIME
        env -C "$folder" /usr/bin/time -o memory -f %M "$2" --interaction=batchmode "$3" >/dev/null </dev/null ||
            { echo "$2 failed on $3" >&2 && return 1; }
        echo "$start $EPOCHREALTIME $(<"$folder/memory")"
    done >"$scratch/passes"
    awk '{ print $2 - $1, $3 / 1024 }' "$scratch/passes" | sort -g |
        awk '{ time[NR] = $1; if ($2 > peak) peak = $2 } END { print time[int((NR + 1) / 2)], peak }'
}
