package capture

import (
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
)

// A reason says why something gave no message.
type reason int

const (
	used reason = iota // it was not skipped
	skipOther
	skipLink
	skipEncrypted
	skipKeepAlive
	skipNACK
	skipEmpty
	skipRepeated
	skipUnframed
	skipGap
	skipUnfinished
	skipCopy
	skipFragments
	skipSnapped
	skipMalformed
	skipNested
	skipDamaged
	skipCut
	reasons
)

var reasonNouns = [reasons]string{
	skipOther:      "packet(s) of other protocols",
	skipLink:       "frame(s) of an unknown link type",
	skipEncrypted:  "encrypted ESP packet(s)",
	skipKeepAlive:  "keep-alive(s)",
	skipNACK:       "SigComp NACK(s)",
	skipEmpty:      "TCP segment(s) without data",
	skipRepeated:   "TCP retransmission(s)",
	skipUnframed:   "TCP octet(s) outside any message",
	skipGap:        "gap(s) in a TCP stream",
	skipUnfinished: "unfinished message(s) in a TCP stream",
	skipCopy:       "repeated fragment(s)",
	skipFragments:  "datagram(s) with missing fragments",
	skipSnapped:    "packet(s) cut short by the snapshot length",
	skipMalformed:  "malformed packet(s)",
	skipNested:     "packet(s) in too many tunnels",
	skipDamaged:    "damaged part(s) of the file",
	skipCut:        "record(s) cut short by the end of the file",
}

// A Summary counts what a capture held.
type Summary struct {
	Frames, Messages int

	skipped [reasons]int64
}

// Damaged reports whether the file itself was damaged or cut short.
func (s Summary) Damaged() bool { return s.skipped[skipDamaged]+s.skipped[skipCut] > 0 }

// String returns the counts, with what was skipped and why.
func (s Summary) String() string {
	var skipped []string
	for why := used + 1; why < reasons; why++ {
		if n := s.skipped[why]; n > 0 {
			skipped = append(skipped, printable.Count(n, reasonNouns[why]))
		}
	}
	if skipped == nil {
		skipped = []string{"nothing"}
	}
	return printable.Count(s.Messages, "message(s)") + " in " + printable.Count(s.Frames, "frame(s)") +
		"; skipped " + strings.Join(skipped, ", ")
}
