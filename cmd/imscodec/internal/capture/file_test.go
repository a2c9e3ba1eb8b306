package capture_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/iotest"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

// pcapng returns a file whose packets alternate between two link types.
func pcapng(packets ...[]byte) []byte {
	var file bytes.Buffer
	w, err := pcapgo.NewNgWriter(&file, layers.LinkTypeRaw)
	_, second := w.AddInterface(pcapgo.NgInterface{LinkType: layers.LinkTypeNull})
	err = errors.Join(err, second)
	for i, b := range packets {
		b = append(make([]byte, i%2*4), b...)
		info := gopacket.CaptureInfo{Timestamp: time.Unix(1e9, 5), CaptureLength: len(b), Length: len(b), InterfaceIndex: i % 2}
		err = errors.Join(err, w.WritePacket(info, b))
	}
	if err = errors.Join(err, w.Flush()); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func eachFormat(t *testing.T, test func(t *testing.T, file func(...[]byte) []byte)) {
	t.Run("pcap", func(t *testing.T) { test(t, capturetest.File) })
	t.Run("pcapng", func(t *testing.T) { test(t, pcapng) })
}

func TestSections(t *testing.T) {
	secrets := make([]byte, 1<<20)
	binary.LittleEndian.PutUint32(secrets, 10)
	binary.LittleEndian.PutUint32(secrets[4:], 1<<20)
	file := slices.Concat(pcapng(datagram(1), datagram(2)), secrets, pcapng(datagram(3)))
	for _, m := range expect(t, file, "3 frames; skipped nothing", message(1), message(2), message(3)) {
		if !m.Time.Equal(time.Unix(1e9, 5)) {
			t.Errorf("time %v", m.Time)
		}
	}
}

func TestCutFile(t *testing.T) {
	eachFormat(t, func(t *testing.T, file func(...[]byte) []byte) {
		whole := file(datagram(1), datagram(2))
		for end := len(file(datagram(1))) + 1; end < len(whole); end++ {
			expect(t, whole[:end], "skipped 1 record cut short by the end of the file", message(1))
		}
		if _, err := capture.Read(bytes.NewReader(whole[:20]), capture.Keys{}, nil); err == nil {
			t.Error("half a file header is no error")
		}
	})
}

func TestDamageCostsOneRecord(t *testing.T) {
	eachFormat(t, func(t *testing.T, file func(...[]byte) []byte) {
		whole := file(datagram(1), datagram(2), datagram(3), datagram(4))
		for at := len(file(datagram(1))); at < len(file(datagram(1), datagram(2))); at++ {
			for _, flip := range []byte{0x01, 0x10, 0x80} {
				damaged := bytes.Clone(whole)
				damaged[at] ^= flip
				messages, _ := read(t, damaged)
				for _, n := range []int{1, 3, 4} {
					if !slices.ContainsFunc(messages, func(m capture.Message) bool { return string(m.Data) == message(n) }) {
						t.Errorf("flipping %#x at %d loses message %d", flip, at, n)
					}
				}
			}
		}
	})
}

func TestSnapshotLength(t *testing.T) {
	file := capturetest.File(datagram(1)[:60], datagram(2))
	binary.LittleEndian.PutUint32(file[24+12:], uint32(len(datagram(1))))
	expect(t, file, "skipped 1 packet cut short by the snapshot length", message(2))
}

func TestErrorsArePassedOn(t *testing.T) {
	eachFormat(t, func(t *testing.T, file func(...[]byte) []byte) {
		broken, whole := errors.New("broken"), file(datagram(1), datagram(2))
		summary, err := capture.Read(bytes.NewReader(whole), capture.Keys{}, func(capture.Message) error { return broken })
		if !errors.Is(err, broken) || summary.Messages != 1 {
			t.Errorf("from visit: %v, %v", summary, err)
		}
		source := io.MultiReader(bytes.NewReader(whole[:len(whole)-9]), iotest.ErrReader(broken))
		summary, err = capture.Read(source, capture.Keys{}, func(capture.Message) error { return nil })
		if !errors.Is(err, broken) || summary.Messages != 1 {
			t.Errorf("from the source: %v, %v", summary, err)
		}
	})
}
