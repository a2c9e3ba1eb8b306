// Package sigcomp is a Signaling Compression endpoint for SIP: RFC 3320 as
// corrected by RFC 4896, with the dictionary of RFC 3485, the NACKs of
// RFC 4077 and the rules of RFC 5049 and 3GPP TS 34.229-3 clause 5.2.4.
//
// An [Endpoint] compresses and decompresses. It runs any peer's bytecode, and
// saves state only once the caller has named the message's compartment:
//
//	msg, err := ep.Decompress(datagram) // a *Failure holds the NACK to send
//	err = ep.Accept(msg, callID)
//	reply, err := ep.Compress(callID, response)
//
// On a stream, a [Splitter] finds the messages. An [Observer] reads the
// traffic of other endpoints, as from a capture. [Disassemble] lists a
// message's header and bytecode.
//
// There is no Check: a message that is wrong fails to decompress, and its
// [Failure] says why. To judge the SIP inside, give Message.Data to
// [github.com/imscodec/imscodec/sip.Check].
package sigcomp
