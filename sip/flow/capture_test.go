package flow_test

import (
	"cmp"
	"net/netip"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/flowtest"
	"github.com/imscodec/imscodec/sip/flow"
)

// readCapture has tshark find the messages of a capture, and names them by their frames.
func readCapture(t *testing.T, path string) steps {
	fields := strings.Fields("frame.number frame.time_relative esp.spi ip.src ip.dst ipv6.src ipv6.dst " +
		"udp.srcport udp.dstport udp.payload tcp.srcport tcp.dstport tcp.payload tcp.reassembled.data")
	args := []string{"-n", "-r", path, "-o", "esp.enable_null_encryption_decode_heuristic:TRUE", "-Y", "sip", "-T", "fields", "-E", "occurrence=l"}
	for _, name := range fields {
		args = append(args, "-e", name)
	}
	output, err := exec.Command(codectest.Program(t, "tshark"), args...).Output()
	require.NoError(t, err)
	var list steps
	for line := range strings.Lines(string(output)) {
		p := codectest.Packet{}
		for i, value := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			p[fields[i]] = value
		}
		list = append(list, flowtest.Step{Name: p["frame.number"], Observation: observe(t, p, len(list))})
	}
	require.NotEmpty(t, list)
	return list
}

func observe(t *testing.T, p codectest.Packet, id int) flow.Observation {
	number := func(text string) uint64 {
		n, err := strconv.ParseUint(text, 0, 32)
		require.NoError(t, err)
		return n
	}
	o := flow.Observation{ID: id, Transport: "udp", Protection: flow.ProtectionNone}
	if p["tcp.srcport"] != "" {
		o.Transport = "tcp"
	}
	end := func(side string) netip.AddrPort {
		address := netip.MustParseAddr(cmp.Or(p["ipv6."+side], p["ip."+side]))
		return netip.AddrPortFrom(address, uint16(number(p[o.Transport+"."+side+"port"])))
	}
	o.Src, o.Dst = end("src"), end("dst")
	o.Data = codectest.Unhex(t, cmp.Or(p["tcp.reassembled.data"], p[o.Transport+".payload"]))
	elapsed, err := time.ParseDuration(p["frame.time_relative"] + "s")
	require.NoError(t, err)
	o.Time = time.Unix(1e9, 0).Add(elapsed)
	if p["esp.spi"] != "" {
		o.Protection, o.SPI = flow.ProtectionESP, uint32(number(p["esp.spi"]))
	}
	return o
}

// captureFaults has what the devices get wrong, by frame. The verdicts are model-labelled.
var captureFaults = map[string][]string{
	// The UE asks for 3600 seconds, offers only MD5, and sends two 200s outside ESP. The first reginfo has version 2.
	"ims-register-esp-null.pcap": {
		"ims.register-expires 1", "ims.security-algorithms 1", "ims.register-expires 23", "ims.security-algorithms 23",
		"flow.gap 58<53", "ims.unprotected 68<12", "ims.unprotected 85<12",
	},
	// The ACK and the BYE go to the INVITE's Request-URI.
	"tcp-segmented.pcap": {"flow.remote-target 14<11", "flow.remote-target 15<11"},
	// The answer has 96 for the offer's telephone-event, 101.
	"udp-ipv4-fragments.pcap": {"flow.answer-payload-type 16<13", "flow.answer-payload-type 17<11"},
	// The caller does not reverse Record-Route, names the PRACK's CSeq in RAck, skips an SDP version in one
	// fork and keeps it in the other, and has a lower CSeq in the BYE than in the UPDATE.
	"udp-ipv6-fragments.pcap": {
		"flow.route-set 8<7", "flow.rack 8<7", "flow.route-set 12<7", "flow.gap 12<2", "flow.route-set 18<17",
		"flow.route-set 22<17", "flow.sdp-version 22<2", "flow.route-set 29<28", "flow.cseq-order 31<12",
		"flow.route-set 31<28",
	},
}

func TestCaptures(t *testing.T) {
	for _, path := range codectest.Vectors(t, "sip/pcap/*.pcap") {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			var c flow.Checker
			if strings.HasPrefix(name, "ims") {
				c.Profile = flow.IMS
			}
			checkOutside(t, c, readCapture(t, path), captureFaults[name])
		})
	}
}
