package capture_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func TestSameMessagesAsTshark(t *testing.T) {
	for _, path := range codectest.Vectors(t, "sip/pcap/*.pcap") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, err := exec.Command(codectest.Program(t, "tshark"), "-n", "-r", path, "-Y", "sip",
				"-o", "esp.enable_null_encryption_decode_heuristic:TRUE", "-T", "fields", "-E", "occurrence=l",
				"-e", "frame.number", "-e", "frame.time_epoch", "-e", "sip.Call-ID", "-e", "sip.CSeq.seq", "-e", "sip.Status-Code").Output()
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			messages, _ := read(t, codectest.Read(t, path))
			for _, found := range messages {
				m, err := sip.Decode(found.Data)
				if err != nil {
					t.Fatalf("frame %d: %v", found.Frame, err)
				}
				status := ""
				if response, ok := m.(*sip.Response); ok {
					status = fmt.Sprint(response.StatusCode)
				}
				h := m.MessageHeader()
				fmt.Fprintf(&got, "%d\t%d.%09d\t%s\t%d\t%s\n", found.Frame, found.Time.Unix(), found.Time.Nanosecond(), h.CallID, h.CSeq.Seq, status)
			}
			if diff := cmp.Diff(string(want), got.String()); diff != "" || len(messages) == 0 {
				t.Errorf("-tshark +ours:\n%s", diff)
			}
		})
	}
}

// Linux made these captures.
func TestESPOfLinux(t *testing.T) {
	rows := codectest.Index(t, "esp/index.tsv")
	require.Len(t, rows, 32)
	for _, row := range rows {
		keys := capture.Keys{CK: (*[16]byte)(codectest.Unhex(t, row["ck"])), IK: (*[16]byte)(codectest.Unhex(t, row["ik"]))}
		messages, summary := readWith(t, keys, codectest.Vector(t, "esp/"+row["file"]))
		if fmt.Sprint(len(messages)) != row["sip_messages"] || summary.Notes() != nil {
			t.Errorf("%s: %v, %q", row["file"], summary, summary.Notes())
		}
		for _, m := range messages {
			if _, err := sip.Decode(m.Data); err != nil || m.Findings != nil || m.SPI == 0 || m.Transport != row["transport"] {
				t.Errorf("%s: %+v: %v, %v", row["file"], m.Place, err, m.Findings)
			}
		}
	}
}
