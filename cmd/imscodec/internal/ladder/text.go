package ladder

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

const (
	// The distance between two hosts is as large as the labels need, within
	// these bounds, and small enough for screenWidth if possible.
	minSpan, maxSpan = 22, 44
	screenWidth      = 132

	// arrowRoom is what an arrow takes beside its label, as in "│<─ label ──".
	arrowRoom = 7
)

// NewText returns a ladder that is written to w as text. A repeated finding is
// spelt out only at its first step, unless all are asked for.
func NewText(w io.Writer, all bool) *Ladder { return &Ladder{canvas: &textCanvas{w: w, all: all}} }

type textCanvas struct {
	w         io.Writer
	all       bool
	repeats   report.Repeats
	separator string
}

// The notes of a rung are its findings: those to spell out, and the rules of
// those that an earlier rung has had.
type notes struct {
	captions []caption
	again    []string
}

type caption struct {
	finding report.Finding
	group   *report.Group // nil if all are shown
}

func (c *textCanvas) begin(chapter Chapter) error {
	_, err := fmt.Fprintln(c.w, c.separator+chapter.Verdict, chapter.Name, chapter.Title, chapter.Reason)
	return err
}

func (c *textCanvas) draw(sections []section) error {
	// All are counted first, so that a caption can tell of those that follow.
	all := make([][]notes, len(sections))
	for i, s := range sections {
		for _, r := range s.rungs {
			all[i] = append(all[i], c.notes(r))
		}
	}
	for i, s := range sections {
		if _, err := io.WriteString(c.w, c.separator+s.text(all[i])); err != nil {
			return err
		}
		c.separator = "\n"
	}
	return nil
}

func (c *textCanvas) end(_, _ []string) error {
	_, err := io.WriteString(c.w, c.repeats.Untold())
	return err
}

func (c *textCanvas) notes(r rung) notes {
	var n notes
	for _, f := range r.Findings {
		if c.all || r.Ref.IsZero() {
			n.captions = append(n.captions, caption{finding: f})
			continue
		}
		isShown := func(c caption) bool { return c.finding.Rule == f.Rule }
		if group := c.repeats.Add(r.Ref, f.Finding); group != nil {
			n.captions = append(n.captions, caption{f, group})
		} else if !slices.ContainsFunc(n.captions, isShown) {
			intern(&n.again, f.Rule)
		}
	}
	return n
}

// lines returns the finding, and under it what else there is to say.
func (c caption) lines() []string {
	lines := []string{report.Sentence(c.finding.Finding)}
	if !c.finding.Earlier.IsZero() {
		lines = append(lines, "  compare "+c.finding.Earlier.String())
	}
	if c.group == nil {
		return lines
	}
	if count := c.group.Tell(); count != "" {
		lines = append(lines, "  "+count)
	}
	return lines
}

// text returns the section, with the notes of each rung.
func (s section) text(notes []notes) string {
	digits, seconds := len(s.unit()), len("time")
	for _, r := range s.rungs {
		digits, seconds = max(digits, len(r.number())), max(seconds, len(r.time))
	}
	margin := func(frame, time, call string) string {
		return fmt.Sprintf("%*s  %*s  %4s  ", digits, frame, seconds, time, call)
	}
	blank := margin("", "", "")
	span := s.span(screenWidth - len(blank))

	var b strings.Builder
	names := s.names(span)
	for i, line := range names {
		if i < len(names)-1 {
			b.WriteString(blank + line + "\n")
		} else {
			b.WriteString(margin(s.unit(), "time", "call") + line + "\n")
		}
	}
	for i, r := range s.rungs {
		call := ""
		if r.call > 0 {
			call = strconv.Itoa(r.call)
		}
		row := margin(r.number(), r.time, call) + s.arrow(r, span)
		if sign := mark(r.Findings); sign != "" {
			row += " " + sign
		}
		if !r.Retransmits.IsZero() {
			row += " retransmits " + r.Retransmits.String()
		} else if again := notes[i].again; again != nil {
			row += " again: " + printable.String(strings.Join(again, ", "))
		}
		b.WriteString(row + "\n")
		for _, c := range notes[i].captions {
			for _, line := range c.lines() {
				b.WriteString(blank + "│ " + line + "\n")
			}
		}
	}
	for i, id := range s.calls {
		if i == 0 {
			b.WriteByte('\n')
		}
		fmt.Fprintf(&b, "call %d: %s\n", i+1, id)
	}
	return b.String()
}

func (s section) span(room int) int {
	span := minSpan
	for _, r := range s.rungs {
		if !r.isEvent() {
			span = max(span, (printable.Width(r.Label)+arrowRoom)/max(r.to-r.from, r.from-r.to, 1)+1)
		}
	}
	return max(min(span, maxSpan, room/max(len(s.hosts)-1, 1)), minSpan)
}

// names returns the lines that name the hosts: one, unless the names are too long.
func (s section) names(span int) []string {
	var lines []string
	for i, host := range s.hosts {
		row := 0
		for row < len(lines) && printable.Width(lines[row])+2 > i*span {
			row++
		}
		if row == len(lines) {
			lines = append(lines, "")
		}
		lines[row] += strings.Repeat(" ", i*span-printable.Width(lines[row])) + host.title()
	}
	return lines
}

// arrow returns the row of a rung, from the first host to the last.
func (s section) arrow(r rung, span int) string {
	if r.isEvent() {
		return "• " + r.Label
	}
	left, right := min(r.from, r.to), max(r.from, r.to)
	gap := strings.Repeat(" ", span-1)
	before, after := strings.Repeat("│"+gap, left)+"│", strings.Repeat(gap+"│", len(s.hosts)-1-right)
	if left == right {
		label := "↺ " + shorten(r.Label, span-3)
		return before + label + strings.TrimPrefix(after, gap[:printable.Width(label)])
	}
	length := (right - left) * span
	label := " " + shorten(r.Label, length-arrowRoom) + " "
	shaft := length - 2 - printable.Width(label)
	line := strings.Repeat("─", shaft/2) + label + strings.Repeat("─", shaft-shaft/2)
	if r.from < r.to {
		return before + line + ">│" + after
	}
	return before + "<" + line + "│" + after
}

// shorten fits a label into some columns. In "200 OK (INVITE)" the reason
// phrase gives way first.
func shorten(label string, columns int) string {
	code, _, _ := strings.Cut(label, " ")
	if method := strings.LastIndex(label, " ("); method > 0 && printable.Width(label) > columns {
		label = code + label[method:]
	}
	return printable.Shorten(label, columns)
}
