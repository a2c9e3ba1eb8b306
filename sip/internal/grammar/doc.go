// Package grammar holds the files of the SIP grammar. After adding one, run
// "go generate ./sip".
package grammar
