# Reads the output of rounds of benchmarks. For each contender it prints the peer's
# time divided by its own, as the median and quartiles over the rounds. Pairing
# within a round cancels most of a shared machine's drift.

# quantile returns the value below which a share of a contender's ratios lie.
function quantile(name, share) {
	return ratios[name, int(share * (rounds[name] - 1) + 1.5)]
}

$1 ~ /\/impl=peer$/ {
	peerTime = $3
	peerAllocations = $(NF - 1)
	next
}

$1 ~ /\/impl=/ {
	name = $1
	gsub(/^Benchmark|case=|impl=/, "", name)
	if (!rounds[name]++)
		names[++count] = name
	for (i = rounds[name]; i > 1 && ratios[name, i - 1] > peerTime / $3; i--)
		ratios[name, i] = ratios[name, i - 1]
	ratios[name, i] = peerTime / $3
	if ($NF == "allocs/op")
		allocations[name] = $(NF - 1) " for the peer's " peerAllocations
}

END {
	if (count)
		printf "%-42s %6s  %-14s %s\n", "", "speed", "quartiles", "allocations"
	for (i = 1; i <= count; i++) {
		name = names[i]
		printf "%-42s %5.2fx  %5.2f to %5.2f %s\n", name, quantile(name, 0.5),
			quantile(name, 0.25), quantile(name, 0.75), allocations[name]
	}
}
