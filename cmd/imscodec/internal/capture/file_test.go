package capture_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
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

func TestPcapngAsWireshark(t *testing.T) {
	var file []byte
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		u16 := func(n int) []byte { return order.AppendUint16(nil, uint16(n)) }
		u32 := func(n int) []byte { return order.AppendUint32(nil, uint32(n)) }
		add := func(kind uint32, values ...[]byte) { file = append(file, capturetest.Block(order, kind, values...)...) }
		size := u32(len(datagram(1)))

		add(0x0a0d0d0a, u32(0x1a2b3c4d), u16(1), u16(2), u32(-1), u32(-1))
		for i, resolution := range []byte{0, 3, 9, 0x80 | 10, 0x80 | 32} {
			offset := order.AppendUint64(nil, uint64(1000*i))
			add(1, u16(int(layers.LinkTypeRaw)), u16(0), u32(0), u16(9), u16(1), []byte{resolution, 0, 0, 0}, u16(14), u16(8), offset)
			add(6, u32(i), u32(min(i, 1)), u32(0x7d70a3d7), size, size, datagram(i))
		}
		add(0xbad, u32(32473), []byte("data"))
		add(0x7777, []byte("unknown"))
		add(2, u16(1), u16(0), u32(0), u32(5), size, size, datagram(9))
	}
	expectAsTshark(t, file, 12)
}

func TestPcapAsWireshark(t *testing.T) {
	for magic, extra := range map[uint32]int{0xa1b2c3d4: 0, 0xa1b23c4d: 0, 0xa1b2cd34: 8} {
		be := binary.BigEndian
		file := append(be.AppendUint32(nil, magic), "\x00\x02\x00\x04zoneacc.\x00\x00\x00\x40\x00\x00\x00\x65"...)
		// The clock steps, and the original lengths are too large, too small and right.
		for i, seconds := range []int{100, 1.7e9, 1.7e9, 1.7e9, 5} {
			size := len(datagram(i))
			for _, field := range []int{seconds, 999, size, size + []int{4, 4, -4, 4, 0}[i]} {
				file = be.AppendUint32(file, uint32(field))
			}
			file = slices.Concat(file, make([]byte, extra), datagram(i))
		}
		expectAsTshark(t, file, 5)
	}
}

func TestLimitsOfAFile(t *testing.T) {
	eachFormat(t, func(t *testing.T, file func(...[]byte) []byte) {
		padded := func(length int) []byte { return append(datagram(1), make([]byte, length-len(datagram(1)))...) }
		expect(t, file(padded(512<<10), datagram(2)), "nothing", message(1), message(2))
		expect(t, file(padded(512<<10+1), datagram(2)), "1 damaged part of the file", message(2))
	})

	anInterface := capturetest.Block(binary.LittleEndian, 1, make([]byte, 8))
	file := slices.Concat(pcapng(datagram(1)), bytes.Repeat(anInterface, 1<<16))
	summary, err := capture.Read(bytes.NewReader(file), capture.Keys{}, func(capture.Message) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "limit of 65536 interfaces") || summary.Messages != 1 {
		t.Errorf("%v, %v", summary, err)
	}
}
