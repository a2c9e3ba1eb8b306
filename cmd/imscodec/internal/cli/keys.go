package cli

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/sip"
)

// A keyFlag is the value of a flag that takes a secret. Set never fails, because
// the flag package would print what it refused.
type keyFlag struct {
	name, usage string
	key         **[16]byte
	malformed   bool
}

func (f *keyFlag) String() string { return "" }
func (f *keyFlag) Type() string   { return "HEX" }

func (f *keyFlag) Set(text string) error {
	*f.key = parseKey(text)
	f.malformed = f.malformed || *f.key == nil
	return nil
}

// parseKey returns the key that text gives in hexadecimal, or nil.
func parseKey(text string) *[16]byte {
	text = strings.TrimPrefix(strings.ToLower(text), "0x")
	b, err := hex.DecodeString(strings.NewReplacer(":", "", " ", "").Replace(text))
	if err != nil || len(b) != 16 {
		return nil
	}
	return (*[16]byte)(b)
}

// keyLike matches at least half of a key, in the forms of parseKey.
var keyLike = regexp.MustCompile(`[[:xdigit:]]([: ]?[[:xdigit:]]){15,}`)

// keysIn returns the parts of an argument that may be keys, such as one whose flag
// is mistyped. The name of a file has none.
func keysIn(arg string) []string {
	keys := keyLike.FindAllString(arg, -1)
	if keys == nil || len(filepath.Ext(arg)) > 1 || filepath.Base(arg) != arg {
		return nil
	}
	if _, err := os.Stat(arg); err == nil {
		return nil
	}
	return keys
}

// keyHider returns what takes the keys among the arguments out of a remark.
func keyHider(args []string) *strings.Replacer {
	var pairs []string
	for _, arg := range args {
		for _, key := range keysIn(arg) {
			pairs = append(pairs, key, "…")
		}
	}
	return strings.NewReplacer(pairs...)
}

// addKeyFlags adds the flags that fill s.options.Keys. It takes cmd.PreRunE.
func (s *scan) addKeyFlags(cmd *cobra.Command) {
	keys := &s.options.Keys
	flags := []*keyFlag{
		{name: "ck", key: &keys.CK, usage: "the cipher key of a registration, to decrypt ESP"},
		{name: "ik", key: &keys.IK, usage: "the integrity key of a registration, to verify ESP"},
		{name: "k", key: &keys.K, usage: "the SIM's key, to decrypt ESP and verify digests; alone, that of a test USIM"},
		{name: "op", key: &keys.OP, usage: "the operator's OP, with --k"},
		{name: "opc", key: &keys.OPc, usage: "the SIM's OPc, with --k"},
	}
	for _, f := range flags {
		cmd.Flags().Var(f, f.name, f.usage)
	}
	cmd.PreRunE = func(_ *cobra.Command, files []string) error { return s.checkKeys(flags, files) }
}

func (s *scan) checkKeys(flags []*keyFlag, files []string) error {
	for _, f := range flags {
		if f.malformed {
			return fmt.Errorf("--%s takes 32 hexadecimal digits", f.name)
		}
	}
	for i, name := range files {
		if keysIn(name) != nil {
			return fmt.Errorf("file %d does not exist, and its name looks like a key without its flag", i+1)
		}
	}
	keys := s.options.Keys
	switch {
	case keys.OP != nil && keys.OPc != nil:
		return errors.New("give either --op or --opc")
	case keys.K == nil && (keys.OP != nil || keys.OPc != nil):
		return errors.New("--op and --opc need --k")
	}
	return nil
}

// password is a [flow.Checker]'s Password: RES, if the challenge was made for the
// SIM whose key the user gave.
func (s *scan) password(_ string, challenge sip.Auth) (string, bool) {
	v, ok := s.options.Keys.Answer(challenge)
	if !ok {
		return "", false
	}
	return string(s.shorten(v.RES, challenge)), true
}

// shorten returns the part of RES that the SIM sends. That of a test USIM has from
// 4 to 16 octets, which no challenge shows, so any length that fits the current
// request will do (TS 34.108 clause 8.1.2.1).
func (s *scan) shorten(res []byte, challenge sip.Auth) []byte {
	const shortest = 4
	if _, isTestUSIM := s.options.Keys.SIM().(aka.XOR); !isTestUSIM {
		return res
	}
	m, _ := sip.Decode(s.current) // a message that is undecodable is no request
	req, ok := m.(*sip.Request)
	if !ok {
		return res
	}
	for _, credentials := range slices.Concat(req.Header.Authorization, req.Header.ProxyAuthorization) {
		username, _ := credentials.Params.Get("username")
		for n := len(res); n >= shortest; n-- {
			digest := sip.Digest{Username: username, Password: string(res[:n])}
			if digest.Verify(req, challenge, []sip.Auth{credentials}) == nil {
				return res[:n]
			}
		}
	}
	return res
}
