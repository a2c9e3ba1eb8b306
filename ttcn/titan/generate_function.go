package titan

import (
	"fmt"
	"strings"
)

// A signature gathers one function in both languages.
type signature struct {
	ttcn, cpp  []string // the parameters
	statements []string // in C++
	returns    string   // the TTCN-3 type, if any
}

func (s *signature) in(p parameter, typeName string) {
	declaration := "in " + typeName + " " + p.name
	if p.isFlag {
		declaration += " := false"
	}
	s.ttcn = append(s.ttcn, declaration)
	s.cpp = append(s.cpp, "const "+cppName(typeName)+"& "+p.name)
	s.do("call.put(%q, %[1]s, %s_descr_);", p.name, cppName(typeName))
}

func (s *signature) out(name, typeName string) {
	s.ttcn = append(s.ttcn, "out "+typeName+" "+name)
	s.cpp = append(s.cpp, cppName(typeName)+"& "+name)
}

func (s *signature) do(format string, operands ...any) {
	s.statements = append(s.statements, fmt.Sprintf(format, operands...))
}

// typeOf returns the name of a parameter's type, or "" for the zero parameter.
func (g *generator) typeOf(f function, p parameter) string {
	if p.of == nil {
		return p.typeName
	}
	return g.nameAt(f.name+"("+p.name+")", p.of)
}

func (g *generator) signatureOf(f function) signature {
	var s signature
	s.do("imscodec::Call call(module, %q);", f.name)
	for _, p := range f.parameters {
		s.in(p, g.typeOf(f, p))
	}
	result := g.typeOf(f, f.result)
	if f.refuses {
		s.returns = "boolean"
		s.do("if (!call.attempt(p_reason)) return FALSE;")
		if result != "" {
			s.out(f.result.name, result)
			s.do("call.get(%s, %s_descr_);", f.result.name, cppName(result))
		}
		s.out("p_reason", typeText)
		s.do("return TRUE;")
		return s
	}
	s.returns = result
	s.do("call.run();")
	if result != "" {
		s.do("%s result;", cppName(result))
		s.do("call.get(result, %s_descr_);", cppName(result))
		s.do("return result;")
	}
	return s
}

func (g *generator) writeFunction(f function) {
	s := g.signatureOf(f)
	returns, cppReturns := "", "void"
	if s.returns != "" {
		returns, cppReturns = " return "+s.returns, cppName(s.returns)
	}
	g.ttcn.WriteByte('\n')
	if f.doc != "" {
		fmt.Fprintf(&g.ttcn, "// %s\n", f.doc)
	}
	declaration := fmt.Sprintf("external function %s(%s)%s;\n", f.name, strings.Join(s.ttcn, ", "), returns)
	if len(declaration) > 120 {
		declaration = fmt.Sprintf("external function %s(\n  %s\n)%s;\n", f.name, strings.Join(s.ttcn, ",\n  "), returns)
	}
	g.ttcn.WriteString(declaration)
	fmt.Fprintf(&g.cpp, "\n%s %s(%s) {\n  %s\n}\n",
		cppReturns, cppName(f.name), strings.Join(s.cpp, ", "), strings.Join(s.statements, "\n  "))
}
