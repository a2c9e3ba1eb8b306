package fuzz

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sigcomp"
)

// FuzzUDVM is the target for SigComp decompression. It gives data to the UDVM
// as a datagram, as a stream, and as bytecode that is also its own input.
func FuzzUDVM(data []byte) int {
	data = data[:min(len(data), 4095)] // the most bytecode; it bounds the cycles too
	wrapped := slices.Concat([]byte{0xF8, byte(len(data) >> 4), byte(len(data)<<4) | 1}, data, data[len(data)/2:])
	ep, result := sigcomp.NewEndpoint(sigcomp.Config{}), fuzztest.Refused
	if receiveSigComp(ep, sigcomp.Link{}, data) {
		result = fuzztest.Accepted
	}
	if receiveSigComp(ep, sigcomp.Link{}, wrapped) {
		result = fuzztest.Accepted
	}

	var splitter sigcomp.Splitter
	var records [][]byte
	for piece := range slices.Chunk(data, 1+len(data)%5) {
		records = append(records, splitter.Split(piece)...)
	}
	fuzztest.RequireSame("the records of a stream depend on its pieces", new(sigcomp.Splitter).Split(data), records)
	for _, record := range records[:min(len(records), 4)] {
		receiveSigComp(ep, sigcomp.Link{Stream: true}, record)
	}
	if len(data) < 256 { // an observer may run it several times, with more cycles
		_, err := new(sigcomp.Observer).Decompress(sigcomp.Link{}, "a", "b", wrapped)
		_, isDiag := errors.AsType[*diag.Error](err)
		fuzztest.Require(err == nil || isDiag, "an observer's error is no *diag.Error: %v", err)
	}
	return result
}

// receiveSigComp reports whether a message decompresses, and checks the outcome.
func receiveSigComp(ep *sigcomp.Endpoint, link sigcomp.Link, wire []byte) bool {
	listing, _ := sigcomp.Disassemble(link, wire)
	fuzztest.Require(!strings.ContainsFunc(listing, func(r rune) bool { return r != '\n' && (r < ' ' || r > '~') }),
		"the listing is not printable: %q", listing)

	msg, err := ep.DecompressOn(link, wire)
	again, errAgain := ep.DecompressOn(link, wire)
	if err != nil {
		fuzztest.Require(errAgain != nil && err.Error() == errAgain.Error(), "a message fails with %v, then with %v",
			err, errAgain)
		_, isDiag := errors.AsType[*diag.Error](err)
		fuzztest.Require(isDiag, "the error is no *diag.Error: %v", err)
		if f, ok := errors.AsType[*sigcomp.Failure](err); ok && f.NACK != nil {
			reply, err := ep.DecompressOn(link, f.NACK)
			fuzztest.Require(err == nil && reply.NACK != nil && reply.NACK.Reason == f.Reason,
				"the NACK %x reads as %v, %v", f.NACK, reply, err)
		}
		return false
	}
	fuzztest.Require(errAgain == nil && bytes.Equal(msg.Data, again.Data) && msg.Cycles == again.Cycles,
		"a second run differs: %v", errAgain)
	fuzztest.Require(msg.Cycles <= (8*len(wire)+1000)*16, "%d octets took %d cycles", len(wire), msg.Cycles)
	fuzztest.Require(len(msg.Data) <= sigcomp.MaxSize, "the output has %d octets", len(msg.Data))
	fuzztest.Require(ep.Accept(msg, "c") == nil, "the message is not accepted")

	// Whatever it announced or requested, there is an answer that a peer can read.
	reply, err := ep.CompressOn(link, "c", []byte("SIP/2.0 200 OK\r\nContent-Length: 0\r\n\r\n"))
	fuzztest.Require(err == nil, "cannot answer: %v", err)
	_, err = sigcomp.Disassemble(link, reply)
	fuzztest.Require(err == nil, "the answer is broken: %v", err)
	return true
}

// FuzzSigComp is the target for SigComp compression. The first two octets choose
// the endpoints and the link. The rest is messages, with 0xFE between them, which
// go back and forth and must arrive whole.
func FuzzSigComp(data []byte) int {
	if len(data) < 2 {
		return fuzztest.Refused
	}
	p := sigcomp.Parameters{
		DecompressionMemorySize: 2048 << (data[0] & 3),
		StateMemorySize:         [...]int{sigcomp.NoStateMemory, 2048, 4096, 8192}[data[0]>>2&3],
		CyclesPerBit:            16 << (data[0] >> 4 & 1),
		Version:                 2 - int(data[0]>>5&1),
	}
	config := sigcomp.Config{Local: p, Peer: p, SharedState: data[0]&0x40 != 0}
	ends := [2]*sigcomp.Endpoint{sigcomp.NewEndpoint(config), sigcomp.NewEndpoint(config)}
	for i, plain := range bytes.SplitN(data[2:], []byte{0xFE}, 16) {
		if data[0]&0x80 != 0 && len(plain) > 0 {
			plain = bytes.Repeat(plain, min(1<<i, sigcomp.MaxSize/len(plain)))
		}
		link, from := sigcomp.Link{Stream: data[1]>>(i%2)&1 != 0, Unprotected: int(data[1]>>2&7) == i+1},
			int(data[1]>>(5+i%3)&1)
		wire, err := ends[from].CompressOn(link, "c", plain)
		if err != nil {
			fits := len(plain) <= sigcomp.MaxSize && (link.Stream || len(plain)+256 <= p.DecompressionMemorySize)
			fuzztest.Require(errors.Is(err, diag.ErrTooLarge) && !fits, "cannot compress %d octets: %v", len(plain),
				err)
			continue
		}
		msg, err := ends[1-from].DecompressOn(link, wire)
		fuzztest.Require(err == nil, "message %d fails: %v", i, err)
		fuzztest.Require(msg.Data != nil && bytes.Equal(msg.Data, plain), "message %d is %q, want %q", i, msg.Data,
			plain)
		fuzztest.Require(ends[1-from].Accept(msg, "c") == nil, "message %d is not accepted", i)
	}
	return fuzztest.Accepted
}
