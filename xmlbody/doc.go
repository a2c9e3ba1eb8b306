// Package xmlbody decodes, encodes and checks the XML bodies of IMS: the
// registration information of RFC 3680 with the GRUUs of RFC 5628, the IM CN
// subsystem body of TS 24.229, and the supplementary service settings and
// conflict reports that the Ut interface carries (TS 24.623, RFC 4825).
//
// [Decode] also reads a document that breaks its schema. [Check] lists each
// place where it does.
//
// Namespaces decide what an element is, never prefixes. What has no field, or
// does not fit its field, is kept in an [Extra]. The XML declaration, a document
// type declaration, comments and processing instructions are no part of a value.
// No entity but the five predefined ones is expanded, and nothing is fetched.
package xmlbody
