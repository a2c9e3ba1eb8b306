package abnf_test

import (
	"fmt"

	"github.com/imscodec/imscodec/abnf"
)

const versionRules = `
version = number 1*2("." number) ["-" label]
number  = "0" / %x31-39 *DIGIT
label   = %s"alpha" / %s"beta"
`

func Example() {
	g := abnf.MustCompile(abnf.Source{Name: "version.abnf", Text: versionRules})
	version, _ := g.Get("version")
	fmt.Println(version.MatchString("1.26-beta"))
	fmt.Println(version.Explain("1.26rc1"))
	fmt.Println(version.Explain("1.26-best"))
	// Output:
	// true
	// offset 4: expected DIGIT, one of "-." or the end in rule version
	// offset 7: expected "ta" in rule label
}

func ExampleRule_Next() {
	g := abnf.MustCompile(abnf.Source{Name: "version.abnf", Text: versionRules})
	version, _ := g.Get("version")
	isNumber := func(rule string) bool { return rule == "number" }
	for _, text := range []string{"1.x", "1.0-rc", "1.0-best", "1.0rc"} {
		good := text[:version.Reach(text)]
		fmt.Printf("%s %q\n", good, version.Next(good, isNumber))
	}
	// Output:
	// 1. {["number"] [] []}
	// 1.0- {[] ["alpha" "beta"] []}
	// 1.0-be {[] ["ta"] []}
	// 1.0 {[] [] ["." "-"]}
}

func ExampleRule_Next_octets() {
	g := abnf.MustCompile(abnf.Source{Name: "version.abnf", Text: versionRules})
	version, _ := g.Get("version")
	fmt.Printf("%q\n", version.Next("1.", nil).Octets)
	// Output: ["0" "123456789"]
}

func ExampleCompile() {
	_, err := abnf.Compile(abnf.Source{Name: "list.abnf", Text: "item = 1*ALPHA\nlist = item *(COMMA item)\n"})
	fmt.Println(err)
	// Output: list.abnf:2:15: rule COMMA is not defined
}

func ExampleGenerator() {
	version, _ := abnf.MustCompile(abnf.Source{Text: versionRules}).Get("version")
	g, err := abnf.NewGenerator(version, 1, 16)
	if err != nil {
		panic(err)
	}
	for len(g.Uncovered()) > 0 {
		fmt.Println(g.Sentence())
	}
	miss, _ := g.NearMiss()
	fmt.Printf("%q\n", miss)
	// Output:
	// 0.16.4
	// 210717703.0-beta
	// 0.47.0-alpha
	// "6178535|482604.1"
}
