package xmlbody_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// facts lists each element, attribute and text of a document with its path, as
// encoding/xml reads them.
func facts(t *testing.T, wire []byte) []string {
	t.Helper()
	// It leaves an undeclared prefix in the place of the namespace.
	undeclared := map[string]string{"ss": xmlbody.NamespaceSimservs, "cp": xmlbody.NamespaceCommonPolicy, "xe": xmlbody.NamespaceXCAPError}
	var list, path []string
	for tokens := xml.NewDecoder(bytes.NewReader(wire)); ; {
		token, err := tokens.Token()
		if errors.Is(err, io.EOF) {
			slices.Sort(list)
			return list
		} else if err != nil {
			t.Fatalf("encoding/xml: %v\n%s", err, wire)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if namespace, ok := undeclared[token.Name.Space]; ok {
				token.Name.Space = namespace
			}
			var attrs []string
			for _, a := range token.Attr {
				if a.Name.Space != "xmlns" && a.Name != (xml.Name{Local: "xmlns"}) {
					attrs = append(attrs, fmt.Sprint(a))
				}
			}
			slices.Sort(attrs)
			path = append(path, fmt.Sprint(token.Name, attrs))
			list = append(list, strings.Join(path, "/"))
		case xml.EndElement:
			path = path[:len(path)-1]
		case xml.CharData:
			if text := bytes.TrimSpace(token); len(text) > 0 {
				list = append(list, strings.Join(path, "/")+"="+string(text))
			}
		}
	}
}

func requireLossless(t *testing.T, wire []byte) xmlbody.Document {
	t.Helper()
	d, encoded := codec.RoundTrip(t, wire)
	if diff := cmp.Diff(facts(t, wire), facts(t, encoded)); diff != "" {
		t.Errorf("encoding changed the document:\n%s", diff)
	}
	return d
}

func TestRealBodies(t *testing.T) {
	// The faults are those that the vectors' SOURCES.md describes, and rule ids
	// that repeat, which xmllint reports too.
	const undeclared = "xml.undeclared-namespace"
	faults := map[string][]string{
		"ims3gpp-service-info-no-version":     {"xml.missing-attribute"},
		"reginfo-gruu-wildcard-foreign":       {"xml.unexpected-attribute", "xml.unexpected-element"},
		"reginfo-kamailio-pua":                {"xml.unexpected-attribute"},
		"reginfo-kamailio-scscf":              {"xml.unique"},
		"simservs-clearwater-cdiv-busy":       {"xml.unique"},
		"simservs-clearwater-default":         {"xml.unique"},
		"simservs-clearwater-reset-namespace": {"xml.unexpected-element"},
		"simservs-frag-aosp-cdiv-media":       {undeclared},
		"simservs-frag-aosp-cw":               {undeclared},
		"simservs-frag-aosp-ocb":              {undeclared},
		"simservs-frag-aosp-oir":              {undeclared, "xml.value"},
		"xcaperror-aosp-constraint-failure":   {undeclared},
	}
	for _, path := range codectest.Vectors(t, "xml/*.xml") {
		name := strings.TrimSuffix(filepath.Base(path), ".xml")
		t.Run(name, func(t *testing.T) {
			wire := codectest.Read(t, path)
			if _, untyped := requireLossless(t, wire).(*xmlbody.Element); untyped {
				t.Error("the document is not typed")
			}
			var rules []string
			for _, f := range xmlbody.Check(wire) {
				rules = append(rules, f.Rule)
			}
			if rules = slices.Compact(rules); !slices.Equal(rules, faults[name]) {
				t.Errorf("got the findings %v, want %v", xmlbody.Check(wire), faults[name])
			}
		})
	}
}

func TestRealSIPBodies(t *testing.T) {
	bodies := 0
	var visit func(t *testing.T, h *sip.Header, body *sip.Body)
	visit = func(t *testing.T, h *sip.Header, body *sip.Body) {
		if body == nil || h.ContentType == nil {
			return
		}
		for i := range body.Parts {
			visit(t, &body.Parts[i].Header, body.Parts[i].Body)
		}
		if !strings.HasSuffix(h.ContentType.Value, "+xml") {
			return
		}
		if !bytes.Contains(body.Raw, []byte("<")) { // a placeholder, which no parser takes for XML
			if _, err := xmlbody.Decode(body.Raw); err == nil {
				t.Errorf("%q decodes", body.Raw)
			}
			return
		}
		bodies++
		if d := requireLossless(t, body.Raw); h.ContentType.Value == xmlbody.MediaTypeRegInfo {
			requireSame(t, d, body.RegInfo)
		}
	}
	for _, path := range codectest.Vectors(t, "sip/real/*.sip") {
		if m, err := sip.Decode(codectest.Read(t, path)); err == nil && m.MessageBody() != nil {
			t.Run(filepath.Base(path), func(t *testing.T) { visit(t, m.MessageHeader(), m.MessageBody()) })
		}
	}
	if bodies < 11 {
		t.Errorf("found only %d XML bodies", bodies)
	}
}
