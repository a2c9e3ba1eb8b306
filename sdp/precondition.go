package sdp

import (
	"cmp"
	"maps"
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A statusTable holds the preconditions of a stream, as this side sees them
// (RFC 3312 §5.1).
type statusTable map[segment]segmentStatus

// A segment is a precondition type with a status type, such as "qos local".
type segment struct{ kind, status string }

// A segmentStatus holds the rows of a segment: the ways for which each thing holds.
type segmentStatus struct {
	current, optional, mandatory ways
	// confirm is what the peer is asked to report.
	confirm ways
}

func (p *Precondition) segment() segment {
	return segment{kind: ascii.ToLower(p.Type), status: ascii.ToLower(p.Status)}
}

func (p *Precondition) ways() ways {
	return ways(max(0, slices.Index(preconditionWays, ascii.ToLower(p.Direction))))
}

// isKnown reports whether p has the tags of RFC 3312 §4 that an offer or an answer may have.
func (p *Precondition) isKnown() bool {
	return slices.Contains(preconditionWays, ascii.ToLower(p.Direction)) &&
		slices.Contains([]string{"e2e", "local", "remote"}, ascii.ToLower(p.Status)) &&
		slices.Contains([]string{"", "none", "optional", "mandatory"}, ascii.ToLower(p.Strength))
}

// statusOf reads the preconditions of a stream, as its writer sees them.
func statusOf(m *Media) statusTable {
	table := make(statusTable)
	for _, a := range m.Attributes {
		p := a.precondition()
		if p == nil {
			continue
		}
		key, named := p.segment(), p.ways()
		rows := table[key]
		switch {
		case a.Name == "curr":
			rows.current |= named
		case a.Name == "conf":
			rows.confirm |= named
		case ascii.EqualFold(p.Strength, "mandatory"):
			rows.mandatory |= named
		case ascii.EqualFold(p.Strength, "optional"):
			rows.optional |= named
		}
		table[key] = rows
	}
	return table
}

// peerStatusOf reads the preconditions of the peer's stream, as this side sees
// them (RFC 3312 table 4). Requests for confirmation are not negotiated (§7).
func peerStatusOf(m *Media) statusTable {
	table := make(statusTable)
	for key, rows := range statusOf(m) {
		table[key.opposite()] = segmentStatus{
			current:   rows.current.mirrored(),
			optional:  rows.optional.mirrored(),
			mandatory: rows.mandatory.mirrored(),
		}
	}
	return table
}

func (s segment) opposite() segment {
	switch s.status {
	case "local":
		s.status = "remote"
	case "remote":
		s.status = "local"
	}
	return s
}

// jointStatus returns the peer's preconditions of a stream, with what this side
// knows and wants added to them (RFC 3312 §5.2).
func jointStatus(own, peer *Media) statusTable {
	table, ownTable := peerStatusOf(peer), statusOf(own)
	for key, rows := range table {
		more, known := ownTable[key]
		if known && key.status == "local" {
			rows.current = 0 // the peer only repeats what this side once said
		}
		rows.current |= more.current
		rows.optional |= more.optional
		rows.mandatory |= more.mandatory
		rows.confirm |= more.confirm
		table[key] = rows
	}
	return table
}

// askConfirmation asks for news of the mandatory rows that only the peer can know
// to be met: its own segment, and what it sends from end to end (RFC 3312 §6).
func (t statusTable) askConfirmation() {
	for key, rows := range t {
		switch key.status {
		case "remote":
			rows.confirm |= rows.mandatory
		case "e2e":
			rows.confirm |= rows.mandatory & receiving
		}
		t[key] = rows
	}
}

func (t statusTable) isMet() bool {
	for _, rows := range t {
		if rows.mandatory&^rows.current != 0 {
			return false
		}
	}
	return true
}

// unknownKind returns a precondition type for which an offer must be refused, or
// "" (RFC 3312 §9). The known types are qos and those in own.
func (t statusTable) unknownKind(own statusTable) string {
	for _, key := range t.segments() {
		_, known := own[key]
		if !known && key.kind != "qos" && key.status != "remote" && t[key].mandatory != 0 {
			return key.kind
		}
	}
	return ""
}

func (t statusTable) segments() []segment {
	return slices.SortedFunc(maps.Keys(t), func(a, b segment) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.status, b.status))
	})
}

// setStatus replaces the preconditions of m (RFC 3312 §5.1.1).
func (m *Media) setStatus(t statusTable) {
	var current, desired, confirm Attributes
	for _, key := range t.segments() {
		rows := t[key]
		current = append(current, key.attribute("curr", "", rows.current))
		send, recv := rows.strength(sending), rows.strength(receiving)
		if send == recv {
			desired = append(desired, key.attribute("des", send, bothWays))
		} else {
			desired = append(desired, key.attribute("des", send, sending), key.attribute("des", recv, receiving))
		}
		if rows.confirm&^rows.current != 0 {
			confirm = append(confirm, key.attribute("conf", "", rows.confirm))
		}
	}
	isStatus := func(a Attribute) bool { return isPrecondition(a.Name) }
	m.Attributes = m.Attributes.replacing(isStatus, slices.Concat(current, desired, confirm))
}

func (s segment) attribute(name, strength string, w ways) Attribute {
	p := Precondition{Type: s.kind, Strength: strength, Status: s.status, Direction: preconditionWays[w]}
	return Attribute{Name: name, Precondition: &p}
}

func (s segmentStatus) strength(way ways) string {
	switch {
	case s.mandatory&way != 0:
		return "mandatory"
	case s.optional&way != 0:
		return "optional"
	}
	return "none"
}
