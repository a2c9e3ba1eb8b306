package simulator

import (
	"crypto/sha256"
	"net/netip"
	"slices"
	"sync"

	"github.com/imscodec/imscodec/esp"
)

// An AssociationState is the state of a set of security associations (TS 33.203 clause 7.4).
type AssociationState uint8

const (
	// AssociationNone is that of a message outside ESP.
	AssociationNone AssociationState = iota
	// AssociationTemporary lasts from a challenge until the 200 that accepts its answer.
	AssociationTemporary
	// AssociationEstablished is that of the latest authentication.
	AssociationEstablished
	// AssociationOld is that of the authentication before the latest.
	AssociationOld

	associationDeleted
)

// String returns a phrase such as "temporary security associations".
func (a AssociationState) String() string {
	states := []string{"no", "temporary", "established", "old", "deleted"}
	return states[min(a, associationDeleted)] + " security associations"
}

// A securitySet is the four associations of one authentication.
type securitySet struct {
	*esp.Set
	local, remote netip.Addr
	ue, pcscf     esp.Mechanism
	// renews is the protected REGISTER that began its re-authentication, or nil.
	renews *Request

	// These are guarded by database.mu.
	state     AssociationState
	datagrams map[[sha256.Size]byte]bool // that have come on it
}

// requestLink returns the link from our protected client port to the UE's
// protected server port.
func (set *securitySet) requestLink(transport Transport) link {
	return link{
		transport: transport,
		local:     netip.AddrPortFrom(set.local, set.pcscf.ClientPort),
		remote:    netip.AddrPortFrom(set.remote, set.ue.ServerPort),
		protected: true,
	}
}

// spis returns the SPIs that are used between two ports, if the set joins them.
func (set *securitySet) spis(p ports) (inbound, outbound uint32, ok bool) {
	switch p {
	case ports{local: set.pcscf.ServerPort, remote: set.ue.ClientPort}:
		return set.pcscf.ServerSPI, set.ue.ClientSPI, true
	case ports{local: set.pcscf.ClientPort, remote: set.ue.ServerPort}:
		return set.pcscf.ClientSPI, set.ue.ServerSPI, true
	}
	return 0, 0, false
}

type ports struct{ local, remote uint16 }

func (l link) ports() ports { return ports{local: l.local.Port(), remote: l.remote.Port()} }

// A database is the security association database (TS 34.229-3 clause 5.2.2).
// It is the run's [Protector].
type database struct {
	addr     netip.Addr
	recorder *recorder

	mu       sync.Mutex
	sets     []*securitySet // newest first
	inUse    *securitySet   // for our requests
	wasUsed  bool           // a set has been established
	lastUsed map[ports]*securitySet
	faults   []espFault
	reported map[espFaultKey]bool
}

func newDatabase(addr netip.Addr, r *recorder) *database {
	return &database{addr: addr, recorder: r, lastUsed: map[ports]*securitySet{}, reported: map[espFaultKey]bool{}}
}

// add adds a temporary set, in place of any other.
func (d *database) add(set *securitySet) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.change(AssociationTemporary, associationDeleted)
	set.state, set.datagrams = AssociationTemporary, map[[sha256.Size]byte]bool{}
	d.sets = slices.Insert(d.sets, 0, set)
}

// establish ends an authentication. Our requests stay on the old set until the
// UE has used the new one (TS 33.203 clause 7.4.2a).
func (d *database) establish(set *securitySet) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if set.state != AssociationTemporary {
		return
	}
	d.change(AssociationOld, associationDeleted)
	d.change(AssociationEstablished, AssociationOld)
	set.state, d.wasUsed = AssociationEstablished, true
	if d.inUse == nil || d.inUse.state == associationDeleted {
		d.inUse = set
	}
}

// abandon ends an authentication that has failed.
func (d *database) abandon() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.change(AssociationTemporary, associationDeleted)
}

func (d *database) hasEverEstablished() bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.wasUsed
}

// noteUse learns that a message has come on a set that was in the given state.
func (d *database) noteUse(set *securitySet, state AssociationState) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if state == AssociationEstablished {
		d.inUse = set
	}
}

func (d *database) change(from, to AssociationState) {
	for _, set := range d.sets {
		if set.state == from {
			set.state = to
		}
	}
}

func (d *database) deleteAll() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, set := range d.sets {
		set.state = associationDeleted
	}
	d.inUse = nil
}

// current returns the set for our requests, or nil.
func (d *database) current() *securitySet {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.inUse
}

func (d *database) stateOf(set *securitySet) AssociationState {
	d.mu.Lock()
	defer d.mu.Unlock()
	return min(set.state, AssociationOld) // it may have been deleted while the message was in the queue
}

// inbound returns the set and the SPI on which a link's latest packet came.
func (d *database) inbound(on link) (*securitySet, uint32) {
	d.mu.Lock()
	defer d.mu.Unlock()
	set := d.lastUsed[on.ports()]
	if set == nil {
		return nil, 0
	}
	spi, _, _ := set.spis(on.ports())
	return set, spi
}

func (d *database) outboundSPI(on link) uint32 {
	d.mu.Lock()
	defer d.mu.Unlock()
	set := d.outbound(on.ports())
	if set == nil {
		return 0
	}
	_, spi, _ := set.spis(on.ports())
	return spi
}

// outbound returns the set that joins two ports. If a UE has wrongly given the
// same ports to two sets, that is the one it used last. Failing others it is a
// deleted one, since what was sent before the deletion may still be in a queue.
func (d *database) outbound(p ports) (deleted *securitySet) {
	for _, set := range slices.Insert(slices.Clone(d.sets), 0, d.lastUsed[p]) {
		if set == nil {
			continue
		}
		_, _, joins := set.spis(p)
		switch {
		case joins && set.state != associationDeleted:
			return set
		case joins && deleted == nil:
			deleted = set
		}
	}
	return deleted
}

// Seal implements [Protector].
func (d *database) Seal(dst netip.Addr, segment esp.Segment) ([]byte, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	local, remote := segment.Ports()
	set := d.outbound(ports{local: local, remote: remote})
	if set == nil || set.remote != dst {
		return nil, false
	}
	sealed, err := set.Seal(nil, segment)
	if err != nil {
		return nil, false
	}
	d.recorder.esp(d.addr, dst, sealed)
	return sealed, true
}
