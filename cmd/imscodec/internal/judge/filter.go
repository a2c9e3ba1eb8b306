package judge

import (
	"fmt"
	"path"
	"regexp"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

var rulePattern = regexp.MustCompile(`^[a-z0-9-]*[.*][a-z0-9.*-]*$`)

// A Filter leaves out the findings that the user does not want.
type Filter struct {
	// Ignore has rule ids, in which "*" stands for any text.
	Ignore     []string
	ErrorsOnly bool

	matched map[string]bool
	dropped int
}

// Validate refuses what can match no rule's id.
func (f *Filter) Validate() error {
	for _, pattern := range f.Ignore {
		if !rulePattern.MatchString(pattern) {
			return fmt.Errorf("--ignore takes a rule's id such as sip.lr-value, or a pattern such as 'sdp.*', not %q", pattern)
		}
	}
	return nil
}

// Apply returns the findings that are wanted. It reuses their slice.
func (f *Filter) Apply(findings []report.Finding) []report.Finding {
	kept := slices.DeleteFunc(findings, func(finding report.Finding) bool {
		return f.ignores(finding.Rule) || f.ErrorsOnly && !finding.IsError()
	})
	f.dropped += len(findings) - len(kept)
	return kept
}

func (f *Filter) ignores(rule string) bool {
	ignored := false
	for _, pattern := range f.Ignore {
		if ok, _ := path.Match(pattern, rule); !ok { // a valid pattern gives no error
			continue
		}
		if f.matched == nil {
			f.matched = make(map[string]bool)
		}
		f.matched[pattern], ignored = true, true
	}
	return ignored
}

// Dropped returns how many findings were left out.
func (f *Filter) Dropped() int { return f.dropped }

// Unused returns those of Ignore that have matched no finding, and may be misspelt.
func (f *Filter) Unused() []string {
	return slices.DeleteFunc(slices.Clone(f.Ignore), func(pattern string) bool { return f.matched[pattern] })
}
