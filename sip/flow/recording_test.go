package flow_test

import (
	"iter"
	"slices"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip/flow"
)

// A damage yields what a recording may make of a flow, with a description.
type damage func(steps) iter.Seq2[string, steps]

// oneLoss starts at each message, and drops each.
func oneLoss(list steps) iter.Seq2[string, steps] {
	return func(yield func(string, steps) bool) {
		for i, s := range list {
			if !yield("from "+s.Name, list[i:]) || !yield("without "+s.Name, slices.Concat(list[:i], list[i+1:])) {
				return
			}
		}
	}
}

// manyLosses drops each pair of messages, each run of them, and all but each sender's.
func manyLosses(list steps) iter.Seq2[string, steps] {
	return func(yield func(string, steps) bool) {
		for i, s := range list {
			isOtherSender := func(other flowtest.Step) bool { return other.Src.Addr() != s.Src.Addr() }
			ok := yield("with only the sender of "+s.Name, slices.DeleteFunc(slices.Clone(list), isOtherSender))
			for j := i + 1; ok && j < len(list); j++ {
				ok = yield("without "+s.Name+" to "+list[j].Name, slices.Concat(list[:i], list[j+1:])) &&
					yield("without "+s.Name+" and "+list[j].Name, slices.Concat(list[:i], list[i+1:j], list[j+1:]))
			}
			if !ok {
				return
			}
		}
	}
}

// disorder repeats each message at the end, and lets each overtake the one before it.
func disorder(list steps) iter.Seq2[string, steps] {
	return func(yield func(string, steps) bool) {
		for i, s := range list {
			if !yield("with "+s.Name+" again at the end", append(slices.Clone(list), s)) {
				return
			}
			if i > 0 && !yield("with "+s.Name+" early", slices.Concat(list[:i-1], steps{s, list[i-1]}, list[i+1:])) {
				return
			}
		}
	}
}

// checkRecordings wants any recording of a flow to have only gaps, and the rules that the whole flow breaks.
func checkRecordings(t *testing.T, c flow.Checker, list steps, damages ...damage) {
	t.Helper()
	for _, v := range []view{asCapture, asLog} {
		known := judgeWith(c, list, v)
		for _, d := range damages {
			for how, part := range d(list) {
				for _, f := range judgeWith(c, part, v) {
					isKnown := slices.ContainsFunc(known, func(k flow.Finding) bool { return k.Rule == f.Rule })
					if f.Rule != "flow.gap" && !isKnown {
						t.Errorf("%s %s: %s", v, how, describe(list, f))
						known = append(known, f)
					}
				}
			}
		}
	}
}

func TestWhatWasNotSeenIsNoFault(t *testing.T) {
	c := flow.Checker{Profile: flow.IMS, Password: password}
	for _, name := range correctFlows {
		t.Run(name, func(t *testing.T) { checkRecordings(t, c, load(t, name), oneLoss, manyLosses, disorder) })
	}
}
