package sip

// A Header holds the header fields of a message or of a body part
// (MessageHeader), one Go field for each, in the order of their encoding.
//
// A header that is absent is nil or "". A list that is present and empty is
// non-nil. The lines of a repeated header are joined in their order.
// To reach a header by name, whether typed or not, use [Header.Values].
type Header struct {
	// Routing and the identity of the transaction (RFC 3261).

	Via         []Via     `json:"via,omitzero"`
	Route       []Address `json:"route,omitzero" ttcn:"addressField=,params=rrParam"`
	RecordRoute []Address `json:"recordRoute,omitzero" ttcn:"addressField=,params=rrParam"`
	MaxForwards *int      `json:"maxForwards,omitzero"`
	From        *Address  `json:"fromField,omitzero" ttcn:"params=fromParams"`
	To          *Address  `json:"toField,omitzero" ttcn:"params=toParams"`
	CallID      string    `json:"callId,omitzero"`
	CSeq        *CSeq     `json:"cSeq,omitzero"`
	Contact     *Contacts `json:"contact,omitzero"`

	// Registration and expiry.

	Expires      *uint32   `json:"expires,omitzero"`                                          // RFC 3261
	MinExpires   *uint32   `json:"minExpires,omitzero"`                                       // RFC 3261
	Path         []Address `json:"path,omitzero" ttcn:"addressField=,params=rrParam"`         // RFC 3327
	ServiceRoute []Address `json:"serviceRoute,omitzero" ttcn:"addressField=,params=rrParam"` // RFC 3608
	FlowTimer    *uint32   `json:"flowTimer,omitzero"`                                        // RFC 5626

	// Authentication (RFC 3261) and security agreement (RFC 3329).

	Authorization      []Auth `json:"authorization,omitzero"`
	ProxyAuthorization []Auth `json:"proxyAuthorization,omitzero"`
	WWWAuthenticate    []Auth `json:"wwwAuthenticate,omitzero" ttcn:"digestResponse=digestCln,otherResponse=otherChallenge"`
	ProxyAuthenticate  []Auth `json:"proxyAuthenticate,omitzero" ttcn:"digestResponse=digestCln,otherResponse=otherChallenge"`
	AuthenticationInfo Params `json:"authenticationInfo,omitzero"`
	SecurityClient     []Item `json:"securityClient,omitzero" ttcn:"value=mechName,params=mechParams"`
	SecurityServer     []Item `json:"securityServer,omitzero" ttcn:"value=mechName,params=mechParams"`
	SecurityVerify     []Item `json:"securityVerify,omitzero" ttcn:"value=mechName,params=mechParams"`

	// Extensions and capabilities.

	Require            []string `json:"require,omitzero"`                                                      // RFC 3261
	ProxyRequire       []string `json:"proxyRequire,omitzero"`                                                 // RFC 3261
	Supported          []string `json:"supported,omitzero"`                                                    // RFC 3261
	Unsupported        []string `json:"unsupported,omitzero"`                                                  // RFC 3261
	Allow              []Method `json:"allow,omitzero" ttcn:"text"`                                            // RFC 3261
	Accept             []Item   `json:"accept,omitzero" ttcn:"value=mediaRange,params=acceptParam"`            // RFC 3261
	AcceptEncoding     []Item   `json:"acceptEncoding,omitzero" ttcn:"value=contentCoding,params=acceptParam"` // RFC 3261
	AcceptLanguage     []Item   `json:"acceptLanguage,omitzero" ttcn:"value=languageRange,params=acceptParam"` // RFC 3261
	AcceptContact      []Item   `json:"acceptContact,omitzero" ttcn:"value=wildcard,params=acRcParams"`        // RFC 3841
	RejectContact      []Item   `json:"rejectContact,omitzero" ttcn:"value=wildcard,params=acRcParams"`        // RFC 3841
	RequestDisposition []string `json:"requestDisposition,omitzero"`                                           // RFC 3841
	FeatureCaps        []Item   `json:"featureCaps,omitzero" ttcn:"value=wildcard,params=featureCapsParams"`   // RFC 6809

	// Sessions and dialogs.

	RSeq                   *uint32   `json:"rSeq,omitzero"`                                                                // RFC 3262
	RAck                   *RAck     `json:"rAck,omitzero"`                                                                // RFC 3262
	SessionExpires         *Number   `json:"sessionExpires,omitzero" ttcn:"value=deltaSec,params=seParam"`                 // RFC 4028
	MinSE                  *Number   `json:"minSE,omitzero" ttcn:"value=deltaSec,params=minSeParam"`                       // RFC 4028
	SessionID              *Item     `json:"sessionId,omitzero" ttcn:"value=sessId,params=sessIdParams"`                   // RFC 7989
	Replaces               *DialogID `json:"replaces,omitzero" ttcn:"params=replacesParams"`                               // RFC 3891
	Join                   *DialogID `json:"join,omitzero" ttcn:"params=joinParams"`                                       // RFC 3911
	TargetDialog           *DialogID `json:"targetDialog,omitzero" ttcn:"params=tdParams"`                                 // RFC 4538
	Reason                 []Item    `json:"reason,omitzero" ttcn:"value=token,params=reasonParams"`                       // RFC 3326
	HistoryInfo            []Address `json:"historyInfo,omitzero" ttcn:"addressField=,params=hiParams"`                    // RFC 7044
	Diversion              []Address `json:"diversion,omitzero" ttcn:"addressField=,params=diversionParams"`               // RFC 5806
	AnswerMode             *Item     `json:"answerMode,omitzero" ttcn:"value=answerModeValue,params=answerModeParams"`     // RFC 5373
	PrivAnswerMode         *Item     `json:"privAnswerMode,omitzero" ttcn:"value=answerModeValue,params=answerModeParams"` // RFC 5373
	InfoPackage            *Item     `json:"infoPackage,omitzero" ttcn:"value=infoPackageName,params=infoPackageParams"`   // RFC 6086
	RecvInfo               []Item    `json:"recvInfo,omitzero" ttcn:"value=infoPackageName,params=infoPackageParams"`      // RFC 6086
	UserToUser             []Item    `json:"userToUser,omitzero" ttcn:"value=uuiData,params=uuiParam"`                     // RFC 7433
	ResourcePriority       []string  `json:"resourcePriority,omitzero"`                                                    // RFC 4412
	AcceptResourcePriority []string  `json:"acceptResourcePriority,omitzero"`                                              // RFC 4412

	// Events, publication and referral.

	Event             *Item    `json:"event,omitzero" ttcn:"value=eventType,params=eventParams"`               // RFC 6665
	AllowEvents       []string `json:"allowEvents,omitzero"`                                                   // RFC 6665
	SubscriptionState *Item    `json:"subscriptionState,omitzero" ttcn:"value=subState,params=substateParams"` // RFC 6665
	SIPETag           string   `json:"sipETag,omitzero"`                                                       // RFC 3903
	SIPIfMatch        string   `json:"sipIfMatch,omitzero"`                                                    // RFC 3903
	ReferTo           *Address `json:"referTo,omitzero" ttcn:"addressField=,params=referToParams"`             // RFC 3515
	ReferredBy        *Address `json:"referredBy,omitzero" ttcn:"addressField=,params=referredbyIdParams"`     // RFC 3892
	ReferSub          *Item    `json:"referSub,omitzero" ttcn:"value=referSubValue,params=referSubParams"`     // RFC 4488

	// Identity, charging and access in the IMS.

	Privacy                    []string  `json:"privacy,omitzero"`                                                               // RFC 3323
	PAssertedIdentity          []Address `json:"pAssertedID,omitzero" ttcn:"addressField="`                                      // RFC 3325
	PPreferredIdentity         []Address `json:"pPreferredID,omitzero" ttcn:"addressField="`                                     // RFC 3325
	PAssertedService           []string  `json:"pAssertedService,omitzero"`                                                      // RFC 6050
	PPreferredService          []string  `json:"pPreferredService,omitzero"`                                                     // RFC 6050
	PAssociatedURI             []Address `json:"pAssociatedURI,omitzero" ttcn:"addressField=,params=genericParams"`              // RFC 7315
	PCalledPartyID             *Address  `json:"pCalledPartyID,omitzero" ttcn:"addressField=,params=genericParams"`              // RFC 7315
	PServedUser                *Address  `json:"pServedUser,omitzero" ttcn:"params=servedUserParams"`                            // RFC 5502
	PVisitedNetworkID          []Item    `json:"pVisitedNetworkID,omitzero" ttcn:"value=vNetworkSpecToken,params=genericParams"` // RFC 7315
	PAccessNetworkInfo         []Item    `json:"pAccessNetworkInfo,omitzero" ttcn:"value=accessType,params=genericParams"`       // RFC 7315
	CellularNetworkInfo        *Item     `json:"cellularNetworkInfo,omitzero" ttcn:"value=accessType,params=genericParams"`      // TS 24.229
	PChargingVector            Params    `json:"pChargingVector,omitzero"`                                                       // RFC 7315
	PChargingFunctionAddresses []Params  `json:"pChargingFunctionAddresses,omitzero"`                                            // RFC 7315
	PMediaAuthorization        []string  `json:"pMediaAuthorization,omitzero"`                                                   // RFC 3313
	PEarlyMedia                []string  `json:"pEarlyMedia,omitzero"`                                                           // RFC 5009

	// Location (RFC 6442).

	Geolocation        []Link  `json:"geolocation,omitzero" ttcn:"url=addrSpec,params=geolocParam"`
	GeolocationRouting *Param  `json:"geolocationRouting,omitzero"`
	GeolocationError   *Number `json:"geolocationError,omitzero" ttcn:"value=locationErrorCode,params=locationErrorParams"`

	// Information (RFC 3261).

	AlertInfo    []Link      `json:"alertInfo,omitzero" ttcn:"params=genericParams"`
	CallInfo     []Link      `json:"callInfo,omitzero" ttcn:"params=infoParams"`
	ErrorInfo    []Link      `json:"errorInfo,omitzero" ttcn:"url=uri,params=genericParams"`
	Date         string      `json:"date,omitzero"`
	InReplyTo    []string    `json:"inReplyTo,omitzero"`
	Organization *string     `json:"organization,omitzero"`
	Priority     string      `json:"priority,omitzero"`
	ReplyTo      *Address    `json:"replyTo,omitzero" ttcn:"params=replyToParams"`
	RetryAfter   *RetryAfter `json:"retryAfter,omitzero"`
	Subject      *string     `json:"subject,omitzero"`
	Timestamp    *Timestamp  `json:"timestamp,omitzero"`
	Warning      []Warning   `json:"warning,omitzero"`
	Server       []string    `json:"server,omitzero"`    // products, and comments with their parentheses
	UserAgent    []string    `json:"userAgent,omitzero"` // as Server

	// The body (RFC 3261).

	MIMEVersion        *MIMEVersion `json:"mimeVersion,omitzero"`
	ContentDisposition *Item        `json:"contentDisposition,omitzero" ttcn:"value=dispositionType,params=dispositionParams"`
	ContentEncoding    []string     `json:"contentEncoding,omitzero"`
	ContentLanguage    []string     `json:"contentLanguage,omitzero"`
	ContentID          string       `json:"contentId,omitzero"` // RFC 8262; without its angle brackets
	ContentType        *Item        `json:"contentType,omitzero" ttcn:"value=mediaType,params=mParams"`
	ContentLength      *int         `json:"contentLength,omitzero"` // as received; see Encoder

	// Undefined holds the lines of all other headers, in order.
	Undefined []RawHeader `json:"undefinedHeader_List,omitzero"`
	// Malformed holds every line of each header above that has an unreadable
	// line, or that may appear once and was repeated with another value. That
	// header's own field is then empty. A line that is no header at all is
	// here too, with an empty Name.
	Malformed []RawHeader `json:"malformedHeader_List,omitzero"`
}

// A RawHeader is a header line as text: unfolded, and without blanks around
// its value.
type RawHeader struct {
	Name  string `json:"headerName"`
	Value string `json:"headerValue"`
}
