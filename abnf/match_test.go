package abnf_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
)

func TestNotation(t *testing.T) {
	for _, tt := range []struct{ name, grammar, matches, misses string }{
		{"strings ignore case", `a = "aB" / %i"c"`, "ab|AB|C", "a|"},
		{"RFC 7405", `a = %s"aB"`, "aB", "ab|AB"},
		{"only letters fold", `a = "[k"`, "[K", "{k|[\u212a"},
		{"values keep case", `a = %x61.62 / %D99 / %b1100100-1100101`, "ab|c|d|e", "Ab|C|f"},
		{"octets, not code points", `a = 2%x80-FF`, "é|\xff\xfe", "éé|\xe9"},
		{"not first match", `a = ("x" / "xy") "z"`, "xz|xyz", "xy"},
		{"not greedy", `a = *DIGIT "1" DIGIT`, "10|00112", "1|01"},
		{"counts", `a = 2"x" *2"y" 2*3"z" 0"w"`, "xxzz|xxyyzzz", "xzz|xxyyyzz|xxz|xxzzzz|xxzzw"},
		{"precedence", `a = "x" "y" / 2"z" ["w"]`, "xy|zz|zzw", "xzz|xyw|zwzw"},
		{"empty loops", `a = *(*"x" / "") 2*["y"]`, "|xxyyy", "yx"},
		{"prose, zero times", `a = 0<pchar>`, "", "p"},
		{"own core rule", "a = digit HEXDIG\ndigit = \"x\"", "x1", "11|xx"},
		{"extended core rule", "a = WSP\nWSP =/ \"_\"", " |_", "-"},
		{"layout", "\ufeff  a\r\n   = \"x\" ; é\r\n\r\n; note\r\n\t\t\t/ b\r\n    b = \";\"", "x|;", ""},
		{"not regular", `a = "x" [a] "y"`, "xy|xxxyyy", "xxy|xyy|xyxy"},
		{"not deterministic", `a = "x" a "x" / "y" a "y" / ""`, "|xyyx|xxxxxx", "xyxy|xxx"},
	} {
		r := first(t, tt.grammar)
		for want, texts := range map[bool]string{true: tt.matches, false: tt.misses} {
			for text := range strings.SplitSeq(texts, "|") {
				if r.MatchString(text) != want || r.Match([]byte(text)) != want {
					t.Errorf("%s: %q: want %v", tt.name, text, want)
				}
			}
		}
	}
}

const listRules = `
list  = item *(COMMA item)
item  = "<" host [":" port] ">" / "any" / text
host  = 1*(ALPHA / "-" / ".")
port  = 1*5DIGIT
text  = DQUOTE *(%x20-21 / %x23-7E / %x80-BF / %x01) DQUOTE
COMMA = *WSP "," *WSP
`

func TestExplain(t *testing.T) {
	r := first(t, listRules)
	for text, want := range map[string]string{
		"":           "offset 0: expected item in rule list",
		"<>":         "offset 1: expected host in rule item",
		"<h_":        `offset 2: expected ALPHA or one of "-.:>" in rule item`,
		"<h:123456>": `offset 8: expected ">" in rule item`,
		"a":          `offset 1: expected "ny" in rule item`,
		"any;":       "offset 3: expected COMMA or the end in rule list",
		"any any":    `offset 4: expected WSP or "," in rule COMMA`,
		"any,\"\n":   "offset 5: expected VCHAR, SP, %x01 or %x80-BF in rule text",
	} {
		if got := r.Explain(text); got == nil || got.String() != want {
			t.Errorf("%q:\n got %v\nwant %s", text, got, want)
		}
	}
}

func TestMatchDoesNotAllocate(t *testing.T) {
	r := first(t, listRules)
	const text = `<example.com:5060> , "text",any`
	b := []byte(text)
	if n := testing.AllocsPerRun(10, func() {
		if !r.Match(b) || !r.MatchString(text) || r.Explain(text) != nil || r.Match(b[1:]) {
			t.Error("wrong result")
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// commentRules is ambiguous about white space, as RFC 3261 is.
const commentRules = `
comment = LPAREN *(ALPHA / LWS / comment) RPAREN
LPAREN  = [LWS] "(" [LWS]
RPAREN  = [LWS] ")" [LWS]
LWS     = [*WSP CRLF] 1*WSP
`

// doubling returns rules of which the first stands for 2^64 uses of the last.
func doubling(operator, last string) (text string) {
	for i := range 64 {
		text += fmt.Sprintf("r%d = r%d %s r%[2]d\n", i, i+1, operator)
	}
	return text + "r64 = " + last
}

// Each of these would outlast the test's timeout if its cost were exponential
// or, for the long texts, quadratic.
func TestHardCases(t *testing.T) {
	const long = 1 << 18
	for _, tt := range []struct {
		name, grammar, text string
		offset              int // of the mismatch, or -1
	}{
		{"open brackets", commentRules, strings.Repeat("(", 1<<20), 1 << 20},
		{"nesting", commentRules, strings.Repeat("( ", long/4) + strings.Repeat(" )", long/4), -1},
		{"one too many", commentRules, strings.Repeat("(", long/2) + strings.Repeat(")", long/2+1), long},
		{"blanks", commentRules, "((" + strings.Repeat(" ", long) + "()))", -1},
		{"right recursion", "a = \"x\" [b]\nb = \",\" a", strings.Repeat("x,", long) + "x", -1},
		{"nested loops", `a = *(*(1*"x" / "xx")) "y"`, strings.Repeat("x", long), long},
		{"ambiguous recursion", `s = "x" s s / ""`, strings.Repeat("x", 100), -1},
		{"doubling choice", doubling("/", `"xy"`), "xy", -1},
		{"doubling sequence", doubling("", `"x"`), strings.Repeat("x", 1000), 1000},
		{"doubling options", doubling("", `["x"]`), "xxxxxxxx", -1},
	} {
		t.Run(tt.name, func(t *testing.T) {
			got := -1
			if m := first(t, tt.grammar).Explain(tt.text); m != nil {
				got = m.Offset
			}
			if got != tt.offset {
				t.Errorf("got offset %d, want %d", got, tt.offset)
			}
		})
	}
}

// This rule has two million states, so the goroutines fill the automaton, and
// have it replaced, under one another's feet.
func TestConcurrentUseOfAFullAutomaton(t *testing.T) {
	r := first(t, `a = *BIT "1" 20BIT`)
	var wg sync.WaitGroup
	for seed := range uint64(4) {
		wg.Go(func() {
			random, text := rand.New(rand.NewPCG(seed, 0)), make([]byte, 1000)
			for range 80 {
				for i := range text {
					text[i] = "01"[random.IntN(2)]
				}
				if want := text[len(text)-21] == '1'; r.Match(text) != want || (r.Explain(string(text)) == nil) != want {
					t.Errorf("want %v for %s", want, text)
				}
			}
		})
	}
	wg.Wait()
}

func BenchmarkMatch(b *testing.B) {
	for _, bb := range []struct{ name, grammar, text string }{
		{"regular", listRules, strings.Repeat(`<example.com:5060> , "some text",`, 40) + "any"},
		{"nested-64KiB", commentRules, strings.Repeat("(", 1<<15) + strings.Repeat(")", 1<<15)},
		{"nested-1MiB", commentRules, strings.Repeat("(", 1<<19) + strings.Repeat(")", 1<<19)},
	} {
		b.Run(bb.name, func(b *testing.B) {
			r := first(b, bb.grammar)
			b.SetBytes(int64(len(bb.text)))
			b.ReportAllocs()
			for b.Loop() {
				if !r.MatchString(bb.text) {
					b.Fatal("no match")
				}
			}
		})
	}
}
