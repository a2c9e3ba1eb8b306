package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/diag"
)

// A Tally counts messages and findings.
type Tally struct{ Messages, Errors, Warnings int }

// Count counts findings, without their message.
func (t *Tally) Count(findings ...Finding) {
	for _, f := range findings {
		if f.IsError() {
			t.Errors++
		} else {
			t.Warnings++
		}
	}
}

// String returns the counts.
func (t Tally) String() string {
	return t.findings() + " in " + printable.Count(t.Messages, "message(s)")
}

func (t Tally) findings() string {
	return printable.Count(t.Errors, "error(s)") + " and " + printable.Count(t.Warnings, "warning(s)")
}

const (
	// maxSenders is how many senders are counted apart.
	maxSenders = 10_000
	// shownSenders is how many a summary names, unless all are asked for.
	shownSenders = 10
)

// A Summary counts findings by sender and rule. The zero value is ready to use.
type Summary struct {
	// All names every sender, and not only those with the most findings.
	All bool
	// NamesFiles tells apart the senders of different files.
	NamesFiles bool

	names   senderNames
	senders map[string]*sender
	others  sender // beyond maxSenders
}

type sender struct {
	name  string
	tally Tally
	rules []*ruleCount
}

type ruleCount struct {
	severity diag.Severity
	rule     string
	count    int
	refs     refList
}

// Add counts the findings of a message.
func (s *Summary) Add(v Verdict) {
	m := v.Message
	s.names.learn(m)
	if len(v.Findings) == 0 {
		return
	}
	name := s.names.of(m)
	if s.NamesFiles && !m.Alone {
		name += " in " + printable.String(m.File)
	}
	from := s.sender(name)
	from.tally.Count(v.Findings...)
	for _, f := range v.Findings {
		r := from.rule(f.Severity, f.Rule)
		r.count++
		if !m.Alone && from != &s.others {
			r.refs.add(refOfFinding(m, f))
		}
	}
}

func (s *Summary) sender(name string) *sender {
	if known := s.senders[name]; known != nil {
		return known
	}
	if len(s.senders) == maxSenders {
		return &s.others
	}
	if s.senders == nil {
		s.senders = make(map[string]*sender)
	}
	s.senders[name] = &sender{name: name}
	return s.senders[name]
}

func (s *sender) rule(severity diag.Severity, id string) *ruleCount {
	for _, r := range s.rules {
		if r.severity == severity && r.rule == id {
			return r
		}
	}
	r := &ruleCount{severity: severity, rule: id}
	s.rules = append(s.rules, r)
	return r
}

func (s *sender) merge(other *sender) {
	s.tally.Errors += other.tally.Errors
	s.tally.Warnings += other.tally.Warnings
	for _, r := range other.rules {
		s.rule(r.severity, r.rule).count += r.count
	}
}

// ranking returns the senders to show, the worst first.
func (s *Summary) ranking() []*sender {
	senders := slices.SortedFunc(maps.Values(s.senders), func(a, b *sender) int {
		return cmp.Or(b.tally.Errors-a.tally.Errors, b.tally.Warnings-a.tally.Warnings, cmp.Compare(a.name, b.name))
	})
	rest := &sender{name: "all other senders"}
	rest.merge(&s.others)
	for !s.All && len(senders) > shownSenders {
		last := len(senders) - 1
		rest.merge(senders[last])
		senders = senders[:last]
	}
	if len(rest.rules) > 0 {
		senders = append(senders, rest)
	}
	return senders
}

// String returns the summary as a paragraph, or "" if nothing was found.
func (s *Summary) String() string {
	senders := s.ranking()
	if len(senders) == 0 {
		return ""
	}
	var countWidth, ruleWidth int
	for _, from := range senders {
		for _, r := range from.rules {
			countWidth = max(countWidth, len(fmt.Sprint(r.count)))
			ruleWidth = max(ruleWidth, len(r.rule))
		}
	}
	var b strings.Builder
	b.WriteString("\n")
	for _, from := range senders {
		fmt.Fprintf(&b, "from %s: %s\n", from.name, from.tally.findings())
		slices.SortFunc(from.rules, func(a, b *ruleCount) int { // "error" sorts before "warning"
			return cmp.Or(cmp.Compare(a.severity, b.severity), b.count-a.count, cmp.Compare(a.rule, b.rule))
		})
		for _, r := range from.rules {
			line := fmt.Sprintf("  %*d  %-7s  %-*s  %s", countWidth, r.count, r.severity, ruleWidth, r.rule, r.refs)
			b.WriteString(strings.TrimRight(line, " ") + "\n")
		}
	}
	return b.String()
}
