// Package state is the state handler of SigComp (RFC 3320 §6): state items,
// the store that finds them by identifier, and the compartments that own them.
package state

import (
	"crypto/sha1"
	_ "embed" // for the dictionary
	"encoding/binary"
	"sync"
)

// The lengths that a partial state identifier may have (RFC 3320 §3.3.3).
const (
	MinIDLength = 6
	MaxIDLength = sha1.Size
)

// Overhead is what an item costs in state memory beside its value (RFC 3320 §6.2).
const Overhead = 64

// An Item is an item of state. It never changes.
type Item struct {
	ID              [MaxIDLength]byte
	Value           []byte
	Address         uint16
	Instruction     uint16
	MinAccessLength uint16
}

// New returns an item with its identifier (RFC 3320 §9.4.9). It keeps value,
// which holds at most 65535 octets.
func New(value []byte, address, instruction, minAccessLength uint16) *Item {
	item := &Item{Value: value, Address: address, Instruction: instruction, MinAccessLength: minAccessLength}
	var head [8]byte
	for i, word := range [...]uint16{uint16(len(value)), address, instruction, minAccessLength} {
		binary.BigEndian.PutUint16(head[2*i:], word)
	}
	h := sha1.New()
	h.Write(head[:])
	h.Write(value)
	h.Sum(item.ID[:0])
	return item
}

// Text returns an item that holds no code: a dictionary, or the shared state
// of a message (RFC 3321 §5.2).
func Text(value []byte) *Item { return New(value, 0, 0, MinIDLength) }

// Cost returns the state memory that the item takes.
func (it *Item) Cost() int { return len(it.Value) + Overhead }

// Fit returns the item as a compartment of the given size keeps it: cut short
// if it is too long (RFC 3320 §6.2).
func (it *Item) Fit(memory int) *Item {
	if it.Cost() <= memory {
		return it
	}
	value := append([]byte(nil), it.Value[:memory-Overhead]...)
	return New(value, it.Address, it.Instruction, it.MinAccessLength)
}

// DictionaryText is the length of the strings that start the [Dictionary].
// A table of offsets follows them.
const DictionaryText = 0x0D8C

//go:embed rfc3485.bin
var dictionaryValue []byte

var dictionary = sync.OnceValue(func() *Item { return Text(dictionaryValue) })

// Dictionary returns the SIP/SDP static dictionary (RFC 3485 §3).
func Dictionary() *Item { return dictionary() }
