package flow_test

import (
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip/flow"
)

// An edit changes a flow. It fails the test if it does not apply.
type edit func(*testing.T, steps) steps

func indexOf(t *testing.T, list steps, name string) int {
	i := slices.IndexFunc(list, func(s flowtest.Step) bool { return s.Name == name })
	require.NotEqual(t, -1, i, "no message %s", name)
	return i
}

// change edits the messages with some names, which blanks separate.
func change(names string, apply func(*testing.T, *flowtest.Step)) edit {
	return func(t *testing.T, list steps) steps {
		for name := range strings.FieldsSeq(names) {
			apply(t, &list[indexOf(t, list, name)])
		}
		return list
	}
}

// rewrite replaces each match of a pattern, in messages whose lines end in LF.
func rewrite(names, pattern, replacement string) edit {
	return change(names, func(t *testing.T, s *flowtest.Step) {
		before := strings.ReplaceAll(string(s.Data), "\r\n", "\n")
		after := regexp.MustCompile("(?m)"+pattern).ReplaceAllString(before, replacement)
		require.NotEqual(t, before, after, "%s has no %s", s.Name, pattern)
		s.Data = []byte(strings.ReplaceAll(after, "\n", "\r\n"))
	})
}

// swap replaces a text wherever it is.
func swap(names, old, replacement string) edit {
	return rewrite(names, regexp.QuoteMeta(old), replacement)
}

// cut removes the lines with a prefix.
func cut(names, prefix string) edit { return rewrite(names, "^"+regexp.QuoteMeta(prefix)+".*\n", "") }

// add puts a header after CSeq.
func add(names, header string) edit { return rewrite(names, "^CSeq.*\n", "${0}"+header+"\n") }

// set replaces the value of a header.
func set(names, header, value string) edit {
	return rewrite(names, "^"+header+":.*", header+": "+value)
}

func cutBody(names string) edit { return rewrite(names, `^Content-Type(?s:.*)`, "\n") }

// copyBody gives a message that has no body the body of another.
func copyBody(name, from string) edit {
	return func(t *testing.T, list steps) steps {
		source := string(list[indexOf(t, list, from)].Data)
		s := &list[indexOf(t, list, name)]
		s.Data = []byte(strings.TrimSuffix(string(s.Data), "\r\n") + source[strings.Index(source, "Content-Type"):])
		return list
	}
}

// drop removes messages.
func drop(names string) edit {
	return func(t *testing.T, list steps) steps {
		for name := range strings.FieldsSeq(names) {
			i := indexOf(t, list, name)
			list = slices.Delete(list, i, i+1)
		}
		return list
	}
}

// until ends a flow with a message.
func until(name string) edit {
	return func(t *testing.T, list steps) steps { return list[:indexOf(t, list, name)+1] }
}

// repeat puts a copy of a message, under a new name, after another.
func repeat(original, name, after string) edit {
	return func(t *testing.T, list steps) steps {
		s, i := list[indexOf(t, list, original)], indexOf(t, list, after)
		s.Name, s.ID, s.Time = name, 1000+len(list), list[i].Time
		return slices.Insert(list, i+1, s)
	}
}

func delay(names string, d time.Duration) edit {
	return change(names, func(_ *testing.T, s *flowtest.Step) { s.Time = s.Time.Add(d) })
}

// send sets how messages travel. They are in ESP unless the SPI is 0.
func send(names, transport string, from, to uint16, spi uint32) edit {
	return change(names, func(_ *testing.T, s *flowtest.Step) {
		s.Src, s.Dst = netip.AddrPortFrom(s.Src.Addr(), from), netip.AddrPortFrom(s.Dst.Addr(), to)
		s.Transport, s.SPI, s.Protection = transport, spi, flow.ProtectionESP
		if spi == 0 {
			s.Protection = flow.ProtectionNone
		}
	})
}

// move puts a message after another.
func move(name, after string) edit {
	return func(t *testing.T, list steps) steps {
		s := list[indexOf(t, list, name)]
		list = drop(name)(t, list)
		i := indexOf(t, list, after)
		s.Time = list[i].Time
		return slices.Insert(list, i+1, s)
	}
}

// all makes one edit of several.
func all(edits ...edit) edit {
	return func(t *testing.T, list steps) steps {
		for _, e := range edits {
			list = e(t, list)
		}
		return list
	}
}
