// Package conformance holds nothing but tests: random grammars go through the
// whole pipeline, and their parsers are held to independent references.
//
// The tests are seeded. COCOTAG_SEED picks other cases, and COCOTAG_FULL=1 more.
package conformance
