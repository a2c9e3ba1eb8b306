package ladder

import (
	"bufio"
	_ "embed" // for the page
	"fmt"
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/diag"
)

// These stand apart, since go-fuzz reads a directive only in the first column.

//go:embed page.html
var pageText string

//go:embed page.css
var pageStyle string

var page = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(pageText)) })

// colours is the number of colours that the style sheet has for calls.
const colours = 6

type htmlStart struct {
	Title string
	Style template.CSS
}

type htmlChapter struct {
	Chapter
	Anchor int
}

type htmlSection struct {
	Unit  string
	Hosts []htmlHost
	Rungs []htmlRung
}

type htmlHost struct{ Name, Port string }

type htmlRung struct {
	// Anchor counts the page's rungs from 1, since a frame may hold several.
	Anchor              int
	Number, Time, Delta string
	Title, Label, Route string
	Call, Colour        int
	CallID              string
	// Classes are those by which the filter picks the rung.
	Classes  []string
	Severity diag.Severity
	Mark     string
	SDP, ESP bool

	Left, Span          int // in hosts
	Direction           string
	LeftPort, RightPort string

	Retransmits htmlLink
	Findings    []htmlFinding
	Lines       []htmlLine
}

type htmlFinding struct {
	diag.Finding
	Earlier htmlLink
}

// An htmlLink leads to a rung. Its Anchor is 0 if the page does not have it.
type htmlLink struct {
	Text   string
	Anchor int
}

type htmlEnd struct {
	Tally           string
	Alerts, Remarks []string
	Chapters        []htmlChapter
	Menus           []*menu
	Index           *index
}

// NewHTML returns a ladder that is written to w as one page, which needs no
// other file and runs no script. Without a step, nothing is written.
func NewHTML(w io.Writer, title string) *Ladder {
	return &Ladder{canvas: &htmlCanvas{out: bufio.NewWriter(w), title: title, filter: newFilter()}}
}

type htmlCanvas struct {
	out   *bufio.Writer
	title string

	started   bool
	chapters  []htmlChapter
	rungs     int
	tally     report.Tally
	filter    filter
	index     index
	anchors   recent[report.Ref]
	calls     recent[string]
	callCount int
}

// start writes the top of the page, once.
func (c *htmlCanvas) start() error {
	if c.started {
		return nil
	}
	c.started = true
	return page().ExecuteTemplate(c.out, "start", htmlStart{printable.String(c.title), template.CSS(pageStyle)})
}

func (c *htmlCanvas) begin(chapter Chapter) error {
	if err := c.start(); err != nil {
		return err
	}
	view := htmlChapter{chapter, len(c.chapters) + 1}
	c.chapters = append(c.chapters, view)
	return page().ExecuteTemplate(c.out, "chapter", view)
}

func (c *htmlCanvas) draw(sections []section) error {
	for _, s := range sections {
		if err := c.start(); err != nil {
			return err
		}
		view := htmlSection{Unit: s.unit()}
		for _, h := range s.hosts {
			view.Hosts = append(view.Hosts, htmlHostOf(h))
		}
		for _, r := range s.rungs {
			view.Rungs = append(view.Rungs, c.rung(s, r))
		}
		if err := page().ExecuteTemplate(c.out, "section", view); err != nil {
			return err
		}
	}
	return nil
}

func (c *htmlCanvas) end(alerts, remarks []string) error {
	if !c.started {
		return nil
	}
	c.index.sort()
	view := htmlEnd{Tally: c.tally.String(), Chapters: c.chapters, Menus: c.filter.menus(), Index: &c.index}
	for _, alert := range alerts {
		view.Alerts = append(view.Alerts, printable.String(alert))
	}
	for _, remark := range remarks {
		view.Remarks = append(view.Remarks, printable.String(remark))
	}
	if err := page().ExecuteTemplate(c.out, "end", view); err != nil {
		return err
	}
	return c.out.Flush()
}

func htmlHostOf(h Host) htmlHost {
	if h.Name != "" {
		return htmlHost{Name: h.Name}
	}
	return htmlHost{Name: printable.String(h.Addr.Addr().String()), Port: port(h)}
}

func port(h Host) string {
	if h.Addr.Port() == 0 {
		return ""
	}
	return strconv.Itoa(int(h.Addr.Port()))
}

// rung returns the view of a rung, and enters it in the filter and the index.
func (c *htmlCanvas) rung(s section, r rung) htmlRung {
	c.rungs++
	view := htmlRung{
		Anchor: c.rungs, Number: r.number(), Time: r.time, Delta: r.delta,
		Title: r.Label, Label: r.Label, Route: route(r.Step), CallID: printable.String(r.CallID),
		Severity: severity(r.Findings), Mark: mark(r.Findings), SDP: hasSDP(r.Step), ESP: r.SPI != 0,
		Retransmits: c.link(r.Retransmits), Lines: lines(r.Step),
	}
	if !r.Ref.IsZero() {
		view.Title = r.Ref.String() + ": " + r.Label
	}
	if r.CallID != "" {
		view.Call = c.callNumber(r.CallID)
		view.Colour = (view.Call-1)%colours + 1
	}
	sender := ""
	if !r.isEvent() {
		c.tally.Messages++
		sender = s.hosts[r.from].title()
		view.place(s, r)
	}
	view.Classes = c.filter.classes(s, r, view)
	c.tally.Count(r.Findings...)
	for _, f := range r.Findings {
		f.Message = printable.String(f.Message)
		view.Findings = append(view.Findings, htmlFinding{f.Finding, c.link(f.Earlier)})
		c.index.add(f.Finding, c.origin(sender), htmlLink{Text: r.number(), Anchor: view.Anchor})
	}
	c.anchors.put(r.Ref, view.Anchor)
	return view
}

// origin says in the summary where a finding is from, as in "from UE in 8.1".
func (c *htmlCanvas) origin(sender string) string {
	var words []string
	if sender != "" {
		words = append(words, "from", sender)
	}
	if n := len(c.chapters); n > 0 {
		words = append(words, "in", c.chapters[n-1].Name)
	}
	return strings.Join(words, " ")
}

// place sets where the arrow is, and the ports that its columns do not show.
func (view *htmlRung) place(s section, r rung) {
	view.Left, view.Span = min(r.from, r.to), max(r.to-r.from, r.from-r.to)
	if port(s.hosts[r.from]) == "" {
		view.LeftPort = port(r.From)
	}
	if port(s.hosts[r.to]) == "" {
		view.RightPort = port(r.To)
	}
	switch {
	case r.to == r.from:
		view.Direction = "self"
	case r.to > r.from:
		view.Direction = "right"
	default:
		view.Direction = "left"
		view.LeftPort, view.RightPort = view.RightPort, view.LeftPort
	}
}

func (c *htmlCanvas) link(to report.Ref) htmlLink {
	if to.IsZero() {
		return htmlLink{}
	}
	return htmlLink{Text: to.String(), Anchor: c.anchors.get(to)}
}

// callNumber counts the calls of the whole page from 1.
func (c *htmlCanvas) callNumber(id string) int {
	key := strings.Clone(id[:min(len(id), 256)])
	number := c.calls.get(key)
	if number == 0 {
		c.callCount++
		number = c.callCount
	}
	c.calls.put(key, number)
	return number
}

// route says when and how a step's message travelled.
func route(s Step) string {
	var parts []string
	if s.Time.Year() > 1 {
		parts = append(parts, s.Time.UTC().Format(time.RFC3339Nano))
	}
	if !s.isEvent() {
		parts = append(parts, endpoint(s.From)+" → "+endpoint(s.To))
	}
	parts = append(parts, s.Transport)
	if s.SPI != 0 {
		parts = append(parts, fmt.Sprintf("ESP with SPI %d", s.SPI))
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return printable.String(strings.Join(parts, ", "))
}

func endpoint(h Host) string {
	if !h.Addr.IsValid() {
		return h.Name
	}
	return strings.TrimSpace(h.Name + " " + capture.Address(h.Addr))
}

// maxRecent is how many keys a recent remembers, at least.
const maxRecent = 1 << 14

// A recent has the numbers of the keys that were put last, in two generations.
type recent[K comparable] struct{ young, old map[K]int }

func (r *recent[K]) put(key K, number int) {
	if r.young == nil || len(r.young) == maxRecent {
		r.young, r.old = make(map[K]int), r.young
	}
	r.young[key] = number
}

// get returns the number of a key, or 0.
func (r *recent[K]) get(key K) int {
	if number, ok := r.young[key]; ok {
		return number
	}
	return r.old[key]
}
