package dhcp4

// A shape is the format of a value. Each but shapeNil is one [Value] type.
type shape uint8

const (
	shapeRaw shape = iota
	shapeAddress
	shapeAddresses
	shapeBool
	shapeUint8
	shapeUint16
	shapeUint16s
	shapeUint32
	shapeInt32
	shapeText
	shapeCodes
	shapeVendorSpecific
	shapePolicyFilters
	shapeStaticRoutes
	shapeClientID
	shapeRelayAgentInformation
	shapeDomainSearch
	shapeSIPServers
	shapeMessageType
	shapeOverload
	shapeNil
)

// formats describes each shape.
var formats = [...]struct {
	goType string
	// A value has min to max octets, or any more if max is 0, in steps of unit.
	min, max, unit uint8
	words          string
}{
	shapeRaw:            {goType: "Raw", unit: 1, words: "any octets"},
	shapeAddress:        {goType: "Address", min: 4, max: 4, unit: 1, words: "an address of 4 octets"},
	shapeAddresses:      {goType: "Addresses", min: 4, unit: 4, words: "addresses of 4 octets each"},
	shapeBool:           {goType: "Bool", min: 1, max: 1, unit: 1, words: "one octet that is 0 or 1"},
	shapeUint8:          {goType: "Uint8", min: 1, max: 1, unit: 1, words: "one octet"},
	shapeUint16:         {goType: "Uint16", min: 2, max: 2, unit: 1, words: "2 octets"},
	shapeUint16s:        {goType: "Uint16s", min: 2, unit: 2, words: "numbers of 2 octets each"},
	shapeUint32:         {goType: "Uint32", min: 4, max: 4, unit: 1, words: "4 octets"},
	shapeInt32:          {goType: "Int32", min: 4, max: 4, unit: 1, words: "4 octets"},
	shapeText:           {goType: "Text", min: 1, unit: 1, words: "at least one octet of text"},
	shapeCodes:          {goType: "Codes", min: 1, unit: 1, words: "at least one option code"},
	shapeVendorSpecific: {goType: "VendorSpecific", min: 1, unit: 1, words: "at least one octet"},
	shapePolicyFilters:  {goType: "PolicyFilters", min: 8, unit: 8, words: "filters of 8 octets each"},
	shapeStaticRoutes:   {goType: "StaticRoutes", min: 8, unit: 8, words: "routes of 8 octets each"},
	shapeClientID:       {goType: "ClientID", min: 2, unit: 1, words: "a type and at least one octet"},
	shapeRelayAgentInformation: {goType: "RelayAgentInformation", min: 2, unit: 1,
		words: "one or more whole sub-options"},
	shapeDomainSearch: {goType: "DomainSearch", min: 1, unit: 1, words: "one or more domain names"},
	shapeSIPServers:   {goType: "SIPServers", unit: 1, words: "0 and domain names, or 1 and addresses"},
	shapeMessageType:  {goType: "MessageType", min: 1, max: 1, unit: 1, words: "one octet"},
	shapeOverload:     {goType: "Overload", min: 1, max: 1, unit: 1, words: "one octet"},
}

// fits reports whether a value of an option with the code may have n octets.
func (c OptionCode) fits(n int) bool {
	f := &formats[c.shape()]
	if n < int(f.min) {
		return c == OptionMobileIPHomeAgent && n == 0
	}
	return n&int(f.unit-1) == 0 && (f.max == 0 || n <= int(f.max))
}

func (s shape) ifNotNil(notNil bool) shape {
	if notNil {
		return s
	}
	return shapeNil
}

func (v *Raw) shape() shape           { return shapeRaw.ifNotNil(v != nil) }
func (v *Address) shape() shape       { return shapeAddress.ifNotNil(v != nil) }
func (v *Addresses) shape() shape     { return shapeAddresses.ifNotNil(v != nil) }
func (v *Bool) shape() shape          { return shapeBool.ifNotNil(v != nil) }
func (v *Uint8) shape() shape         { return shapeUint8.ifNotNil(v != nil) }
func (v *Uint16) shape() shape        { return shapeUint16.ifNotNil(v != nil) }
func (v *Uint16s) shape() shape       { return shapeUint16s.ifNotNil(v != nil) }
func (v *Uint32) shape() shape        { return shapeUint32.ifNotNil(v != nil) }
func (v *Int32) shape() shape         { return shapeInt32.ifNotNil(v != nil) }
func (v *Text) shape() shape          { return shapeText.ifNotNil(v != nil) }
func (v *Codes) shape() shape         { return shapeCodes.ifNotNil(v != nil) }
func (v *PolicyFilters) shape() shape { return shapePolicyFilters.ifNotNil(v != nil) }
func (v *StaticRoutes) shape() shape  { return shapeStaticRoutes.ifNotNil(v != nil) }
func (v *ClientID) shape() shape      { return shapeClientID.ifNotNil(v != nil) }
func (v *DomainSearch) shape() shape  { return shapeDomainSearch.ifNotNil(v != nil) }
func (v *SIPServers) shape() shape    { return shapeSIPServers.ifNotNil(v != nil) }
func (v *MessageType) shape() shape   { return shapeMessageType.ifNotNil(v != nil) }
func (v *Overload) shape() shape      { return shapeOverload.ifNotNil(v != nil) }

func (v *VendorSpecific) shape() shape {
	return shapeVendorSpecific.ifNotNil(v != nil)
}

func (v *RelayAgentInformation) shape() shape {
	return shapeRelayAgentInformation.ifNotNil(v != nil)
}
