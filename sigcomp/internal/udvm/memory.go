package udvm

import "encoding/binary"

// value returns the value of an operand or register.
func (m *Machine) value(a argument) uint16 {
	i := int(a)
	return binary.BigEndian.Uint16(m.mem[i : i+2 : i+2])
}

// update sets the word that a reference operand refers to.
func (m *Machine) update(a argument, value uint16) {
	i := int(a)
	binary.BigEndian.PutUint16(m.mem[i:i+2:i+2], value)
	m.written(i, i+2)
}

func (m *Machine) word(address uint16) uint16 {
	if int(address)+2 > m.size {
		m.fail(ReasonSegfault)
		return 0
	}
	return m.value(argument(address))
}

func (m *Machine) setWord(address, value uint16) {
	if int(address)+2 > m.size {
		m.fail(ReasonSegfault)
		return
	}
	m.update(argument(address), value)
}

// A ring holds the bounds of byte copying (RFC 3320 §8.4, RFC 4896 §4), as
// they were when an instruction started.
type ring struct{ left, right uint16 }

func (m *Machine) ring() ring {
	bounds := binary.BigEndian.Uint32(m.mem[byteCopyLeft : byteCopyRight+2])
	return ring{uint16(bounds >> 16), uint16(bounds)}
}

// run returns how many of n octets from address lie next to each other.
func (r ring) run(address uint16, n int) int {
	if address < r.right {
		return min(n, int(r.right-address))
	}
	return min(n, MaxMemory-int(address))
}

// after returns the address that follows a run of n octets.
func (r ring) after(address uint16, n int) uint16 {
	address += uint16(n)
	if address == r.right {
		return r.left
	}
	return address
}

// back returns the address that lies offset steps to the left (RFC 3320 §9.2.6).
func (r ring) back(address, offset uint16) uint16 {
	toLeft, size := address-r.left, r.right-r.left
	if offset <= toLeft || size == 0 {
		return address - offset
	}
	return r.right - 1 - (offset-toLeft-1)%size
}

// read appends n octets of memory to dst.
func (m *Machine) read(dst []byte, r ring, from uint16, n int) []byte {
	for n > 0 {
		run := r.run(from, n)
		if int(from)+run > m.size {
			m.fail(ReasonSegfault)
			break
		}
		dst = append(dst, m.mem[from:int(from)+run]...)
		from, n = r.after(from, run), n-run
	}
	return dst
}

// gather returns n octets of memory in a buffer that the next call reuses.
func (m *Machine) gather(from, n uint16) []byte {
	m.scratch = m.read(m.scratch[:0], m.ring(), from, int(n))
	return m.scratch
}

func (m *Machine) write(r ring, to uint16, b []byte) {
	for len(b) > 0 {
		run := r.run(to, len(b))
		if int(to)+run > m.size {
			m.fail(ReasonSegfault)
			return
		}
		copy(m.mem[to:], b[:run])
		m.written(int(to), int(to)+run)
		to, b = r.after(to, run), b[run:]
	}
}

// copy is COPY (RFC 3320 §9.2.4). It returns where the next octet would go.
func (m *Machine) copy(from, length, to uint16) uint16 {
	if !m.spend(int(length)) {
		return to
	}
	r := m.ring()
	if length == 1 && int(max(from, to)) < m.size { // a literal, in most algorithms
		m.mem[to] = m.mem[from]
		m.written(int(to), int(to)+1)
		return r.after(to, 1)
	}
	for n := int(length); n > 0; {
		run := r.run(from, r.run(to, n))
		src, dst := int(from), int(to)
		if max(src, dst)+run > m.size {
			m.fail(ReasonSegfault)
			break
		}
		if src < dst && dst < src+run {
			for i := range run { // may read what it has just written
				m.mem[dst+i] = m.mem[src+i]
			}
		} else {
			copy(m.mem[dst:dst+run], m.mem[src:])
		}
		m.written(dst, dst+run)
		from, to, n = r.after(from, run), r.after(to, run), n-run
	}
	return to
}

// memset is MEMSET (RFC 3320 §9.2.7).
func (m *Machine) memset(to, length uint16, value, step byte) {
	if !m.spend(int(length)) {
		return
	}
	m.scratch = m.scratch[:0]
	for range length {
		m.scratch = append(m.scratch, value)
		value += step
	}
	m.write(m.ring(), to, m.scratch)
}

// emit is OUTPUT (RFC 3320 §9.4.8).
func (m *Machine) emit(from, length uint16) {
	m.didWrite = true
	switch {
	case !m.spend(int(length)):
	case len(m.output)+int(length) > MaxOutput:
		m.fail(ReasonOutputOverflow)
	case length == 1 && int(from) < m.size:
		m.output = append(m.output, m.mem[from])
	default:
		m.output = m.read(m.output, m.ring(), from, int(length))
	}
}
