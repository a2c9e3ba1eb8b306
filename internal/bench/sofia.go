//go:build sofia

package bench

/*
#cgo pkg-config: sofia-sip-ua
#include <string.h>
#include <sofia-sip/msg.h>
#include <sofia-sip/sdp.h>
#include <sofia-sip/sip_extra.h>
#include <sofia-sip/sip_header.h>
#include <sofia-sip/sip_parser.h>

// decode reads a message and its SDP the given number of times, and returns 0 if all is readable.
static int decode(msg_mclass_t const *class, _GoString_ wire, int times) {
	int failed = 0;
	while (times-- > 0) {
		msg_t *msg = msg_make(class, 0, _GoStringPtr(wire), _GoStringLen(wire));
		sip_t *sip = sip_object(msg);
		failed |= !sip || msg_has_error(msg) || sip->sip_error;
		if (sip && sip->sip_payload && !strncmp(sip->sip_payload->pl_data, "v=", 2)) {
			sdp_parser_t *sdp = sdp_parse(msg_home(msg), sip->sip_payload->pl_data, sip->sip_payload->pl_len, 0);
			failed |= !sdp_session(sdp);
			sdp_parser_free(sdp);
		}
		msg_destroy(msg);
	}
	return failed;
}
*/
import "C"

import "errors"

// sofiaClass has the extension headers too, such as P-Asserted-Identity.
var sofiaClass = C.sip_extend_mclass(nil)

// decodeWithSofia loops in C, so that the cost of a call from Go is not counted.
func decodeWithSofia(wire []byte, times int) error {
	if C.decode(sofiaClass, string(wire), C.int(times)) != 0 {
		return errors.New("sofia-sip cannot read the message")
	}
	return nil
}
