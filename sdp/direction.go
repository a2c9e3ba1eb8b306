package sdp

import "slices"

// A Direction says which way a stream's media goes, as seen by the party that
// describes it (RFC 8866 §6.7). It is the name of an attribute.
type Direction string

// The directions of a stream.
const (
	DirectionSendRecv Direction = "sendrecv"
	DirectionSendOnly Direction = "sendonly"
	DirectionRecvOnly Direction = "recvonly"
	DirectionInactive Direction = "inactive"
)

// Direction returns the direction in effect for m.Media[i]: its own, else the
// session's, else [DirectionSendRecv] (RFC 3264 §5.1). It does not look at the
// port. Like the index, it panics if m has no such stream.
func (m *Message) Direction(i int) Direction {
	for _, list := range [...]Attributes{m.Media[i].Attributes, m.Attributes} {
		for _, a := range list {
			if a.namesDirection() {
				return Direction(a.Name)
			}
		}
	}
	return DirectionSendRecv
}

func (a Attribute) namesDirection() bool {
	return slices.Contains(streamWays, Direction(a.Name))
}

// answer returns as much of d as an offered direction allows (RFC 3264 §6.1).
func (d Direction) answer(offered Direction) Direction {
	return streamWays[d.ways()&offered.ways().mirrored()]
}

func (d Direction) ways() ways { return ways(slices.Index(streamWays, d)) }

// ways is a set of the two ways in which media goes.
type ways uint8

const (
	sending ways = 1 << iota
	receiving
	bothWays = sending | receiving
)

// The names of each set, for a stream and for a precondition (RFC 3312 §4).
var (
	streamWays       = []Direction{DirectionInactive, DirectionSendOnly, DirectionRecvOnly, DirectionSendRecv}
	preconditionWays = []string{"none", "send", "recv", "sendrecv"}
)

// mirrored returns w as the peer sees it.
func (w ways) mirrored() ways { return (w&sending)<<1 | (w&receiving)>>1 }
