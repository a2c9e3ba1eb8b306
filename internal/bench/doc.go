// Package bench compares the codecs with their peers. It is a module of its
// own, so that no peer enters a user's build. The script "run" prints the
// ratios.
//
// A comparison is a benchmark named Benchmark<Work>/case=<input>/impl=<who>.
// The first impl is "peer", against which the others are reckoned.
package bench
