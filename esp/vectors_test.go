package esp

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"net/netip"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// TestLinuxPackets opens what Linux's own ESP sent, and seals it again with the
// same IV, which must give the same octets.
func TestLinuxPackets(t *testing.T) {
	rows := codectest.Index(t, "esp/index.tsv")
	require.Len(t, rows, 32)
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			octets := func(column string) []byte {
				b, err := hex.DecodeString(strings.TrimPrefix(row[column], "-"))
				require.NoError(t, err)
				return b
			}
			number := func(column string) uint32 {
				n, err := strconv.ParseUint(row[column], 10, 32)
				require.NoError(t, err)
				return uint32(n)
			}
			suite := Suite{Integrity(row["alg"]), Encryption(row["ealg"])}
			mechanism := func(side string) Mechanism {
				return Mechanism{
					Suite:      suite,
					ClientPort: uint16(number("port_" + side + "c")), ServerPort: uint16(number("port_" + side + "s")),
					ClientSPI: number("spi_" + side + "c"), ServerSPI: number("spi_" + side + "s"),
				}
			}
			keys := Keys{CK: [16]byte(octets("ck")), IK: [16]byte(octets("ik"))}
			integrityKey, encryptionKey := keys.Expand(suite)
			if !bytes.Equal(integrityKey, octets("auth_key")) || !bytes.Equal(encryptionKey, octets("enc_key")) {
				t.Errorf("got the keys %x and %x", integrityKey, encryptionKey)
			}
			atUE, err := NewSet(mechanism("u"), mechanism("p"), keys)
			require.NoError(t, err)
			atPCSCF, err := NewSet(mechanism("p"), mechanism("u"), keys)
			require.NoError(t, err)

			packets := wholePackets(t, codectest.Vector(t, "esp/"+row["file"]))
			require.GreaterOrEqual(t, len(packets), 4)
			for i, p := range packets {
				sender, receiver := atUE, atPCSCF
				if p.src != netip.MustParseAddr(row["ue"]) {
					sender, receiver = atPCSCF, atUE
				}
				segment, err := receiver.Open(nil, p.data)
				require.NoError(t, err, "packet %d", i)
				a := sender.FromClient
				if !a.selector.selects(segment) {
					a = sender.FromServer
				}
				iv, _ := a.transform.layout().cut(p.data)
				if diff := cmp.Diff(p.data, a.seal(nil, binary.BigEndian.Uint32(p.data[4:]), iv, segment)); diff != "" {
					t.Errorf("packet %d (-Linux +ours):\n%s", i, diff)
				}
			}
		})
	}
}

type sentPacket struct {
	src  netip.Addr
	data []byte
}

// wholePackets returns the ESP packets of a capture that were not fragmented.
func wholePackets(t *testing.T, file []byte) (packets []sentPacket) {
	r, err := pcapgo.NewReader(bytes.NewReader(file))
	require.NoError(t, err)
	for p := range gopacket.NewPacketSource(r, r.LinkType()).Packets() {
		if p.Layer(layers.LayerTypeIPSecESP) != nil {
			src, _ := netip.AddrFromSlice(p.NetworkLayer().NetworkFlow().Src().Raw())
			packets = append(packets, sentPacket{src: src, data: p.NetworkLayer().LayerPayload()})
		}
	}
	return packets
}
