package flow

import (
	"fmt"
	"strings"
	"time"

	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleResponseVia    = finding.Must("flow.response-via", "RFC 3261 §8.2.6.2")
	ruleResponseMirror = finding.Must("flow.response-mirror", "RFC 3261 §8.2.6.2")
)

// transactionLife is above Timer C, the longest silence in a transaction (RFC 3261 §16.6).
const transactionLife = 4 * time.Minute

// A transaction is a request on one hop.
type transaction struct {
	id             int
	seq            uint32
	callID, vias   hash
	fromTag, toTag hash
}

func (c *Checker) transact(m *message) {
	branch := m.header.Via[0].Branch()
	if !strings.HasPrefix(branch, "z9hG4bK") {
		return
	}
	key := m.sentBy.fold(branch).text(string(m.method))
	var vias hash
	for i := range m.header.Via {
		vias = vias.fold(m.header.Via[i].Branch())
	}
	if m.request != nil {
		c.state.transactions.put(key, &transaction{
			id: m.ID, seq: m.seq, callID: m.callID, vias: vias, fromTag: m.fromTag, toTag: m.toTag,
		})
		return
	}
	t, ok := c.state.transactions.get(key)
	if !ok {
		return
	}
	if vias != t.vias && m.status != 100 {
		m.expect(ruleResponseVia, t.id, "Via", "the Via values of the request")
	}
	if m.callID != t.callID {
		m.expect(ruleResponseMirror, t.id, "Call-ID", "the Call-ID of the request")
	}
	if m.seq != t.seq {
		m.expect(ruleResponseMirror, t.id, "CSeq", fmt.Sprintf("the request's CSeq %d", t.seq))
	}
	if m.fromTag != t.fromTag {
		m.expect(ruleResponseMirror, t.id, "From", "the From of the request")
	}
	if t.toTag != empty && m.toTag != t.toTag {
		m.expect(ruleResponseMirror, t.id, "To", "the To of the request")
	}
}

// looksLikeIMS reports whether a message has what only the IMS uses.
func looksLikeIMS(m *message) bool {
	h := m.header
	return h.PAccessNetworkInfo != nil || m.isRequest(sip.MethodRegister) && h.SecurityClient != nil ||
		strings.HasSuffix(h.From.URI.Host, ".3gppnetwork.org") || isSuccess(m.status) && h.PAssociatedURI != nil
}
