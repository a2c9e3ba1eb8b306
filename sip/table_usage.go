package sip

import "math/bits"

// A usage says in which messages a header is mandatory and in which it applies
// at all, after the tables of TS 34.229-3 annex F and of later RFCs. A header
// without one may be anywhere. docs/rules/sip.md lists where these are wider
// than annex F.
type usage []use

// A use is a cell, or a block of cells, of those tables.
type use struct {
	need    need
	places  places
	methods methods
}

type need uint8

const (
	inapplicable need = iota // "-"
	may                      // "o", "c" and "*"
	should                   // "m*"
	must                     // "m"
)

// needIn returns the strongest need of the header in a kind of message.
func (u usage) needIn(place places, method methods) need {
	if u == nil {
		return may
	}
	strongest := inapplicable
	for _, use := range u {
		switch {
		case use.places&place == 0:
		case use.methods&method != 0:
			strongest = max(strongest, use.need)
		case method == forOther:
			strongest = max(strongest, may) // no table speaks of it
		}
	}
	return strongest
}

// demands holds what the tables say of one kind of message.
type demands struct {
	wanted       rowSet // it must or should have these
	inapplicable rowSet
}

// A demandTable holds the demands of each kind of message, by the bit of its
// place and of its method.
type demandTable [placeCount][methodCount]demands

func (t *demandTable) fill() {
	for place := range t {
		for method := range t[place] {
			d := &t[place][method]
			for r := range rowUndefined {
				switch r.spec().usage.needIn(1<<place, 1<<method) {
				case should, must:
					d.wanted.add(r)
				case inapplicable:
					d.inapplicable.add(r)
				}
			}
		}
	}
}

// unmet returns the headers that a message wrongly has or lacks.
func (t *demandTable) unmet(place places, method methods, present rowSet) (set rowSet) {
	d := &t[bits.TrailingZeros32(uint32(place))][bits.TrailingZeros16(uint16(method))]
	for i := range set {
		set[i] = d.wanted[i]&^present[i] | d.inapplicable[i]&present[i]
	}
	return set
}

// places is a set of values of the tables' "where" column.
type places uint32

const (
	inRequests places = 1 << iota
	in1xx
	in2xx
	in3xx
	in401
	in405
	in407
	in417
	in420
	in421
	in422
	in423
	in469
	in489
	in494
	inOtherFailures

	placeCount  = iota
	anywhere    = 1<<placeCount - 1
	inResponses = anywhere &^ inRequests
	inFailures  = inResponses &^ (in1xx | in2xx)
)

// The statuses that have a place of their own, in the order of those from in401 on.
var notedStatuses = [...]int{401, 405, 407, 417, 420, 421, 422, 423, 469, 489, 494}

func placeOf(status int) places {
	if status < 400 {
		return in1xx << (status/100 - 1)
	}
	for i, noted := range notedStatuses {
		if status == noted {
			return in401 << i
		}
	}
	return inOtherFailures
}

// methods is a set of methods.
type methods uint16

const (
	forAck methods = 1 << iota
	forBye
	forCancel
	forInfo
	forInvite
	forMessage
	forNotify
	forOptions
	forPrack
	forPublish
	forRefer
	forRegister
	forSubscribe
	forUpdate
	forOther

	methodCount = iota
	forAll      = 1<<methodCount - 1
	forMost     = forAll &^ (forAck | forCancel)
	forInitial  = forInvite | forMessage | forOptions | forPublish | forRefer | forSubscribe
)

// The registered methods, in the order of their bits.
var registeredMethods = [...]Method{
	MethodAck, MethodBye, MethodCancel, MethodInfo, MethodInvite, MethodMessage, MethodNotify,
	MethodOptions, MethodPrack, MethodPublish, MethodRefer, MethodRegister, MethodSubscribe, MethodUpdate,
}

func methodBit(method Method) methods {
	for i, registered := range registeredMethods {
		if method == registered {
			return 1 << i
		}
	}
	return forOther
}
