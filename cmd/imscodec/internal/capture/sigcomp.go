package capture

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/sigcomp"
)

// decompress emits the SIP message in a datagram or a stream's record. One in 32
// of all encrypted packets starts as SigComp does, so a failure counts only where
// SigComp is expected. Elsewhere the result is skipOther.
func (d *dissector) decompress(place Place, link sigcomp.Link, wire []byte, expected bool) reason {
	m, err := d.observer.Decompress(link, place.Src.Addr().String(), place.Dst.Addr().String(), wire)
	place.SigComp = true
	switch {
	case !expected && (err != nil || !siptext.Resembles(m.Data)):
		return skipOther
	case err != nil:
		d.emit(Message{Place: place, Type: protocol.SIP, Data: wire, Err: err})
	case m.NACK != nil:
		return skipNACK
	case len(m.Data) == 0:
		return skipKeepAlive
	default:
		d.emit(Message{Place: place, Type: protocol.SIP, Data: m.Data})
	}
	return used
}

// maxOnTrial bounds the first record of a stream that is not yet known to be SigComp.
const maxOnTrial = 128 << 10

// A sigcompCutter cuts a compressed stream into records (RFC 3320 §4.2.2). Until
// the first of them proves the stream to be SigComp, it is on trial.
type sigcompCutter struct {
	splitter sigcomp.Splitter
	onTrial  []byte // all that it was given meanwhile
}

func (c *sigcompCutter) memory() int { return 2*c.splitter.Buffered() + cap(c.onTrial) }

func (c *sigcompCutter) write(f *framer, b []byte) (rest []byte, ok bool) {
	if !f.compressed {
		c.onTrial = append(c.onTrial, b...)
		if siptext.Starts(b) || len(c.onTrial) > maxOnTrial {
			return c.onTrial, false
		}
	}
	// Only a stream's start shows SigComp (RFC 5049 §5). Without that, at least
	// a record must end with its segment.
	isFramed := f.fromStart || bytes.HasSuffix(b, []byte{0xff, 0xff})
	for _, record := range c.splitter.Split(b) {
		expected := f.compressed || isFramed && f.d.expectsSIP(f.place)
		why := f.d.decompress(f.place, sigcomp.Link{Stream: true}, record, expected)
		if why == skipOther {
			return c.onTrial, false
		}
		f.d.skip(why, 1)
		f.compressed, c.onTrial = true, nil
	}
	return nil, true
}

func (c *sigcompCutter) stop(f *framer) (rest []byte) {
	isSIP := f.compressed || f.fromStart && f.d.expectsSIP(f.place)
	if isSIP && c.splitter.Buffered() > 0 {
		f.unfinished()
		return nil
	}
	return c.onTrial
}
