package esp

// windowSize is how many sequence numbers a receiver remembers (RFC 4303 §3.4.3).
const windowSize = 64

// A window holds the sequence numbers that have been received.
type window struct {
	highest uint32
	seen    uint64 // bit n stands for highest-n
}

// admit reports whether a sequence number is new, and remembers it.
func (w *window) admit(n uint32) bool {
	if n > w.highest {
		w.seen = w.seen<<(n-w.highest) | 1
		w.highest = n
		return true
	}
	age := w.highest - n
	if n == 0 || age >= windowSize || w.seen&(1<<age) != 0 { // a sender starts at 1
		return false
	}
	w.seen |= 1 << age
	return true
}
