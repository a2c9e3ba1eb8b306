package cli_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// Each file stands for a kind of capture that is easy to misjudge. The results are model-labelled.
func TestHardCaptures(t *testing.T) {
	const (
		inner = `192\.0\.2\.10 +192\.0\.2\.1\n`
		whole = inner + `.*REGISTER.*200 OK.* 2 messages in \d frames; skipped nothing`
	)
	cases := map[string]struct {
		status int
		flow   string // a pattern for all that flow prints
	}{
		"capture.pcap.zst":                     {0, ` 1 message in 1 frame; skipped nothing`},
		"clock-step-called-damage.pcap":        {0, ` 4 messages in 4 frames; skipped nothing`},
		"content-length-too-big-then-rst.pcap": {1, `sip\.content-length.*Max-Forwards`},
		"custom-block-frame-number.pcapng":     {0, `\n +2  0\.000 `},
		"dns-tcp-after-gap.pcap":               {0, `DNS query.*DNS query.* 3 messages`},
		"duplicates.pcap":                      {0, `\n +1  [^\n]*\n +3  [^\n]*\n\n.*left out 2 duplicate`},
		"esp-keys-in-401.pcap":                 {0, ` 5 messages in 5 frames; skipped nothing`},
		"exported-pdu.pcapng":                  {0, whole},
		"gre.pcap":                             {0, whole},
		"hep.pcap":                             {0, whole},
		"midstream-octet-f8.pcap":              {1, `Max-Forwards.* 3 messages`},
		"netmon.cap":                           {2, `^[^\n]*Network Monitor[^\n]*editcap[^\n]*\n$`},
		"nflog.pcap":                           {0, whole},
		"other-tcp-as-sigcomp.pcap":            {0, ` 2 messages in 5 frames; [^\n]*\(SSH\)\n`},
		"other-tcp-unfinished.pcap":            {0, ` 2 messages in 4 frames; [^\n]*\(TCP port 27017\)\n`},
		"pcapng-version-1.2.pcapng":            {0, ` 1 message in 1 frame; skipped nothing`},
		"pppoe.pcap":                           {0, whole},
		"repeated-finding.pcap":                {0, `20 times, in frames 1–20`},
		"scat.pcap":                            {0, whole},
		"sctp.pcap":                            {0, whole},
		"snaplen-passes.pcap":                  {1, `only in part is not checked, first in frame 2`},
		"tls-taken-for-sigcomp.pcap":           {0, ` 1 message in 4 frames; [^\n]*\(TLS\)\n`},
		"tsresol-2pow32.pcapng":                {0, `1  0\.000 .*2  0\.990 .*3  1\.000 `},
		"vxlan.pcap":                           {0, whole},
		"websocket.pcap":                       {0, whole},
	}
	paths := codectest.Glob(t, "testdata/captures/*")
	require.Len(t, paths, len(cases))
	for _, path := range paths {
		want, ok := cases[filepath.Base(path)]
		require.True(t, ok, path)
		_, _, checked := run("", "check", path)
		stdout, stderr, drawn := run("", "flow", path)
		if checked != want.status || drawn != want.status || !regexp.MustCompile("(?s)"+want.flow).MatchString(stdout+stderr) {
			t.Errorf("%s: check gives status %d, and flow %d:\n%s%s", path, checked, drawn, stdout, stderr)
		}
	}
}

// Linux made these captures, with the keys of test set 1 of TS 35.208.
func TestESPWithEachSourceOfKeys(t *testing.T) {
	const (
		k, op, opc = "465b5ce8b199b49faa5f0a2ee238a6bc", "cdc202d5123e20f62b6d676ac72cb318", "cd63cb71954a9f4e48a5994e37a02baf"
		rand, autn = "23553cbe9637a89d218ae64dae47bf35", "55f328b43577" + "b9b9" + "4a9ffac354dfafb3"
		pcapHeader = 24
	)
	nonce := base64.StdEncoding.EncodeToString(codectest.Unhex(t, rand+autn))
	afterChallenge := func(params string, file []byte) []byte {
		text := fmt.Appendf(nil, "SIP/2.0 401 \r\nWWW-Authenticate: Digest algorithm=AKAv1-MD5,nonce=%q%s\r\n\r\n", nonce, params)
		frame := capturetest.Ethernet(layers.EthernetTypeIPv4, phone.UDP(text).Bytes())
		return slices.Concat(capturetest.LinkFile(layers.LinkTypeEthernet, frame), file[pcapHeader:])
	}
	rows := codectest.Index(t, "esp/index.tsv")
	require.Len(t, rows, 32)
	for _, row := range rows {
		file := codectest.Vector(t, "esp/"+row["file"])
		if _, stderr, status := run(string(file), "check", "--ck", row["ck"], "--ik", row["ik"]); status != 0 {
			t.Errorf("%s: status %d, %s", row["file"], status, stderr)
		}
		for source, tt := range map[string]struct {
			file  []byte
			flags []string
		}{
			"CK and IK": {afterChallenge("", file), []string{"--ck", row["ck"], "--ik", row["ik"]}},
			"a 401":     {afterChallenge(fmt.Sprintf(",ck=%q,ik=%q", row["ck"], row["ik"]), file), nil},
			"K and OP":  {afterChallenge("", file), []string{"--k", k, "--op", op}},
			"K and OPc": {afterChallenge("", file), []string{"--k", k, "--opc", opc}},
		} {
			records, stderr, _ := run(string(tt.file), append([]string{"decode", "--json"}, tt.flags...)...)
			want := []string{"", "REGISTER", "REGISTER", "MESSAGE", "MESSAGE", "MESSAGE", "MESSAGE"}
			if diff := cmp.Diff(want, cseqMethods(t, records)); diff != "" || strings.Contains(stderr, "ESP") {
				t.Errorf("%s, %s (-want +got):\n%s%s", row["file"], source, diff, stderr)
			}
		}
	}
}

func cseqMethods(t *testing.T, records string) (methods []string) {
	t.Helper()
	for line := range bytes.Lines([]byte(records)) {
		var record struct {
			Value struct {
				MsgHeader struct{ CSeq struct{ Method string } }
			}
		}
		require.NoError(t, json.Unmarshal(line, &record))
		methods = append(methods, record.Value.MsgHeader.CSeq.Method)
	}
	return methods
}
