package udvm

// execute runs instructions from pc until the message ends or fails.
func (m *Machine) execute(pc int) {
	for in := m.fetch(pc); in != nil; {
		if !m.spend(1) {
			m.fault.Opcode, m.fault.PC = in.op, in.pc
			return
		}
		how := exitNext
		switch a := &in.args; in.op {
		case OpDecompressionFailure:
			m.fail(ReasonUserRequested)
		case OpAnd:
			m.update(a[0], m.value(a[0])&m.value(a[1]))
		case OpOr:
			m.update(a[0], m.value(a[0])|m.value(a[1]))
		case OpNot:
			m.update(a[0], ^m.value(a[0]))
		case OpLShift:
			m.update(a[0], m.value(a[0])<<m.value(a[1]))
		case OpRShift:
			m.update(a[0], m.value(a[0])>>m.value(a[1]))
		case OpAdd:
			m.update(a[0], m.value(a[0])+m.value(a[1]))
		case OpSubtract:
			m.update(a[0], m.value(a[0])-m.value(a[1]))
		case OpMultiply:
			m.update(a[0], m.value(a[0])*m.value(a[1]))
		case OpDivide:
			m.update(a[0], m.value(a[0])/m.divisor(a[1]))
		case OpRemainder:
			m.update(a[0], m.value(a[0])%m.divisor(a[1]))
		case OpSortAscending, OpSortDescending:
			m.sort(m.value(a[0]), m.value(a[1]), m.value(a[2]), in.op == OpSortDescending)
		case OpSHA1:
			m.sha1(m.value(a[0]), m.value(a[1]), m.value(a[2]))
		case OpLoad:
			m.setWord(m.value(a[0]), m.value(a[1]))
		case OpMultiload:
			m.multiload(in)
		case OpPush:
			m.push(m.value(a[0]))
		case OpPop:
			address := m.value(a[0])
			m.setWord(address, m.pop())
		case OpCopy:
			m.copy(m.value(a[0]), m.value(a[1]), m.value(a[2]))
		case OpCopyLiteral:
			m.update(a[2], m.copy(m.value(a[0]), m.value(a[1]), m.value(a[2])))
		case OpCopyOffset:
			to := m.value(a[2])
			m.update(a[2], m.copy(m.ring().back(to, m.value(a[0])), m.value(a[1]), to))
		case OpMemset:
			m.memset(m.value(a[0]), m.value(a[1]), byte(m.value(a[2])), byte(m.value(a[3])))
		case OpJump:
			how = 0
		case OpCompare:
			switch x, y := m.value(a[0]), m.value(a[1]); {
			case x < y:
				how = 2
			case x == y:
				how = 3
			default:
				how = 4
			}
		case OpCall:
			pc, how = m.target(in, a[0]), exitComputed
			m.push(uint16(in.next))
		case OpReturn:
			pc, how = int(m.pop()), exitComputed
		case OpSwitch:
			pc, how = m.branch(in), exitComputed
		case OpCRC:
			if m.crc(m.value(a[1]), m.value(a[2])) != m.value(a[0]) {
				how = 3
			}
		case OpInputBytes:
			if !m.inputBytes(m.value(a[0]), m.value(a[1])) {
				how = 2
			}
		case OpInputBits:
			if !m.inputBits(m.value(a[0]), m.value(a[1])) {
				how = 2
			}
		case OpInputHuffman:
			if !m.inputHuffman(in) {
				how = 1
			}
		case OpStateAccess:
			pc, how = m.accessState(in), exitComputed
		case OpStateCreate:
			m.createState(a[:5])
		case OpStateFree:
			m.freeState(m.value(a[0]), m.value(a[1]))
		case OpOutput:
			m.emit(m.value(a[0]), m.value(a[1]))
		case OpEndMessage:
			m.endMessage(in)
		}
		if m.cycles < 0 {
			m.fault.Opcode, m.fault.PC = in.op, in.pc
			return
		}
		if next := in.links[how]; next != nil {
			in = next
		} else {
			in = m.follow(in, how, pc)
		}
	}
}

// target returns the value of an address operand.
func (m *Machine) target(in *instruction, a argument) int { return int(in.pc + m.value(a)) }

// divisor returns the value of an operand. If that is 0, it fails and returns 1.
func (m *Machine) divisor(a argument) uint16 {
	n := m.value(a)
	if n == 0 {
		m.fail(ReasonDivByZero)
		return 1
	}
	return n
}

// branch is SWITCH (RFC 3320 §9.3.4).
func (m *Machine) branch(in *instruction) (pc int) {
	j := int(m.value(in.args[1]))
	if !m.spend(len(in.repeated)) || j >= len(in.repeated) {
		m.fail(ReasonSwitchValueTooHigh)
		return 0
	}
	return m.target(in, in.repeated[j])
}

// multiload reads each value after it has stored the one before (RFC 4896 §3.2).
func (m *Machine) multiload(in *instruction) {
	address, size := m.value(in.args[0]), 2*len(in.repeated)
	if !m.spend(len(in.repeated)) || size == 0 {
		return
	}
	if int(in.pc-address) < size || int(address-in.pc) < in.next-int(in.pc) {
		m.fail(ReasonMultiloadOverwritten)
		return
	}
	for _, a := range in.repeated {
		m.setWord(address, m.value(a))
		address += 2
	}
}

// push and pop follow RFC 3320 §8.3 and RFC 4896 §3.4.
func (m *Machine) push(value uint16) {
	stack := m.value(stackLocation)
	fill := m.word(stack)
	m.setWord(stack+2+2*fill, value)
	m.setWord(stack, fill+1)
}

func (m *Machine) pop() uint16 {
	stack := m.value(stackLocation)
	fill := m.word(stack)
	if fill == 0 {
		m.fail(ReasonStackUnderflow)
		return 0
	}
	m.setWord(stack, fill-1)
	return m.word(stack + 2*fill)
}
