package conform_test

import (
	"fmt"
	"testing/fstest"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/conform"
)

func Example() {
	grammar := conform.MustCompile(fstest.MapFS{"port.abnf": {Data: []byte("port = 1*DIGIT\n")}})
	syntax := conform.Rule{ID: "example.syntax", Severity: diag.SeverityError, Clause: "RFC 3261 §25.1"}

	var report conform.Report
	report.Mismatch(syntax, 100, "Port", conform.MustGet(grammar, "port"), "50x")
	fmt.Println(report.Findings()[0])
	// Output: offset 102: error: expected DIGIT or the end in port, found "x" [example.syntax] (RFC 3261 §25.1)
}
