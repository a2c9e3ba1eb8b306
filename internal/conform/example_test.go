package conform_test

import (
	"fmt"
	"testing/fstest"

	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/finding"
)

func Example() {
	grammar := conform.MustCompile(fstest.MapFS{"port.abnf": {Data: []byte("port = 1*DIGIT\n")}})
	syntax := finding.Must("example.syntax", "RFC 3261 §25.1")

	var report finding.Report
	conform.Mismatch(&report, syntax, 100, "Port", conform.MustGet(grammar, "port"), "50x")
	fmt.Println(report.Sorted()[0])
	// Output: offset 102: error: expected a digit or the end after "50", found "x" [example.syntax] (RFC 3261 §25.1)
}
