package report

import (
	"io"
	"strings"
)

// maxHeld is how many findings a Digest holds back to count their repeats.
const maxHeld = 1000

// A Digest writes the findings of one file as [Text] does, but a repeated one
// only once, with its count.
type Digest struct {
	w       io.Writer
	live    bool
	repeats Repeats
	held    []heldFinding
}

type heldFinding struct {
	text  string
	group *Group
}

// NewDigest returns a Digest that writes to w. For a live source, whose end may
// be far off, it writes each new finding at once and the counts at the end.
func NewDigest(w io.Writer, live bool) *Digest { return &Digest{w: w, live: live} }

// Add adds the findings of a message.
func (d *Digest) Add(v Verdict) error {
	m := v.Message
	if m.Alone {
		_, err := io.WriteString(d.w, Text(v))
		return err
	}
	isFirst := true
	for _, f := range v.Findings {
		group := d.repeats.Add(refOfFinding(m, f), f.Finding)
		if group == nil {
			continue
		}
		text := findingText(m, f)
		if isFirst {
			text, isFirst = headingLine(m)+text, false
		}
		d.held = append(d.held, heldFinding{text, group})
	}
	if d.live || len(d.held) >= maxHeld {
		return d.release()
	}
	return nil
}

func (d *Digest) release() error {
	var b strings.Builder
	for _, h := range d.held {
		b.WriteString(h.text)
		if count := h.group.Tell(); count != "" {
			b.WriteString(indent + count + "\n")
		}
	}
	d.held = d.held[:0]
	_, err := io.WriteString(d.w, b.String())
	return err
}

// Close writes what was held back.
func (d *Digest) Close() error {
	if err := d.release(); err != nil {
		return err
	}
	_, err := io.WriteString(d.w, d.repeats.Untold())
	return err
}
