package cases_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
)

func habit(h ue.Habit) change { return func(c *ue.Config) { c.Habit = h } }

func slowBearer(c *ue.Config) { c.Habit, c.BearerDelay = ue.HabitUpdatesAsCallee, 20*time.Second }

func wildcard(m sip.Message) { m.MessageHeader().Contact = &sip.Contacts{Wildcard: true} }

func expiryInContact(c *ue.Config) {
	c.Edit = func(m sip.Message) {
		if h := m.MessageHeader(); h.CSeq.Method == sip.MethodRegister {
			seconds, _ := h.Get("Expires")
			h.Contact.Addresses[0].Params.Set("expires", seconds)
			h.Expires = nil
		}
	}
}

func narrowband(m sip.Message) {
	audio := &m.MessageBody().SDP.Media[0]
	audio.Formats = audio.Formats[2:]
	audio.Attributes = audio.Attributes[4:]
}

// Each of these UEs keeps to the standards in another way than the reference UE.
// A step with the text occurs as often as given, which shows that it has done so.
var alloweds = []struct {
	name   string
	cases  string
	change change
	step   string
	count  int
}{
	{"DHCPINFORM", "7.2", habit(ue.HabitInforms), "DHCPINFORM", 1},
	{"SOLICIT first", "7.4 7.6", habit(ue.HabitInforms), "SOLICIT", 1},
	{"addresses in place of names", "7.4 7.6", habit(ue.HabitAsksForAddresses), "DNS response NOERROR", 0},
	{"the address in the options", "7.6", habit(ue.HabitTakesUnaskedPCO), information, 0},
	{"no deregistration", "8.1 8.4 9.1 12.12", habit(ue.HabitPullsThePlug), "200 OK (REGISTER)", 1},
	{"unsubscribing", "8.1 8.3 8.5 13.1", habit(ue.HabitUnsubscribes), "NOTIFY", 2},
	{"another event", "8.1 8.2 8.5", habit(ue.HabitSubscribesToMore), "489 Bad Event (SUBSCRIBE)", 1},
	{"another event twice", "10.1 11.1", habit(ue.HabitSubscribesToMore), "489 Bad Event (SUBSCRIBE)", 2},
	{"a barred identity", "8.1 8.3 12.12 12.13", habit(ue.HabitBarredIdentity), "200 OK (NOTIFY)", 1},
	{"the expiry in Contact", "8.1 8.3 8.4", expiryInContact, "200 OK (REGISTER)", 2},
	{"a wildcard", "8.3", edit("REGISTER", 3, wildcard), "200 OK (REGISTER)", 2},
	{"media security", "8.5", edit("REGISTER", 1, header("Security-Client", "sdes-srtp;mediasec")), "200 OK (REGISTER)", 2},
	{"no nonce in a refusal", "9.1", edit("REGISTER", 2, credential("nonce", "")), "401 Unauthorized (REGISTER)", 3},
	{"resources from the start", "12.12", habit(ue.HabitHasResources), "UPDATE", 0},
	{"an offer in PRACK", "12.12", habit(ue.HabitOffersInPrack), "UPDATE", 0},
	{"AMR alone", "12.12", edit("INVITE", 1, narrowband), "200 OK (INVITE)", 1},
	{"a reliable 180", "12.13", habit(ue.HabitRingsReliably), "PRACK", 2},
	{"no 180", "12.13", habit(ue.HabitDoesNotSignalRings), "180 Ringing (INVITE)", 0},
	{"an UPDATE from the callee", "12.13", habit(ue.HabitUpdatesAsCallee), "UPDATE", 2},
	{"a slow bearer", "12.12", slowBearer, "UPDATE", 1},
	{"a slow bearer", "12.13", slowBearer, "UPDATE", 2},
	{"calling again", "12.2", habit(ue.HabitRedials), "INVITE", 2},
}

func TestWhatTheStandardsAllowPasses(t *testing.T) {
	for _, a := range alloweds {
		for id := range strings.FieldsSeq(a.cases) {
			for _, transport := range []string{"UDP", "TCP"} {
				t.Run(id+"/"+a.name+"/"+transport, func(t *testing.T) {
					result := runWith(t, id, pixitWith(t, "sim_Transport", transport), a.change)
					requireClean(t, result)
					found := slices.DeleteFunc(textsOf(result), func(text string) bool { return text != a.step })
					require.Len(t, found, a.count, transcript(result))
				})
			}
		}
	}
}

func TestUSIMThatIsAheadResynchronises(t *testing.T) {
	pixit := pixitWith(t, "sim_AuthOP", "cdc202d5123e20f62b6d676ac72cb318")
	for id, challenges := range map[string]int{"8.1": 2, "8.4": 2, "9.1": 5, "9.2": 2, "11.1": 3} {
		t.Run(id, func(t *testing.T) {
			result := runWith(t, id, pixit, func(c *ue.Config) { c.SQN = 1 << 40 })
			requireClean(t, result)
			found := slices.DeleteFunc(textsOf(result), func(text string) bool { return !strings.HasPrefix(text, "401") })
			require.Len(t, found, challenges, transcript(result))
		})
	}
}

func TestCalleeMayBeWrittenInSeveralWays(t *testing.T) {
	for _, uris := range [][2]string{
		{"tel:+358-555-7654321", "sip:+3585557654321@3gpp.org;user=phone"},
		{"sip:+3585557654321@3gpp.org", "tel:+3585557654321"},
		{"sip:5550100@3gpp.org", "sip:5550100;phone-context=3gpp.org@3gpp.org;user=phone"},
	} {
		requireClean(t, runWith(t, "12.12", pixitWith(t, "px_CalleeUri", uris[0]), set("px_CalleeUri", uris[1])))
	}
}

// The UE has one compartment, and so the state memory for one, however many
// Call-IDs a case has (RFC 5049 §9).
func TestUEThatCompressesPassesEveryCase(t *testing.T) {
	for id := range strings.FieldsSeq(withSecurity) {
		for _, transport := range []string{"UDP", "TCP"} {
			t.Run(id+"/"+transport, func(t *testing.T) {
				requireClean(t, runWith(t, id, pixitWith(t, "sim_Transport", transport), compresses))
			})
		}
	}
}

func compresses(c *ue.Config) { c.SigComp = true }

// A roamer gets the next address whenever it is switched on.
type roamer struct{ *ue.UE }

func (r roamer) Do(ctx context.Context, command string) error {
	if command == simulator.MMIRegisterIPv4 {
		r.PIXIT.UEAddr = r.PIXIT.UEAddr.Next()
	}
	return r.UE.Do(ctx, command)
}

// With MILENAGE, 9.1 has the UE switched on twice.
func TestUEMayComeBackWithAnotherAddress(t *testing.T) {
	c := caseOf(t, "9.1")
	config := cases.Reference(c, pixitWith(t, "sim_AuthOP", "cdc202d5123e20f62b6d676ac72cb318"))
	config.UpperTester = roamer{deviceOf(config)}
	requireClean(t, simulator.Run(t.Context(), config, c))
}
