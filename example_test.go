package imscodec_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func Example() {
	datagram := []byte("BYE sip:ue@example.com SIP/2.0\r\nv: SIP/2.0/UDP example.com;branch=z9hG4bK1\r\n" +
		"f: <sip:ss@example.com>;tag=1\r\nt: <sip:ue@example.com>;tag=2\r\ni: 1\r\nCSeq: 2 INVITE\r\nMax-Forwards: 70\r\nl: 0\r\n\r\n")

	req, err := sip.DecodeRequest(datagram) // tolerant
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range sip.Check(datagram) { // strict
		fmt.Println(finding)
	}
	reply, err := sip.Encode(sip.NewResponse(req, sip.StatusBadRequest, "")) // normalised
	fmt.Printf("%.23s %v\n", reply, err)
	// Output:
	// offset 152: error: expected the request's method "BYE", found "INVITE" [sip.cseq-method] (RFC 3261 §8.1.1.5)
	// SIP/2.0 400 Bad Request <nil>
}

func TestReadmeShowsTheExample(t *testing.T) {
	_, rest, _ := strings.Cut(string(codectest.Read(t, "README.md")), "```go\n")
	code, _, _ := strings.Cut(rest, "```")
	source := strings.ReplaceAll(string(codectest.Read(t, "example_test.go")), "\n\t", "\n")
	if code == "" || !strings.Contains(source, code) {
		t.Errorf("Example does not hold the README's code:\n%s", code)
	}
}

func TestManualIsLinked(t *testing.T) {
	readme := string(codectest.Read(t, "README.md"))
	link := regexp.MustCompile(`\]\(([\w-]*[./][\w./-]*)(#[\w-]+)?\)`)
	for _, page := range append(codectest.Glob(t, "docs/*.md"), "README.md") {
		dir, name, inDocs := strings.Cut(filepath.ToSlash(page), "/")
		if !inDocs {
			dir = "."
		} else if !strings.Contains(readme, "(docs/"+name+")") {
			t.Errorf("the README does not link %s", page)
		}
		for _, match := range link.FindAllStringSubmatch(string(codectest.Read(t, page)), -1) {
			if _, err := os.Stat(dir + "/" + match[1]); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
