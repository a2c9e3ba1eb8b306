package ladder

import (
	"fmt"
	"strconv"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
)

// maxChoices is the length of a menu. The style sheet needs a rule for each choice.
const maxChoices = 200

// A filter has the page's menus. Each choice is a class of rungs, and the style
// sheet hides the rungs that lack a chosen class.
type filter struct{ call, host, method, kind menu }

// A menu lists the values that the rungs have.
type menu struct {
	Name    string
	Choices []choice
	// Full says that there were more values than choices.
	Full bool

	classes map[string]string // by value
}

type choice struct{ Class, Text string }

func newFilter() filter {
	return filter{
		call: menu{Name: "call"}, host: menu{Name: "host"}, method: menu{Name: "method"}, kind: menu{Name: "message"},
	}
}

// menus returns those that have something to choose.
func (f *filter) menus() []*menu {
	var menus []*menu
	for _, m := range []*menu{&f.call, &f.host, &f.method, &f.kind} {
		if len(m.Choices) > 0 {
			menus = append(menus, m)
		}
	}
	return menus
}

// classes enters a rung in the menus, and returns the choices that show it.
func (f *filter) classes(s section, r rung, view htmlRung) []string {
	var classes []string
	enter := func(m *menu, applies bool, value, text string) {
		if !applies {
			return
		}
		if class, ok := m.class(value, text); ok {
			classes = append(classes, class)
		}
	}
	name := printable.Shorten(printable.String(method(r.Step)), 30)
	enter(&f.call, view.Call > 0, strconv.Itoa(view.Call),
		fmt.Sprintf("%d: %s %s", view.Call, name, printable.Shorten(view.CallID, 80)))
	enter(&f.method, name != "", name, name)
	if !r.isEvent() {
		from, to := s.hosts[r.from].title(), s.hosts[r.to].title()
		enter(&f.host, true, from, from)
		enter(&f.host, to != from, to, to)
	}
	for _, kind := range []struct {
		text    string
		applies bool
	}{
		{"with an error", view.Mark == errorMark},
		{"with a finding", view.Mark != ""},
		{"with SDP", view.SDP},
		{"in ESP", view.ESP},
		{"retransmitted", !r.Retransmits.IsZero()},
	} {
		enter(&f.kind, kind.applies, kind.text, kind.text)
	}
	return classes
}

// class returns the class of a value, which is added with its text if there is room.
func (m *menu) class(value, text string) (class string, ok bool) {
	if class, ok := m.classes[value]; ok {
		return class, true
	}
	if len(m.Choices) == maxChoices {
		m.Full = true
		return "", false
	}
	if m.classes == nil {
		m.classes = make(map[string]string)
	}
	class = m.Name + strconv.Itoa(len(m.Choices)+1)
	m.classes[value] = class
	m.Choices = append(m.Choices, choice{class, text})
	return class, true
}
