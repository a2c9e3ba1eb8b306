// Package flow judges SIP messages against those before them: transactions,
// dialogs, offers and answers, authentication, and with the [IMS] profile what
// 3GPP asks of a UE. It leaves to [sip.Check] what one message shows by itself.
//
// A recording is seldom whole. It starts late, loses, repeats and reorders
// packets, and shows one direction or several hops. What was not seen is never
// a fault, so a finding needs the evidence of messages that were seen.
//
// The rules are listed in docs/rules/flow.md and docs/rules/ims.md.
package flow
