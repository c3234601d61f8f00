#!/bin/sh
# Peak memory and time per edge on block-model samples with 41 edges a node: one
# of the size of the paper's largest graph, and one a tenth of that.
#
#   bench/scale.sh [FOLDER]
#
# Run it from the root of the project. It needs GNU time and 600 MB of disk. The
# samples are kept in FOLDER, if one is given, for the next run.
set -eu

if [ $# -gt 0 ]; then
	folder=$1
else
	folder=$(mktemp -d)
	trap 'rm -r "$folder"' EXIT
fi
go build -o "$folder/greenlight" ./cmd/greenlight

# sample NAME SIZES P Q
sample() {
	[ -f "$folder/$1.txt" ] || "$folder/greenlight" generate --sizes "$2" --p "$3" --q "$4" --seed 1 --out "$folder/$1.txt" >/dev/null
}

# measure COMMAND NAME prints the best time and the worst memory of three runs.
measure() {
	for _ in 1 2 3; do
		/usr/bin/time -f '"peak_kib":%M' "$folder/greenlight" "$1" "$folder/$2.txt" --json 2>&1
	done | tr -d '{ ' | tr ',' '\n' | awk -F: -v command="$1" '
		$1 == "\"nodes\"" { nodes = $2 + 0 }
		$1 == "\"edges\"" { edges = $2 + 0 }
		$1 == "\"converged\"" && $2 ~ /true/ { converged++ }
		$1 == "\"solve_seconds\"" && (!best || $2 + 0 < best) { best = $2 + 0 }
		$1 == "\"peak_kib\"" && 1024 * $2 > peak { peak = 1024 * $2 }
		END {
			if (converged != 3) { print command " failed or did not converge" > "/dev/stderr"; exit 1 }
			printf "| %s | %d | %d | %.2f | %.0f | %.0f | %.0f |\n",
				command, nodes, edges, best, 1e9 * best / edges, peak / 1e6, (16 * edges + 200 * nodes) / 1e6
		}'
}

sample tenth 62500,25000,12500 7.86e-4 7.86e-5
sample full 625000,250000,125000 7.86e-5 7.86e-6
echo '| Command | Nodes | Edges | Solve seconds | ns an edge | Peak MB | 16 B an edge + 200 B a node, MB |'
echo '|---|---|---|---|---|---|---|'
for command in ${COMMANDS:-pagerank stationary}; do
	measure "$command" tenth
	measure "$command" full
done
