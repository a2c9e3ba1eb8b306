package sip

// A Fragment is a body of the type message/sipfrag: a message that may lack its
// start line, any of its headers, and its body (RFC 3420). The NOTIFY that
// reports on a REFER carries one (RFC 3515 §2.4.5).
//
// A [Body] holds a fragment in Raw; [DecodeFragment] and [EncodeFragment] convert.
// [Check] checks the fragments in a message.
type Fragment struct {
	// Method and URI are those of a request line. There is none if Method is empty.
	Method Method
	URI    URI
	// StatusCode and Reason are those of a status line. There is none if
	// StatusCode is 0.
	StatusCode int
	Reason     string
	// Version is the start line's whole SIP-Version. If empty it is encoded
	// as "SIP/2.0".
	Version string
	Header  Header
	Body    *Body
}

const fragmentType = "message/sipfrag"

// fragmentScanner returns a Scanner for a fragment, and reports whether that has
// a start line: a first line that is neither empty nor a header.
func fragmentScanner(b []byte) (s Scanner, hasStartLine bool) {
	end, _, _ := cutLine(b, 0)
	var first line
	first.cutName(b[:end], 0)
	if end == 0 || first.nameEnd > 0 {
		return headerScanner(b), false
	}
	return NewScanner(b), true
}
