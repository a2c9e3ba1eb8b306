// Package asm assembles and disassembles UDVM bytecode, in the notation of
// RFC 4464 §3.
//
// A statement is a label (":name"), or an instruction or directive with its
// operands in parentheses. A comment runs from ";" to the end of the line. An
// operand is a sum of numbers and names; "$" before it means the word at that
// address. The directives are at, pad, byte, word and set, and beyond RFC 4464
// "if (name)", "else" and "end", which test a name that the caller defines.
package asm

import (
	"fmt"
	"slices"
	"strings"
)

// A statement is a label, a directive or an instruction.
type statement struct {
	line     int
	name     string
	operands []operand
}

type operand struct {
	indirect bool
	sum      string // without blanks
	size     int    // in octets, so far
}

func (s *statement) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %s: %s", s.line, s.name, fmt.Sprintf(format, args...))
}

// parse returns the statements that the conditions leave.
func parse(source string, defined map[string]int) ([]statement, error) {
	lines := strings.Split(source, "\n")
	for i := range lines {
		lines[i], _, _ = strings.Cut(lines[i], ";")
	}
	const blanks = " \t\r\n"
	var statements []statement
	var conditions []bool
	rest, line := strings.Join(lines, "\n")+"\n", 1
	take := func(n int) (taken string) {
		taken, rest = rest[:n], rest[n:]
		line += strings.Count(taken, "\n")
		return taken
	}
	skipBlanks := func() { take(len(rest) - len(strings.TrimLeft(rest, blanks))) }
	for skipBlanks(); rest != ""; skipBlanks() {
		s := statement{line: line}
		s.name = take(strings.IndexAny(rest, blanks+"("))
		skipBlanks()
		if strings.HasPrefix(rest, "(") {
			end := strings.IndexByte(rest, ')')
			if end < 0 {
				return nil, s.errorf(`expected ")", found the end`)
			}
			for text := range strings.SplitSeq(take(end + 1)[1:end], ",") {
				sum, indirect := strings.CutPrefix(strings.Join(strings.Fields(text), ""), "$")
				s.operands = append(s.operands, operand{indirect: indirect, sum: sum})
			}
		}
		switch last := len(conditions) - 1; {
		case s.name == "if" && len(s.operands) == 1:
			conditions = append(conditions, defined[s.operands[0].sum] != 0)
		case s.name == "else" && last >= 0:
			conditions[last] = !conditions[last]
		case s.name == "end" && last >= 0:
			conditions = conditions[:last]
		case !slices.Contains(conditions, false):
			statements = append(statements, s)
		}
	}
	if len(conditions) > 0 {
		return nil, fmt.Errorf(`line %d: expected "end", found the end of the source`, line-1)
	}
	return statements, nil
}
