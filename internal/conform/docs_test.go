package conform_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

const root = "../.."

// TestRulePages keeps docs/rules/*.md true. A rule id is a whole string literal
// "PAGE.kebab-name" outside the tests, unless it is only compared with.
func TestRulePages(t *testing.T) {
	index := string(codectest.Read(t, root+"/docs/rules.md"))
	pages := map[string]bool{}
	for _, link := range regexp.MustCompile(`\(rules/(\w+)\.md\)`).FindAllStringSubmatch(index, -1) {
		pages[link[1]] = true
	}
	for _, path := range codectest.Glob(t, root+"/docs/rules/*.md") {
		if page := strings.TrimSuffix(filepath.Base(path), ".md"); !pages[page] {
			t.Errorf("docs/rules.md does not link to %s", filepath.Base(path))
			pages[page] = true
		}
	}

	inSource := rulesInSource(t, pages)
	for page := range pages {
		t.Run(page, func(t *testing.T) {
			listed := codectest.DocumentedRules(t, root+"/docs/rules/"+page+".md")
			for id := range listed {
				if _, ok := inSource[id]; !ok || !strings.HasPrefix(id, page+".") {
					t.Errorf("%s is listed, but is no rule of this page in the source", id)
				}
			}
			for id, severities := range inSource {
				want, ok := listed[id]
				if !ok && strings.HasPrefix(id, page+".") {
					t.Errorf("%s is not listed", id)
				}
				for _, severity := range severities {
					if ok && severity != want {
						t.Errorf("%s is listed as %s, but is %s in the source", id, want, severity)
					}
				}
			}
		})
	}
}

// rulesInSource returns the rule ids of the pages, each with the severities that
// the calls and literals which hold it name.
func rulesInSource(t *testing.T, pages map[string]bool) map[string][]diag.Severity {
	isID := regexp.MustCompile(`^(\w+)\.[a-z][a-z0-9]*(-[a-z0-9]+)*$`)
	rules := map[string][]diag.Severity{}
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		ast.PreorderStack(file, nil, func(n ast.Node, stack []ast.Node) bool {
			if literal, ok := n.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				if _, compared := stack[len(stack)-1].(*ast.BinaryExpr); compared {
					return true
				}
				id, _ := strconv.Unquote(literal.Value)
				if m := isID.FindStringSubmatch(id); m != nil && pages[m[1]] {
					rules[id] = append(rules[id], severitiesBeside(stack)...)
				}
			}
			return true
		})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return rules
}

// severitiesBeside returns the severities named in the call or composite literal
// that ends the stack, if one does.
func severitiesBeside(stack []ast.Node) (list []diag.Severity) {
	parent := stack[len(stack)-1]
	if _, ok := parent.(*ast.KeyValueExpr); ok {
		parent = stack[len(stack)-2]
	}
	for n := range ast.Preorder(parent) {
		if name, ok := n.(*ast.Ident); ok {
			switch name.Name {
			case "SeverityError", "Must":
				list = append(list, diag.SeverityError)
			case "SeverityWarning", "Should":
				list = append(list, diag.SeverityWarning)
			}
		}
	}
	return list
}
