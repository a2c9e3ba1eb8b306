// Package imscodec is the root of the protocol codecs of an IMS test system
// (3GPP TS 34.229-3). It exports nothing: import the codec that you need.
//
//	sip, sdp, xmlbody    SIP messages and their bodies
//	xcap                 the Ut interface, on net/http
//	dns, dhcp4, dhcp6    P-CSCF discovery
//	pco, mip6            protocol configuration options and DSMIPv6
//	sigcomp              signalling compression
//	aka                  IMS authentication
//	abnf                 grammars: matching and generating
//	ttcn                 JSON values, and codecs by TTCN-3 type name
//	diag                 errors and findings
//
// Every codec has the same three functions. Decode reads what devices send,
// Encode writes it in normal form, and Check says where it breaks its standard.
package imscodec
