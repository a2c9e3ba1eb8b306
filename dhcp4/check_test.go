package dhcp4_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/diag"
)

func TestCheck(t *testing.T) {
	const server, lease, wanted = "3604c0000201", "330400000064", "3204c0000264"
	reply, bound := patch{0: "02"}, patch{12: "c0000264"}
	// discover has its other options from offset 243.
	discover := func(more string, patches ...patch) []byte { return request("350101"+more+"ff", patches...) }
	leased := patch{16: "c0000264"}
	for _, c := range []struct {
		name string
		wire []byte
		want string
	}{
		{"valid", discover("7800 e000"), ""},
		{"split in an address", discover("0602c000 06020201"), ""},
		{"selecting", request("350103" + server + wanted + "ff"), ""},
		{"renewing", request("350103 ff", bound), ""},
		{"infinite times", request("350105"+server+"3304ffffffff 3a04ffffffff 3b04ffffffff ff", reply, leased), ""},
		{"too long", make([]byte, 65536), "dhcp4.too-large@65535:"},
		{"too short", make([]byte, 10), "dhcp4.truncated@10:"},
		{"half a cookie", discover("")[:238], "dhcp4.truncated@238:Trailer"},
		{"cut, after another fault", request("350101 0100 03"), "dhcp4.option-format@243:Options[1] dhcp4.truncated@246:Options[2]"},
		{"fixed fields", discover("", patch{0: "030105", 10: "0001"}), "dhcp4.op@0:Op dhcp4.hardware-length@2:HardwareLength dhcp4.flags@10:Flags"},
		{"long address", discover("", patch{1: "2011"}), "dhcp4.hardware-length@2:HardwareLength"},
		{"direction", discover("", reply), "dhcp4.op@0:Op"},
		{"no NUL", discover("", patch{sname: strings.Repeat("61", 64)}), "dhcp4.string@44:ServerName"},
		{"BOOTP", golden(t, "bootp.bin"), "dhcp4.bootp@236:Cookie"},
		{"BOOTP with options", request("0c0161 ff"), "dhcp4.bootp@240:Options"},
		{"no message type", request(lease + "ff"), "dhcp4.message-type@240:Options"},
		{"no End", request("350101 00"), "dhcp4.end@244:Options"},
		{"after End", request("350101 ff 0001"), "dhcp4.trailer@245:Trailer"},
		{"empty overloaded field", discover("340101"), "dhcp4.end@235:FileOptions"},
		{"text in an overloaded field", discover("340102", patch{sname: "626f6f74"}), "dhcp4.overload@44:ServerName"},
		{"after End in a field", discover("340101", patch{file: "ff01"}), "dhcp4.overload@109:File"},
		{"bad option in a field", discover("340101", patch{file: "00 0100 ff"}), "dhcp4.option-format@109:FileOptions[1]"},
		{"repeated", discover("350101"), "dhcp4.option-format@240:Options[0]"},
		{"name loop", discover("780300c000"), "dhcp4.option-format@243:Options[1]"},
		{"small size", discover("3902023f"), "dhcp4.option-value@243:Options[1]"},
		{"small MTU", discover("1a020043"), "dhcp4.option-value@243:Options[1]"},
		{"TTL 0", discover("170100"), "dhcp4.option-value@243:Options[1]"},
		{"node type", discover("2e0103"), "dhcp4.option-value@243:Options[1]"},
		{"plateaus", discover("190402000100"), "dhcp4.option-value@243:Options[1]"},
		{"default route", discover("210800000000c0000201"), "dhcp4.option-value@243:Options[1]"},
		{"overload value", discover("340104"), "dhcp4.option-value@243:Options[1]"},
		{"no SIP server", request("350105"+server+"7800 ff", reply), "dhcp4.option-value@249:Options[2]"},
		{"later encoding", discover("78020200"), "dhcp4.unknown-value@243:Options[1]"},
		{"trailing NUL", discover("0c026100"), "dhcp4.trailing-nul@243:Options[1]"},
		{"server in a discover", discover(server), "dhcp4.option-forbidden@243:Options[1]"},
		{"addresses in a discover", discover("", patch{12: "010000000200000003"}),
			"dhcp4.address@12:ClientAddress dhcp4.address@16:YourAddress dhcp4.address@20:ServerAddress"},
		{"inform without address", request("350108 ff"), "dhcp4.address@12:ClientAddress"},
		{"offer without lease", request("350102"+server+"ff", reply), "dhcp4.option-missing@240:Options"},
		{"ack without lease", request("350105"+server+"ff", reply, leased), "dhcp4.option-missing@240:Options"},
		{"request for nothing", request("350103 ff"), "dhcp4.request-state@240:Options"},
		{"request for both", request("350103"+wanted+"ff", bound), "dhcp4.request-state@243:Options[1]"},
		{"renewing with a server", request("350103"+server+"ff", bound), "dhcp4.request-state@243:Options[1]"},
		{"router first", request("350105"+server+"0304c0000201 0104ffffff00 ff", reply), "dhcp4.mask-order@255:Options[3]"},
		{"late T2", request("350105"+server+lease+"3b0400000064 ff", reply, leased), "dhcp4.timers@255:Options[3]"},
		{"late T1 without T2", request("350105"+server+lease+"3a0400000064 ff", reply, leased), "dhcp4.timers@255:Options[3]"},
		{"lease without address", request("350105"+server+lease+"ff", reply), "dhcp4.option-forbidden@249:Options[2]"},
		{"relay option in a field", request("350105"+server+"340101 ff", reply, patch{file: "5203010161 ff"}), "dhcp4.overload@108:FileOptions[0]"},
	} {
		findings := dhcp4.Check(c.wire)
		var got []string
		for _, f := range findings {
			got = append(got, fmt.Sprintf("%s@%d:%s", f.Rule, f.Offset, f.Path))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, want %s", c.name, got, c.want)
		}
		if _, err := (&dhcp4.Decoder{Strict: true}).Decode(c.wire); (err == nil) != (diag.FirstError(findings) == nil) {
			t.Errorf("%s: Strict gives %v", c.name, err)
		}
	}
}

func TestCheckMaxSize(t *testing.T) {
	if got := (&dhcp4.Decoder{MaxSize: 300}).Check(make([]byte, 301)); len(got) != 1 || got[0].Rule != "dhcp4.too-large" || got[0].Offset != 300 {
		t.Errorf("got %v", got)
	}
}
