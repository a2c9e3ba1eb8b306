package finding_test

import (
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/internal/finding"
)

func ExampleReport() {
	var r finding.Report
	for i := range 1000 {
		r.Addf(finding.Should("x.padding", "RFC 0 §2"), 10+i, "", "expected 0, found %d", 1)
	}
	r.Add(finding.Must("x.version", "RFC 0 §1"), 0, "Version", "expected 1, found 2")
	list := r.Sorted()
	fmt.Println(len(list), list[0])
	// Output: 101 offset 0: error: expected 1, found 2 [x.version] (RFC 0 §1)
}

func TestWithdrawnFindingsDoNotCount(t *testing.T) {
	rule := finding.Must("x.syntax", "RFC 0 §1")
	var r finding.Report
	for offset := range finding.MaxPerRule {
		r.Add(rule, offset, "", "fault")
	}
	if r.Wants(rule) {
		t.Error("a full report wants more")
	}
	r.Withdraw(rule, 3, 4)
	if !r.Wants(rule) || len(r.Sorted()) != finding.MaxPerRule-2 {
		t.Errorf("%d findings are left, and Wants is %v", len(r.Sorted()), r.Wants(rule))
	}
}
