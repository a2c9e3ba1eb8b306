package capture

import (
	"errors"
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/sip"
)

// A reason says why something gave no message.
type reason int

const (
	used reason = iota // it was not skipped
	skipOther
	skipLink
	skipNoPacket
	skipEncrypted
	skipDummy
	skipKeepAlive
	skipNACK
	skipEmpty
	skipRepeated
	skipUnframed
	skipGap
	skipUnfinished
	skipTooLarge
	skipSCTPRepeated
	skipSCTPControl
	skipSCTPFragment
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
	skipOther:        "packet(s) of other protocols",
	skipLink:         "frame(s) of an unknown link type",
	skipEncrypted:    "encrypted ESP packet(s)",
	skipDummy:        "dummy ESP packet(s)",
	skipKeepAlive:    "keep-alive(s)",
	skipNACK:         "SigComp NACK(s)",
	skipEmpty:        "TCP segment(s) without data",
	skipRepeated:     "TCP retransmission(s)",
	skipUnframed:     "TCP octet(s) outside any message",
	skipGap:          "gap(s) in a TCP stream",
	skipUnfinished:   "unfinished message(s) in a TCP stream",
	skipTooLarge:     "message(s) beyond the size limit",
	skipNoPacket:     "record(s) without a packet",
	skipSCTPRepeated: "SCTP retransmission(s)",
	skipSCTPControl:  "SCTP packet(s) without data",
	skipSCTPFragment: "SCTP chunk(s) of unfinished messages",
	skipCopy:         "repeated fragment(s)",
	skipFragments:    "datagram(s) with missing fragments",
	skipSnapped:      "packet(s) cut short by the snapshot length",
	skipMalformed:    "malformed packet(s)",
	skipNested:       "packet(s) in too many tunnels",
	skipDamaged:      "damaged part(s) of the file",
	skipCut:          "record(s) cut short by the end of the file",
}

// maxNames bounds the protocols that are named for one reason.
const maxNames = 32

// A Summary counts what a capture held.
type Summary struct {
	Frames, Messages int

	skipped       [reasons]int64
	names         [reasons][]string // of the protocols
	firstUnread   int               // the frame of the first SIP message that is there only in part
	firstTooLarge int               // that of the first one beyond the size limit
	firstStray    int               // the frame by which a stream of SIP first had other octets

	keysGiven  bool
	decrypted  bool // a key fitted some ESP packet
	unverified int  // ESP packets that were read although no key verified them
}

// Damaged reports whether the file itself was damaged or cut short.
func (s Summary) Damaged() bool { return s.skipped[skipDamaged]+s.skipped[skipCut] > 0 }

// Unchecked returns an error if a pass of the messages would say too little of
// the capture.
func (s Summary) Unchecked() error {
	if s.firstUnread != 0 {
		return fmt.Errorf("SIP that was captured only in part is not checked, first in frame %d", s.firstUnread)
	}
	if s.firstTooLarge != 0 {
		return fmt.Errorf("a SIP message that claims more than the limit of %d MiB is not checked, first in frame %d",
			sip.DefaultMaxSize>>20, s.firstTooLarge)
	}
	if s.firstStray != 0 {
		return fmt.Errorf("a TCP stream of SIP has octets outside any message, first by frame %d: "+
			"a Content-Length is too small, or a segment is missing", s.firstStray)
	}
	if s.keysGiven && !s.decrypted && s.skipped[skipEncrypted] > 0 {
		return errors.New("the keys decrypt none of the ESP packets")
	}
	return nil
}

// Notes returns what a user should know beside the counts, a line each.
func (s Summary) Notes() []string {
	var notes []string
	if !s.keysGiven && s.skipped[skipEncrypted] > 0 {
		notes = append(notes, "to decrypt ESP, give --ck and --ik, or --k with --op or --opc")
	}
	if n := s.skipped[skipEncrypted]; s.keysGiven && s.decrypted && n > 0 {
		notes = append(notes, "no key decrypts "+printable.Count(n, "ESP packet(s)")+
			": each challenge has its own CK and IK, and each SIM its own K")
	}
	if s.keysGiven && s.unverified > 0 {
		notes = append(notes, "read "+printable.Count(s.unverified, "ESP packet(s)")+" whose ICV no key verifies")
	}
	return notes
}

// String returns the counts, with what was skipped and why.
func (s Summary) String() string {
	var skipped []string
	for why := used + 1; why < reasons; why++ {
		if n := s.skipped[why]; n > 0 {
			skipped = append(skipped, printable.Count(n, reasonNouns[why])+listNames(s.names[why]))
		}
	}
	if skipped == nil {
		skipped = []string{"nothing"}
	}
	return printable.Count(s.Messages, "message(s)") + " in " + printable.Count(s.Frames, "frame(s)") +
		"; skipped " + strings.Join(skipped, ", ")
}

func listNames(names []string) string {
	switch {
	case len(names) == 0:
		return ""
	case len(names) > maxNames:
		return " (" + strings.Join(names[:maxNames], ", ") + " and more)"
	}
	return " (" + strings.Join(names, ", ") + ")"
}
