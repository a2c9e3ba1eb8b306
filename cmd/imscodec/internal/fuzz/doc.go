// Package fuzz holds the fuzz targets for the files that the command reads. They
// have the form of those in the module's own package fuzz. See docs/fuzzing.md.
package fuzz
