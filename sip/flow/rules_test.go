package flow_test

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip/flow"
)

// A variant is a correct flow with edits, and what a rule makes of it.
type variant struct {
	name, flow string
	edits      []edit
	// place is "NAME" or "NAME<EARLIER" for the message at fault, or "" if there is none.
	place string
	// instead has the views in which another rule, or with "" none, is reported.
	instead map[view]string
	// others are the rules that the edits break as well.
	others []string
	// lossy says that the edits lose a message, so that there is no live view.
	lossy bool
}

// fires is a variant that breaks the rule in one place.
func fires(name, base, place string, edits ...edit) variant {
	return variant{name: name, flow: base, place: place, edits: edits}
}

// allows is a variant that comes close to breaking the rule, and breaks none.
func allows(name, base string, edits ...edit) variant { return fires(name, base, "", edits...) }

func (v variant) onlyLive() variant {
	v.instead = map[view]string{asCapture: "", asLog: ""}
	return v
}

func (v variant) gapUnlessLive() variant {
	v.instead = map[view]string{asCapture: "flow.gap", asLog: "flow.gap"}
	return v
}

func (v variant) notInLog() variant {
	v.instead = map[view]string{asLog: ""}
	return v
}

// but names the rule that is reported in a view, or with "" none.
func (v variant) but(in view, rule string) variant {
	instead := map[view]string{in: rule}
	maps.Copy(instead, v.instead)
	v.instead = instead
	return v
}

func (v variant) notLive() variant {
	v.lossy = true
	return v
}

func (v variant) also(rules ...string) variant {
	v.others = rules
	return v
}

func (v variant) steps(t *testing.T) steps {
	list := load(t, v.flow)
	for _, e := range v.edits {
		list = e(t, list)
	}
	return list
}

func (v variant) want(rule string, in view) []string {
	other, ok := v.instead[in]
	if ok {
		rule = other
	}
	if rule == "" || v.place == "" {
		return nil
	}
	return []string{rule + " " + v.place}
}

// placeOf returns "RULE NAME" or "RULE NAME<EARLIER".
func placeOf(list steps, f flow.Finding) string {
	return strings.TrimSuffix(f.Rule+" "+nameOf(list, f.ID)+"<"+nameOf(list, f.Earlier), "<")
}

// markedLine returns the line of a finding, with a mark at its offset.
func markedLine(t *testing.T, list steps, f flow.Finding) string {
	data := list[indexOf(t, list, nameOf(list, f.ID))].Data
	before := data[bytes.LastIndexByte(data[:f.Offset], '\n')+1 : f.Offset]
	after, _, _ := bytes.Cut(data[f.Offset:], []byte("\r"))
	return strings.TrimSpace(fmt.Sprintf("%.24s»%.40s", before, after))
}

// check judges the variant in each view, and returns the rule's findings in the last that has any.
func (v variant) check(t *testing.T, rule string, list steps) (fired []flow.Finding) {
	c := flow.Checker{Profile: flow.IMS}
	if rule == "flow.digest" {
		c.Password = password
	}
	for _, in := range views {
		if in == asLive && v.lossy {
			continue
		}
		var got, texts []string
		for _, f := range judgeWith(c, list, in) {
			if !slices.Contains(v.others, f.Rule) {
				got, texts = append(got, placeOf(list, f)), append(texts, describe(list, f))
			}
			if f.Rule == rule {
				fired = []flow.Finding{f}
			}
		}
		if !slices.Equal(v.want(rule, in), got) {
			t.Errorf("%s: want %q, got %q\n%s", in, v.want(rule, in), got, strings.Join(texts, "\n"))
		}
	}
	if v.place == "" {
		checkRecordings(t, c, list, oneLoss)
	}
	return fired
}

// checkRules wants for each rule of a page a variant that fires it with its
// severity, and one that does not. It keeps the texts in a golden file.
func checkRules(t *testing.T, page string, variants map[string][]variant) {
	severities := map[string]diag.Severity{}
	var texts []byte
	for _, rule := range slices.Sorted(maps.Keys(variants)) {
		if !slices.ContainsFunc(variants[rule], func(v variant) bool { return v.place == "" }) {
			t.Errorf("%s has no variant that it allows", rule)
		}
		for _, v := range variants[rule] {
			t.Run(rule+"/"+v.name, func(t *testing.T) {
				list := v.steps(t)
				for _, f := range v.check(t, rule, list) {
					severities[rule] = f.Severity
					texts = fmt.Appendf(texts, "%s, %s (%s)\n\t%s\n\t%s\n", rule, v.name, f.Clause, f.Message,
						strings.TrimSpace(f.Path+" "+markedLine(t, list, f)))
				}
			})
		}
	}
	diff := cmp.Diff(codectest.DocumentedRules(t, "../../docs/rules/"+page+".md"), severities)
	if diff != "" {
		t.Errorf("rules (-documented +fired):\n%s", diff)
	}
	codectest.GoldenFile(t, "testdata/"+page+".findings", texts)
}

func TestFlowRules(t *testing.T) {
	variants := map[string][]variant{}
	for _, group := range []map[string][]variant{
		transactionVariants, dialogVariants, subscriptionVariants, offerVariants, authenticationVariants,
	} {
		maps.Copy(variants, group)
	}
	checkRules(t, "flow", variants)
}

func TestIMSRules(t *testing.T) { checkRules(t, "ims", imsVariants) }

func TestIMSRulesNeedTheProfile(t *testing.T) {
	for rule, variants := range imsVariants {
		for _, v := range variants {
			list := v.steps(t)
			for _, f := range judgeWith(flow.Checker{}, list, asLive) {
				if strings.HasPrefix(f.Rule, "ims.") {
					t.Errorf("%s, %s: %s", rule, v.name, describe(list, f))
				}
			}
		}
	}
}
