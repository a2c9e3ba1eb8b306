package dnsname_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/wire"
)

var (
	label63  = strings.Repeat("x", 63)
	text253  = strings.Repeat(label63+".", 3) + label63[:61]
	wire255  = strings.Repeat("\x3f"+label63, 3) + "\x3d" + label63[:61] + "\x00"
	refusing = "refused"
)

func TestWrite(t *testing.T) {
	for _, c := range []struct{ text, want, literal string }{
		{text: "", want: "\x00"},
		{text: ".", want: "\x00"},
		{text: "a.Bc.", want: "\x01a\x02Bc\x00"},
		{text: `a\.`, want: "\x02a.\x00"},
		{text: `a\\.`, want: "\x02a\\\x00"},
		{text: `\000\255\x é`, want: "\x06\x00\xffx é\x00"},
		{text: text253, want: wire255},
		{text: text253 + ".", want: wire255},
		{text253 + "x", refusing, wire255[:192] + "\x3e" + label63[:62] + "\x00"},
		{label63 + "x", refusing, "\x40" + label63 + "x\x00"},
		{"a..b", refusing, "\x01a\x00\x01b\x00"},
		{".a", refusing, "\x00\x01a\x00"},
		{"..", refusing, "\x00\x00\x00"},
		{text: strings.Repeat("x", 256), want: refusing},
		{text: `a\`, want: refusing},
		{text: `\25`, want: refusing},
		{text: `\256`, want: refusing},
	} {
		if c.literal == "" {
			c.literal = c.want
		}
		for literal, want := range map[bool]string{false: c.want, true: c.literal} {
			for _, write := range []func(*wire.Writer, string, string){dnsname.Write, new(dnsname.Compressor).Write} {
				w := wire.Writer{Literal: literal}
				write(&w, "Name", c.text)
				got := string(w.Buf)
				if w.Err != nil && w.Err.Path == "Name" {
					got = refusing
				}
				if got != want {
					t.Errorf("%q, literal %v: got %q, want %q", c.text, literal, got, want)
				}
			}
		}
	}
}

func TestRead(t *testing.T) {
	chain := "\x00"
	for i := range dnsname.MaxPointers + 1 {
		chain += string([]byte{0xC0, byte(max(2*i-1, 0))})
	}
	for _, c := range []struct {
		name, message string
		offset        int
		want          string
		err           error
	}{
		{"root", "\x00", 0, ".", nil},
		{"special octets", "\x04. \\\xff\x01A\x00", 0, `\.\032\\\255.A`, nil},
		{"special octets behind a pointer", "\x01.\x00\x01a\xc0\x00", 3, `a.\.`, nil},
		{"longest", wire255, 0, text253, nil},
		{"too long", wire255[:192] + "\x3e" + label63[:62] + "\x00", 0, "", diag.ErrTooLarge},
		{"too long by a pointer", wire255 + "\x01a\xc0\x00", 255, "", diag.ErrTooLarge},
		{"most pointers", chain, len(chain) - 4, ".", nil},
		{"too many pointers", chain, len(chain) - 2, "", diag.ErrTooLarge},
		{"pointer to itself", "\xc0\x00", 0, "", diag.ErrSyntax},
		{"pointer to its own label", "\x01a\xc0\x00", 0, "", diag.ErrSyntax},
		{"loop of two", "\xc0\x02\xc0\x00", 2, "", diag.ErrSyntax},
		{"forward pointer", "\xc0\x02\x00", 0, "", diag.ErrSyntax},
		{"labels that overlap the pointer", "\x02\xc0\x00\x00", 1, "", diag.ErrSyntax},
		{"reserved kind", "\x40", 0, "", diag.ErrSyntax},
		{"half a pointer", "\x00\xc0", 1, "", diag.ErrTruncated},
		{"half a label", "\x02a", 0, "", diag.ErrTruncated},
		{"no end", "\x01a", 0, "", diag.ErrTruncated},
	} {
		var text dnsname.Text
		got, err := text.Read([]byte(c.message), c.offset)
		if got.Text != c.want || (err != nil) != (c.err != nil) || err != nil && !errors.Is(err, c.err) {
			t.Errorf("%s: got %q, %v; want %q, %v", c.name, got.Text, err, c.want, c.err)
		}
	}
}

// TestCompressor compares with a slow reference, past the reach of pointers.
func TestCompressor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	labels := []struct{ text, octets string }{{"a", "a"}, {`\097`, "a"}, {"A", "A"}, {`a\.b`, "a.b"}, {"b", "b"}, {" ", " "}, {label63[:20], label63[:20]}}
	w, c := wire.Writer{Buf: []byte("before")}, dnsname.Compressor{Base: len("before")}
	var want []byte
	known := make(map[string]int)
	for len(want) < 20000 {
		var text, octets []string
		for range 1 + random.IntN(6) {
			label := labels[random.IntN(len(labels))]
			text, octets = append(text, label.text), append(octets, label.octets)
		}
		c.Write(&w, "", strings.Join(text, ".")+"."[:random.IntN(2)])
		end := []byte{0}
		for i, label := range octets {
			suffix := fmt.Sprintf("%q", octets[i:])
			if at, ok := known[suffix]; ok {
				end = []byte{0xC0 | byte(at>>8), byte(at)}
				break
			}
			if len(want) < 1<<14 {
				known[suffix] = len(want)
			}
			want = append(append(want, byte(len(label))), label...)
		}
		if want = append(want, end...); !slices.Equal(w.Buf[c.Base:], want) {
			t.Fatalf("%q at offset %d is written wrongly (%v)", text, len(want), w.Err)
		}
	}
}

func TestEquivalent(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"a.B", "A.b."}: true, {"", "."}: true, {`\065`, "a"}: true,
		{`a\.b`, "a.b"}: false, {"a", "a.b"}: false, {"\u212a", "k"}: false, {"a..", "A.."}: false,
	} {
		if dnsname.Equivalent(pair[0], pair[1]) != want {
			t.Errorf("%q: want %v", pair, want)
		}
	}
}
