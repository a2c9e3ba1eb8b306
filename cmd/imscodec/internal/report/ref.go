package report

import (
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
)

// A Unit is what messages are counted in.
type Unit uint8

// The units.
const (
	UnitMessage Unit = iota
	UnitFrame        // of a capture
	UnitLine         // of a text file
	UnitStep         // of a test case
)

// String returns the unit's noun.
func (u Unit) String() string { return [...]string{"message", "frame", "line", "step"}[u] }

// A Ref tells people where to find a message. Numbers count from 1.
type Ref struct {
	Unit   Unit
	Number int
}

// RefOf returns the frame of a message, or the line that it starts in, or else its number.
func RefOf(m input.Message) Ref {
	switch {
	case m.Place != nil:
		return Ref{UnitFrame, m.Number}
	case m.Line > 0:
		return Ref{UnitLine, m.Line}
	}
	return Ref{UnitMessage, m.Number}
}

// refOfFinding is [RefOf], but gives the line of the finding itself.
func refOfFinding(m input.Message, f Finding) Ref {
	ref := RefOf(m)
	if ref.Unit == UnitLine && IsText(m) {
		ref.Number, _, _ = position(m, f.Offset)
	}
	return ref
}

// IsZero reports whether r refers to nothing.
func (r Ref) IsZero() bool { return r.Number == 0 }

// String returns r as in "frame 12".
func (r Ref) String() string { return r.Unit.String() + " " + strconv.Itoa(r.Number) }

// maxRuns is how many numbers, or ranges of them, a refList shows.
const maxRuns = 8

// A refList lists the first places at which something was found.
type refList struct {
	unit Unit
	runs []run
	more bool
}

type run struct{ first, last int }

func (l *refList) add(r Ref) {
	if r.IsZero() {
		return
	}
	if len(l.runs) == 0 {
		l.unit, l.runs = r.Unit, []run{{r.Number, r.Number}}
		return
	}
	latest := &l.runs[len(l.runs)-1]
	switch {
	case r.Unit != l.unit:
		l.more = true
	case r.Number == latest.last || r.Number == latest.last+1:
		latest.last = r.Number
	case len(l.runs) < maxRuns:
		l.runs = append(l.runs, run{r.Number, r.Number})
	default:
		l.more = true
	}
}

// String returns the list as in "frames 1–3, 7, …", or "" if it is empty.
func (l refList) String() string {
	if len(l.runs) == 0 {
		return ""
	}
	var items []string
	for _, r := range l.runs {
		item := strconv.Itoa(r.first)
		if r.last > r.first {
			item += "–" + strconv.Itoa(r.last)
		}
		items = append(items, item)
	}
	if l.more {
		items = append(items, "…")
	}
	noun := l.unit.String()
	if len(items) > 1 || l.runs[0].last > l.runs[0].first {
		noun += "s"
	}
	return noun + " " + strings.Join(items, ", ")
}
