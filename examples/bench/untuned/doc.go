// Package untuned has grammars that are written from the manual alone, with no thought for
// speed. Two of them come with a scanner and parser by hand, which build the same trees.
package untuned

//go:generate go tool cocotag -strict
