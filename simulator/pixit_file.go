package simulator

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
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
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	var values map[string]toml.Primitive
	file, err := toml.Decode(text, &values)
	if err != nil {
		return nil, syntaxError(err, text)
	}
	p := DefaultPIXIT()
	seen := map[string]bool{}
	for _, key := range file.Keys() {
		name := key[0]
		a := assignment{pixit: p, name: name, repeated: seen[strings.ToLower(name)]}
		seen[strings.ToLower(name)] = true
		if err := file.PrimitiveDecode(values[name], &a); err != nil {
			return nil, valueError(err, text, name)
		}
	}
	return p, nil
}

// readText undoes what editors do to a file. Octets of a legacy code page become
// U+FFFD, which a comment may hold and no value does.
func readText(r io.Reader) (string, error) {
	decoded := transform.NewReader(r, unicode.BOMOverride(unicode.UTF8.NewDecoder()))
	text, err := io.ReadAll(io.LimitReader(decoded, maxPIXITFile+1))
	if err != nil {
		return "", err
	}
	if len(text) > maxPIXITFile {
		return "", fmt.Errorf("expected a PIXIT of at most %d KiB, found more", maxPIXITFile>>10)
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(string(text)), nil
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
	if _, isTable := value.(map[string]any); isTable && !ok {
		return errors.New("expected a parameter, found a table; a PIXIT has none")
	}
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

// syntaxError says what a line should be. The parser's own message may quote a key.
func syntaxError(err error, text string) error {
	failure, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return err
	}
	// The parser's count of lines is off by one at the end of a line.
	lines := strings.Split(text, "\n")
	index := strings.Count(text[:min(max(failure.Position.Start, 0), len(text))], "\n")
	parameter, known := findParameter(nameIn(lines[index]))
	switch {
	case !known:
		return fmt.Errorf(`line %d: expected NAME = "VALUE", or a comment after #`, index+1)
	case lineOf(parameter.name, lines) < index+1:
		return fmt.Errorf("line %d: %s is set twice", index+1, parameter.name)
	case parameter.bare:
		return fmt.Errorf("line %d: %s: expected = and %s", index+1, parameter.name, parameter.want)
	}
	return fmt.Errorf(`line %d: %s: expected = and %s, between plain quotes (")`, index+1, parameter.name, parameter.want)
}

func valueError(err error, text, name string) error {
	failure, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return err
	}
	line := failure.Position.Line
	if line == 0 { // the parser keeps no line for the start of a dotted key
		line = lineOf(name, strings.Split(text, "\n"))
	}
	return fmt.Errorf("line %d: %s", line, failure.Message)
}

var namePattern = regexp.MustCompile(`[\w-]+|#`)

// nameIn returns the first word of a line, which is "#" for a comment.
func nameIn(line string) string { return namePattern.FindString(line) }

// lineOf returns the number of the first line that starts with a name, or else 1.
func lineOf(name string, lines []string) int {
	startsWithName := func(line string) bool { return strings.EqualFold(nameIn(line), name) }
	return max(slices.IndexFunc(lines, startsWithName), 0) + 1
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
