package diag_test

import (
	"errors"
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

func ExampleError() {
	_, err := sip.Decode([]byte("SIP/2.0 200 OK\r\nCSeq: one INVITE\r\n\r\n"))
	if e, ok := errors.AsType[*diag.Error](err); ok {
		fmt.Println(e.Path, e.Offset, errors.Is(e, diag.ErrSyntax))
	}
	fmt.Println(err)
	// Output:
	// CSeq 22 true
	// CSeq at offset 22: expected a number, found "one INVITE"
}

func ExampleFirstError() {
	findings := []diag.Finding{
		{Severity: diag.SeverityWarning, Rule: "lab.user-agent", Message: "no User-Agent", Clause: "test plan §2"},
		{Severity: diag.SeverityError, Rule: "lab.expires", Offset: 40, Message: "expected 600000, found 60", Clause: "test plan §3"},
	}
	fmt.Println(findings[0])
	fmt.Println(diag.FirstError(findings[:1]))
	fmt.Println(diag.FirstError(findings))
	// Output:
	// offset 0: warning: no User-Agent [lab.user-agent] (test plan §2)
	// <nil>
	// offset 40: expected 600000, found 60 [lab.expires] (test plan §3)
}
