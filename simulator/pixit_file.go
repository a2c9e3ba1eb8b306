package simulator

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	// maxPIXITFile is about ten times the size of a file with every parameter and comment.
	maxPIXITFile = 64 << 10
	// maxPIXITLine also bounds nesting, on which the TOML parser takes quadratic time.
	maxPIXITLine = 2 << 10
)

// ReadPIXIT reads a PIXIT file: TOML of at most 64 KiB, with a line of at most
// 2 KiB for each parameter that departs from [DefaultPIXIT]. An error names the
// line at fault, and shows no key or password.
func ReadPIXIT(r io.Reader) (*PIXIT, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	p := DefaultPIXIT()
	seen := map[string]bool{}
	for i, line := range strings.Split(text, "\n") {
		if err := p.readLine(line, seen); err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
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

// readLine sets the parameter of a line, if it has one, and adds it to those seen.
func (p *PIXIT) readLine(line string, seen map[string]bool) error {
	if len(line) > maxPIXITLine {
		return fmt.Errorf("expected a line of at most %d KiB, found more", maxPIXITLine>>10)
	}
	var values map[string]any
	if _, err := toml.Decode(line, &values); err != nil {
		return syntaxError(line) // the parser's own message may quote a key
	}
	for name, value := range values {
		parameter, known := findParameter(name)
		_, isTable := value.(map[string]any)
		_, isQuoted := value.(string)
		switch {
		case isTable:
			return errors.New("expected a parameter, found a table; a PIXIT has none")
		case !known:
			return unknownParameter(name)
		case seen[parameter.name]:
			return fmt.Errorf("%s is set twice", parameter.name)
		case !isQuoted && !parameter.bare: // as a number, 0x1000 would turn into the other digits 4096
			return fmt.Errorf("%s: expected a value in quotes", parameter.name)
		}
		seen[parameter.name] = true
		return parameter.set(p, fmt.Sprint(value))
	}
	return nil
}

var firstWord = regexp.MustCompile(`\w+|#`)

// syntaxError says what a line should have been.
func syntaxError(line string) error {
	parameter, known := findParameter(firstWord.FindString(line))
	switch {
	case !known:
		return errors.New(`expected NAME = "VALUE", or a comment after #`)
	case parameter.bare:
		return fmt.Errorf("%s: expected = and %s", parameter.name, parameter.want)
	}
	return fmt.Errorf(`%s: expected = and %s, between plain quotes (")`, parameter.name, parameter.want)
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
