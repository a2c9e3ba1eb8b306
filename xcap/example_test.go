package xcap_test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xcap"
	"github.com/imscodec/imscodec/xmlbody"
)

// A utServer keeps one diversion rule, as a test case might.
type utServer struct {
	// authentic judges a request's credentials.
	authentic func(*xcap.Request) bool

	mu      sync.Mutex
	rule    *xmlbody.Rule
	version int
}

func newUtServer(authentic func(*xcap.Request) bool) *utServer {
	return &utServer{authentic: authentic, rule: &xmlbody.Rule{
		ID:         "busy",
		Conditions: &xmlbody.Conditions{List: []xmlbody.Condition{xmlbody.FlagBusy, xmlbody.FlagRuleDeactivated}},
	}}
}

func (s *utServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, err := xcap.DecodeRequest(r)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if err := xcap.EncodeResponse(w, s.answer(request)); err != nil {
		log.Print(err)
	}
}

func (s *utServer) answer(r *xcap.Request) *xcap.Response {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case !s.authentic(r):
		return &xcap.Response{StatusCode: http.StatusUnauthorized, WWWAuthenticate: []sip.Auth{{
			Scheme: "Digest",
			Params: sip.Params{{Name: "realm", Value: "ims.example.org"}, {Name: "nonce", Value: "a71f"}, {Name: "qop", Value: "auth"}},
		}}}
	case r.URI == nil || len(r.URI.Steps) != 4 || r.URI.Steps[3].Value != s.rule.ID:
		return &xcap.Response{StatusCode: http.StatusNotFound}
	case r.Method == http.MethodGet:
		return &xcap.Response{StatusCode: http.StatusOK, ETag: fmt.Sprint(s.version), Body: &xcap.Body{Document: s.rule}}
	case r.Method != http.MethodPut:
		return &xcap.Response{StatusCode: http.StatusMethodNotAllowed}
	}
	if r.Body != nil && r.Findings == nil {
		if rule, ok := r.Body.Document.(*xmlbody.Rule); ok {
			s.rule, s.version = rule, s.version+1
			return &xcap.Response{StatusCode: http.StatusOK, ETag: fmt.Sprint(s.version)}
		}
	}
	conflict := &xmlbody.Conflict{Kind: xmlbody.ConflictKindSchemaValidationError}
	return &xcap.Response{StatusCode: http.StatusConflict, Body: &xcap.Body{Document: &xmlbody.XCAPError{Conflict: conflict}}}
}

const (
	ruleTarget = "/simservs.ngn.etsi.org/users/sip:ue@ims.example.org/simservs.xml" +
		"/~~/simservs/communication-diversion/cp:ruleset/cp:rule%5B@id=%22busy%22%5D" +
		"?xmlns(cp=urn:ietf:params:xml:ns:common-policy)"
	newRule = `<cp:rule id="busy"><cp:conditions><busy/></cp:conditions>` +
		`<cp:actions><forward-to><target>tel:+12025550199</target></forward-to></cp:actions></cp:rule>`
)

// A UE is challenged, reads its rule for diversion on busy, and activates it.
func Example() {
	// A real test case would verify the digest.
	server := newUtServer(func(r *xcap.Request) bool { return r.Authorization != nil })
	send := func(method, authorization, body string) *http.Response {
		r := httptest.NewRequest(method, ruleTarget, strings.NewReader(body))
		r.Header.Set("Content-Type", xcap.MediaTypeElement)
		if authorization != "" {
			r.Header.Set("Authorization", authorization)
		}
		w := httptest.NewRecorder()
		server.ServeHTTP(w, r)
		return w.Result()
	}

	response := send(http.MethodGet, "", "")
	fmt.Println(response.Status, response.Header.Get("WWW-Authenticate"))

	const credentials = `Digest username="ue", realm="ims.example.org", nonce="a71f", uri="` + ruleTarget + `", ` +
		`response="6629fae49393a05397450978507c4ef1"`
	response = send(http.MethodGet, credentials, "")
	body, _ := io.ReadAll(response.Body)
	fmt.Printf("%s %s\n%s\n", response.Status, response.Header.Get("Content-Type"), body)

	response = send(http.MethodPut, credentials, newRule)
	fmt.Println(response.Status, response.Header.Get("ETag"), server.rule.Actions.ForwardTo.Target)
	// Output:
	// 401 Unauthorized Digest realm="ims.example.org", nonce="a71f", qop="auth"
	// 200 OK application/xcap-el+xml
	// <cp:rule xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy" id="busy"><cp:conditions><busy/><rule-deactivated/></cp:conditions></cp:rule>
	// 200 OK "1" tel:+12025550199
}

func ExampleParseURI() {
	u, err := xcap.ParseURI("https://xcap.example.org/ut" + ruleTarget)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(u.Root, u.AUID, u.User, u.Filename)
	fmt.Println(u.Steps)
	fmt.Println(u.Namespace(u.Steps[3].Name.Prefix))
	// Output:
	// https://xcap.example.org/ut simservs.ngn.etsi.org sip:ue@ims.example.org simservs.xml
	// [simservs communication-diversion cp:ruleset cp:rule[@id="busy"]]
	// urn:ietf:params:xml:ns:common-policy true
}
