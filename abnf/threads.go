package abnf

import "slices"

// A thread is one way in which a match can go on: an instruction, and the
// callers to go on with when its rule returns. The callers are a set of threads
// in their turn, named by its number in a setTable, so that all the call stacks
// of a match form one graph without cycles.
type thread uint64

func newThread(pc, callers int32) thread { return thread(callers)<<32 | thread(pc) }

func (t thread) pc() int32 { return int32(t) }

func (t thread) callers() int32 { return int32(t >> 32) }

// at returns t moved to another instruction.
func (t thread) at(pc int32) thread { return newThread(pc, t.callers()) }

// asSet sorts threads and drops repeats, in place.
func asSet(threads []thread) []thread {
	slices.Sort(threads)
	return slices.Compact(threads)
}

// A setTable numbers sets of threads from 0, and gives equal sets one number.
// It holds no pointers, as deep nesting makes millions of small sets.
type setTable struct {
	threads []thread
	ends    []int   // where each set ends in threads
	slots   []int32 // a hash table with open addressing, of numbers plus one
}

func (t *setTable) get(number int32) []thread {
	start := 0
	if number > 0 {
		start = t.ends[number-1]
	}
	return t.threads[start:t.ends[number]]
}

// number returns the number of a set, and adds a copy of it if it is new.
func (t *setTable) number(set []thread) int32 {
	if 2*len(t.ends) >= len(t.slots) {
		t.slots = make([]int32, max(64, 2*len(t.slots)))
		for n := range int32(len(t.ends)) {
			*t.slot(t.get(n)) = n + 1
		}
	}
	slot := t.slot(set)
	if *slot == 0 {
		t.threads = append(t.threads, set...)
		t.ends = append(t.ends, len(t.threads))
		*slot = int32(len(t.ends))
	}
	return *slot - 1
}

// slot returns the slot that holds set, or the free one where it belongs.
func (t *setTable) slot(set []thread) *int32 {
	var hash uint64
	for _, member := range set {
		hash = (hash ^ uint64(member)) * 0x9E3779B97F4A7C15
		hash ^= hash >> 32
	}
	for mask := uint64(len(t.slots) - 1); ; hash++ {
		if slot := &t.slots[hash&mask]; *slot == 0 || slices.Equal(t.get(*slot-1), set) {
			return slot
		}
	}
}

// size returns about how many octets t takes.
func (t *setTable) size() int { return 8*len(t.threads) + 8*len(t.ends) + 4*len(t.slots) }
