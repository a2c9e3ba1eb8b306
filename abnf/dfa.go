package abnf

import (
	"sync"
	"sync/atomic"
)

// maxCache is about how many octets a grammar's dfa may hold.
const maxCache = 16 << 20

// A dfa is a deterministic automaton for all the rules of a grammar, built as
// far as input has led. A state is a set of threads, and is named by the index
// of its row in the table. Following a known transition takes no lock.
type dfa struct {
	// A row has a column for each class of octets, and a last one for the end
	// of the text. A table that is outgrown stays right, but learns no more.
	table  atomic.Pointer[[]atomic.Uint32]
	starts []atomic.Uint32 // by rank
	width  uint32

	mu      sync.Mutex
	program *program
	machine *machine // made on first use
	states  setTable
	scratch []thread
}

// What a table holds where it holds no state.
const (
	unknown    = iota // not worked out yet
	rejected          // no match goes on this way
	matched           // in the last column: a match ends here
	full              // never stored: the dfa has no room for another state
	firstState        // the index of the first row
)

func newDFA(p *program) *dfa {
	d := &dfa{program: p, starts: make([]atomic.Uint32, len(p.rules)), width: uint32(p.classes) + 1}
	d.table.Store(new([]atomic.Uint32))
	return d
}

// run follows text from the start of r. It returns the length of the longest
// prefix that some match begins with, the state after that, and one of rejected,
// matched and full.
func run[T string | []byte](d *dfa, r *Rule, text T) (n int, state, outcome uint32) {
	state = d.starts[r.rank].Load()
	if state == unknown {
		state = d.learnStart(r)
		if state == full {
			return 0, 0, full
		}
	}
	table, class := *d.table.Load(), &d.program.class
	for {
		n, state = follow(table, class, text, n, state)
		if n == len(text) {
			break
		}
		next := table[state+uint32(class[text[n]])].Load()
		if next == unknown {
			next = d.learnStep(state, text[n])
		}
		if next < firstState {
			return n, state, next
		}
		n, state, table = n+1, next, *d.table.Load()
	}
	outcome = table[state+d.width-1].Load()
	if outcome == unknown {
		outcome = d.learnEnd(state)
	}
	return n, state, outcome
}

// follow takes the known steps from text[n] on. It makes no call, so that all it
// needs stays in registers.
func follow[T string | []byte](table []atomic.Uint32, class *[256]uint8, text T, n int, state uint32) (int, uint32) {
	for ; uint(n) < uint(len(text)); n++ {
		next := table[state+uint32(class[text[n]])].Load()
		if next < firstState {
			break
		}
		state = next
	}
	return n, state
}

func (d *dfa) learnStart(r *Rule) uint32 {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.machine == nil {
		d.machine = newMachine(d.program)
	}
	state := d.state(start(r))
	if state != full {
		d.starts[r.rank].Store(state)
	}
	return state
}

func (d *dfa) learnStep(state uint32, c byte) uint32 {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.scratch = d.machine.step(d.scratch, d.threads(state), c)
	next := d.state(d.scratch)
	if next != full {
		(*d.table.Load())[state+uint32(d.program.class[c])].Store(next)
	}
	return next
}

func (d *dfa) learnEnd(state uint32) uint32 {
	d.mu.Lock()
	defer d.mu.Unlock()
	outcome := uint32(rejected)
	if d.machine.accepts(d.threads(state)) {
		outcome = matched
	}
	(*d.table.Load())[state+d.width-1].Store(outcome)
	return outcome
}

// threads returns the threads of a state. The caller holds d.mu.
func (d *dfa) threads(state uint32) []thread {
	return d.states.get(int32((state - firstState) / d.width))
}

// state returns the state for a set of threads, or rejected, or full. The caller
// holds d.mu.
func (d *dfa) state(threads []thread) uint32 {
	if len(threads) == 0 {
		return rejected
	}
	if 4*int(d.width)*len(d.states.ends)+d.states.size()+d.machine.callers.size() > maxCache {
		return full
	}
	state := firstState + uint32(d.states.number(threads))*d.width
	if table := *d.table.Load(); int(state) >= len(table) {
		rows := min(max(64, 2*uint32(len(d.states.ends))), maxCache/(4*d.width)+1)
		grown := make([]atomic.Uint32, firstState+rows*d.width)
		for i := range table {
			if next := table[i].Load(); next != unknown {
				grown[i].Store(next)
			}
		}
		d.table.Store(&grown)
	}
	return state
}
