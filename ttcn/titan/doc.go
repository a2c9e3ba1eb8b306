// Package titan lets tests written in TTCN-3 use the codecs under Eclipse Titan.
//
// [Write] puts the TTCN-3 modules, their C++ shim, a Makefile and an example into
// a folder. The shim starts "imscodec titan --serve", which is [Serve], for each
// process of the test system. Go is not linked in, because Titan forks its
// components and Go's threads do not follow a fork.
//
// The names of the modules, and of the types, fields, functions and templates in
// them, are kept by every later release. The manual is docs/titan.md.
package titan
