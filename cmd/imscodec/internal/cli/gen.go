package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

type genOptions struct {
	grammar, rule, dir string
	count              int
	seed               uint64
	nearMiss           bool
}

func (a *app) addGen(root *cobra.Command) {
	var o genOptions
	cmd := &cobra.Command{
		Use:   "gen --grammar sip|sdp",
		Short: "Generate text from a grammar",
		Long: `Generate random text that matches a rule of the SIP or SDP grammar, in at most
1024 octets each. The same flags give the same text, and each sentence uses an
alternative that no earlier one has, until all are used. With --near-miss each
text is instead one small edit away from a sentence, and does not match the rule.

On standard output a sentence that does not end in a line end gets one. As a
sentence may hold line ends and control octets, --out is the way to keep them apart.`,
		Example: "  imscodec gen --grammar sip --rule Via -n 5\n" +
			"  imscodec gen --grammar sip --rule Via -n 5 --near-miss\n" +
			"  imscodec gen --grammar sdp -n 200 --seed 7 --out corpus",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return a.gen(o) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.grammar, "grammar", "", "the grammar: sip or sdp")
	flags.StringVar(&o.rule, "rule", "", "the rule, such as a header's name (default: a whole message)")
	flags.IntVarP(&o.count, "count", "n", 10, "how many sentences to generate")
	flags.Uint64Var(&o.seed, "seed", 1, "the seed of the random choices")
	flags.BoolVar(&o.nearMiss, "near-miss", false, "generate text that just fails to match, for negative tests")
	flags.StringVar(&o.dir, "out", "", "write each sentence to a numbered file in the folder `DIR`")
	root.AddCommand(cmd)
}

func (a *app) gen(o genOptions) error {
	rule, err := o.findRule()
	if err != nil {
		return err
	}
	if o.count < 0 {
		return fmt.Errorf("-n is %d, and must not be negative", o.count)
	}
	generator, err := abnf.NewGenerator(rule, o.seed, abnf.DefaultMaxSize)
	if err != nil {
		return err
	}
	next := func() (string, error) { return generator.Sentence(), nil }
	if o.nearMiss {
		next = func() (string, error) { return nearMiss(generator, rule) }
	}
	if o.dir != "" {
		return o.writeFiles(next, rule.Name())
	}
	out := bufio.NewWriter(a.stdout)
	for range o.count {
		text, err := next()
		if err != nil {
			return err
		}
		if _, err := out.WriteString(asLine(text)); err != nil {
			return err
		}
	}
	return out.Flush()
}

func asLine(text string) string { return strings.TrimSuffix(text, "\n") + "\n" }

// nearMiss returns a text that misses the rule both with and without a last LF,
// since standard output does not show whose that is.
func nearMiss(generator *abnf.Generator, rule *abnf.Rule) (string, error) {
	const tries = 100
	for range tries {
		text, ok := generator.NearMiss()
		if !ok {
			break
		}
		if !rule.MatchString(asLine(text)) && !rule.MatchString(strings.TrimSuffix(text, "\n")) {
			return text, nil
		}
	}
	return "", fmt.Errorf("the rule %s has no near miss: it matches nearly any text", rule.Name())
}

func (o genOptions) findRule() (*abnf.Rule, error) {
	var grammar *abnf.Grammar
	var wholeMessage string
	switch o.grammar {
	case "sip":
		grammar, wholeMessage = sip.Grammar(), "SIP-message"
	case "sdp":
		grammar, wholeMessage = sdp.Grammar(), "session-description"
	case "":
		return nil, errors.New("--grammar is missing: the grammars are sip and sdp")
	default:
		return nil, fmt.Errorf("unknown grammar %q: the grammars are sip and sdp", o.grammar)
	}
	rule, ok := grammar.Get(cmp.Or(o.rule, wholeMessage))
	if !ok {
		return nil, fmt.Errorf("the %s grammar has no rule %q%s", o.grammar, o.rule, similarRules(grammar, o.rule))
	}
	return rule, nil
}

// similarRules returns a hint at some rules whose names hold part.
func similarRules(grammar *abnf.Grammar, part string) string {
	var names []string
	for _, r := range grammar.Rules() {
		if len(names) < 8 && strings.Contains(strings.ToLower(r.Name()), strings.ToLower(part)) {
			names = append(names, r.Name())
		}
	}
	if names == nil {
		return ""
	}
	return "; it has " + strings.Join(names, ", ")
}

// writeFiles names the files by rule, kind and seed, so that runs can share a folder.
func (o genOptions) writeFiles(next func() (string, error), rule string) error {
	if err := os.MkdirAll(o.dir, 0o777); err != nil {
		return err
	}
	if o.nearMiss {
		rule += "-miss"
	}
	for i := range o.count {
		text, err := next()
		if err != nil {
			return err
		}
		name := fmt.Sprintf("%s-%d-%06d.%s", rule, o.seed, i+1, o.grammar)
		if err := os.WriteFile(filepath.Join(o.dir, name), []byte(text), 0o666); err != nil {
			return err
		}
	}
	return nil
}
