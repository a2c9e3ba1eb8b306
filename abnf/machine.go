package abnf

import "slices"

// A machine runs all the threads of a match in step, an octet at a time. As in
// Earley's and in GLL parsing, the threads that call a rule at one offset share
// one run of it, which keeps the work polynomial. Unlike there, a thread knows
// no offsets, only its callers. So the same threads come up again and again,
// and a dfa can remember where they lead.
type machine struct {
	*program
	callers setTable

	// Scratch space of one step:
	stack    []thread
	visits   []visit // by instruction
	overflow map[thread]struct{}
	round    uint64
	waiting  [][]thread // by rank: where to go on after each rule that is called
	called   []int32    // the ranks that have threads waiting, ascending
}

// A visit records the first thread to come to an instruction in some round.
// There is seldom a second one, and those go to machine.overflow.
type visit struct {
	round  uint64
	thread thread
}

// topLevel is the callers of the rule that is being matched: just opAccept.
const topLevel = 0

func newMachine(p *program) *machine {
	m := &machine{
		program:  p,
		visits:   make([]visit, len(p.code)),
		overflow: make(map[thread]struct{}),
		waiting:  make([][]thread, len(p.rules)),
	}
	m.callers.number([]thread{newThread(0, topLevel)})
	return m
}

// start returns the threads that a match of r starts with.
func start(r *Rule) []thread { return []thread{newThread(r.entry, topLevel)} }

// begin starts a round in which pop gives each of the threads, all that follow
// from them without input, and all that are pushed meanwhile, once each.
func (m *machine) begin(threads []thread) {
	m.round++
	if len(m.overflow) > 0 {
		clear(m.overflow)
	}
	m.stack = append(m.stack[:0], threads...)
}

// pop returns the next thread that stands at an opOctet, opCall or opAccept.
func (m *machine) pop() (t thread, in *instruction, ok bool) {
	for len(m.stack) > 0 {
		t, m.stack = m.stack[len(m.stack)-1], m.stack[:len(m.stack)-1]
		if !m.firstVisit(t) {
			continue
		}
		in = &m.code[t.pc()]
		switch in.op {
		case opSplit:
			m.stack = append(m.stack, t.at(in.next), t.at(in.arg))
		case opReturn:
			m.stack = append(m.stack, m.callers.get(t.callers())...)
		case opCall:
			if m.rules[in.arg].nullable {
				m.stack = append(m.stack, t.at(in.next))
			}
			return t, in, true
		default:
			return t, in, true
		}
	}
	return 0, nil, false
}

func (m *machine) firstVisit(t thread) bool {
	v := &m.visits[t.pc()]
	switch {
	case v.round != m.round:
		*v = visit{m.round, t}
		return true
	case v.thread == t:
		return false
	}
	before := len(m.overflow)
	m.overflow[t] = struct{}{}
	return len(m.overflow) > before
}

// step returns, in the memory of dst, the set that threads become by passing c.
func (m *machine) step(dst, threads []thread, c byte) []thread {
	dst = dst[:0]
	for m.begin(threads); ; m.enter() {
		for t, in, ok := m.pop(); ok; t, in, ok = m.pop() {
			switch {
			case in.op == opOctet && m.sets[in.arg].has(c):
				dst = m.appendResumed(dst, t.at(in.next), true)
			case in.op == opCall && m.rules[in.arg].first.has(c):
				m.call(m.rules[in.arg], t.at(in.next))
			}
		}
		if len(m.called) == 0 {
			return asSet(dst)
		}
	}
}

// appendResumed appends t or, if skipReturn is set and t has nothing left to do
// but return, its callers.
func (m *machine) appendResumed(dst []thread, t thread, skipReturn bool) []thread {
	if skipReturn && m.code[t.pc()].op == opReturn {
		return append(dst, m.callers.get(t.callers())...)
	}
	return append(dst, t)
}

// call makes a thread wait for r. A tail call in a recursive rule adds no level,
// so right recursion is as cheap as repetition.
func (m *machine) call(r *Rule, resume thread) {
	if len(m.waiting[r.rank]) == 0 {
		i, _ := slices.BinarySearch(m.called, r.rank)
		m.called = slices.Insert(m.called, i, r.rank)
	}
	m.waiting[r.rank] = m.appendResumed(m.waiting[r.rank], resume, r.recursive)
}

// enter starts the called rule of the highest rank. No rule that is yet to start
// can begin with it, so all its callers are known.
func (m *machine) enter() {
	rank := m.called[len(m.called)-1]
	m.called = m.called[:len(m.called)-1]
	callers := m.callers.number(asSet(m.waiting[rank]))
	m.waiting[rank] = m.waiting[rank][:0]
	m.stack = append(m.stack, newThread(m.rules[rank].entry, callers))
}

// accepts reports whether a match can end with these threads.
func (m *machine) accepts(threads []thread) bool {
	m.begin(threads)
	for _, in, ok := m.pop(); ok; _, in, ok = m.pop() {
		if in.op == opAccept {
			return true
		}
	}
	return false
}

// simulate matches without a dfa. It returns the length of the longest prefix of
// text that some match begins with, and the threads after that.
func simulate[T string | []byte](m *machine, r *Rule, text T) (n int, threads []thread) {
	threads = start(r)
	var next []thread
	for ; n < len(text); n++ {
		next = m.step(next, threads, text[n])
		if len(next) == 0 {
			break
		}
		threads, next = next, threads
	}
	return n, threads
}
