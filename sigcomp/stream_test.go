package sigcomp

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
)

func TestRecordMarking(t *testing.T) {
	stream := Link{Stream: true}
	for message, record := range map[string]string{
		"f801": "f801 ffff", "f8ff": "f8ff00 ffff", "ff01": "ff0001 ffff", "f8ffff01ff02": "f8ff03ff01ff02 ffff",
	} {
		if got := stream.frame(unhex(t, message)); !bytes.Equal(got, unhex(t, record)) {
			t.Errorf("%s is framed as %x, want %s", message, got, record)
		}
	}
	messages := [][]byte{noise(1, 3000), bytes.Repeat([]byte{0xFF}, 128), bytes.Repeat([]byte{0xFF}, 129), {0xFF}}
	var wire []byte
	for _, message := range messages {
		wire = append(append(wire, stream.frame(message)...), 0xFF, 0xFF) // and an empty record
	}
	for _, size := range []int{1, 2, 3, 100, len(wire)} {
		var s Splitter
		var got [][]byte
		for piece := range slices.Chunk(wire, size) {
			for _, record := range s.Split(piece) {
				if message, ok := stream.unframe(record); ok {
					got = append(got, message)
				}
			}
		}
		if !slices.EqualFunc(got, messages, bytes.Equal) || s.Buffered() != 0 {
			t.Errorf("in pieces of %d: %d messages, %d octets left", size, len(got), s.Buffered())
		}
	}
}

func TestFramingError(t *testing.T) {
	stream, e := Link{Stream: true}, NewEndpoint(Config{})
	wantNACK := unhex(t, fmt.Sprintf("f80001 19000000 %x ffff", [20]byte{}))
	for _, broken := range [][]byte{unhex(t, "f8 ff80"), unhex(t, "fffe"), bytes.Repeat([]byte{0xF8}, 3*MaxRecordSize)} {
		var s Splitter
		records := s.Split(broken)
		if len(records) != 1 || len(records[0]) > MaxRecordSize+1 || s.Buffered() != 0 {
			t.Fatalf("%.8x gives %d records", broken, len(records))
		}
		if f := mustFail(t, e, stream, records[0], ReasonFramingError); !bytes.Equal(f.NACK, wantNACK) {
			t.Errorf("the NACK is %x", f.NACK)
		}
		if got := s.Split(unhex(t, "0102 ffff f801 ffff")); fmt.Sprintf("%x", got) != "[f801ffff]" {
			t.Errorf("it goes on with %x", got)
		}
	}
	for _, notOneRecord := range []string{"f8", "f8ff", "f8ff05ffff", "f8ffff f8ffff"} {
		_ = mustFail(t, e, stream, unhex(t, notOneRecord), ReasonFramingError)
	}
}
