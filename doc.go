// Package imscodec is the root of an IMS test system (3GPP TS 34.229-3) and its
// protocol codecs. It exports nothing: import the package that you need.
//
//	sip, sdp, xmlbody    SIP messages and their bodies
//	xcap                 the Ut interface, on net/http
//	dns, dhcp4, dhcp6    P-CSCF discovery
//	pco, mip6            protocol configuration options and DSMIPv6
//	sigcomp              signalling compression
//	aka, esp             IMS authentication and IPsec
//	sip/flow             the rules of whole calls and registrations
//	simulator            the test model, with its test cases in simulator/cases
//	ttcn, ttcn/titan     JSON values, codecs by TTCN-3 type name, and Eclipse Titan
//	abnf                 grammars: matching and generating
//	diag                 errors and findings
//
// Every codec has the same three functions. Decode reads what devices send,
// Encode writes it in normal form, and Check says where it breaks its standard.
package imscodec
