package simulator

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxPIXITFile is about ten times the size of a file with every parameter and comment.
const maxPIXITFile = 64 << 10

// ReadPIXIT reads a PIXIT file: TOML of at most 64 KiB, with a key for each
// parameter that departs from [DefaultPIXIT]. An error names the line at fault.
func ReadPIXIT(r io.Reader) (*PIXIT, error) {
	decoded := transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	text, err := io.ReadAll(io.LimitReader(decoded, maxPIXITFile+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxPIXITFile {
		return nil, fmt.Errorf("expected a PIXIT of at most %d KiB, found more", maxPIXITFile>>10)
	}
	var values map[string]toml.Primitive
	file, err := toml.Decode(string(text), &values)
	if err != nil {
		return nil, syntaxError(err)
	}
	p := DefaultPIXIT()
	seen := map[string]bool{}
	for _, key := range file.Keys() {
		name := key[0]
		a := assignment{pixit: p, name: name, repeated: seen[strings.ToLower(name)]}
		seen[strings.ToLower(name)] = true
		if err := file.PrimitiveDecode(values[name], &a); err != nil {
			return nil, valueError(err, string(text), name)
		}
	}
	return p, nil
}

// An assignment sets one parameter when TOML is decoded into it. That way the
// parser adds the line to its error.
type assignment struct {
	pixit    *PIXIT
	name     string
	repeated bool
}

// UnmarshalTOML implements [toml.Unmarshaler].
func (a *assignment) UnmarshalTOML(value any) error {
	parameter, ok := findParameter(a.name)
	if !ok {
		return unknownParameter(a.name)
	}
	if a.repeated {
		return fmt.Errorf("%s is set twice", parameter.name)
	}
	// Read as a number, 0x1000 would turn into the other digits 4096.
	if _, quoted := value.(string); !quoted && !parameter.bare {
		return fmt.Errorf("%s: expected a value in quotes", parameter.name)
	}
	return parameter.set(a.pixit, fmt.Sprint(value))
}

// syntaxError leaves out the parser's message where that could quote a secret.
func syntaxError(err error) error {
	failure, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return err
	}
	if parameter, ok := findParameter(failure.LastKey); ok && !parameter.bare {
		const format = "line %d: %s: expected one value in quotes, given once"
		return fmt.Errorf(format, failure.Position.Line, parameter.name)
	}
	return fmt.Errorf("line %d: %s", failure.Position.Line, failure.Message)
}

func valueError(err error, text, name string) error {
	failure, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return err
	}
	line := failure.Position.Line
	if line == 0 { // the parser keeps no line for the start of a dotted key
		before, _, _ := strings.Cut(text, name+".")
		line = strings.Count(before, "\n") + 1
	}
	return fmt.Errorf("line %d: %s", line, failure.Message)
}

// WriteTo writes a PIXIT file with every parameter, keys too, and a comment on each.
func (p *PIXIT) WriteTo(w io.Writer) (int64, error) {
	var b strings.Builder
	b.WriteString("# PIXIT for imscodec. px_ names are those of 3GPP TS 34.229-3 annex B.\n")
	b.WriteString("# A parameter that is left out has its default.\n")
	for _, section := range sections {
		fmt.Fprintf(&b, "\n## %s\n", section.title)
		for _, parameter := range section.parameters {
			value := parameter.get(p)
			if !parameter.bare {
				value = strconv.Quote(value) // printable text has the same escapes in TOML
			}
			fmt.Fprintf(&b, "\n# %s\n%s = %s\n", parameter.comment, parameter.name, value)
		}
	}
	n, err := io.WriteString(w, b.String())
	return int64(n), err
}
