package ladder

import (
	"bufio"
	"bytes"
	_ "embed" // for the page
	"encoding/hex"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/tree"
	"github.com/imscodec/imscodec/diag"
)

//go:embed page.html
var pageText string

var page = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(pageText)) })

type htmlSection struct {
	Hosts []string
	Rungs []htmlRung
}

type htmlRung struct {
	Frame, Call        int
	Time, Label, Route string
	CallID             string
	Severity           diag.Severity
	Mark               string
	Left, Span         int // in hosts
	Direction          string
	Findings           []diag.Finding
	Lines              []htmlLine
}

type htmlLine struct {
	Text     string
	Severity diag.Severity
}

// NewHTML returns a ladder that is written to w as one page, which needs no
// other file and runs no script. Without a message, nothing is written.
func NewHTML(w io.Writer, title string) *Ladder {
	out := bufio.NewWriter(w)
	var tally report.Tally
	return &Ladder{
		draw: func(s section) error {
			if tally.Messages == 0 {
				if err := page().ExecuteTemplate(out, "start", printable.String(title)); err != nil {
					return err
				}
			}
			view := htmlSection{Hosts: s.hosts}
			for _, r := range s.rungs {
				tally.Add(r.findings)
				view.Rungs = append(view.Rungs, s.htmlRung(r))
			}
			return page().ExecuteTemplate(out, "section", view)
		},
		end: func() error {
			if tally.Messages == 0 {
				return nil
			}
			if err := page().ExecuteTemplate(out, "end", tally.String()); err != nil {
				return err
			}
			return out.Flush()
		},
	}
}

func (s section) htmlRung(r rung) htmlRung {
	view := htmlRung{
		Frame: r.Number, Call: r.call, Time: r.time, Label: r.label, Route: strings.Trim(report.Route(r.Place), " ()"),
		Severity: severity(r.findings), Mark: mark(r.findings),
		Left: min(r.from, r.to), Span: max(r.to-r.from, r.from-r.to), Direction: "right",
		Lines: lines(r),
	}
	if r.to < r.from {
		view.Direction = "left"
	} else if r.to == r.from {
		view.Direction = "self"
	}
	if r.call > 0 {
		view.CallID = s.calls[r.call-1]
	}
	for _, f := range r.findings {
		f.Message = printable.String(f.Message)
		view.Findings = append(view.Findings, f)
	}
	return view
}

// lines returns the text of a message with its faulty lines marked. For a binary
// message that is its tree, and then its octets.
func lines(r rung) []htmlLine {
	var view []htmlLine
	findings := r.findings
	add := func(text string, end int) {
		n := 0
		for n < len(findings) && (findings[n].Offset < end || end == len(r.Data)) {
			n++
		}
		view, findings = append(view, htmlLine{text, severity(findings[:n])}), findings[n:]
	}
	end := 0
	if report.IsText(r.Message) {
		for line := range bytes.Lines(r.Data) {
			end += len(line)
			add(report.Line(bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r"))), end)
		}
		return view
	}
	if value, err := r.JSON(); err == nil {
		if text, err := tree.Format(r.Type, value); err == nil {
			view = append(view, htmlLine{Text: text + "\n"})
		}
	}
	for row := range strings.Lines(hex.Dump(r.Data)) {
		end = min(end+16, len(r.Data))
		add(strings.TrimSuffix(row, "\n"), end)
	}
	return view
}
