package report

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/diag"
)

// maxGroups is how many different findings are counted. One beyond it is shown each time.
const maxGroups = 10_000

// Repeats groups the findings that say the same, so that each is shown once.
// The zero value is ready to use.
type Repeats struct {
	byText map[diag.Finding]*Group
	groups []*Group
}

// A Group is a finding with all its occurrences.
type Group struct {
	finding diag.Finding
	refs    refList
	count   int
	told    int // the count when it was shown
}

// Add counts a finding. It returns its group if it is the first of it, or else nil.
func (r *Repeats) Add(at Ref, f diag.Finding) *Group {
	f.Offset, f.Path = 0, ""
	g, known := r.byText[f]
	if !known {
		g = &Group{finding: f}
		r.remember(g)
	}
	g.count++
	g.refs.add(at)
	if known {
		return nil
	}
	return g
}

func (r *Repeats) remember(g *Group) {
	if r.byText == nil {
		r.byText = make(map[diag.Finding]*Group)
	}
	if len(r.groups) < maxGroups {
		r.byText[g.finding] = g
		r.groups = append(r.groups, g)
	}
}

// Tell returns the count so far, as in "3 times, in frames 1, 4–5", or "" if it is 1.
func (g *Group) Tell() string {
	g.told = g.count
	if g.count < 2 {
		return ""
	}
	return fmt.Sprintf("%d times, in %s", g.count, g.refs)
}

// Untold returns a paragraph on the groups that have grown since [Group.Tell], or "".
func (r *Repeats) Untold() string {
	var b strings.Builder
	for _, g := range r.groups {
		if g.count > g.told {
			b.WriteString("  " + Sentence(g.finding) + "\n" + indent + g.Tell() + "\n")
		}
	}
	if b.Len() == 0 {
		return ""
	}
	return "\nfound again later\n" + b.String()
}
