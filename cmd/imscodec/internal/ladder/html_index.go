package ladder

import (
	"cmp"
	"slices"

	"github.com/imscodec/imscodec/diag"
)

// The limits of an index. What lies beyond them is counted, and shown at its rung.
const (
	maxEntries = 500
	maxSenders = 10 // of an entry
	maxLinks   = 30 // of a sender
)

// An index is the page's summary: each different finding, with links to its rungs.
type index struct {
	Entries []*entry
	// Unlisted counts the findings for which there was no entry left.
	Unlisted int

	byText map[diag.Finding]*entry
}

type entry struct {
	diag.Finding
	Count   int
	Senders []*sender
	// More says that some rungs have no link.
	More bool
}

type sender struct {
	Name  string
	Links []htmlLink
}

func (x *index) add(f diag.Finding, from string, link htmlLink) {
	f.Offset, f.Path = 0, ""
	e := x.byText[f]
	if e == nil {
		if len(x.Entries) == maxEntries {
			x.Unlisted++
			return
		}
		if x.byText == nil {
			x.byText = make(map[diag.Finding]*entry)
		}
		e = &entry{Finding: f}
		x.byText[f] = e
		x.Entries = append(x.Entries, e)
	}
	e.Count++
	e.link(from, link)
}

func (e *entry) link(from string, link htmlLink) {
	i := slices.IndexFunc(e.Senders, func(s *sender) bool { return s.Name == from })
	switch {
	case i < 0 && len(e.Senders) < maxSenders:
		e.Senders = append(e.Senders, &sender{Name: from, Links: []htmlLink{link}})
	case i >= 0 && slices.Contains(e.Senders[i].Links, link):
		// The rung has the finding twice.
	case i >= 0 && len(e.Senders[i].Links) < maxLinks:
		e.Senders[i].Links = append(e.Senders[i].Links, link)
	default:
		e.More = true
	}
}

// sort puts errors before warnings, as the alphabet does.
func (x *index) sort() {
	slices.SortStableFunc(x.Entries, func(a, b *entry) int { return cmp.Compare(a.Severity, b.Severity) })
}
