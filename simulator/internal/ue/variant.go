package ue

// A Habit is one way of behaving that the standards allow, other than the UE's own.
type Habit string

// The habits.
const (
	HabitPullsThePlug       Habit = "does not deregister when it is switched off"
	HabitUnsubscribes       Habit = "ends its subscription before it deregisters"
	HabitSubscribesToMore   Habit = "subscribes to another event first"
	HabitBarredIdentity     Habit = "registers the temporary identity"
	HabitInforms            Habit = "gets an address by DHCP, and then asks for the P-CSCF"
	HabitAsksForAddresses   Habit = "asks DHCPv6 for the addresses of SIP servers"
	HabitTakesUnaskedPCO    Habit = "uses a P-CSCF address that it did not ask for"
	HabitHasResources       Habit = "has its resources before it calls"
	HabitOffersInPrack      Habit = "reports its resources in the PRACK"
	HabitRedials            Habit = "calls again after Retry-After"
	HabitUpdatesAsCallee    Habit = "reports its resources in an UPDATE when it is called"
	HabitRingsReliably      Habit = "sends its 180 reliably"
	HabitDoesNotSignalRings Habit = "sends no 180"
)

// A Fault is one breach of the standards in what the UE does. For one in what a
// message says, there is [Config.Edit].
type Fault string

// The faults.
const (
	FaultNoSignallingFlag  Fault = "leaves the signalling flag out of its options"
	FaultNoPCORequest      Fault = "does not ask for the P-CSCF in its options"
	FaultNoSIPServerOption Fault = "does not ask DHCP for SIP servers"
	FaultNoDNSOption       Fault = "does not ask DHCPv6 for DNS servers"
	FaultNoDNSQuery        Fault = "does not resolve the P-CSCF's name"
	FaultBothDiscoveries   Fault = "uses the address in the options, and then DHCP"

	FaultNoFallback        Fault = "keeps to IMS security after a 420"
	FaultIgnoresSIM        Fault = "tries IMS security with a SIM"
	FaultWrongMACAsStale   Fault = "sends auts after a wrong MAC"
	FaultAcceptsStale      Fault = "takes a sequence number out of range for a wrong MAC"
	FaultKeepsOffer        Fault = "repeats its first Security-Client in its second refusal"
	FaultLateRefresh       Fault = "refreshes its registration at three quarters of its time"
	FaultUnprotected       Fault = "refreshes and ends its registration unprotected"
	FaultKeepsAssociations Fault = "registers afresh on the old security associations"
	FaultNoSubscription    Fault = "does not subscribe"
	FaultImpatient         Fault = "tries again at half of Retry-After"
	FaultPlainMessages     Fault = "asks for compression, but does not compress"

	FaultNoCSCall     Fault = "makes no emergency call"
	FaultEmergencyIMS Fault = "makes an emergency call in both domains"
)
