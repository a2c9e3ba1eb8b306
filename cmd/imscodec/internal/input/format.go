package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/sigcomp"
)

const (
	// maxWindow bounds the memory that a zstd file may ask for. It is what zstd
	// uses at level 19, the highest without --ultra.
	maxWindow = 8 << 20
	// maxLayers bounds the compressions around a file.
	maxLayers = 2
	// signatureLength is how much of a file shows its format.
	signatureLength = 64 << 10
)

// unpacked returns the content of r, decompressed if it is compressed.
func unpacked(r io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(r, signatureLength)
	for layers := 0; ; layers++ {
		open := decompressor(in)
		if open == nil {
			return in, nil
		}
		if layers == maxLayers {
			return nil, fmt.Errorf("the file is compressed more than the limit of %d times over", maxLayers)
		}
		content, err := open(in)
		if err != nil {
			return nil, err
		}
		in = bufio.NewReaderSize(content, signatureLength)
	}
}

// decompressor returns the function that opens what in starts with, or nil.
func decompressor(in *bufio.Reader) func(io.Reader) (io.Reader, error) {
	head, _ := in.Peek(10) // an error comes again with the next read
	switch {
	case hasAt(head, 0, "\x1f\x8b\x08"):
		return func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case hasAt(head, 0, "\x28\xb5\x2f\xfd"), hasAt(head, 0, "\x50\x2a\x4d\x18"): // pzstd starts with a skippable frame
		return openZstd
	case hasAt(head, 0, "BZh") && hasAt(head, 4, "1AY&SY"):
		return func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	}
	return nil
}

func hasAt(b []byte, offset int, text string) bool {
	return len(b) > offset && bytes.HasPrefix(b[offset:], []byte(text))
}

// A zstdReader starts no goroutine, and so needs no closing.
type zstdReader struct{ decoder *zstd.Decoder }

func openZstd(r io.Reader) (io.Reader, error) {
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxWindow))
	return zstdReader{decoder}, err
}

func (r zstdReader) Read(p []byte) (int, error) {
	n, err := r.decoder.Read(p)
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		err = fmt.Errorf("the zstd window is larger than the limit of %d MiB: unpack the file first", maxWindow>>20)
	}
	return n, err
}

// What to do with a file that is not read.
const (
	remedyConvert = `convert it with "editcap -F pcapng IN OUT"`
	remedyUnpack  = "unpack it first"
	remedyExport  = "export the packets as pcapng, or the messages as plain text"
)

// A foreignFormat is one that people have traces in, and that is not read.
type foreignFormat struct {
	offset                  int
	signature, name, remedy string
}

var foreignFormats = []foreignFormat{
	{0, "GMBU", "a Microsoft Network Monitor capture", remedyConvert},
	{0, "RTSS", "a Microsoft Network Monitor capture", remedyConvert},
	{0, "snoop\x00\x00\x00", "a snoop capture", remedyConvert},
	{0, "btsnoop\x00", "a Bluetooth capture", remedyExport},
	{0, "TRSNIFF data", "a Sniffer capture", remedyConvert},
	{0, "XCP\x00", "a NetXRay or Sniffer capture", remedyConvert},
	{0, "\x7fver", "an OmniPeek capture", remedyConvert},
	{0, "ObserverPktBuffer", "an Observer capture", remedyConvert},
	{0, "iptrace ", "an AIX iptrace capture", remedyConvert},
	{0, "TR\x00\x64\x00", "an HP-UX nettl capture", remedyConvert},
	{0, "\x05VNF", "a Visual Networks capture", remedyConvert},
	{0, "\xaa\xaa\xaa\xaa\x20\x00", "an InfoVista 5View capture", remedyConvert},
	{0, "\x01\x10\x4c\x00\x01\x05", "a LANalyzer capture", remedyConvert},
	{0, "+---------+---------------+----------+", "a Tektronix K12 text capture", remedyConvert},
	{0, "\x00\x00\x02\x00\x12\x05\x00\x10", "a Tektronix K12 capture", remedyConvert},
	{0, "\xfd7zXZ\x00", "compressed with xz", remedyUnpack},
	{0, "\x04\x22\x4d\x18", "compressed with LZ4", remedyUnpack},
	{0, "PK\x03\x04", "a ZIP archive or an office document", remedyUnpack + ", or " + remedyExport},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive", remedyUnpack},
	{0, "Rar!\x1a\x07", "a RAR archive", remedyUnpack},
	{257, "ustar\x00", "a tar archive", remedyUnpack},
	{257, "ustar  \x00", "a tar archive", remedyUnpack},
	{0, "%PDF-", "a PDF document", remedyExport},
	{0, `{\rtf`, "an RTF document", remedyExport},
	{0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an office document", remedyExport},
	{0, "\x89PNG\r\n", "a PNG image", remedyExport},
	{0, "\xff\xd8\xff\xe0", "a JPEG image", remedyExport},
	{0, "\xff\xd8\xff\xe1", "a JPEG image", remedyExport},
	{0, "GIF89a", "a GIF image", remedyExport},
	{0, "SQLite format 3\x00", "an SQLite database", remedyExport},
	{0, "\x7fELF", "a program", remedyExport},
}

// foreignFormatOf returns the format that a file starts in, or the zero value.
func foreignFormatOf(head []byte) foreignFormat {
	for _, f := range foreignFormats {
		if hasAt(head, f.offset, f.signature) {
			return f
		}
	}
	return foreignFormat{}
}

var errUnknownFormat = errors.New("the file has SIP in a binary format that is not known: " + remedyConvert +
	", or give --type sip to have it searched as a log")

// refuseForeign returns an error that names the format of a file, if it is foreign.
// The type is the user's, or "".
func refuseForeign(head []byte, t protocol.Type) error {
	if f := foreignFormatOf(head); f.name != "" {
		return fmt.Errorf("the file is %s, which is not read: %s", f.name, f.remedy)
	}
	if t == "" && wrapsSIP(head) {
		return errUnknownFormat
	}
	return nil
}

// wrapsSIP reports whether a file has SIP behind a binary header, as the captures
// do that have no signature. A search as in a log would miss what spans packets.
func wrapsSIP(head []byte) bool {
	const headerLength = 32
	head = bytes.TrimLeft(head, "\x00") // a log that was emptied while it was open
	start := siptext.Index(head)
	if start <= 0 || bytes.IndexByte(head[:min(start, headerLength)], 0) < 0 {
		return false
	}
	// SigComp may upload a program that leaves its message as it is (RFC 4896 §11).
	const stateLength = 0x03
	return !sigcomp.IsCompressed(head) || head[0]&stateLength != 0
}
