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
}

func (a *app) addGen(root *cobra.Command) {
	var o genOptions
	cmd := &cobra.Command{
		Use:   "gen --grammar sip|sdp",
		Short: "Generate text from a grammar",
		Long: `Generate random text that matches a rule of the SIP or SDP grammar, in at most
1024 octets each. The same flags give the same text, and each sentence uses an
alternative that no earlier one has, until all are used.

On standard output a sentence that does not end in a line end gets one. As a
sentence may hold line ends and control octets, --out is the way to keep them apart.`,
		Example: "  imscodec gen --grammar sip --rule Via -n 5\n" +
			"  imscodec gen --grammar sdp -n 200 --seed 7 --out corpus",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return a.gen(o) },
	}
	flags := cmd.Flags()
	flags.StringVar(&o.grammar, "grammar", "", "the grammar: sip or sdp")
	flags.StringVar(&o.rule, "rule", "", "the rule, such as a header's name (default: a whole message)")
	flags.IntVarP(&o.count, "count", "n", 10, "how many sentences to generate")
	flags.Uint64Var(&o.seed, "seed", 1, "the seed of the random choices")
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
	if o.dir != "" {
		return o.writeFiles(generator, rule.Name())
	}
	out := bufio.NewWriter(a.stdout)
	for range o.count {
		sentence := generator.Sentence()
		if !strings.HasSuffix(sentence, "\n") {
			sentence += "\n"
		}
		if _, err := out.WriteString(sentence); err != nil {
			return err
		}
	}
	return out.Flush()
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

// writeFiles names the files by rule and seed, so that runs can share a folder.
func (o genOptions) writeFiles(generator *abnf.Generator, rule string) error {
	if err := os.MkdirAll(o.dir, 0o777); err != nil {
		return err
	}
	for i := range o.count {
		name := fmt.Sprintf("%s-%d-%06d.%s", rule, o.seed, i+1, o.grammar)
		if err := os.WriteFile(filepath.Join(o.dir, name), []byte(generator.Sentence()), 0o666); err != nil {
			return err
		}
	}
	return nil
}
