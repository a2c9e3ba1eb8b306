package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// branchCookie starts every branch of RFC 3261 (§8.1.1.7).
const branchCookie = "z9hG4bK"

func (c *checker) via(v *Via) {
	if !ascii.EqualFold(v.Protocol, "SIP") || v.Version != "2.0" {
		c.report(ruleVersion.In("RFC 3261 §8.1.1.7"), c.place().start, "Version",
			`expected "SIP/2.0", found `+fault.Quote(v.Protocol+"/"+v.Version))
	}
	c.port(v.Port, "Port")
	c.params(c.paramsOf(v.Params), c.spec.params)
}

// branch checks the topmost hop of a request. The others are not its sender's.
func (c *checker) branch(v *Via) {
	branch, ok := v.Params.Get("branch")
	if len(branch) > len(branchCookie) && strings.HasPrefix(branch, branchCookie) {
		return
	}
	c.enter(rowVia)
	c.index = 0
	found := "none"
	if ok {
		found = fault.Quote(branch)
	}
	c.report(ruleBranchCookie, c.namedValueAt(c.paramsOf(v.Params), "branch"), "Params",
		"expected a branch of "+branchCookie+" and a unique value, found "+found)
}
