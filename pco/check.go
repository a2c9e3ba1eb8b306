package pco

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// Check checks a message with a zero [Decoder].
func Check(b []byte, dir Direction) []diag.Finding {
	var d Decoder
	return d.Check(b, dir)
}

// Check returns every place where b, sent in the direction dir, departs from
// the standard: by offset, and at most 100 for each rule.
// Of d it reads only MaxSize.
func (d *Decoder) Check(b []byte, dir Direction) []diag.Finding {
	p := parser{dir: dir, findings: new(finding.Report)}
	if _, err := p.message(b, fault.Limit(d.MaxSize, DefaultMaxSize)); err != nil {
		p.findings.AddRefusal(err, finding.Must("pco.truncated", clause), finding.Must("pco.too-large", clause),
			finding.Must("pco.no-direction", clause))
	}
	return p.findings.Sorted()
}

// report notes a breach in a field of option i.
func (p *parser) report(rule finding.Rule, offset, i int, field, format string, args ...any) {
	if p.findings.Wants(rule) {
		p.findings.Addf(rule, offset, fault.Index("Options", i)+"."+field, format, args...)
	}
}
