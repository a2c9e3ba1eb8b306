package titan

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/ttcn"
)

var (
	typePattern = regexp.MustCompile(`(?m)^type ([^{;]*?)(?:;| \{([^}]*)\})`)
	// The parameters of a template may hold one level of brackets.
	callablePattern = regexp.MustCompile(
		`(?m)^(?:external function|function|template(?: \(value\))? \w+) \w+` +
			`(?:\((?:[^()]|\([^()]*\))*\))?(?:\sreturn (?:universal )?\w+)?`)
	// A line of declarations that is a field of a record or set.
	fieldPattern = regexp.MustCompile(`^(\w+: (record|set) \w+): `)
)

// declarations returns a line for each type, member, function and template that [Write] writes.
func declarations(t *testing.T) []string {
	dir := t.TempDir()
	require.NoError(t, Write(dir))
	oneLine := strings.NewReplacer("(\n  ", "(", "\n)", ")", "\n  ", " ", "\n", " ")
	var lines []string
	for _, path := range codectest.Glob(t, filepath.Join(dir, libraryFolder, "*.ttcn")) {
		module := strings.TrimPrefix(strings.TrimSuffix(filepath.Base(path), ".ttcn"), modulePrefix)
		text := string(codectest.Read(t, path))
		for _, match := range typePattern.FindAllStringSubmatch(text, -1) {
			head := module + ": " + match[1]
			if match[2] == "" {
				lines = append(lines, head)
				continue
			}
			for member := range strings.SplitSeq(match[2], ",") {
				lines = append(lines, head+": "+strings.TrimSpace(member))
			}
		}
		for _, callable := range callablePattern.FindAllString(text, -1) {
			lines = append(lines, module+": "+oneLine.Replace(callable))
		}
	}
	return lines
}

// TestNamesAreKept lets the flag -update add to the record, but never take from it.
func TestNamesAreKept(t *testing.T) {
	const record = "testdata/declarations.txt"
	recorded := strings.Split(strings.TrimSpace(string(codectest.Read(t, record))), "\n")
	current := declarations(t)
	for _, change := range breakingChanges(recorded, current) {
		t.Errorf("this breaks users' modules: %s", change)
	}
	if !t.Failed() {
		codectest.GoldenFile(t, record, []byte(strings.Join(current, "\n")+"\n"))
	}
}

// breakingChanges compares two results of [declarations].
func breakingChanges(recorded, current []string) []string {
	var changes []string
	for _, line := range recorded {
		if !slices.Contains(current, line) {
			changes = append(changes, "gone: "+line)
		}
	}
	// A template names every mandatory field, and those of a record in their order.
	recordedFields := make(map[string][]string)
	for _, line := range recorded {
		if match := fieldPattern.FindStringSubmatch(line); match != nil {
			recordedFields[match[1]] = append(recordedFields[match[1]], line)
		}
	}
	lastIndex := make(map[string]int)
	for _, line := range current {
		match := fieldPattern.FindStringSubmatch(line)
		if match == nil || recordedFields[match[1]] == nil {
			continue
		}
		typeName, isRecord := match[1], match[2] == "record"
		switch index := slices.Index(recordedFields[typeName], line); {
		case index < 0 && !strings.HasSuffix(line, " optional"):
			changes = append(changes, "new and mandatory: "+line)
		case index >= 0 && index < lastIndex[typeName] && isRecord:
			changes = append(changes, "moved: "+line)
		case index >= 0:
			lastIndex[typeName] = index
		}
	}
	return changes
}

func TestBreakingChanges(t *testing.T) {
	const (
		a, b     = "M: record R: integer a", "M: record R: integer b optional"
		x, y     = "M: set S: integer x", "M: set S: integer y"
		optional = "M: record R: integer c optional"
		required = "M: set S: integer z"
	)
	recorded := []string{a, b, x, y}
	for _, tt := range []struct{ current, want []string }{
		{[]string{y, x, a, optional, b, "M: record New: integer n"}, nil},
		{[]string{a, x, y}, []string{"gone: " + b}},
		{[]string{b, a, x, y}, []string{"moved: " + a}},
		{[]string{a, b, x, y, required}, []string{"new and mandatory: " + required}},
	} {
		if diff := cmp.Diff(tt.want, breakingChanges(recorded, tt.current)); diff != "" {
			t.Errorf("%q (-want +got):\n%s", tt.current, diff)
		}
	}
}

// TestNamesOfTheSpecification has the types that TS 34.229-3 names in clauses 7.3
// and 8.3, but for FieldName and Namespaces, whose fields the JSON form lacks.
func TestNamesOfTheSpecification(t *testing.T) {
	defined := make(map[string]bool)
	for _, line := range declarations(t) {
		head := strings.Fields(strings.Split(line, ": ")[1])
		defined[head[len(head)-1]] = true
	}
	for name := range strings.FieldsSeq(`
		Request REGISTER_Request INVITE_Request PRACK_Request NOTIFY_Request UPDATE_Request Response Method
		MessageHeader Contact ContentDisposition Via Warning WwwAuthenticate UndefinedHeader_List GenericParam
		SemicolonParam_List AmpersandParam_List CommaParam_List AuthenticationInfo ContactBody ContactAddress
		ContactAddress_List Addr_Union Authorization Credentials OtherAuth SipUrl UserInfo HostPort
		MessageBody MsgBodyTypes

		SDP_Message SDP_Origin SDP_time SDP_time_field SDP_time_list SDP_timezone SDP_timezone_list SDP_typed_time
		SDP_repeat_list SDP_contact SDP_email_list SDP_phone_list SDP_connection SDP_conn_addr SDP_bandwidth_list
		SDP_key SDP_media_desc_list SDP_attribute SDP_attribute_list SDP_attribute_cat SDP_attribute_charset
		SDP_attribute_curr SDP_attribute_des SDP_attribute_fmtp SDP_attribute_framerate SDP_attribute_inactive
		SDP_attribute_keywds SDP_attribute_lang SDP_attribute_orient SDP_attribute_ptime SDP_attribute_quality
		SDP_attribute_recvonly SDP_attribute_rtcp SDP_attribute_rtpmap SDP_attribute_sdplang SDP_attribute_sendrecv
		SDP_attribute_sendonly SDP_attribute_tool SDP_attribute_type

		reginfoElement reginfoSequence reginfoAttribute nonNegativeInteger Any Registrations registration
		registrationSequence registration_stateAttribute IMCN_Subsystem_XMLBody AlternativeService

		IPAddr`) {
		if !defined[name] {
			t.Errorf("there is no type %s", name)
		}
	}
}

func TestEveryMessageTypeHasFunctions(t *testing.T) {
	all := strings.Join(declarations(t), "\n")
	for _, name := range append(ttcn.TypeNames(), "RequestUnion", "Raw") {
		if !strings.Contains(all, " f_decode_"+name+"(") || !strings.Contains(all, " f_encode_"+name+"(") {
			t.Errorf("%s lacks a function", name)
		}
	}
}

func TestTypeWithoutARow(t *testing.T) {
	type newcomer struct {
		Number int `json:"number"`
	}
	m := module{name: "Common", content: func() content {
		c := commonContent()
		c.functions = append(c.functions,
			operation("f_new", "", func(*session, nothing) (newcomer, error) { return newcomer{}, nil }))
		return c
	}}
	_, err := m.generate()
	require.ErrorContains(t, err, "the type at f_new(p_result) has no row")
}

func TestWrongRows(t *testing.T) {
	for table, want := range map[string]string{
		"nowhere A":                  "there is no place nowhere",
		"message A\nA.nothing B":     "there is no place A.nothing",
		"message A of B":             "there is no place A[]",
		"message":                    "expected NAME",
		"message A\nA.origin A":      "A has another form",
		"message A\nA.origin B or C": "expected NAME",
	} {
		err := newNamer(nil).read(table, roots{"message": describe[sdp.Message]()})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", table, err, want)
		}
	}
}
